"""Exact derivatives of a model's expressions, at many points at once."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from hbvrep.model.expression import Expr
from hbvrep.model.numeric import Array
from hbvrep.solvers.integrator.graph import Graph
from hbvrep.solvers.integrator.kernel import tape as op
from hbvrep.solvers.integrator.lowering import Lowering

_NAMED = "exp log sqrt expm1 log1p sin cos tan sinh cosh tanh asin acos atan floor abs pow add"
_NUMPY: dict[int, Callable[..., Any]] = {
    getattr(op, name.upper()): getattr(np, name) for name in _NAMED.split()
}
_NUMPY |= {
    op.MUL: np.multiply,
    op.SUB: np.subtract,
    op.DIV: np.divide,
    op.NEG: np.negative,
    op.SELECT: lambda test, a, b: np.where(test > 0, a, np.where(test <= 0, b, test)),
    op.CHAIN: lambda slope, change: np.where(change == 0, 0.0, slope * change),
    op.STEP: lambda margin: np.where(margin > 0, 1.0, 0.0),
}


def gradients(expressions: Sequence[Expr], by: Sequence[str], values: Mapping[str, Any]) -> Array:
    """An array over `expressions`, then `by`, then the shape of `values`. Definitions must be written out."""
    g, needed, entries = _plan(tuple(expressions), tuple(by))
    given = {"pi": np.pi, **values}
    found: dict[int, Any] = g.numbers | {
        node: given[name] for name, node in g.inputs.items() if name in given
    }
    result = np.zeros((len(expressions), len(by), *np.broadcast_shapes(*map(np.shape, found.values()))))
    with np.errstate(all="ignore"):
        for node in needed:
            if node not in found:
                code, *operands = g.nodes[node]
                found[node] = _NUMPY[code](*(found[operand] for operand in operands))
    for place, node in entries.items():
        result[place] = found[node]
    return result


@lru_cache(maxsize=64)
def _plan(expressions: tuple[Expr, ...], by: tuple[str, ...]) -> tuple[Graph, list[int], dict[Any, int]]:
    g = Graph(by)
    nodes = list(map(Lowering(g, {}, {}, held=False).number, expressions))
    tangents = g.tangents(nodes, {g.input(name): {j: g.one} for j, name in enumerate(by)})
    entries = {(i, j): node for i, tangent in enumerate(tangents) for j, node in tangent.items()}
    return g, g.needed(entries.values()), entries
