"""Terminal costs, constraints, switches, pulses and troughs in optimal control, against outside answers."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from hbvrep.errors import AccuracyWarning, ComputationError, InputError
from hbvrep.model.file import load_model
from hbvrep.runs.kinds.optimize import course
from hbvrep.solvers.control.optimize import METHODS, optimize

LOCKDOWN = load_model(Path(__file__).parents[1] / "cases" / "models" / "lockdown.yaml")
both_methods = pytest.mark.parametrize("method", METHODS)


def problem(equations, initial, end, bounds, **keys):
    control = {"min": bounds[0], "max": bounds[1], "default": 0}
    return load_model(
        {"equations": equations, "initial": initial, "time": {"end": end}, "controls": {"u": control}, **keys}
    )


def lockdown(**changes):
    return load_model({key: value for key, value in (LOCKDOWN.to_dict() | changes).items() if value})


def pulsed(pulse):
    """The optimum is u = pulse/2, at the cost −∫ pulse² dt / 4."""
    return problem({"x": f"-u*{pulse}"}, {"x": 0}, 3650, (0, 1), objective="u^2", terminal_cost="x")


def walled(**constraints):
    ends = {"back": {"final": "x", "min": 0, "max": 0}, "speed": {"final": "v", "min": -1, "max": -1}}
    return problem(
        {"x": "v", "v": "u"},
        {"x": 0, "v": 1},
        1,
        (-20, 20),
        objective="u^2/2",
        constraints=ends | constraints,
    )


def drift(**keys):
    return problem({"x": "u"}, {"x": 1}, 1, (-5, 5), **keys)


CLOSED_FORMS = {
    "terminal cost": (drift(objective="u^2", terminal_cost="x^2"), 1 / 2),
    "final values": (walled(), 2),
    # Bryson and Denham's problem costs 4/(9·wall).
    "path": (walled(wall={"always": "x", "max": "1/9"}), 4),
    "path of a control": (
        drift(terminal_cost="-x", constraints={"c": {"always": "u - x", "max": 0}}),
        -math.e,
    ),
    "least integral": (drift(objective="u^2", constraints={"c": {"integral": "x", "min": 2}}), 3),
    "slack": (drift(objective="u^2 + x", constraints={"c": {"integral": "u^2", "max": 9}}), 1 - 1 / 12),
    "corners": (pulsed("max(0, 1 - abs(t - 1000.3))"), -1 / 6),
    "bell": (pulsed("exp(-(4*(t - 1234.5))^2)"), -math.sqrt(math.pi / 2) / 16),
    "jumps": (pulsed("piecewise(0, t < 1000.3, 1, t <= 1002.3, 0)"), -1 / 2),
    "pulse in the cost": (
        problem({"x": 0}, {"x": 0}, 3650, (0, 1), objective="u^2 - u*max(0, 1 - abs(t - 77.7))"),
        -1 / 6,
    ),
}


@pytest.mark.parametrize("method", [pytest.param("sweep", marks=pytest.mark.slow), "collocation"])
@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_closed_forms(name, method):
    model, cost = CLOSED_FORMS[name]
    result = optimize(model, method=method)
    assert result.converged
    assert float(result.objective) == pytest.approx(cost, rel=1e-4)


def test_the_best_lockdown_is_one_block():
    result = optimize(LOCKDOWN)
    assert result.converged
    for name in ("objective", "objective_sweep", "objective_collocation"):
        assert float(result[name]) == pytest.approx(0.5949025, abs=1e-7)
    assert result.switch_time.sel(control="u").values == pytest.approx([14.180, 34.180], abs=1e-3)
    assert set(result.u.values.round(9)) == {0, 0.5}
    assert float(result.u.integrate("t")) == pytest.approx(10) == result.constrained.sel(constraint="budget")


@both_methods
def test_a_switch_is_placed_exactly_whatever_the_names(method):
    model = problem({"switch": "u*switch"}, {"switch": 1}, 3, (0, 1), objective="(u - 1)*switch")
    result = optimize(model, method=method)
    assert result.switch_time.item() == pytest.approx(2, abs=1e-5)
    assert float(result.objective) == pytest.approx(-math.exp(2), rel=1e-9)
    assert float(result["switch"][-1]) == pytest.approx(math.exp(2), rel=1e-5)


@pytest.mark.slow
def test_flattening_the_curve():
    """The least effort waits for I to reach the cap, and holds it there with u = 1 − 1/(2S) until S = 1/2."""
    model = lockdown(terminal_cost=None, objective="u", constraints={"beds": {"always": "I", "max": 0.1}})
    start = brentq(lambda s: 1 - s + math.log(s / 0.99) / 2 - 0.1, 0.5, 0.99)
    result = optimize(model)
    assert float(result.objective) == pytest.approx((start - 0.5 - math.log(2 * start) / 2) / 0.025, rel=3e-5)
    assert result.I.max() < 0.1 * (1 + 1e-4)
    assert result.method_gap < 1e-3


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        (
            drift(objective="u^2", constraints={"far": {"final": "x", "min": 7}}),
            {},
            "far at 6, below its min of 7",
        ),
        (drift(objective="u^2", constraints={"c": {"always": "x", "max": 0.5}}), {}, "c at 1, above its max"),
        (
            drift(objective="u^2", constraints={"c": {"final": "x", "min": 2}}),
            {"controls": []},
            "defaults leave c",
        ),
    ],
)
def test_an_infeasible_problem_says_so(model, options, message):
    with pytest.raises(ComputationError, match=message):
        optimize(model, **options)


def test_without_a_method_the_second_takes_over(monkeypatch):
    monkeypatch.setattr("hbvrep.solvers.control.sweep._ROUNDS", 0)
    result = optimize(CLOSED_FORMS["terminal cost"][0])
    assert result.converged and result.method == "collocation"


def test_an_optimum_that_one_method_alone_finds_is_doubted(monkeypatch):
    def trapped(*arguments):
        return replace(METHODS["sweep"](*arguments), method="collocation", objective=0.6)

    monkeypatch.setitem(METHODS, "collocation", trapped)
    with pytest.warns(AccuracyWarning, match="not borne out .* gives 0.6"):
        result = optimize(CLOSED_FORMS["terminal cost"][0], method="both")
    assert float(result.objective) == pytest.approx(0.5)


def _waves(u, latent):
    """S(35), I(35) and the cost under the control `u`, with the infection in logarithms."""

    def rate(t, y):
        s, i, ratio, _ = y
        growth = 50 * ratio - 28 if latent else 84 * s - 28
        infected = math.exp(min(i, 0))
        change = 84 * s - (50 + growth) * ratio
        return [
            0.02 - (84 * infected + 0.02 + u(t)) * s,
            growth,
            change * latent,
            28 * infected + 1e3 * u(t) ** 2,
        ]

    s, i, _, cost = solve_ivp(rate, (0, 35), [0.99, math.log(0.01), 0, 0], "LSODA", rtol=1e-10, atol=1e-12).y[
        :, -1
    ]
    return s, math.exp(i), cost


@pytest.mark.parametrize("latent", [False, pytest.param(True, marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    "options", [{"method": "sweep"}, {"method": "collocation"}, {"controls": []}], ids=str
)
def test_a_trough_times_the_next_wave(latent, options):
    infection = {"E": "84*S*I - 50*E", "I": "50*E - 28*I"} if latent else {"I": "84*S*I - 28*I"}
    model = problem(
        {"S": "0.02 - 84*S*I - 0.02*S - u*S", **infection},
        {"S": 0.99, "I": 0.01} | ({"E": 0} if latent else {}),
        35,
        (0, 0.002),
        objective="28*I + 1e3*u^2",
    )
    result = optimize(model, **options)
    s, i, cost = _waves(lambda t: np.interp(t, result.t.values, result.u.values), latent)
    assert result.converged and 0 < result.I.min() < 1e-20
    assert (float(result.S[-1]), float(result.objective)) == pytest.approx((s, cost), rel=3e-4)
    assert float(result.I[-1]) == pytest.approx(i, rel=1e-2, abs=0)


def test_the_tightest_course_has_eight_digits():
    model = problem({"x": "x + u"}, {"x": 0}, 4, (0, 5), objective="u^2 - x - u")
    corner = 4 - math.log(10)
    # With the adjoint 1 − e^(4 − t), the cost is ∫ u² − e^(4 − t)·u dt.
    cost = 25 * corner - 5 * (math.exp(4) - 10) - 99 / 8
    found = course(model, controls=None, tighter=2)
    assert float(found.run.objective) == pytest.approx(cost, rel=1e-8)
    assert found.at(np.array([1.2345])).x.item() == pytest.approx(5 * math.expm1(1.2345), rel=1e-8)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (drift(objective="u^2", events={"cull": {"at": 0.5, "set": {"x": 0}}}), r"events \(cull\)"),
        (drift(objective="u^2 + piecewise(1, x > 2, 0)"), "jump at x > 2"),
        (drift(objective="floor(u)"), r"jump at floor\(u\)"),
    ],
)
def test_jumps_that_the_methods_cannot_see_are_refused(model, message):
    with pytest.raises(InputError, match=message):
        optimize(model)


@pytest.mark.parametrize(
    ("rate", "keys", "message"),
    [
        ("share + u", {"definitions": {"share": "y/(y + x*y)"}}, "share is 0/0 at t = 0"),
        ("y^-0.5 + u", {}, "raises 0 to a negative power"),
        ("u", {"terminal_cost": "log(y)"}, "terminal cost takes the logarithm of 0"),
    ],
)
def test_an_undefined_term_is_named(rate, keys, message):
    with pytest.raises(ComputationError, match=message):
        optimize(problem({"x": rate, "y": 0}, {"x": 1, "y": 0}, 1, (0, 1), objective="x", **keys))


@both_methods
def test_a_state_that_dies_out_keeps_its_relative_accuracy(method):
    model = problem({"S": "-S*I*u", "I": "S*I - 3*I"}, {"S": 1, "I": 1}, 100, (0, 1), objective="u^2")
    assert float(optimize(model, method=method).I[-1]) == pytest.approx(math.exp(-200), rel=1e-2, abs=0)
