"""Both methods of optimal control, against closed forms and outside answers."""

import math
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from hbvrep.errors import ComputationError, InputError
from hbvrep.model.file import load_model
from hbvrep.solvers.control.optimize import METHODS, optimize

PAPERS = Path(__file__).parents[2] / "config" / "papers"
both_methods = pytest.mark.parametrize("method", METHODS)


def problem(equations, objective, end, initial, **bounds):
    controls = {
        name: {"min": low, "max": high, "default": min(max(0, low), high)}
        for name, (low, high) in bounds.items()
    }
    return load_model(
        {
            "equations": equations,
            "objective": objective,
            "time": {"end": end},
            "initial": initial,
            "controls": controls,
        }
    )


def paper(name, model="controlled"):
    return load_model(PAPERS / name / "models" / f"{model}.yaml")


BOUNDED = problem({"x": "x + u"}, "u^2 - x - u", 4, {"x": 0}, u=(0, 5))

CLOSED_FORMS = {
    # Reinvest everything until one unit of time is left.
    "bang-bang": (problem({"x": "u*x"}, "(u - 1)*x", 3, {"x": 1}, u=(0, 1)), -math.exp(2)),
    # Full speed to x = 0, then a singular arc.
    "singular": (problem({"x": "u"}, "x^2", 2, {"x": 1}, u=(-1, 1)), 1 / 3),
    # The Riccati equation gives x(0)²·tanh(T).
    "regulator": (problem({"x": "u"}, "x^2 + u^2", 1, {"x": 1}, u=(-5, 5)), math.tanh(1)),
    "wide bounds": (problem({"x": "u"}, "x^2 + u^2", 1, {"x": 1}, u=(-1e6, 1e6)), math.tanh(1)),
    "large": (problem({"x": "1e9*u"}, "x^2 + 1e18*u^2", 1, {"x": 1e9}, u=(-5, 5)), 1e18 * math.tanh(1)),
    "small": (problem({"x": "u"}, "x^2 + u^2", 1, {"x": 1e-9}, u=(-5e-9, 5e-9)), 1e-18 * math.tanh(1)),
    "stiff": (
        problem({"x": "y", "y": "1e7*(u - y)"}, "x^2 + u^2", 1, {"x": 1, "y": 0}, u=(-5, 5)),
        math.tanh(1),
    ),
    "unstable": (problem({"x": "x + u"}, "x^2 + u^2", 8, {"x": 1}, u=(-10, 10)), 1 + math.sqrt(2)),
    # With x' = u and a cost of x, the adjoint is T − t, and H is minimized at each time.
    "quartic": (problem({"x": "u"}, "x + u^4/4", 1, {"x": 0}, u=(-2, 2)), -9 / 28),
    "cross terms": (
        problem({"x": "u + 2*v"}, "x + u^2 + v^2 + 1.9*u*v", 1, {"x": 0}, u=(-20, 20), v=(-20, 20)),
        -(5 - 3.8) / (1 - 0.95**2) / 12,
    ),
    "time": (problem({"x": "t*u"}, "x + u^2 + t", 1, {"x": 0}, u=(-1, 1)), 1 / 2 - 1 / 120),
    "equal bounds": (problem({"x": "u + v"}, "x + u^2", 1, {"x": 0}, u=(-1, 1), v=(1, 1)), 1 / 2 - 1 / 12),
    "kink on a bound": (problem({"x": "-u"}, "x + abs(u)", 2, {"x": 0}, u=(0, 1)), -1 / 2),
    "infinite slope": (
        problem({"x": "u", "z": "1", "y": "sqrt(z)"}, "x + u^2 + y", 1, {"x": 0, "z": 0, "y": 0}, u=(-1, 1)),
        4 / 15 - 1 / 12,
    ),
}


@both_methods
def test_bounded_control_has_its_closed_form(method):
    result = optimize(BOUNDED, method=method)
    t = result.t.values
    assert result.converged
    assert result.objective == pytest.approx(-192.9303775, rel=1e-6)
    assert t[0] == 0 and t[-1] == 4 and np.all(np.diff(t) > 0)
    assert result.u.values == pytest.approx(np.minimum(5, np.exp(4 - t) / 2), abs=0.06)
    early = t < 1.5
    assert result.x.values[early] == pytest.approx(5 * np.expm1(t[early]), abs=1e-3)
    assert (result.u**2 - result.x - result.u).integrate("t") == pytest.approx(-192.9303775, rel=2e-4)


@both_methods
@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_closed_forms(name, method):
    model, cost = CLOSED_FORMS[name]
    result = optimize(model, method=method)
    assert result.converged
    assert float(result.objective) == pytest.approx(cost, rel=5e-5, abs=0)


