"""Derivatives to rounding error, by a complex step, for many points at once."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from hbvrep.analysis.totals import gross
from hbvrep.model.expression import Call, Expr, walk
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, evaluate_all

_STEP = 1e-60
# Powers of 2, so that a smooth slope comes out the same at each gap, to the last bit.
_APPROACH, _TILT = (2.0**-100, 2.0**-150, 2.0**-200), 2.0**-66
# NumPy orders complex numbers by their real parts first, so a tie takes the side that the step leads to.
_COMPLEX = {
    "abs": lambda z: np.where(z < 0, -z, z),
    "floor": lambda z: np.floor(np.real(z)),
    "ceil": lambda z: np.ceil(np.real(z)),
}


def _stepped(
    expressions: Sequence[Expr], variables: Sequence[str], values: Mapping[str, Any], steps: Any
) -> Any:
    """The values [..., i, k] with the variables moved by column k of `steps`."""
    at = {name: v[..., None] if isinstance(v, np.ndarray) else v for name, v in values.items()}
    shape = np.broadcast_shapes(steps.shape[1:], *{v.shape for v in at.values() if isinstance(v, np.ndarray)})
    for name, step in zip(variables, steps, strict=True):
        at[name] = at[name] + step
    rows = np.empty((*shape[:-1], len(expressions), shape[-1]), dtype=complex)
    for i, row in enumerate(evaluate_all(expressions, at, **_COMPLEX)):
        rows[..., i, :] = row
    return rows


def linearize(
    expressions: Sequence[Expr], variables: Sequence[str], values: Mapping[str, Any]
) -> tuple[Array, Array]:
    """The values [..., i] and the Jacobian [..., i, j]. Leading axes are those of `values`, broadcast."""
    rows = _stepped(expressions, variables, values, 1j * _STEP * np.eye(len(variables)))
    return rows.real[..., 0], rows.imag / _STEP


@lru_cache(maxsize=4096)
def is_rational(expr: Expr) -> bool:
    return all(node.function == "neg" for node in walk(expr) if isinstance(node, Call))


def slopes(
    expressions: Sequence[Expr],
    variables: Sequence[str],
    values: Mapping[str, Any],
    directions: Array | None = None,
) -> Array:
    """The slopes [..., i, k] along each column of `directions`, by default along each variable.

    Where a variable is 0, this is the limit from above. So it is right at a corner, 0 for a power
    above 1, and infinite for a power below 1 or a jump.
    """
    along = np.eye(len(variables)) if directions is None else directions
    if all(map(is_rational, expressions)):
        return _stepped(expressions, variables, values, 1j * _STEP * along).imag / _STEP
    rows = [_stepped(expressions, variables, values, near * (1 + 1j * _TILT) * along) for near in _APPROACH]
    with np.errstate(all="ignore"):
        far, middle, near = (row.imag / (_TILT * gap) for row, gap in zip(rows, _APPROACH, strict=True))
        # A slope that goes as a + c·gap^q changes by a fixed ratio, which gives a (Aitken's rule).
        change, ratio = near - middle, (near - middle) / (middle - far)
        limit = near + change * ratio / (1 - ratio)
        limit = np.where(np.abs(limit) <= 1e-9 * np.abs(middle), 0.0, limit)
        limit = np.where(np.abs(ratio) < 1 - 1e-9, limit, change * np.inf)
        limit = np.where(np.abs(change) <= 1e-12 * np.abs(near), near, limit)
        base = _stepped(expressions, variables, values, 0j * along).real
        first, jump = rows[0].real - base, rows[-1].real - base
        return np.where(
            (np.abs(jump) > 1e-20) & np.isclose(first, jump, rtol=1e-6, atol=0), jump * np.inf, limit
        )


def jacobian(model: Model, state: Mapping[str, float]) -> Array:
    """∂(rate i)/∂(state j) at `state`."""
    return slopes(model.rates, model.states, model.constants | dict(state))


def vanish(expressions: Sequence[Expr], values: Mapping[str, Any]) -> Any:
    """Whether every expression is 0 at `values`, next to the size of its own terms."""
    found, holds = evaluate_all((*expressions, *map(gross, expressions)), values), np.True_
    for value, size in zip(found, found[len(expressions) :], strict=False):
        holds = holds & (abs(value) <= 1e-9 * size) & (size < np.inf)
    return holds
