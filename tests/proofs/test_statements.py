"""Regions, bounds, inequalities and a paper's own R0, and the models for which less can be said."""

import math

import pytest
from theorems import PAPERS, model, written

from hbvrep import InputError, load_model
from hbvrep.proofs import decide
from hbvrep.proofs.audit import audit

SIR = {"S": "L - b*S*I - m*S", "I": "b*S*I - (m + g)*I"}
NEW = {"I": "b*S*I"}
REGION = ["S + A + B + R <= Lambda/mu0"]


@pytest.fixture(scope="module")
def khan():
    return load_model(PAPERS / "khan2023/models/model.yaml")


def statuses(one):
    return {name: theorem.status for name, theorem in audit(one).theorems.items()}


def test_the_region_of_khan2023_is_invariant_exactly_if_births_of_carriers_are_few(khan):
    found = decide.invariant(khan, REGION)
    values, state = found["witness"]["parameters"], found["witness"]["state"]
    assert (found["condition"], found["sharp"], found["at_values"]) == ("Lambda*eta <= mu0", True, False)
    assert (
        state["S"] == 0
        and values["eta"] * state["B"] > 1
        and sum(state.values()) <= values["Lambda"] / values["mu0"]
    )
    assert (
        decide.theorem(khan, "disease-free-global", region=REGION, given=[found["condition"]])["status"]
        == "proved"
    )


def test_khan2023_has_no_backward_bifurcation(khan):
    found = decide.statement(khan, ["R0 <= 1"], at="endemic", some=True)
    assert (found["status"], found["basis"], found["witness"]) == ("disproved", "certificate", None)


def test_a_papers_own_r0_is_held_to_its_word():
    sir = written(SIR, NEW)
    assert decide.theorem(sir, "threshold", r0="sqrt(b*L/(m*(m + g)))")["status"] == "proved"
    found = decide.theorem(sir, "threshold", r0="b*L/(m*(m + 1.001*g))")
    b, big_l, m, g = (found["witness"]["parameters"][name] for name in "bLmg")
    assert m * (m + g) < b * big_l < m * (m + 1.001 * g)


def test_a_bound_needs_the_right_limit_and_rate():
    sir = written(SIR, NEW)
    assert decide.bound(sir, "S + I", "L/m", "m")["status"] == "proved"
    assert decide.bound(sir, "S + I", "L/(m + g)", "m + g")["status"] == "disproved"


@pytest.mark.parametrize(
    ("holds", "terms", "status"),
    [
        ("b^2 + m^2 >= 2*b*m", {}, "proved"),
        ("b^2 + m^2 > 2*b*m", {}, "disproved"),
        ("b^2 + m^2 > 2*b*m", {"given": ["b != m"]}, "proved"),
        ("S = (m + g)/b", {"at": "endemic"}, "proved"),
        ("S = L/m", {"at": "endemic"}, "disproved"),
        ("S = L/m", {"at": "disease-free"}, "proved"),
        ("R0 < 1", {"at": "disease-free", "given": ["stable"]}, "proved"),
        ("unstable", {"at": "disease-free", "given": ["R0 > 1"]}, "proved"),
        ("unstable", {"at": "endemic", "some": True}, "disproved"),
        ("abs(1 - x)/(1 + x) <= 1", {"free": ["x"], "given": ["x >= 0"]}, "proved"),
        ("abs(1 - x)/(1 + x) <= 1", {"free": ["x"]}, "disproved"),
        ("max(b, m) >= sqrt(b*m)", {}, "proved"),
        ("exp(b) < 1 + b + b^2", {}, "disproved"),
        ("exp(b) > 1 + b", {}, "open"),
        ("b <= m", {"fixed": ["b", "m"]}, "proved"),
        ("b^2 = 2", {"some": True}, "proved"),
    ],
)
def test_statements(holds, terms, status):
    assert decide.statement(written(SIR, NEW), holds, **terms)["status"] == status


def test_a_proof_on_the_solvers_word_says_so():
    motzkin = "b^4*m^2 + b^2*m^4 + 1 >= 3*b^2*m^2"  # never negative, yet no sum of squares
    found = decide.statement(written(SIR, NEW), motzkin)
    assert (found["status"], found["basis"]) == ("proved", "solver") and "z3" in found["method"]


