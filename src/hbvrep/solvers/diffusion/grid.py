"""A model's expressions on its grid. The grid includes the walls."""

from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
import xarray as xr

from hbvrep.errors import InputError
from hbvrep.model.expression import Expr, Number, names
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, evaluate_array
from hbvrep.model.parts import Space

Data = TypeVar("Data", xr.Dataset, xr.DataArray)


def spatial_mean(data: Data) -> Data:
    """The trapezoidal mean over x, and over y if there is one. What has neither is left as it is."""
    if isinstance(data, xr.Dataset):
        return data.map(spatial_mean)
    for axis in ("x", "y"):
        if axis in data.dims:
            data = data.integrate(axis) / float(data[axis][-1] - data[axis][0])
    return data


def sizes(fields: Array) -> Array:
    """Each state's max norm, where the first axis is the state."""
    return np.abs(fields).reshape(len(fields), -1).max(axis=1)


def per_state(values: Any, fields: Array) -> Any:
    """One value for each state, in a shape that broadcasts against `fields`."""
    return values.reshape(-1, *[1] * (fields.ndim - 1))


def space_of(model: Model) -> Space:
    if model.space is None:
        raise InputError("the model has no `space`: add one, or solve it as an ODE with `simulate`")
    return model.space


def coordinates(model: Model) -> dict[str, Array]:
    space = space_of(model)
    return {axis: np.linspace(*space.axes[axis], n) for axis, n in zip(space.axes, space.shape, strict=True)}


def mesh(model: Model, *, between: str | None = None) -> dict[str, Array]:
    """Coordinates that broadcast to the nodes, or to the midpoints along the axis `between`."""
    lines = coordinates(model)
    if between:
        lines[between] = (lines[between][1:] + lines[between][:-1]) / 2
    return dict(zip(lines, np.meshgrid(*lines.values(), indexing="ij", sparse=True), strict=True))


def field(model: Model, expr: Expr, values: Mapping[str, Any]) -> Array:
    """`expr`, by default at t = 0, no larger than its dependence on `values` makes it."""
    return np.asarray(evaluate_array(model.inline(expr), {**model.constants, "t": 0.0, **values}))


def initial_fields(model: Model) -> Array:
    """The initial data, over (state, x) or (state, x, y)."""
    nodes, fields = mesh(model), np.empty((len(model.states), *space_of(model).shape))
    for k, state in enumerate(model.states):
        fields[k] = field(model, model.initial[state], nodes)
        if not np.isfinite(fields[k]).all():
            raise InputError(f"the initial {state} is not finite at {_first(model, ~np.isfinite(fields[k]))}")
    return fields


def _first(model: Model, where: Any) -> str:
    lines = coordinates(model).items()
    return ", ".join(f"{a} = {line[i]:g}" for (a, line), i in zip(lines, np.argwhere(where)[0], strict=True))


def varies(model: Model, state: str) -> bool:
    """Whether the state's diffusion coefficient depends on position."""
    used = names(model.inline(model.diffusion.get(state, Number(0.0))))
    return any(axis in used for axis in space_of(model).axes)


def hop_rate(model: Model, state: str, *, between: str | None = None) -> Array:
    """D/h² at the nodes, or midway between them along one axis. It is a scalar where D is constant."""
    expr = model.diffusion.get(state, Number(0.0))
    values = field(model, expr, mesh(model, between=between) if varies(model, state) else {})
    if not np.all(np.isfinite(values) & (values >= 0)):
        raise InputError(f"the diffusion coefficient of {state} must be finite, and 0 or more, everywhere")
    return values / space_of(model).step ** 2


def links(model: Model, state: str) -> Array:
    """The weights of div(D grad u) = Σ weight·(neighbour − u), over (axis, side, *nodes).

    Side 0 is the neighbour below, and side 1 the one above. A mirrored ghost node equals the node inside
    the wall, so its weight is added to that node's. The trapezoidal sum of u is then conserved.
    """
    space = space_of(model)
    weights = np.zeros((len(space.shape), 2, *space.shape))
    for a, axis in enumerate(space.axes):
        below, above = weights[a]
        inside = (slice(None),) * a
        below[*inside, 1:] = above[*inside, :-1] = hop_rate(model, state, between=axis)
        below[*inside, -1] *= 2
        above[*inside, 0] *= 2
    return weights
