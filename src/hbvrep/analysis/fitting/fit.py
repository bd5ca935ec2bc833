"""One call from a model and data to estimates, their intervals, and what they can be trusted for."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hbvrep.analysis.fitting.data import Data, read_data
from hbvrep.analysis.fitting.losses import misfit, quantile
from hbvrep.analysis.fitting.problem import Bounds, Point, Problem
from hbvrep.analysis.fitting.profile import Better, Limits, limits
from hbvrep.analysis.fitting.search import descend, optima
from hbvrep.errors import AccuracyWarning, InputError
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.ode import tabulate

STARTS, TOLERANCE = 4, 1e-7
_RESTARTS = 20


@dataclass(frozen=True)
class Fit:
    """`model` holds the estimates. `sse` is the sum of squared residuals, whatever the loss.

    A name is `unidentified` if its interval ends at a bound of the search and not where the fit turns poor.
    `fitted` and `residuals` follow the data, with NaN at gaps. Residuals of counts are Pearson's.
    """

    estimates: dict[str, float]
    intervals: dict[str, tuple[float, float]]
    sse: float
    log_likelihood: float | None
    dispersion: float | None
    unidentified: list[str]
    converged: bool
    notes: list[str]
    warning: str
    model: Model
    data: Data
    fitted: dict[str, Array]
    residuals: dict[str, Array]


def fit(
    model: Model,
    data: Any,
    estimate: Sequence[str],
    *,
    loss: str = "squares",
    bounds: Bounds | None = None,
    starts: int = STARTS,
    level: float = 0.95,
    columns: Mapping[str, str] | None = None,
    origin: Any = None,
    unit: str = "day",
    tolerance: float = TOLERANCE,
) -> Fit:
    """Estimate parameters, control defaults or initial states, with profile intervals at `level`.

    `data` is a CSV file, a DataFrame or a dict of columns: the time first, and then states or definitions, by their
    names or by `columns`, {heading: name}. t = 0 is at `origin`, or else at 0 or the first date, and dates are
    counted in `unit`. `loss` is squares, poisson or negative-binomial. `bounds` is {name: (low, high)}. Of the
    `starts`, the first is the model's own values. What cannot be trusted gives an `AccuracyWarning` and a note.
    """
    if not (starts >= 1 and 0 < level < 1):
        raise InputError("starts must be 1 or more, and the level between 0 and 1")
    data = data if isinstance(data, Data) else read_data(data, model, columns, origin, unit)
    problem = Problem(
        model, data, [estimate] if isinstance(estimate, str) else estimate, bounds or {}, loss, tolerance
    )
    errors = quantile(loss, level, problem.observed.size - len(problem.names))
    with np.errstate(all="ignore"):
        found = optima(problem, starts, enough := 1e-5 * tolerance)
        for _ in range(_RESTARTS):
            try:
                ends = limits(problem, [one for one, _ in found], errors)
                break
            except Better as better:
                found.insert(0, descend(problem, better.point, enough))
        else:
            found[0], ends = (found[0][0], False), [Limits(None, None, False)] * len(problem.names)
    return _report(problem, data, *found[0], ends)


def _report(problem: Problem, data: Data, best: Point, converged: bool, ends: list[Limits]) -> Fit:
    estimates, intervals, unidentified = problem.values(best.x), {}, []
    doubts = [] if converged else ["The search did not converge."]
    for j, (name, end) in enumerate(zip(problem.names, ends, strict=True)):
        xs = end.low, end.high
        low, high = (
            float(bound) if x is None else problem.values(np.full(len(ends), x))[name]
            for x, bound in zip(xs, problem.bounds[:, j], strict=True)
        )
        intervals[name] = low, high
        if sides := [side for side, x in zip(("lower", "upper"), xs, strict=True) if x is None]:
            unidentified.append(name)
            doubts.append(f"{name} cannot be identified: the data set no {' or '.join(sides)} limit to it.")
        if end.split:
            doubts.append(f"Separate values of {name} fit about as well, and its interval spans them.")
    model, observed = problem.model.with_values(estimates), problem.observed
    value, weights, dispersion = misfit(problem.loss, observed, best.fitted)
    residuals, counted = (observed - best.fitted) * np.sqrt(weights), problem.loss != "squares"
    doubts += _on_counts(problem, best, residuals) if counted else []

    # The search solves once for each point, so its last solution is held against one whose error is estimated.
    with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
        table = tabulate(model, at=problem.times, show=problem.series)
    sure = np.array(list(table.columns.values()))[problem.present]
    if not abs(sure - best.fitted).max() <= max(1e-4, 1e3 * problem.tolerance) * abs(sure).max():
        doubts.append(
            "The solution at the estimates is too sensitive to rounding errors for the fit to be trusted."
        )
    if doubts:
        warnings.warn(" ".join(doubts), AccuracyWarning, stacklevel=3)

    def by_series(values: Array) -> dict[str, Array]:
        rows = np.full(problem.present.shape, math.nan)
        rows[problem.present] = values
        return dict(zip(problem.series, rows, strict=True))

    return Fit(
        estimates=estimates,
        intervals=intervals,
        sse=float(np.sum((observed - best.fitted) ** 2)),
        log_likelihood=-value / 2 if counted else None,
        dispersion=dispersion,
        unidentified=unidentified,
        converged=converged,
        notes=[*data.notes, *doubts],
        warning=" ".join(doubts),
        model=model,
        data=data,
        fitted=by_series(best.fitted),
        residuals=by_series(residuals),
    )


def _on_counts(problem: Problem, best: Point, residuals: Array) -> list[str]:
    observed, doubts = problem.observed, []
    freedom = observed.size - len(problem.names)
    if (observed % 1).any():
        doubts.append(
            "The data are not all whole numbers. Unless they are counts, the intervals mean nothing."
        )
    if ((best.fitted <= 0) & (observed > 0)).any():
        doubts.append("The model gives 0 or less where the data hold a count, so the likelihood is 0.")
    elif problem.loss == "poisson" and (spread := residuals @ residuals / freedom) > 1 + 4 * math.sqrt(
        2 / freedom
    ):
        doubts.append(
            f"The data vary {spread:.2g} times as much as Poisson counts, so the intervals are too narrow: "
            "try the negative binomial."
        )
    return doubts
