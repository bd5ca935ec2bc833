import pytest

from hbvrep.claims.misprints import search

TRUE = {"beta": 0.53, "gamma": 0.21, "mu": 0.034}


def r0_with(values):
    return lambda changes: (v := values | changes)["beta"] / (v["gamma"] + v["mu"])


@pytest.mark.parametrize(
    ("planted", "repair"),
    [
        ({"gamma": 2.1}, {"gamma": 0.21}),
        ({"mu": 0.00034}, {"mu": 0.034}),
        ({"beta": 0.034, "mu": 0.53}, {"beta": 0.53, "mu": 0.034}),
    ],
)
def test_a_planted_misprint_is_found(planted, repair):
    found = search(r0_with(TRUE | planted), TRUE | planted, 2.172, 0.0005)
    assert [candidate["values"] for candidate in found["candidates"]] == [repair]
    assert found["tried"] == 3 * 6 + 3 + 6


def test_without_a_misprint_there_is_no_candidate_but_a_needed_value():
    found = search(r0_with(TRUE), TRUE, 3.3, 0.0005)
    assert found["candidates"] == []
    assert found["needed"].pop("mu") is None
    assert found["needed"] == pytest.approx({"beta": 3.3 * 0.244, "gamma": 0.53 / 3.3 - 0.034}, rel=1e-4)


def test_the_search_runs_on_a_refuted_number(judged):
    [found] = judged(name="wrong-r0")["misprints"]
    assert {"beta": 0.05} in [candidate["values"] for candidate in found["candidates"]]