def test_controls_are_at_their_defaults_unless_they_are_free():
    one = written({"X": "a*(1 - 2*u) - X"}, controls={"u": {"max": 1}})
    assert decide.theorem(one, "positivity")["status"] == "proved"
    assert 0.5 < decide.theorem(one, "positivity", free=["u"])["witness"]["parameters"]["u"] <= 1


def test_a_share_above_one_is_a_counterexample_unless_the_domain_rules_it_out():
    found = decide.theorem(load_model(model("fast-and-slow").to_dict() | {"domain": []}), "positivity")
    assert (found["status"], found["condition"], found["at_values"]) == ("disproved", "p <= 1", True)
    assert found["witness"]["parameters"]["p"] > 1 and found["witness"]["state"]["E"] == 0


def test_values_outside_the_domain_do_not_inherit_a_proof():
    outside = model("fast-and-slow").with_values({"p": 2})
    found = decide.theorem(outside, "positivity")
    assert (found["status"], found["at_values"]) == ("proved", False)
    assert decide.theorem(outside, "positivity", fixed=["p"])["status"] == "disproved"


def test_a_theorem_whose_hypothesis_is_not_met_at_the_values_is_marked():
    found = decide.theorem(model("seir"), "no-endemic-below")
    assert found["at_values"] and found["vacuous"]


@pytest.mark.parametrize(
    "equations", [{"X": "(b - d)*X"}, {"X": "a - X", "D": "X"}, {"X": "b*Y - d*X", "Y": "d*X - m*Y + c*X"}]
)
def test_growth_without_bound_is_shown(equations):
    found = decide.theorem(written(equations), "bounded")
    assert found["status"] == "disproved"


def test_equations_that_are_not_rational_get_counterexamples_and_no_proofs():
    assert decide.theorem(written({"X": "a - X*exp(X)"}), "positivity")["status"] == "open"
    found = decide.theorem(written({"X": "a - exp(-b - X)"}), "positivity")
    assert found["witness"]["parameters"]["a"] < math.exp(-found["witness"]["parameters"]["b"])


@pytest.mark.parametrize(
    ("equations", "more", "reason"),
    [
        ({"S": "L - b*(1 + sin(t))*S*I - m*S"}, {}, "vary with t"),
        ({}, {"events": {"cull": {"at": 1, "set": {"S": "S - 5"}}}}, "events"),
        ({"S": "piecewise(L, I < 1, -L) - b*S*I - m*S"}, {}, "piecewise"),
        ({}, {"domain": ["b < 1 or m < 1"]}, "'or'"),
    ],
)
def test_what_is_not_handled_is_open_with_its_reason(equations, more, reason):
    for theorem in audit(written(SIR | equations, NEW, **more)).theorems.values():
        assert theorem.status == "open" and reason in theorem.tried[0]


@pytest.mark.parametrize(
    ("equations", "infected"),
    [
        ({}, None),
        ({"I": "b*S*I - m*I + g"}, NEW),
        ({"C": "b*S*I"}, NEW),
        ({"S": "S*(S - a)*(L - S) - b*S*I"}, NEW),
    ],
)
def test_without_one_disease_free_state_nothing_is_said_of_r0(equations, infected):
    first, _, *rest = statuses(written(SIR | equations, infected)).values()
    assert first == "proved" and set(rest) == {"open"}


@pytest.mark.parametrize(
    "call",
    [
        lambda one: decide.theorem(one, "positivty"),
        lambda one: decide.theorem(one, "positivity", given=["q < 1"]),
        lambda one: decide.theorem(one, "positivity", r0="R0"),
        lambda one: decide.theorem(one, "positivity", fixed=["q"]),
        lambda one: decide.statement(one, "stable"),
        lambda one: decide.statement(one, "b + 1"),
        lambda one: decide.statement(one, "b > 0", at="rest"),
    ],
)
def test_bad_text_is_an_error(call):
    with pytest.raises(InputError):
        call(written(SIR, NEW))
