import numpy as np
import pytest
from odes import CASES, final, ode

from hbvrep import AccuracyWarning, ComputationError, InputError, load_model, simulate
from hbvrep.model.expression import FUNCTIONS
from hbvrep.solvers.ode import ORDERS, solve
from scripts.differential import judge

pytestmark = pytest.mark.filterwarnings("error::hbvrep.errors.AccuracyWarning")


def test_sbml_test_suite_case_19():
    equations = {"x1": "b + c - a", "x2": "b - a", "x3": "a - b - c", "x4": "c"}
    definitions = {"a": "1000*x1*x2", "b": "0.9*x3", "c": "0.7*x3"}
    model = ode(equations, {"x1": 0.002, "x2": 0.002, "x3": 0, "x4": 0}, 8, definitions=definitions)
    expected = [1.941873051e-3, 3.501955971e-5, 5.812694929e-5, 1.906853491e-3]
    assert simulate(model, at=[8]).to_dataarray().values.ravel() == pytest.approx(expected, rel=1e-6)


def test_a_stiff_problem_with_a_closed_form():
    run = simulate(ode({"y": "-1e9*(y - cos(t)) - sin(t)"}, {"y": 2}, 10), at=[1, 10])
    assert run["y"].values == pytest.approx(np.cos([1, 10]), rel=1e-7)


def test_robertsons_problem_over_eleven_decades():
    """The reference is that of the Test Set for IVP Solvers (Mazzia and Magherini, 2008)."""
    model = ode(
        {"a": "1e4*b*c - 0.04*a", "b": "0.04*a - 1e4*b*c - 3e7*b^2", "c": "3e7*b^2"},
        {"a": 1, "b": 0, "c": 0},
        1e11,
    )
    assert final(model)[:2] == pytest.approx([2.083340149701255e-8, 8.333360770334713e-14], rel=1e-7, abs=0)


@pytest.mark.parametrize("stiffness", [0, 1e9])
@pytest.mark.parametrize("tolerance", [1e-6, 1e-10])
def test_a_solution_is_as_accurate_between_its_steps(stiffness, tolerance):
    solution = solve(ode({"y": f"-{stiffness}*(y - 2 - cos(t)) - sin(t)"}, {"y": 3}, 50), tolerance=tolerance)
    times = np.linspace(0, 50, 5001)
    assert solution.steps.size < 200
    assert abs(solution(times)[:, 0] - 2 - np.cos(times)).max() < 5 * tolerance


@pytest.mark.parametrize("name", sorted({*FUNCTIONS} - {"min", "max", "floor", "ceil"}))
def test_each_function_and_its_slope(name):
    """A stiff pull towards f(y) = f(0.4) converges in few steps only with the right Jacobian."""
    falls = "-" if name in ("cos", "acos") else ""
    solution = solve(
        ode({"y": f"{falls}1e6*({name}(0.4 + t/4) - {name}(y))", "z": f"{name}(y)"}, {"y": 0.4, "z": 0})
    )
    x = np.linspace(0.4, 0.65, 2001)
    assert solution([1])[0] == pytest.approx([0.65, 4 * np.trapezoid(getattr(np, name)(x), x)], rel=1e-5)
    assert solution.steps.size < 60


def test_a_rate_that_is_only_rounding_does_not_stall_it():
    model = ode({"a": "sin(t)^2 + cos(t)^2 - 1", "b": "a - b", "c": "-c"}, {"a": 0, "b": 0, "c": 1}, 100)
    assert final(model) == pytest.approx([0, 0, 0], abs=1e-13)


def test_a_faint_instability_is_not_damped_away():
    assert final(ode({"y": "y - 1"}, {"y": "1 + 2^(-30)"}, 20), tolerance=1e-6) == pytest.approx(
        [1 + np.exp(20) / 2**30], rel=1e-4
    )


def test_chaos_is_solved_more_tightly_and_then_warned_of():
    lorenz = ode({"a": "10*(b - a)", "b": "a*(28 - c) - b", "c": "a*b - 8/3*c"}, {"a": 1, "b": 1, "c": 1}, 60)
    # By Taylor series, in 30 digits.
    assert simulate(lorenz, at=[20], tolerance=1e-7)["a"].item() == pytest.approx(13.7931996, rel=1e-5)
    with pytest.warns(AccuracyWarning, match=r"from t = [34]\d.* is not accurate"):
        assert "chaotic" in simulate(lorenz).attrs["warning"]


@pytest.mark.parametrize(
    "seed", [*range(12), *(pytest.param(n, marks=pytest.mark.slow) for n in range(12, 48))]
)
def test_drawn_models_agree_with_an_independent_calculation(seed):
    assert [verdict for verdict, _ in judge(seed).values()] == ["right", "right"]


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


