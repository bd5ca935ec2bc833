"""The integrator's result, which can be read at any time."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hbvrep import limits
from hbvrep.errors import ComputationError
from hbvrep.model.numeric import Array
from hbvrep.solvers.integrator.drive import Integration
from hbvrep.solvers.integrator.kernel.work import Rows
from hbvrep.solvers.integrator.native import kernel


def _read(records: Rows, times: Array, until: float, out: Array) -> None:
    kernel().sample(
        records.ctypes.data, len(records), len(out), times.ctypes.data, times.size, until, out.ctypes.data
    )


def sampled(run: Integration, times: Array) -> Array:
    """A row for each variable, and NaN where the solve did not get. No steps are kept."""
    times = np.ascontiguousarray(times, dtype=float)
    out = np.full((len(run.system.variables), times.size), np.nan)
    for records in run:
        _read(records, times, run.space.fields.t, out)
    if run.outcome:
        out[:, times > run.reached] = np.nan
    return out


class Solution:
    """`steps` rise from 0 to the time reached. Between two, each state is a polynomial, or the exponential of one.

    `outcome` is empty, or says why the solve stopped early.
    """

    def __init__(self, run: Integration) -> None:
        self._batches: list[tuple[Rows, float]] = []
        size = 0
        for records in run:
            self._batches.append((records.copy(), run.space.fields.t))
            if (size := size + records.size) > limits.STORED_VALUES / 4:
                raise ComputationError(
                    f"by t = {records[-1, 0, 0]:.6g}, the steps are too many to keep: shorten time.end"
                )
        self._names, self._model = run.system.names, run.model
        self.outcome, self.extreme_times = run.outcome, np.ravel(run.extreme_times)
        starts = np.concatenate([records[:, 0, 0] for records, _ in self._batches])
        self.steps: Array = np.union1d(starts[starts <= run.reached], [run.reached])

    def rows(self, times: Sequence[float] | Array) -> Array:
        """One for each state, and then for each parameter that events set."""
        times = np.ascontiguousarray(times, dtype=float)
        out = np.full((len(self._names), times.size), np.nan)
        for records, until in self._batches:
            _read(records, times, min(until, self.steps[-1]), out)
        return out

    def __call__(self, times: Sequence[float] | Array) -> Array:
        """A row of states for each time: after any event there, and NaN outside `steps`."""
        return self.rows(times)[: len(self._model.states)].T

    def values(self, times: Sequence[float] | Array) -> dict[str, Any]:
        """Each name that an expression with its definitions written out may use."""
        varying = dict(zip(self._names, self.rows(times), strict=True))
        return {**self._model.constants, "t": np.asarray(times, dtype=float), **varying}
