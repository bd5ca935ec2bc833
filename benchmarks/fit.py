"""A fit beside SciPy's, and growth with the number of data."""

import tracemalloc
from functools import partial

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import least_squares

from benchmarks.timing import ROOT, Row, medians, require
from hbvrep import fit, load_model, simulate

CASE = ROOT / "tests" / "cases" / "models"
ANSWER = np.array([1.6638496, 0.4452204])


def _by_scipy(times: np.ndarray, counts: np.ndarray, tolerance: float) -> np.ndarray:
    """One start and no intervals, with the libraries' own methods."""

    def residuals(x: np.ndarray) -> np.ndarray:
        def rates(t: float, y: np.ndarray) -> list[float]:
            infections = x[0] * y[0] * y[1] / 763
            return [-infections, infections - x[1] * y[1]]

        return solve_ivp(rates, (0, 14), [762, 1], t_eval=times, rtol=tolerance, atol=tolerance).y[1] - counts

    return least_squares(residuals, [1, 0.5], ftol=tolerance, xtol=tolerance, gtol=tolerance).x


def _is_right(estimates: object) -> bool:
    return bool(abs(np.array(estimates) - ANSWER).max() < 1e-7)


def rows() -> list[Row]:
    model = load_model(CASE / "school.yaml")
    ours = partial(fit, model, estimate=["beta", "gamma"])
    require(_is_right([*ours(CASE / "school.csv").estimates.values()]), "the school's estimates")
    theirs = partial(_by_scipy, *np.loadtxt(CASE / "school.csv", delimiter=",", skiprows=1).T)
    loosest = next((10.0**-k for k in range(4, 13) if _is_right(theirs(10.0**-k))), None)
    require(loosest, "SciPy's estimates")
    school = medians(lambda: ours(CASE / "school.csv"), lambda: theirs(loosest), repeats=9)

    tables, memory = [], []
    for count in (10_000, 1000):
        exact = simulate(model.with_values({"beta": 1.7}), at=np.linspace(0, 14, count))
        tables.append(
            {"t": exact["t"].values, "I": exact["I"].values + np.random.default_rng(0).normal(0, 9, count)}
        )
        tracemalloc.start()
        require(abs(ours(tables[-1]).estimates["beta"] - 1.7) < 0.01, "the value behind made-up data")
        memory.append(tracemalloc.get_traced_memory()[1] / 1e6)
        tracemalloc.stop()
    peer = "SciPy's `least_squares` over `solve_ivp`, to the same seven decimals, from one start"
    return [
        Row("`fit` on the school's data, warm, with four starts and intervals", peer, *school, 0.25),
        Row(
            "`fit` with ten times the data",
            "1,000 data",
            *medians(*(partial(ours, table) for table in tables)),
            13,
        ),
        Row("memory of `fit` with ten times the data", "1,000 data", *memory, 13, "MB"),
    ]
