"""Derivatives to rounding error, by a complex step, for many points at once."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from hbvrep.errors import InputError
from hbvrep.model.expression import Expr, evaluate, names
from hbvrep.model.model import Model
from hbvrep.model.numeric import ARRAYS, Array, require_uniform

_STEP = 1e-60
_COMPLEX = ARRAYS | {"abs": lambda z: z * np.sign(np.real(z))}


def linearize(
    expressions: Sequence[Expr], variables: Sequence[str], values: Mapping[str, Any]
) -> tuple[Array, Array]:
    """The values [..., i] and the Jacobian [..., i, j]. Leading axes are those of `values`, broadcast."""
    shape = (*np.broadcast_shapes(*map(np.shape, values.values())), len(variables))
    stepped: dict[str, Any] = {
        name: np.asarray(value, dtype=float)[..., None] for name, value in values.items()
    }
    for name, direction in zip(variables, np.eye(len(variables)), strict=True):
        stepped[name] = stepped[name] + 1j * _STEP * direction
    with np.errstate(all="ignore"):
        rows = np.stack(
            [np.broadcast_to(evaluate(e, stepped, _COMPLEX), shape) for e in expressions], axis=-2
        )
    return rows.real[..., 0], rows.imag / _STEP


def jacobian(model: Model, state: Mapping[str, float]) -> Array:
    """∂(rate i)/∂(state j) at `state`."""
    return linearize(model.rates, model.states, model.constants | dict(state))[1]


def require_epidemic(model: Model) -> None:
    """Equilibria and R0 need infected states, and equations that are the same at every time and place."""
    if not model.infected:
        raise InputError("R0 and equilibria need the keys 'infected' and 'new_infections'")
    if "t" in names(*model.rates):
        raise InputError("the equations depend on t, so they have no equilibria and no next-generation R0")
    require_uniform(model, model.rates)
