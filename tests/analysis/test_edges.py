"""Corners and powers at the disease-free state, conserved totals, and lines of equilibria."""

import math

import numpy as np
import pytest
from support import ROOT

from hbvrep import AccuracyWarning, ComputationError, InputError, analyze, load_model
from hbvrep.analysis import closed_form, elimination
from hbvrep.analysis.equilibria import equilibria
from hbvrep.analysis.reproduction import r0_over
from hbvrep.model.expression import evaluate
from hbvrep.model.parser import parse

FAULTS = ROOT / "tests" / "cases" / "faults"


def case(name, **changes):
    return load_model(load_model(FAULTS / f"{name}.yaml").to_dict() | changes)


def with_force(force, **changes):
    values = {"beta": 0.5, "gamma": 0.1, "mu": 0.025, "p": 1.01, "k": 3}
    return case("guarded-incidence", definitions={"force": force}, parameters=values, **changes)


def epidemic(equations, initial, new, **more):
    data = {"equations": equations, "initial": dict(zip(equations, initial, strict=True)), "time": {"end": 1}}
    return load_model(data | {"infected": list(new), "new_infections": new} | more)


def by_formula(found, model, **changes):
    return evaluate(parse(found.r0_formula), model.constants | changes)


@pytest.mark.parametrize(
    "force",
    [
        "beta*max(0, I)",
        "beta*abs(I)",
        "beta*min(I, k)",
        "beta*(I + abs(I))/2",
        "piecewise(beta*I, I > 0, 0)",
        "piecewise(0, I <= 0, beta*I, I < k, beta*k)",
        "beta*I + k*I^p",
        "beta*I/(1 + k*I^p)",
        "beta*I/(1 + sqrt(I))",
        "1 - exp(-beta*I)",
        "beta*I*max(0, 1 - k*I)",
    ],
)
def test_the_slope_is_taken_on_the_side_with_infection(force):
    model = with_force(force)
    found = analyze(model)
    assert found.r0 == pytest.approx(4, rel=1e-9)
    assert by_formula(found, model, beta=1) == pytest.approx(8)
    assert found.sensitivity == pytest.approx(
        {"beta": 1, "gamma": -0.8, "mu": -0.2, "p": 0, "k": 0}, abs=1e-6
    )
    assert [one.stable for one in found.equilibria[:2]] == [False, True]


@pytest.mark.parametrize("force", ["beta*I^p", "beta*I^1.5", "beta*I^2/(1 + k*I^2)", "beta*max(0, I - 0.01)"])
def test_incidence_with_no_linear_part(force):
    found = analyze(with_force(force))
    assert (found.r0, found.r0_formula, found.equilibria[0].stable) == (0, "0", True)
    assert "no linear part" in found.notes[0]


def test_squared_incidence_has_two_endemic_states():
    found = analyze(case("squared-incidence"))
    assert [one.state["I"] for one in found.equilibria] == pytest.approx(
        [0, *sorted(np.roots([25, -5, 0.125]))]
    )
    assert found.r0 == 0 and "no linear part" in found.notes[0]


@pytest.mark.parametrize("force", ["beta*I^0.99", "beta*sqrt(I)", "piecewise(beta, I > 0, 0)"])
def test_an_infinite_slope_gives_no_number(force):
    with pytest.raises(ComputationError, match="R0 is infinite"):
        analyze(with_force(force))
    assert [one.stable for one in equilibria(with_force(force))] == [False, True]


def test_a_corner_between_infected_states_has_no_next_generation_matrix():
    new = {"I": "3*min(I, J)", "J": "3*min(I, J)"}
    with pytest.raises(ComputationError, match="no linear approximation"):
        analyze(epidemic({s: f"{rate} - {s}" for s, rate in new.items()}, [1, 1], new))


@pytest.mark.parametrize(
    "given", [{}, {"S": "N"}, {"R": 0}, {"S": "N*w/(v + w)"}, {"S": "N", "V": 0, "R": 0}]
)
def test_a_closed_population_keeps_its_total(given):
    model = case("closed-with-vaccine", disease_free=given)
    found = analyze(model)
    assert found.r0 == pytest.approx(5 / 3)
    assert by_formula(found, model, v=0.04, w=0.02) == pytest.approx(5 / 3)
    assert found.sensitivity["w"] == pytest.approx(2 / 3)
    assert [sum(one.state.values()) for one in found.equilibria] == pytest.approx([1000, 1000])
    assert found.equilibria[1].state["S"] == pytest.approx(200) and found.equilibria[1].stable


SIS = {"S": "-0.5*S*I + 0.2*I", "I": "0.5*S*I - 0.2*I"}
SIR = {"S": "-0.5*S*I", "I": "0.5*S*I - 0.2*I", "R": "0.2*I"}


