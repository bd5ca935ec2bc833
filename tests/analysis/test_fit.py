import json

import numpy as np
import pytest
from odes import CASES, ode
from scipy import optimize, stats
from support import run

from hbvrep import AccuracyWarning, ComputationError, InputError, fit, load_model, simulate
from hbvrep.analysis.fitting.data import Data
from hbvrep.analysis.fitting.problem import Problem

pytestmark = pytest.mark.filterwarnings("error::hbvrep.errors.AccuracyWarning")

SCHOOL, CSV = load_model(CASES / "models/school.yaml"), CASES / "models/school.csv"
LINE = ode({"y": "a"}, {"y": 1}, 20, parameters={"a": 1})
TIMES = np.arange(1.0, 21)


@pytest.mark.parametrize("start", [{}, {"beta": 0.01, "gamma": 5}, {"beta": 20, "gamma": 20}])
def test_influenza_in_a_school(start):
    found = fit(SCHOOL.with_values(start), CSV, ["beta", "gamma"])
    assert found.estimates == pytest.approx({"beta": 1.6638496, "gamma": 0.4452204}, abs=2e-7)
    assert found.sse == pytest.approx(4507.0763, abs=1e-4)
    assert found.model.parameters["beta"] == found.estimates["beta"]


def test_a_straight_line_has_the_intervals_of_linear_regression():
    y = 30 + 2 * TIMES + np.random.default_rng(0).normal(0, 3, 20)
    found, line = fit(LINE, {"t": TIMES, "y": y}, ["a", "y"], level=0.9), stats.linregress(TIMES, y)
    reach = stats.t.ppf(0.95, 18) * np.array([-1, 1])
    assert found.intervals["a"] == pytest.approx(line.slope + reach * line.stderr, rel=1e-5)
    assert found.intervals["y"] == pytest.approx(line.intercept + reach * line.intercept_stderr, rel=1e-5)


@pytest.mark.parametrize("loss", ["poisson", "negative-binomial"])
def test_counts_against_scipys_distributions(loss):
    random, model = np.random.default_rng(1), ode({"y": "r*y"}, {"y": 1}, 20, parameters={"r": 0.1})
    counts = random.poisson(
        3 * np.exp(0.2 * TIMES) * (1 if loss == "poisson" else random.gamma(5, 1 / 5, 20))
    )

    def deviance(r, rest):
        mean, k = np.exp(rest[0] + r * TIMES), np.exp(rest[1])
        law = (
            stats.poisson.logpmf(counts, mean)
            if loss == "poisson"
            else stats.nbinom.logpmf(counts, k, k / (k + mean))
        )
        return -2 * law.sum()

    found = fit(model, {"t": TIMES, "y": counts}, ["r", "y"], loss=loss)
    best = optimize.minimize(lambda x: deviance(x[0], x[1:]), [0.2, 1, 1.5])
    assert found.estimates["r"] == pytest.approx(best.x[0], rel=1e-5)
    assert found.log_likelihood == pytest.approx(-best.fun / 2, abs=1e-6)
    for r in found.intervals["r"]:
        profile = optimize.minimize(lambda rest, r=r: deviance(r, rest), best.x[1:])
        assert profile.fun - best.fun == pytest.approx(stats.chi2.ppf(0.95, 1), abs=2e-3)


def test_gradients_are_exact_through_steps_events_and_definitions():
    model = ode(
        {"S": "-beta*k*S*I", "I": "beta*k*S*I - g*I"},
        {"S": "1 - seed", "I": "seed"},
        12,
        parameters={
            "b": 2,
            "g": 0.5,
            "seed": 0.01,
            "lock": 3.3,
            "first": 1.2,
            "gap": 2.9,
            "level": 0.06,
            "k": 1,
        },
        definitions={"beta": "piecewise(b, t < lock, b/2)", "cases": "g*k*I + sqrt(S)"},
        events={
            "jab": {"at": "first", "every": "gap", "set": {"S": "S*(1 - g/5 - t/100)"}},
            "alarm": {"when": "I > level", "set": {"k": "k*S"}},
        },
    )
    data = Data(np.arange(0.5, 12).tolist(), {"I": [0.1] * 12, "cases": [None, *[0.5] * 11]}, [])
    for names in (list(model.parameters), ["S", "I"]):
        problem = Problem(model, data, names, {}, "squares", 1e-12)
        steps = 1e-6 * np.eye(len(names))
        differences = [(problem.at(step).value - problem.at(-step).value) / 4e-6 for step in steps]
        assert problem.at(problem.start).gradient == pytest.approx(differences, rel=1e-5)


def test_exact_data_with_gaps_give_the_true_values():
    truth, model = {"beta": 1.7, "gamma": 0.4, "I": 3}, SCHOOL.with_values({"time.end": 20})
    exact = simulate(model.with_values(truth), at=TIMES).to_dataframe().reset_index()
    exact.loc[::2, "I"] = exact.loc[1::3, "S"] = np.nan
    found = fit(model, exact, list(truth))
    assert found.estimates == pytest.approx(truth, rel=1e-7)
    assert np.isnan(found.residuals["I"]).sum() == 10