@pytest.mark.parametrize("method", ["accurate", "euler"])
def test_an_empty_group_is_named(method):
    with pytest.raises(ComputationError, match=r"^share2 is 0/0 at t = 0: I2/\(S2 \+ I2\)"):
        simulate(load_model(CASES / "faults/empty-group.yaml").with_values({"time.step": 1}), method=method)


@pytest.mark.parametrize(
    ("rate", "cause"),
    [
        ("-sqrt(y) - 1", "square root of a negative number at t = 0.6137"),
        ("-y^0.5 - 1", "negative number to a fractional power"),
        ("(y - 1)^(-2)", "raises 0 to a negative power at t = 0"),
        ("log(t)", "logarithm of 0"),
        ("1/(y - 1)", "divides by zero"),
        ("-y/abs(y)", "is 0/0 at t = 1:"),
        ("1/(2 - t)", "blows up in y at t = 2$"),
        ("piecewise(-1, y > 0.5, 1)", "from t = 0.5, y > 0.5 switches back and forth"),
    ],
)
def test_a_failure_names_its_cause(rate, cause):
    with pytest.raises(ComputationError, match=cause):
        simulate(ode({"y": rate}, {"y": 1}, 5))


@pytest.mark.parametrize(("method", "longest"), [("euler", "0.02"), ("rk4", "0.0279")])
def test_a_step_past_the_stability_limit_is_named(method, longest):
    model = ode({"y": "-100*y"}, {"y": 1})
    simulate(model.with_values({"time.step": 0.95 * float(longest)}), method=method)
    with pytest.warns(AccuracyWarning, match=f"longest stable step is about {longest}$"):
        simulate(model.with_values({"time.step": 0.03}), method=method)
    with pytest.raises(ComputationError, match=f"blows up.*longest stable step is about {longest}$"):
        simulate(model.with_values({"time.step": 0.1, "time.end": 100}), method=method)


def test_the_semi_implicit_step_is_limited_by_growth_and_not_by_loss():
    simulate(ode({"y": "-100*y"}, {"y": 1}).with_values({"time.step": 0.5}), method="semi-implicit")
    with pytest.warns(AccuracyWarning, match="longest stable step is about 0.25$"):
        simulate(ode({"y": "4*y"}, {"y": 1}).with_values({"time.step": 0.5}), method="semi-implicit")


def test_show_gives_states_definitions_and_parameters():
    model = ode({"y": "-k*y"}, {"y": 1}, parameters={"k": 2}, definitions={"flow": "k*y", "odd": "y/t"})
    run = simulate(model, at=[0, 1], show=["flow", "k", "y"])
    assert run.to_dataarray().values == pytest.approx(np.array([[2, 2 / np.e**2], [2, 2], [1, np.e**-2]]))
    with pytest.warns(AccuracyWarning, match="odd divides by zero at t = 0"):
        simulate(model, show=["odd"])
    with pytest.raises(InputError, match="Did you mean 'flow'"):
        simulate(model, show=["flows"])


def test_results_share_nothing():
    model = ode({"y": "-y"}, {"y": 1})
    first = simulate(model)
    first["y"][:], first["y"].attrs["units"], first["t"].attrs["units"] = 7, "people", "days"
    second = simulate(model)
    assert (second["y"][0], second["y"].attrs, second["t"].attrs) == (1, {}, {})


def test_a_rate_that_varies_in_space_is_refused():
    with pytest.raises(InputError, match="varies with x"):
        simulate(ode({"y": "-x*y"}, {"y": 1}, space={"x": [0, 1], "step": 0.5}, diffusion={"y": 1}))


def test_the_start_alone():
    assert simulate(ode({"y": "exp(-t^2)*abs(t - 1)"}, {"y": 3}), at=[0])["y"].values.tolist() == [3]


def test_bad_arguments():
    model = ode({"y": "-y"}, {"y": 1})
    for arguments in ({"method": "rk5"}, {"method": "euler"}, {"at": [-1]}, {"at": []}, {"tolerance": 0}):
        with pytest.raises(InputError):
            simulate(model, **arguments)


def test_a_solution_that_rounding_swamps_is_given_up_early():
    """The flow a·(b − c) is written in two ways, which round differently once b and c are vast."""
    equations = {"a": "-c - a*(b - c)", "b": "a*b - a*c - b", "c": "9*c"}
    solution = solve(ode(equations, {"a": -1, "b": 1, "c": 1}, 20), partial=True)
    assert solution.steps.size < 100_000
    assert "rounding swamps it" in solution.outcome
