"""The error that builds up over a whole run, which no tolerance on each step bounds."""

from typing import NamedTuple

import numpy as np

from hbvrep.errors import InputError
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.integrator.drive import Integration
from hbvrep.solvers.solution import sampled

TIGHTEST = 1e-14


class Checked(NamedTuple):
    times: Array  # those that were reached
    rows: Array  # one for each variable
    run: Integration  # the tightest solve
    doubts: list[str]


def checked(model: Model, times: Array, tolerance: float, end: float | None = None) -> Checked:
    """Solve ever more tightly, until two solves agree at `times`."""
    if not 0 < tolerance < 1:
        raise InputError("the tolerance must lie between 0 and 1")
    last = float(times.max())
    end, agreed = last if end is None else end, max(100 * tolerance, 1e-6)
    run = Integration(model, end, max(tolerance, TIGHTEST))
    rows, looser = sampled(run, times), None
    while True:
        if run.reached < last:
            kept = times <= run.reached
            times, rows, looser = times[kept], rows[:, kept], None if looser is None else looser[:, kept]
        if looser is None:
            # With more room for rounding too, so that the two solves differ even where that sets the steps.
            looser = sampled(
                Integration(model, run.reached, min(1000 * tolerance, 1e-2), noise_factor=64.0), times
            )
        gaps = _gaps(rows, looser, run.least, run.greatest)
        if (worst := gaps.max(initial=0)) <= agreed or run.tolerance <= TIGHTEST * 1.01:
            break
        run = Integration(model, end, max(run.tolerance / 100, TIGHTEST))
        rows, looser = sampled(run, times), rows
    if worst <= 10 * agreed:
        return Checked(times, rows, run, [])
    gaps = np.nan_to_num(gaps, nan=1.0)
    first = np.argmin(np.where(gaps.max(axis=0) > 10 * agreed, times, np.inf))
    doubt = (
        f"from t = {times[first]:.6g}, {run.system.names[gaps[:, first].argmax()]} is not accurate: the two "
        f"tightest solves differ by up to {min(gaps.max(), 1):.1g} of a state's size. The model magnifies rounding "
        "errors, as a chaotic one does"
    )
    return Checked(times, rows, run, [doubt])


def _gaps(rows: Array, others: Array, least: Array, greatest: Array) -> Array:
    """As a share of each value, or of a part of the peak where it passes or nears 0."""
    peaks = np.maximum(greatest, -least)
    floors = np.where(least < 0, 1e-2, 1e-9) * peaks + 1e-300
    # A variable that changes sign and stays this far below the others holds nothing but their rounding errors.
    floors[(least < 0) & (peaks < 1e-13 * peaks.max())] = np.inf
    return abs(rows - others) / (abs(rows) + floors[:, None])
