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
from hbvrep.solvers.checked import checked
from hbvrep.solvers.diagnosis import why_undefined
from hbvrep.solvers.fixed import ORDERS, march, step_times
from hbvrep.solvers.integrator.drive import Integration
from hbvrep.solvers.integrator.kernel.work import BLOW_UP
from hbvrep.solvers.solution import Solution

if TYPE_CHECKING:
    import xarray as xr

__all__ = [
    "BLOW_UP",
    "METHODS",
    "ORDERS",
    "TOLERANCE",
    "simulate",
    "solve",
    "step_times",
    "tabulate",
]

METHODS = ("accurate", *ORDERS)
TOLERANCE = 1e-10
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
    times, columns, attrs = tabulate(
        model, at=at, method=method, tolerance=tolerance, partial=partial, show=show
    )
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
        times, rows, run, doubts = checked(model, model.end * _SHARES if times is None else times, tolerance)
        outcome = run.outcome
    else:
        times, rows, outcome, doubts = march(model, method, times)
    if outcome and not partial:
        raise ComputationError(outcome)
    if shown is None:
        columns = dict(zip(model.states, rows, strict=False))
    else:
        varying = dict(zip((*model.states, *model.changed_by_events), rows, strict=True), t=times)
        columns = {name: _column(model, name, varying, doubts) for name in shown}
    return Table(times, columns, attributes(method, outcome, doubts))


def attributes(method: str, outcome: str, doubts: Sequence[str]) -> dict[str, str]:
    """Those of a result. Any doubts are also given as a warning."""
    attrs = {"method": method, "outcome": outcome or "completed"}
    if doubts:
        attrs["warning"] = "; ".join(doubts)
        warnings.warn(attrs["warning"], AccuracyWarning, stacklevel=4)
    return attrs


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
