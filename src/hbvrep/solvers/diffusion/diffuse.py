"""The entry point for reaction-diffusion. No value is ever clipped: a negative one is a finding."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import xarray as xr

from hbvrep.errors import ComputationError, InputError
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.diffusion.accurate import accurate
from hbvrep.solvers.diffusion.march import march
from hbvrep.solvers.diffusion.record import Progress
from hbvrep.solvers.diffusion.schemes import fixed_step
from hbvrep.solvers.diffusion.stable_step import advice


def diffuse(
    model: Model,
    *,
    scheme: str = "accurate",
    at: Sequence[float] | Array | None = None,
    tolerance: float = 1e-6,
    partial: bool = False,
    progress: Progress | None = None,
) -> xr.Dataset:
    """Solve ∂u/∂t = div(D grad u) + f(t, x, y, u) with zero-flux walls, and each control at its default.

    Returns one variable per state over (t, x) or (t, x, y), and each state's `least` and `greatest` value
    over every step. `at` gives the times of the snapshots, by default 0 and the model's end. They come back
    in order and without repeats, and the run stops at the last. `accurate` holds its error in time to the
    relative `tolerance`. The other schemes take the model's `time.step`, and give the nearest step.

    `progress` is called with the fraction done. A blow-up raises `ComputationError`, unless `partial` asks
    for the snapshots before it, in which case the attribute `outcome` says what happened.
    """
    times = np.unique(np.asarray([0, model.end] if at is None else at, dtype=float))
    if not (times.size and np.all(np.isfinite(times) & (times >= 0))):
        raise InputError("the times must be finite, and 0 or more")
    if not 1e-13 <= tolerance < 1:
        raise InputError("the tolerance must be at least 1e-13, and below 1")
    if scheme == "accurate":
        record = accurate(model, times, tolerance, progress)
    else:
        method, model = fixed_step(scheme), replace(model, end=max(model.end, float(times[-1])))
        record = march(model, method, times, progress)
        if record.failure:
            record.failure += f" with {scheme} at step {model.step:g}. {advice(model, method)}"
    if record.failure and not partial:
        raise ComputationError(record.failure)
    return record.dataset(scheme)
