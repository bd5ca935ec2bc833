"""A solution that can be read at any time. What is too large to keep is computed again when it is asked for."""

from collections.abc import Callable

import numpy as np
import xarray as xr

from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.course import Course
from hbvrep.solvers.diffusion.accurate import recorded
from hbvrep.solvers.diffusion.diffuse import fixed
from hbvrep.solvers.diffusion.march import Kernel
from hbvrep.solvers.diffusion.record import Record, Step, fields_over
from hbvrep.solvers.diffusion.scheme import step_of
from hbvrep.solvers.diffusion.schemes import fixed_step
from hbvrep.solvers.ode import step_times

_KEPT_VALUES = 7_000_000
_CHECKPOINTS = 32


def accurate_course(model: Model, tolerance: float, partial: bool) -> Course:
    record = Record(model, np.array([model.end]))
    steps: list[Step] = []
    starts = []
    for step in recorded(record, model.end, tolerance):
        starts.append(step.start)
        steps.append(step)
        if len(starts) * record.start.size > _KEPT_VALUES:
            steps.clear()

    def at(times: Array) -> Array:
        if steps:
            chosen = np.searchsorted(starts, times, side="right") - 1
            return np.stack([steps[k].at(t) for k, t in zip(chosen, times.tolist(), strict=True)], axis=1)
        # The steps do not depend on the snapshots, so this is the same solution.
        again = Record(model, times)
        for _ in recorded(again, model.end, tolerance):
            pass
        return again.snapshots

    return _course(record.finished("accurate", partial), model, np.union1d(starts, [record.reached]), at)


def fixed_course(model: Model, name: str, partial: bool) -> Course:
    """The scheme's own values, with straight lines between its steps."""
    scheme = fixed_step(name)
    step = step_of(model, name)
    t, last = step_times(model.end, step), Record(model, np.array([model.end]))
    if t.size * last.start.size <= _KEPT_VALUES / 2:
        return Course.of_steps(fixed(model, name, t).finished(name, partial))
    count = max(2, min(_CHECKPOINTS, _KEPT_VALUES // last.start.size))
    marks = np.unique(np.rint(np.linspace(0, 1, count) ** 2 * (t.size - 1)).astype(int))
    record = fixed(model, name, t[marks])
    run, kernel = record.finished(name, partial), Kernel(model, scheme, last)

    def at(times: Array) -> Array:
        place = np.interp(times, t, np.arange(t.size))
        wanted, found, n = np.union1d(np.floor(place), np.ceil(place)).astype(int).tolist(), {}, -1
        for target in wanted:
            if marks[k := np.searchsorted(marks, target, side="right") - 1] > n:
                n = kernel.restart(int(marks[k]), record.snapshots[:, k])
            kernel.advance(n := target)
            found[target] = kernel.fields.copy()
        pairs = ((found[int(np.floor(p))], found[int(np.ceil(p))], p % 1) for p in place)
        return np.stack([before + share * (after - before) for before, after, share in pairs], axis=1)

    return _course(run, model, t[marks[: record.kept]], at)


def _course(run: xr.Dataset, model: Model, knots: Array, at: Callable[[Array], Array]) -> Course:
    def read(times: Array) -> xr.Dataset:
        rising, order = np.unique(times, return_inverse=True)
        with np.errstate(all="ignore"):
            return fields_over(model, times, at(rising)[:, order])

    return Course(run.drop_dims("t"), knots, read)
