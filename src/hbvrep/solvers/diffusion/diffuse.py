"""The entry point for reaction-diffusion. No value is ever clipped: a negative one is a finding."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import xarray as xr

from hbvrep.errors import InputError
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.breaks import breaks
from hbvrep.solvers.diffusion.accurate import TIGHTEST, accurate
from hbvrep.solvers.diffusion.march import march
from hbvrep.solvers.diffusion.reaction import Reaction
from hbvrep.solvers.diffusion.record import Progress, Record
from hbvrep.solvers.diffusion.scheme import step_of
from hbvrep.solvers.diffusion.schemes import fixed_step
from hbvrep.solvers.diffusion.stability import Stability, past_the_limit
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
    A tolerance that is not met, or a step that is too long, gives an `AccuracyWarning`.

    `progress` is called with the fraction done. A blow-up raises `ComputationError`, unless `partial` asks
    for the snapshots before it, in which case the attribute `outcome` says what happened.
    """
    times = np.unique(np.asarray([0, model.end] if at is None else at, dtype=float))
    if not (times.size and np.all(np.isfinite(times) & (times >= 0))):
        raise InputError("the times must be finite, and 0 or more")
    if not TIGHTEST <= tolerance < 1:
        raise InputError("the tolerance must be at least 1e-13, and below 1")
    record = (
        accurate(model, times, tolerance, progress)
        if scheme == "accurate"
        else fixed(model, scheme, times, progress)
    )
    return record.finished(scheme, partial)


def fixed(model: Model, name: str, times: Array, progress: Progress | None = None) -> Record:
    """A run of a fixed-step scheme, with the cause of any failure, and any doubts about its step."""
    scheme, step, end = fixed_step(name), step_of(model, name), float(times[-1])
    model.require_no_events(f"the scheme {name!r}")
    model = replace(model, end=max(model.end, end))
    stability = Stability(model, scheme, end)
    record = march(model, scheme, times, progress, stability)
    longest = stability.longest_step(step) if record.steps else None
    unstable = longest and past_the_limit(name, step, longest)
    if not record.failure:
        record.doubts = [doubt for doubt in (unstable, breaks(model, end=end).leapt_by(step)) if doubt]
        return record
    last = march(model, scheme, np.array([(record.steps - 1) * step]))
    with np.errstate(all="ignore"):
        cause = Reaction(model, last.start, end).undefined(last.reached, last.snapshots[:, 0])
    record.failure = f"{record.failure if unstable or not cause else cause} with {name} at step {step:g}."
    if unstable:
        record.failure += f" {unstable.capitalize()}."
    if not cause or record.steps > 1:
        record.failure += f" {advice(model, scheme, min(step / 2, 0.9 * (longest or step)))}"
    return record
