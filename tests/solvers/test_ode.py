import numpy as np
import pytest

from hbvrep import ComputationError, InputError, load_model, simulate
from hbvrep.solvers.ode import ORDERS


def ode(equations, initial, end=1, **more):
    return load_model({"equations": equations, "initial": initial, "time": {"end": end}, **more})


def test_sbml_test_suite_case_19():
    equations = {"x1": "b + c - a", "x2": "b - a", "x3": "a - b - c", "x4": "c"}
    definitions = {"a": "1000*x1*x2", "b": "0.9*x3", "c": "0.7*x3"}
    model = ode(equations, {"x1": 0.002, "x2": 0.002, "x3": 0, "x4": 0}, 8, definitions=definitions)
    expected = [1.941873051e-3, 3.501955971e-5, 5.812694929e-5, 1.906853491e-3]
    assert simulate(model, at=[8]).to_dataarray().values.ravel() == pytest.approx(expected, rel=1e-6)


def test_a_stiff_problem_with_a_closed_form():
    run = simulate(ode({"y": "-1e9*(y - cos(t)) - sin(t)"}, {"y": 2}, 10), at=[1, 10])
    assert run["y"].values == pytest.approx(np.cos([1, 10]), rel=1e-7)


def test_infection_regrows_from_a_deep_trough():
    """I = exp(t² − 20t) falls to 1e-44 and comes back to 1."""
    model = ode({"I": "(2*t - 20)*I"}, {"I": 1}, 20, infected=["I"], new_infections={"I": "2*t*I"})
    assert float(simulate(model)["I"][-1]) == pytest.approx(1, rel=1e-5)


def test_a_short_pulse_is_not_stepped_over():
    run = simulate(ode({"y": "exp(-(t - 700)^2)"}, {"y": 0}, 1000), at=[1000])
    assert float(run["y"][0]) == pytest.approx(np.sqrt(np.pi), rel=1e-6)


@pytest.mark.parametrize("method", ORDERS)
def test_measured_order(method):
    logistic = ode({"y": "y*(1 - y)"}, {"y": 0.1}, 2)
    runs = [simulate(logistic.with_values({"time.step": step}), method=method) for step in (0.04, 0.02)]
    coarse, fine = (abs(float(run["y"][-1]) - 1 / (1 + 9 * np.exp(-2))) for run in runs)
    assert np.log2(coarse / fine) == pytest.approx(ORDERS[method], abs=0.1)


@pytest.mark.parametrize("method", ["accurate", *ORDERS])
def test_negative_values_are_kept_and_times_come_as_asked(method):
    run = simulate(
        ode({"y": -1}, {"y": 1}, 3).with_values({"time.step": 0.4}), at=[3, 0, 0.5, 3], method=method
    )
    assert run["y"].values == pytest.approx([-2, 1, 0.5, -2])


def test_a_blow_up_is_an_error_or_a_recorded_outcome():
    model = ode({"y": "y^2"}, {"y": 1}, 2)
    with pytest.raises(ComputationError, match=r"in y at t = (1\b|0\.9999)"):
        simulate(model)
    run = simulate(model, partial=True)
    assert "blows up" in run.attrs["outcome"]
    assert run["y"].values == pytest.approx(1 / (1 - run["t"].values), rel=1e-6)
    assert float(run["t"][-1]) == pytest.approx(0.99)


@pytest.mark.parametrize("rate", ["-sqrt(y) - 1", "-y^0.5 - 1", "1/(y - 1)", "-y/abs(y)"])
def test_undefined_or_jumping_rates_end_in_an_error(rate):
    with pytest.raises(ComputationError):
        simulate(ode({"y": rate}, {"y": 1}, 5))


def test_bad_arguments():
    model = ode({"y": "-y"}, {"y": 1})
    for arguments in ({"method": "rk5"}, {"method": "euler"}, {"at": [-1]}, {"at": []}):
        with pytest.raises(InputError):
            simulate(model, **arguments)