@both_methods
def test_a_tighter_tolerance_is_met(method):
    model, cost = CLOSED_FORMS["bang-bang"]
    assert float(optimize(model, method=method, tolerance=1e-7).objective) == pytest.approx(cost, rel=5e-7)


@pytest.mark.parametrize("price", ["sqrt(u)", "2*u - u^2"])
def test_sweep_minimizes_a_concave_hamiltonian_globally(price):
    result = optimize(problem({"x": "-u"}, f"x + {price}", 2, {"x": 0}, u=(0, 1)))
    assert result.converged
    assert float(result.objective) == pytest.approx(-1 / 2, rel=1e-4)


@both_methods
@pytest.mark.parametrize("objective", ["0*x", "u^2"])
def test_an_optimum_of_no_cost(objective, method):
    result = optimize(problem({"x": "u"}, objective, 1, {"x": 0}, u=(-1, 2)), method=method)
    assert result.converged
    assert abs(result.objective) < 1e-10


@both_methods
@pytest.mark.parametrize(
    ("name", "model", "cost", "tolerance"),
    [
        ("khan2023", "controlled", 9.557104, 1e-5),
        ("companion", "controlled-scaled", 5.11059, 1e-5),
        ("ali2024", "controlled", 5102.5, 0.2 / 5102.5),
    ],
)
@pytest.mark.slow
def test_papers_reach_the_known_optima(name, model, cost, tolerance, method):
    result = optimize(paper(name, model), method=method)
    assert result.converged
    assert float(result.objective) == pytest.approx(cost, rel=tolerance)


def test_methods_agree_where_an_epidemic_takes_off():
    model = paper("bristy2024", "model").with_values({"mu0": 0.00693, "sigma": 0.95})
    swept, collocated = (float(optimize(model, method=method).objective) for method in METHODS)
    assert swept == pytest.approx(collocated, rel=2e-5)


@both_methods
def test_a_blow_up_is_steered_around_and_not_stepped_over(method):
    result = optimize(problem({"x": "x^2 - u*x"}, "x^2 + u^2", 3, {"x": 1}, u=(0, 5)), method=method)

    def rate(t, y):
        u = np.interp(t, result.t.values, result.u.values)
        return [y[0] ** 2 - u * y[0], y[0] ** 2 + u**2]

    replayed = solve_ivp(rate, (0, 3), [1, 0], rtol=1e-8, atol=1e-10)
    assert result.converged and replayed.success
    assert float(result.objective) == pytest.approx(replayed.y[1, -1], rel=1e-4)


@both_methods
@pytest.mark.parametrize(("controls", "cost"), [(["u"], 1 / 4 - 1 / 12), ([], 1 / 4)])
def test_idle_controls_keep_their_defaults(controls, cost, method):
    model = problem({"x": "u + v"}, "x + u^2", 1, {"x": 0}, u=(-1, 1), v=(-1, 1)).with_values({"v": 0.5})
    result = optimize(model, method=method, controls=controls)
    assert np.all(result.v == 0.5)
    assert float(result.objective) == pytest.approx(cost, rel=1e-5)


@both_methods
@pytest.mark.slow
def test_reruns_are_identical_and_silent(method, capfd):
    model = paper("khan2023")
    first = optimize(model, method=method)
    optimize(model.with_values({"w1": 1}), method=method, controls=["u2"])
    assert optimize(model, method=method).identical(first)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("method", "limit"), [("sweep", "sweep._SWEEPS"), ("collocation", "collocation._ROUNDS")]
)
def test_running_out_of_work_is_reported(method, limit, monkeypatch):
    monkeypatch.setattr("hbvrep.solvers.control.sweep._FIRST_SWEEPS", 0)
    monkeypatch.setattr("hbvrep.solvers.control.sweep._ROUNDS", 1)
    monkeypatch.setattr(f"hbvrep.solvers.control.{limit}", 1)
    result = optimize(paper("khan2023"), method=method)
    assert not result.converged
    assert result.outcome.startswith("not converged")


@both_methods
def test_a_model_that_always_blows_up_raises(method):
    with pytest.raises(ComputationError, match="blows up"):
        optimize(problem({"x": "x^2 + u"}, "x", 5, {"x": 1}, u=(0, 1)), method=method)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "swep"}, "Did you mean 'sweep'"),
        ({"controls": ["w"]}, "unknown control"),
        ({"tolerance": 0}, "tolerance"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        optimize(BOUNDED, **options)


def test_a_model_without_controls_is_refused():
    with pytest.raises(InputError, match="controls"):
        optimize(paper("khan2023", "model"))
