"""Ordinary differential equations. No value is ever clipped: a negative one is a finding."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from hbvrep.errors import AccuracyWarning, ComputationError, InputError, unknown
from hbvrep.model.expression import Name
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, evaluate_array, require_uniform
from hbvrep.model.spelling import declared_as
from hbvrep.solvers.diagnosis import why_undefined
from hbvrep.solvers.fixed import ORDERS, march, step_times
from hbvrep.solvers.integrator.drive import Integration
from hbvrep.solvers.integrator.kernel.work import BLOW_UP
from hbvrep.solvers.solution import Solution, sampled

if TYPE_CHECKING:
    import xarray as xr

__all__ = [
    "BLOW_UP",
    "METHODS",
    "ORDERS",
    "TIGHTEST",
    "TOLERANCE",
    "simulate",
    "solve",
    "step_times",
    "tabulate",
]

METHODS = ("accurate", *ORDERS)
TOLERANCE, TIGHTEST = 1e-10, 1e-14
_SHARES = np.linspace(0, 1, 201)


class Table(NamedTuple):
    """What `simulate` gives, in plain arrays."""

    times: Array
    columns: dict[str, Array]
    attrs: dict[str, str]


def simulate(
    model: Model,
    *,
    at: Sequence[float] | Array | None = None,
    method: str = "accurate",
    tolerance: float = TOLERANCE,
    partial: bool = False,
    show: Sequence[str] | None = None,
) -> xr.Dataset:
    """Solve the model's ODEs with each control at its default. Returns one variable per state, over `t`.

    `accurate` keeps each state to the relative `tolerance` at each step, whether or not the model is stiff. A
    second solve estimates the error that builds up. If no tolerance brings that down, as in chaos, it gives an
    `AccuracyWarning` and the attribute `warning`. `euler`, `rk4` and `semi-implicit` take the model's `time.step`,
    are interpolated linearly between steps, and warn likewise of a step that is too long.

    `at` gives the times wanted, and `show` the states, definitions or parameters. At the time of an event, the
    values are those after it. A blow-up raises `ComputationError`, unless `partial` asks for the solution as far
    as it goes, in which case the attribute `outcome` says what happened.
    """
    return as_dataset(tabulate(model, at=at, method=method, tolerance=tolerance, partial=partial, show=show))


def as_dataset(table: Table) -> xr.Dataset:
    times, columns, attrs = table
    blank = _blank if times.size <= 2000 else _blank.__wrapped__
    run = blank(tuple(columns), times.tobytes()).copy(data=columns)
    run.attrs = attrs
    return run


@lru_cache(maxsize=32)
def _blank(names: tuple[str, ...], times: bytes) -> xr.Dataset:
    """Building a Dataset takes longer than most solves, and copying one does not."""
    import xarray as xr

    t = np.frombuffer(times)
    return xr.Dataset(dict.fromkeys(names, ("t", t)), coords={"t": t})


def tabulate(
    model: Model,
    *,
    at: Sequence[float] | Array | None = None,
    method: str = "accurate",
    tolerance: float = TOLERANCE,
    partial: bool = False,
    show: Sequence[str] | None = None,
) -> Table:
    """`simulate` without xarray."""
    if method not in METHODS:
        raise InputError(unknown("method", method, METHODS))
    times = None if at is None else np.array(at, dtype=float, ndmin=1)
    if times is not None and not (
        times.size and times.ndim == 1 and times.min() >= 0 and times.max() < np.inf
    ):
        raise InputError("the times must be finite, and 0 or more")
    shown = None if show is None else _names_to_show(model, show)
    if method == "accurate":
        times, rows, outcome, doubts = _checked(
            model, model.end * _SHARES if times is None else times, tolerance
        )
    else:
        times, rows, outcome, doubts = march(model, method, times)
    if outcome and not partial:
        raise ComputationError(outcome)
    if shown is None:
        columns = dict(zip(model.states, rows, strict=False))
    else:
        varying = dict(zip((*model.states, *model.changed_by_events), rows, strict=True), t=times)
        columns = {name: _column(model, name, varying, doubts) for name in shown}
    attrs = {"method": method, "outcome": outcome or "completed"}
    if doubts:
        attrs["warning"] = "; ".join(doubts)
        warnings.warn(attrs["warning"], AccuracyWarning, stacklevel=3)
    return Table(times, columns, attrs)


def solve(
    model: Model, *, end: float | None = None, tolerance: float = TOLERANCE, partial: bool = False
) -> Solution:
    """One solve from 0 to `end`, with no estimate of its error."""
    solution = Solution(Integration(model, model.end if end is None else end, tolerance))
    if solution.outcome and not partial:
        raise ComputationError(solution.outcome)
    return solution


def _names_to_show(model: Model, show: Sequence[str]) -> list[str]:
    known = (*model.states, *model.definitions, *model.constants)
    shown = []
    for given in [show] if isinstance(show, str) else show:
        if (name := declared_as(given, known)) is None:
            raise InputError(unknown("name to show", given, known))
        shown.append(name)
    require_uniform(model, [model.inline(Name(name)) for name in shown])
    return shown


def _column(model: Model, name: str, varying: Mapping[str, Array], doubts: list[str]) -> Array:
    column = np.empty_like(varying["t"])
    column[:] = evaluate_array(model.inline(Name(name)), {**model.constants, **varying})
    if (undefined := np.flatnonzero(~np.isfinite(column))).size:
        there = {key: row[undefined[0]] for key, row in varying.items()}
        doubts.append(why_undefined(model, there, {name: Name(name)}) or f"{name} is undefined")
    return column


def _checked(model: Model, times: Array, tolerance: float) -> tuple[Array, Array, str, list[str]]:
    """Solve ever more tightly, until two solves agree."""
    if not 0 < tolerance < 1:
        raise InputError("the tolerance must lie between 0 and 1")
    end, agreed = float(times.max()), max(100 * tolerance, 1e-6)
    run = Integration(model, end, max(tolerance, TIGHTEST))
    rows, looser = sampled(run, times), None
    while True:
        if run.outcome:
            kept = times <= run.reached
            times, rows, looser = times[kept], rows[:, kept], None if looser is None else looser[:, kept]
        if looser is None:
            # With more room for rounding too, so that the two solves differ even where that sets the steps.
            check = Integration(
                model, float(times.max(initial=0)), min(100 * tolerance, 1e-2), noise_factor=64.0
            )
            looser = sampled(check, times)
        gaps = _gaps(rows, looser, *run.extremes)
        if gaps.max(initial=0) <= agreed or tolerance <= TIGHTEST * 1.01:
            break
        tolerance = max(tolerance / 100, TIGHTEST)
        run = Integration(model, end, tolerance)
        rows, looser = sampled(run, times), rows
    if gaps.max(initial=0) <= 10 * agreed:
        return times, rows, run.outcome, []
    first = np.argmin(np.where(gaps.max(axis=0) > 10 * agreed, times, np.inf))
    doubt = (
        f"from t = {times[first]:.6g}, {run.system.names[gaps[:, first].argmax()]} is not accurate: the two "
        f"tightest solves differ by up to {min(gaps.max(), 1):.1g} of a state's size. The model magnifies rounding "
        "errors, as a chaotic one does"
    )
    return times, rows, run.outcome, [doubt]


def _gaps(rows: Array, others: Array, least: Array, greatest: Array) -> Array:
    """As a share of each value, or of a hundredth of the peak where it passes or ends at 0."""
    peaks = np.maximum(greatest, -least)
    floors = np.where(least < 0, 1e-2, 1e-9) * peaks + (
        1e-300 + 1e-9 * peaks.max() * (peaks < 1e-13 * peaks.max())
    )
    return np.fmin(abs(rows - others) / (abs(rows) + floors[:, None]), np.inf)
