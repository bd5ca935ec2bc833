"""A run of a fixed-step scheme."""

import math
from functools import reduce

import numpy as np

from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.diffusion.grid import field, hop_rate, links, mesh, sizes, space_of
from hbvrep.solvers.diffusion.kernel_cache import compiled
from hbvrep.solvers.diffusion.layout import Layout, mirror
from hbvrep.solvers.diffusion.record import Progress, Record, blow_up
from hbvrep.solvers.diffusion.scheme import Scheme
from hbvrep.solvers.diffusion.source import Source
from hbvrep.solvers.diffusion.stability import Stability
from hbvrep.solvers.ode import BLOW_UP

# The kernel returns after this many values, so that progress shows and Ctrl-C is heard.
_VALUES_PER_CALL = 100_000_000


def march(
    model: Model,
    scheme: Scheme,
    times: Array,
    progress: Progress | None = None,
    stability: Stability | None = None,
) -> Record:
    """Step to the last of `times`, with a snapshot at the step nearest to each. `stability` looks on.

    The steps are those of `ode.step_times`, counted and not listed, so that they take no memory.
    """
    step, end, total = _steps(model)
    nearest = np.minimum(np.rint(times / step), total - 1)
    nearest[end - times <= np.abs(times - nearest * step)] = total
    stops = np.unique(nearest).astype(int)
    reached = np.where(stops == total, end, stops * step)
    # A time that was asked for and is met but for rounding keeps its digits, so that it can be selected.
    asked = times[np.minimum(np.searchsorted(times, reached - 1e-9 * step), times.size - 1)]
    record = Record(model, np.where(np.abs(asked - reached) <= 1e-9 * step, asked, reached), progress)

    kernel = Kernel(model, scheme, record)
    looks = {min(round(t / step), stops[-1]) for t in stability.times} if stability else set()
    kept = set(stops.tolist())
    for stop in sorted(looks | kept):
        if (failed := kernel.advance(stop)) >= 0:
            record.failure = blow_up(model, failed, record.reached)
            break
        if stability and stop in looks:
            stability.look(record.reached, kernel.fields)
        if stop in kept:
            record.keep(kernel.fields)
    return record


def _steps(model: Model) -> tuple[float, float, int]:
    step = model.step or model.end
    return step, model.end, max(1, math.ceil(model.end / step - 1e-9))


class Kernel:
    """A compiled loop, with the arrays on which it works. It counts its steps in `record`."""

    def __init__(self, model: Model, scheme: Scheme, record: Record) -> None:
        source, layout = Source(model), Layout(space_of(model).shape)
        scheme.kernel(source)
        self._layout, self._record = layout, record
        self._u, self._v = layout.zeros(len(model.states)), layout.zeros(len(model.states))
        self.restart(0, record.start)
        fields = layout.zeros(len(source.fields))
        for row, expr in zip(layout.nodes(fields), source.fields, strict=True):
            row[:] = field(model, expr, mesh(model))
        self._mirror(fields)
        weights = layout.zeros(len(model.states) if source.uses_links else 0, source.axes, 2)
        for row, state in zip(layout.nodes(weights), model.states, strict=False):
            row[:] = links(model, state)
        area = reduce(np.multiply.outer, [np.r_[0.5, np.ones(n - 2), 0.5] for n in layout.shape])
        self._extremes = np.column_stack([record.least, record.greatest])
        self._arguments = (
            np.array([model.constants[name] for name in source.constants], dtype=float),
            fields,
            np.array([hop_rate(model, state, between="x").max() for state in model.states]),
            weights,
            layout.flat(area),
            layout.zeros(source.work_rows),
            layout.width,
            layout.columns,
            self._extremes,
            BLOW_UP,
        )
        self._advance = compiled(source.text())

    @property
    def fields(self) -> Array:
        return self._layout.nodes(self._u)

    def _mirror(self, array: Array) -> None:
        for k in range(len(array)):
            mirror(array, k, self._layout.width, self._layout.columns)

    def restart(self, steps: int, fields: Array) -> int:
        """Go on from `fields`, which are those after so many `steps`."""
        self.fields[:], self._record.steps = fields, steps
        self._mirror(self._u)
        return steps

    def advance(self, stop: int) -> int:
        """Go on until `stop` steps are taken. Returns the state that blew up before, or −1."""
        record, failed = self._record, -1
        (step, end, total), stride = _steps(record.model), max(1, _VALUES_PER_CALL // record.start.size)
        while (n := record.steps) < stop and failed < 0:
            last, tau = (
                (total, end - n * step) if n == total - 1 else (min(stop, n + stride, total - 1), step)
            )
            record.steps, failed = self._run(n, int(last), step, tau)
            record.report(min(record.steps * step, end))
        return failed

    def _run(self, first: int, last: int, step: float, tau: float) -> tuple[int, int]:
        """Take steps of length `tau`. Returns the number reached, and the state that blew up there or −1."""
        done, failed = self._advance(self._u, self._v, *self._arguments, first, last, float(step), float(tau))
        if (done - first) % 2:
            self._u, self._v = self._v, self._u
        self._record.watch(self._extremes)
        # The loop watches each step's input, which leaves its last result.
        if not (bounded := sizes(self._u) < BLOW_UP).all():
            return done, int(np.argmin(bounded))
        self._record.watch(self._u)
        return done, failed
