"""What is kept of a run: the snapshots asked for, and running extremes."""

from collections.abc import Callable

import numpy as np
import xarray as xr

from hbvrep import limits
from hbvrep.errors import InputError
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.diffusion.grid import coordinates, initial_fields, space_of

Progress = Callable[[float], object]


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
        self.failure = ""
        self.watch(self.start)
        if times[0] == 0:
            self.keep(self.start)

    @property
    def due(self) -> float:
        """The time of the next snapshot, or infinity after the last."""
        return float(self.times[self.kept]) if self.kept < self.times.size else np.inf

    def keep(self, fields: Array) -> None:
        self.snapshots[:, self.kept] = fields
        self.kept += 1

    def watch(self, fields: Array) -> None:
        """Widen the running extremes to cover `fields`, whose first axis is the state."""
        flat = fields.reshape(len(fields), -1)
        np.minimum(self.least, flat.min(axis=1), out=self.least)
        np.maximum(self.greatest, flat.max(axis=1), out=self.greatest)

    def report(self, t: float) -> None:
        if self._progress:
            self._progress(min(1.0, float(t / self.times[-1])) if self.times[-1] else 1.0)

    def blow_up(self, state: int, t: float) -> None:
        name = self.model.states[state]
        self.failure = f"the solution blows up or becomes undefined in {name} at t = {t:.6g}"

    def dataset(self, scheme: str) -> xr.Dataset:
        axes, states = coordinates(self.model), list(self.model.states)
        fields = {state: (("t", *axes), self.snapshots[k, : self.kept]) for k, state in enumerate(states)}
        return xr.Dataset(
            {**fields, "least": ("state", self.least), "greatest": ("state", self.greatest)},
            coords={"t": self.times[: self.kept], **axes, "state": states},
            attrs={"scheme": scheme, "steps": self.steps, "outcome": self.failure or "completed"},
        )