@pytest.mark.parametrize("exact", [False, True])
def test_it_says_what_cannot_be_identified(exact):
    data = simulate(SCHOOL, at=TIMES[:14], show=["I"]).to_dataframe().reset_index() if exact else CSV
    with pytest.warns(AccuracyWarning, match="beta cannot be identified"):
        found = fit(SCHOOL, data, ["beta", "gamma", "N"])
    assert found.unidentified == ["beta", "N"]
    assert found.intervals["N"] == (0, np.inf)


def test_a_limit_on_one_side_alone():
    """Data that start after a fast decay has ended show only that it is fast."""
    y = 1 + np.random.default_rng(2).normal(0, 0.01, 20)
    with pytest.warns(AccuracyWarning, match="no upper limit"):
        found = fit(ode({"y": "k*(1 - y)"}, {"y": 0}, 20, parameters={"k": 1}), {"t": TIMES, "y": y}, ["k"])
    assert 3 < found.intervals["k"][0] < 5
    assert found.intervals["k"][1] == np.inf


def test_bounds_hold_and_may_let_a_value_turn_negative():
    data = {"t": TIMES, "y": 1 - 2 * TIMES + 0.1 * (-1) ** TIMES}
    assert fit(LINE, data, ["a"], bounds={"a": (-np.inf, np.inf)}).estimates["a"] == pytest.approx(
        -2, abs=1e-3
    )
    with pytest.warns(AccuracyWarning, match="no lower limit"):
        assert fit(LINE, data, ["a"], bounds={"a": (0.5, 3)}).estimates["a"] == pytest.approx(0.5)


def test_further_starts_leave_a_false_optimum_and_find_equal_ones():
    wave = ode({"y": "w*cos(w*t)"}, {"y": 0}, 5, parameters={"w": 1})
    data = {"t": TIMES / 4, "y": np.sin(4 * TIMES / 4) + 0.01 * (-1) ** TIMES}
    assert fit(wave, data, ["w"], bounds={"w": (0.5, 6)}).estimates["w"] == pytest.approx(4, abs=0.01)
    assert fit(wave, data, ["w"], bounds={"w": (0.5, 6)}, starts=1).estimates["w"] < 3
    twins = ode({"y": "a + 4/a"}, {"y": 0}, 20, parameters={"a": 1})
    with pytest.warns(AccuracyWarning, match="Separate values of a"):
        found = fit(twins, {"t": TIMES, "y": 5 * TIMES + 0.1 * (-1) ** TIMES}, ["a"], starts=8)
    assert found.intervals["a"] == pytest.approx((1, 4), abs=0.01)


def test_counts_that_vary_too_much_for_poisson():
    with pytest.warns(AccuracyWarning, match="5.9 times as much"):
        fit(SCHOOL, CSV, ["beta", "gamma"], loss="poisson")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"estimate": ["b"]}, "unknown value to estimate 'b'"),
        ({"estimate": ["a", "a"]}, "only once"),
        ({"loss": "poison"}, "Did you mean 'poisson'"),
        ({"loss": "poisson"}, "is for counts, but the data hold -1"),
        ({"bounds": {"a": (2, 1)}}, "must rise"),
        ({"level": 95}, "between 0 and 1"),
        ({"data": {"t": [1], "y": [2]}}, "too few"),
    ],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises(InputError, match=cause):
        fit(LINE, **{"data": {"t": [1, 2, 3], "y": [2, -1, 4]}, "estimate": ["a"]} | arguments)


def test_a_model_that_no_start_can_solve():
    with pytest.raises(ComputationError, match="the rate of y is 0/0 at t = 0"):
        fit(ode({"y": "a*y/y"}, {"y": 0}, 20, parameters={"a": 1}), {"t": TIMES, "y": TIMES}, ["a"])


def test_the_command():
    done = run(
        CASES / "models",
        "hbvrep",
        "fit",
        "school.yaml",
        "school.csv",
        "--estimate",
        "beta,gamma,N",
        "--bounds",
        "N=100:",
        "--json",
    )
    found = json.loads(done.stdout)
    assert (found["estimates"]["gamma"], found["sse"]) == pytest.approx((0.4452204, 4507.0763), rel=1e-6)
    assert found["intervals"]["N"] == [100, None]
    assert "warning: beta cannot be identified" in done.stderr


def test_a_flat_valley_is_followed_along_a_bound():
    """Only the product of y(0) and the share reported shows, while the import rests at 0."""
    model = ode(
        {"y": "r*y + imported"},
        {"y": 10},
        20,
        parameters={"r": 0.1, "share": 0.3, "imported": 0},
        definitions={"cases": "share*y"},
    )
    cases = 3 * np.exp(0.2 * TIMES) + 1 + (-1) ** TIMES
    with pytest.warns(AccuracyWarning):
        found = fit(model, {"t": TIMES, "cases": cases}, ["r", "share", "y", "imported"])
    assert found.intervals["y"] == found.intervals["share"] == (0, np.inf)
    assert "r" not in found.unidentified