@pytest.mark.parametrize(
    ("equations", "initial", "free"),
    [
        (SIS, [0.9, 0.1], [1, 0]),
        (SIR, [0.9, 0.1, 0], [1, 0, 0]),
        (SIR | {"C": "0.5*S*I"}, [0.9, 0.1, 0, 0.1], [1, 0, 0, 0]),
        ({"C": "0.5*S*I"} | SIR, [0, 0.9, 0.1, 0], [0, 1, 0, 0]),
        (SIR | {"Q": "0.2*I - Q", "R": "Q"}, [0.9, 0.1, 0, 0], [1, 0, 0, 0]),
        ({"S": SIR["S"], "I": SIR["I"]}, [0.9, 0.1], [1, 0]),
        (SIS | {"S": "1 - S - 0.5*S*I", "C": "0.5*S*I"}, [7, 1, 1], [1, 0, 0]),
        (SIS | {"S": "2*(-0.5*S*I + 0.2*I)"}, [0.8, 0.1], [1, 0]),
    ],
)
def test_the_initial_state_picks_among_disease_free_states(equations, initial, free):
    found = analyze(epidemic(equations, initial, {"I": "0.5*S*I"}))
    assert list(found.equilibria[0].state.values()) == pytest.approx(free)
    assert found.r0 == pytest.approx(2.5) and "form a family" in found.notes[0]


def test_two_closed_populations_keep_a_total_each():
    new = {"I": "3*S*Y", "Y": "2*X*I"}
    equations = {"S": "I - 3*S*Y", "I": "3*S*Y - I", "X": "Y - 2*X*I", "Y": "2*X*I - Y"}
    assert analyze(epidemic(equations, [1.5, 0.5, 2, 1], new)).r0 == pytest.approx(6)


def test_a_share_that_starts_immune_leaves_the_choice_to_the_user():
    with pytest.raises(InputError, match="disease_free"):
        analyze(epidemic(SIR, [0.6, 0.1, 0.3], {"I": "0.5*S*I"}))
    assert analyze(epidemic(SIR, [0.6, 0.1, 0.3], {"I": "0.5*S*I"}, disease_free={"S": 1})).r0 == 2.5


def test_a_given_state_at_another_total_is_used_with_a_warning():
    with pytest.warns(AccuracyWarning, match=r"puts S \+ I at 1, but .* initial 0.2"):
        found = analyze(epidemic(SIS, [0.1, 0.1], {"I": "0.5*S*I"}, disease_free={"S": 1}))
    assert list(found.equilibria[1].state.values()) == pytest.approx([0.4, 0.6])


def test_a_total_that_is_conserved_only_at_these_values():
    equations = {"S": "b*(S + I) - m*S - 3*S*I", "I": "3*S*I - m*I"}
    found = analyze(epidemic(equations, [1.5, 0.5], {"I": "3*S*I"}, parameters={"b": 2, "m": 2}))
    assert (found.r0, found.r0_formula) == (pytest.approx(3), None)
    assert math.isnan(found.sensitivity["b"]) and "no index" in found.notes[-1]


def test_equal_strains_share_one_line():
    found = analyze(case("equal-strains"))
    _, line = found.equilibria
    assert (line.family, line.varying, line.stable) == ("line", ("I1", "I2"), True)
    assert (line.state["S"], line.state["I1"] + line.state["I2"]) == pytest.approx((0.25, 0.15))
    assert found.sensitivity["beta"] == pytest.approx(1) and "line with S = 0.25" in found.notes[0]


@pytest.mark.parametrize(
    ("forces", "families"),
    [([2, 2, 2], ["surface"]), ([2, 2, 3], ["line", None]), ([2, 2.000001], [None, None])],
)
def test_families_are_told_from_points(forces, families):
    new = {f"I{i}": f"{force}*S*I{i}" for i, force in enumerate(forces)}
    equations = {"S": f"1 - S - {' - '.join(new.values())}"} | {s: f"{f} - {s}" for s, f in new.items()}
    found = equilibria(epidemic(equations, [1] * len(equations), new))
    assert [one.family for one in found[1:]] == families


def test_a_wrong_formula_is_never_shown(monkeypatch):
    monkeypatch.setattr(closed_form, "r0_formula", lambda *_: parse("beta/(gamma + mu)/2"))
    monkeypatch.setattr(elimination, "endemic_state", lambda _: {"S": parse("0.3"), "I": parse("0.1")})
    found = analyze(with_force("beta*I"))
    assert found.r0_formula is None and found.sensitivity["beta"] == pytest.approx(1)
    assert found.equilibria[1].state == pytest.approx({"S": 0.25, "I": 0.15})


def test_a_grid_follows_the_disease_free_state_where_its_formula_stops_holding():
    equations = {"S": "r*S*(1 - S) - S - 8*S*I", "I": "8*S*I - I"}
    model = epidemic(equations, [1, 1], {"I": "8*S*I"}, parameters={"r": 2})
    assert r0_over(model, {"r": np.array([0.5, 2, 4])}) == pytest.approx([0, 4, 6])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"force": "piecewise(1, t < 3, 2)*I"}, "have steps in t, so .* do not apply .* set force"),
        (
            {"force": "I", "events": {"dose": {"at": 1, "set": {"S": 0}}}},
            r"does not apply .* events \(dose\)",
        ),
    ],
)
def test_the_analysis_says_when_it_does_not_apply(changes, message):
    with pytest.raises(InputError, match=message):
        analyze(with_force(**changes))


def test_a_delay_is_refused_with_its_place():
    with pytest.raises(InputError, match=r"delay.yaml:4: .*delays are not supported"):
        load_model(FAULTS / "delay.yaml")
