"""The audit against known answers, and against numbers."""

import numpy as np
import pytest
from theorems import ANSWERS, PAPERS, audited, broken, drawn, model, rates

from hbvrep import analyze, load_model
from hbvrep.proofs import decide
from hbvrep.proofs.audit import audit
from hbvrep.proofs.checker import check

QUICK = ("seir", "leaky-vaccine", "virus-logistic")
CASES = [pytest.param(name, marks=() if name in QUICK else pytest.mark.slow) for name in ANSWERS]
STATUS = {"true": "proved", "false": "disproved"}
# Known answers that the audit leaves open. Whatever else it stops deciding is a fault.
OPEN = {
    "endemic-global": {"seirs", "seis", "virus-immune", "two-strains", "logistic-hosts"},
    "positivity": {"media"},
    "bounded": {"media"},
    "threshold": {"media"},
    "no-endemic-below": {"media"},
}


@pytest.mark.parametrize("name", CASES)
def test_known_answers_are_found_and_the_checker_accepts_them(name):
    for theorem, found in audited(name).items():
        if answer := ANSWERS[name][theorem]:
            assert found.status == STATUS[answer] or (found.status == "open" and name in OPEN[theorem]), (
                theorem
            )
        assert bool(found.tried) == (found.status == "open")
        assert found.status == "open" or (check(model(name), found.certificate) and found.argument)


@pytest.mark.parametrize("name", CASES)
def test_proved_theorems_withstand_a_numerical_attack(name):
    draw = np.random.default_rng(0)
    proved = {theorem for theorem, found in audited(name).items() if found.status == "proved"}
    for _ in range(4):
        sample = drawn(model(name), draw)
        assert not broken(sample, draw) & proved, dict(sample.parameters)


@pytest.mark.parametrize("name", CASES)
def test_the_same_attack_succeeds_at_each_witness(name):
    for theorem, found in audited(name).items():
        if found.witness and (name, theorem) != ("media", "one-endemic-above"):
            assert set(found.witness["parameters"]) == set(model(name).parameters)
            there = model(name).with_values(found.witness["parameters"])
            state = np.array([found.witness["state"][state] for state in there.states])
            assert theorem in broken(there, np.random.default_rng(0), state), theorem


@pytest.mark.slow
@pytest.mark.parametrize("name", ["leaky-vaccine", "virus-logistic"])
def test_the_theorem_holds_under_its_condition(name):
    draw, tested = np.random.default_rng(1), 0
    for theorem, found in audited(name).items():
        if found.condition:
            narrower = load_model(
                model(name).to_dict()
                | {"domain": [*model(name).to_dict().get("domain", ()), found.condition]}
            )
            assert decide.theorem(narrower, theorem)["status"] == "proved"
            assert not any(theorem in broken(drawn(narrower, draw), draw) for _ in range(4))
            tested += 1
    assert tested


def test_logistic_growth_oscillates_only_past_the_death_rate():
    found = audited("virus-logistic")["endemic-local"]
    assert (found.condition, found.at_values, found.vacuous) == ("r <= d", True, False)
    assert all(float(f"{value:.2g}") == value for value in found.witness["parameters"].values())


@pytest.mark.slow
def test_the_answer_is_the_same_each_time():
    assert audit(model("leaky-vaccine")).theorems == audited("leaky-vaccine")


@pytest.mark.parametrize("paper", ["khan2023", pytest.param("guedri2025", marks=pytest.mark.slow)])
def test_the_endemic_states_of_two_papers_can_be_unstable(paper):
    printed = load_model(PAPERS / paper / "models/model.yaml")
    found = decide.theorem(printed, "endemic-local")
    there = printed.with_values(found["witness"]["parameters"])
    state, derived = list(found["witness"]["state"].values()), analyze(there)
    assert found["status"] == "disproved" and found["at_values"] and derived.r0 > 1
    assert rates(there, state) == pytest.approx(0, abs=1e-11)
    assert (
        list(derived.equilibria[1].state.values()) == pytest.approx(state)
        and derived.equilibria[1].growth > 1e-5
    )
