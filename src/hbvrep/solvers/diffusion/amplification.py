"""Von Neumann analysis of the fixed-step schemes."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import xarray as xr

from hbvrep.errors import InputError, unknown
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.model.terms import gain_and_loss
from hbvrep.solvers.diffusion.grid import field, hop_rate, initial_fields, mesh, space_of
from hbvrep.solvers.diffusion.scheme import step_of
from hbvrep.solvers.diffusion.schemes import fixed_step


def amplification(
    model: Model, *, scheme: str, at: Mapping[str, float] | None = None, angles: int = 65
) -> xr.Dataset:
    """The modulus of the factor by which one step multiplies a cosine mode, over (state, angle).

    `angle` is the wave number times h, from 0 to π, and the same along both axes of a rectangle. Each state
    is taken alone: its own loss is kept, frozen at t = 0 and the state `at` (0 where not given), and what it
    gains from the others is dropped. Where coefficients vary in space, the worst node counts. `allowed` is 1,
    or the factor by which the equations themselves grow in a step if that is more.
    """
    model.require_no_events("an amplification factor")
    method, axes = fixed_step(scheme), len(space_of(model).axes)
    step, frozen = step_of(model, scheme), dict.fromkeys(model.states, 0.0)
    for state, value in (at or {}).items():
        if state not in frozen:
            raise InputError(unknown("state", state, frozen))
        frozen[state] = float(value)
    if angles < 2:
        raise InputError("at least 2 angles are needed")
    angle = np.linspace(0, np.pi, angles)
    waves, rows, allowed = np.sin(angle / 2) ** 2, [], []
    with np.errstate(all="ignore"):
        for loss, hop in _frozen(model, frozen):
            allowed.append(np.exp(-step * np.minimum(np.min(loss), 0)))
            if loss.ndim == hop.ndim == 0:
                rows.append(np.abs(method.factor(step * loss, step * hop, waves, axes)))
            else:
                worst = [np.abs(method.factor(step * loss, step * hop, wave, axes)).max() for wave in waves]
                rows.append(np.array(worst))
    return xr.Dataset(
        {"factor": (("state", "angle"), np.array(rows)), "allowed": ("state", allowed)},
        coords={"state": list(model.states), "angle": angle},
        attrs={"scheme": scheme},
    )


def fastest_decay(model: Model) -> float:
    """The largest |loss| + 4·axes·D/h² at the initial data. Forward Euler needs τ below 2 over this."""
    weight = 4 * len(space_of(model).axes)
    start = dict(zip(model.states, initial_fields(model), strict=True))
    rates = (np.abs(loss) + weight * hop for loss, hop in _frozen(model, start))
    return max(float(np.max(rate, where=np.isfinite(rate), initial=0.0)) for rate in rates)


def _frozen(model: Model, at: Mapping[str, Any]) -> Iterator[tuple[Array, Array]]:
    """Each state's loss and D/h²."""
    values = {**mesh(model), **at}
    for state, loss in zip(model.states, gain_and_loss(model)[1], strict=True):
        yield field(model, loss, values), hop_rate(model, state)
