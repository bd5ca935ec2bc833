"""Events at given times, which act on every node at once."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from hbvrep.errors import ComputationError, InputError
from hbvrep.model.expression import names
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.diffusion.grid import field, mesh, space_of


def event_times(model: Model, end: float) -> dict[float, list[str]]:
    """The events that happen at each time, in the file's order."""
    found: dict[float, list[str]] = {}
    varying = {*model.states, *space_of(model).axes}
    for name, event in model.events.items():
        if event.when is not None:
            raise InputError(
                f"the event {name!r} waits for a condition, which may hold at one place and not at another: "
                "`diffuse` takes only events `at` given times"
            )
        for target, value in event.set.items():
            if target not in model.states and varying & set(names(model.inline(value))):
                raise InputError(f"the event {name!r} would make the parameter {target} vary in space")
        for time in model.event_times(name, end):
            found.setdefault(time, []).append(name)
    return found


def happen(model: Model, due: Iterable[str], t: float, fields: Array) -> tuple[Model, Array]:
    """The parameters and fields after the events `due`."""
    first = model, fields
    for name in due:
        event = model.events[name]
        seen, states = first if event.simultaneous else (model, fields)
        values = {**mesh(model), "t": t, **dict(zip(model.states, states, strict=True))}
        changes = {target: field(seen, value, values) for target, value in event.set.items()}
        for target, value in changes.items():
            if not np.isfinite(value).all():
                raise ComputationError(f"the event {name!r} leaves {target} undefined at t = {t:.6g}")
        rows = (changes.pop(state, old) for state, old in zip(model.states, fields, strict=True))
        fields = np.array([np.broadcast_to(row, fields.shape[1:]) for row in rows])
        if changes:
            model = replace(
                model, parameters={**model.parameters, **{k: float(v) for k, v in changes.items()}}
            )
    return model, fields
