"""What is kept of a run: the snapshots asked for, and running extremes."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from hbvrep import limits
from hbvrep.errors import ComputationError, InputError
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.diffusion.grid import coordinates, initial_fields, space_of
from hbvrep.solvers.regrowth import DEEPEST, can_regrow
from hbvrep.solvers.results import warned

Progress = Callable[[float], object]


class Step(NamedTuple):
    """A step of `accurate`: the fields at its end, and `at` any time within it."""

    start: float
    end: float
    fields: Array
    at: Callable[[float], Array]

    @staticmethod
    def standing(start: float, end: float, fields: Array) -> "Step":
        return Step(start, end, fields, lambda _: fields)


def landing(t: float, h: float, stop: float) -> tuple[float, float]:
    """The length and the end of a step of about `h`, which leaves no sliver before `stop`."""
    after = stop if t + 1.05 * h >= stop else t + min(h, (stop - t) / 2)
    return after - t, after


def blow_up(model: Model, state: int, t: float) -> str:
    return f"the solution blows up or becomes undefined in {model.states[state]} at t = {t:.6g}"


def fields_over(model: Model, times: Array, snapshots: Array, **by_state: Array) -> xr.Dataset:
    axes = coordinates(model)
    fields: dict[str, Any] = {state: (("t", *axes), snapshots[k]) for k, state in enumerate(model.states)}
    fields |= {name: ("state", values) for name, values in by_state.items()}
    return xr.Dataset(
        fields, coords={"t": times, **axes} | ({"state": list(model.states)} if by_state else {})
    )


class Record:
    """Snapshots at the increasing `times`. A solver starts from `start`, and fills them in order."""

    def __init__(self, model: Model, times: Array, progress: Progress | None = None) -> None:
        shape = (len(model.states), times.size, *space_of(model).shape)
        if (size := np.prod(shape, dtype=float)) > limits.STORED_VALUES:
            raise InputError(
                f"{times.size} snapshots hold {size:.3g} values, past the limit of {limits.STORED_VALUES}: "
                "ask for fewer times, or use a coarser grid"
            )
        self.model, self.times, self._progress = model, times, progress
        self.start = initial_fields(model)
        self.snapshots = np.empty(shape)
        self.least, self.greatest = np.full(shape[0], np.inf), np.full(shape[0], -np.inf)
        self.kept = self.steps = 0
        self.reached, self.failure = 0.0, ""
        self.doubts: list[str] = []
        self.watch(self.start)

    @property
    def due(self) -> float:
        """The time of the next snapshot, or infinity after the last."""
        return float(self.times[self.kept]) if self.kept < self.times.size else np.inf

    def keep(self, fields: Array) -> None:
        self.snapshots[:, self.kept] = fields
        self.kept += 1

    def take(self, step: Step) -> None:
        """Keep the snapshots that fall in `step`."""
        while self.due <= step.end:
            self.keep(snapshot := step.at(self.due) if self.due < step.end else step.fields)
            self.watch(snapshot)
        self.steps += step.end > step.start
        self.watch(step.fields)
        self.report(step.end)

    def watch(self, fields: Array) -> None:
        """Widen the running extremes to cover `fields`, whose first axis is the state."""
        flat = fields.reshape(len(fields), -1)
        np.minimum(self.least, flat.min(axis=1), out=self.least)
        np.maximum(self.greatest, flat.max(axis=1), out=self.greatest)

    def report(self, t: float) -> None:
        self.reached = t
        if self._progress:
            self._progress(min(1.0, float(t / self.times[-1])) if self.times[-1] else 1.0)

    def distance(self, other: "Record") -> float:
        """The largest difference in a snapshot, beside the state's size at that time.

        A state that cannot regrow may pass through 0, so it has at least a thousandth of its peak as its size.
        """
        if other.kept < self.kept:
            return 1.0
        nodes = tuple(range(2, self.snapshots.ndim))
        size = np.abs(self.snapshots).max(axis=nodes)
        deep = can_regrow(self.model, self.start.min(axis=tuple(range(1, self.start.ndim))))
        floor = np.where(deep, 0, 1e-3 * np.maximum(self.greatest, -self.least)) + 1e10 * DEEPEST
        return float(
            np.max(np.abs(self.snapshots - other.snapshots).max(axis=nodes) / np.maximum(size.T, floor).T)
        )

    def finished(self, scheme: str, partial: bool) -> xr.Dataset:
        """The result, with a warning of any doubts. A failure is raised, unless the run may be `partial`."""
        if self.failure and not partial:
            raise ComputationError(self.failure)
        kept = self.times[: self.kept], self.snapshots[:, : self.kept]
        run = fields_over(self.model, *kept, least=self.least, greatest=self.greatest)
        run.attrs = {"scheme": scheme, "steps": self.steps, "outcome": self.failure or "completed"}
        return warned(run, *self.doubts)
