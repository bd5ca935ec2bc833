"""Assumptions, varied together. In the toy paper R0 = β/(γ + μ), with β = 0.5, γ = 0.25 and μ = 0.025."""

import pytest
from support import edit

from hbvrep.claims import library

SPREADS = "{{kind: comparison, let: {{R0: {{run: analysis, of: R0}}}}, holds: R0 > {}}}"


def paper(**ranges):
    lines = (f"  {name}: {{range: {bounds}, reason: Not given.}}" for name, bounds in ranges.items())
    return {"paper": "\n".join(["title: Toy", "assumptions:", *lines]), "figures": ""}


def test_a_verdict_that_turns_within_a_range_depends(judged):
    record = judged(name="spreads")
    assert (record["verdict"], record["decisive"]) == ("depends", "gamma")
    assert record["turns"] == [{"assumption": "gamma", "at": 0.475, "holds": "below"}]
    assert record["share"] == pytest.approx(0.375 / 0.9, abs=1e-3)
    assert record["readings"]["tenth"]["verdict"] == "refuted"
    edit(judged.folder / "paper.yaml", "[0.1, 1]", "[0.1, 0.4]")
    assert judged(name="spreads")["verdict"] == "confirmed"


def test_a_number_that_is_met_only_in_a_narrow_window_depends(judged):
    record = judged("{kind: number, printed: 1.250, measure: {run: analysis, of: R0}}")
    assert record["verdict"] == "depends"
    assert [turn["at"] for turn in record["turns"]] == [0.375, 0.375]
    assert record["share"] == pytest.approx((0.5 / 1.2495 - 0.5 / 1.2505) / 0.9, abs=1e-4)


def test_a_part_that_always_fails_settles_the_claim(judged):
    assert (
        judged(f"{SPREADS.format(1)}, {{kind: identity, derive: r0, printed: beta}}")["verdict"] == "refuted"
    )


def test_a_turn_that_needs_two_assumptions_to_move_is_found(judged):
    """R0 is below 1 only in the corner β < γ + 0.025, which is 0.1% of the ranges."""
    record = judged(SPREADS.format(1), **paper(beta=[0.415, 0.7], gamma=[0.2, 0.4]))
    assert (record["verdict"], record["turns"]) == ("depends", [])
    assert record["share"] > 0.95
    assert record["contrary"]["beta"] < record["contrary"]["gamma"] + 0.025


@pytest.mark.parametrize(
    ("beta", "gamma", "share", "decisive"),
    [([0.1, 0.9], [0.2, 0.3], 0.625 / 0.8, "beta"), ([0.45, 0.55], [0.1, 1.1], 0.375, "gamma")],
)
def test_the_share_and_the_assumption_that_matters_most(judged, beta, gamma, share, decisive):
    record = judged(SPREADS.format(1), **paper(beta=beta, gamma=gamma))
    assert record["share"] == pytest.approx(share, abs=0.04)
    assert record["decisive"] == decisive
    assert f"{decisive} matters most" in record["summary"]


def test_an_assumption_that_cannot_matter_is_not_listed(judged):
    """R is fed by I and feeds nothing, so its loss k moves R alone."""
    files = paper(k=[0.1, 2], gamma=[0.2, 0.3]) | {
        "models/model": (judged.folder / "models/model.yaml")
        .read_text()
        .replace("w: 0.1", "w: 0.1, k: 1")
        .replace("initial: {", "  R: gamma*I - k*R\ninitial: {R: 0, ")
    }
    check = "{{kind: comparison, let: {{top: {{run: plain, of: {}, take: max}}}}, holds: top < 1}}"
    assert judged(check.format("I"), **files)["assumptions"] == ["gamma"]
    assert judged(check.format("R"), **files)["assumptions"] == ["k", "gamma"]


def test_a_value_that_a_run_sets_is_not_varied(judged):
    measures = "{free: {run: analysis, of: R0}, fixed: {run: known, of: R0}}"
    record = judged(f"{{kind: comparison, let: {measures}, holds: free < 1.1*fixed}}")
    assert record["turns"] == [{"assumption": "gamma", "at": 0.225, "holds": "above"}]


def test_nothing_is_solved_twice(judged, monkeypatch):
    solved, compute = [], library.compute
    monkeypatch.setattr(library, "compute", lambda spec: solved.append(repr(spec)) or compute(spec))
    judged(f"{SPREADS.format(0.1)}, {SPREADS.format(0.2)}", **paper(beta=[0.1, 0.9], gamma=[0.2, 0.3]))
    assert len(solved) == len(set(solved)) > 30
