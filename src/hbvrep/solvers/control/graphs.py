"""CasADi plumbing: expressions as graphs, a linear solve inside a graph, and calls without copies."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import casadi
import numpy as np

from hbvrep.model.expression import Expr, backend, evaluate
from hbvrep.model.numeric import Array

_SYMBOLS = backend(casadi, number=casadi.SX, abs=casadi.fabs, min=casadi.fmin, max=casadi.fmax)


@lru_cache(maxsize=32)
def graph(expressions: tuple[Expr, ...], *groups: tuple[str, ...]) -> casadi.Function:
    """A function that takes one vector per group of names, and returns the expressions as a vector."""
    vectors = [casadi.SX.sym(f"g{i}", len(group)) for i, group in enumerate(groups)]
    values: Mapping[str, Any] = {
        name: vector[i] for group, vector in zip(groups, vectors, strict=True) for i, name in enumerate(group)
    }
    column = casadi.vertcat(*(evaluate(expr, values, _SYMBOLS) for expr in expressions))
    return function(vectors, [column])


def function(inputs: Sequence[Any], outputs: Sequence[Any]) -> casadi.Function:
    """A function with dense outputs, as `call` needs them."""
    return casadi.Function("f", list(inputs), [casadi.densify(out) for out in outputs], {"cse": True})


def symbols(*sizes: int) -> list[casadi.SX]:
    return [casadi.SX.sym(f"v{i}", size) for i, size in enumerate(sizes)]


def factorize(matrix: casadi.SX) -> tuple[casadi.SX, casadi.SX]:
    """L and U without pivoting, which a graph cannot do. Meant for I − h·J, which tends to I."""
    size = matrix.size1()
    lower, upper = casadi.SX.eye(size), casadi.SX(matrix)
    for k in range(size - 1):
        lower[k + 1 :, k] = upper[k + 1 :, k] / upper[k, k]
        upper[k + 1 :, k + 1 :] -= lower[k + 1 :, k] @ upper[k, k + 1 :]
    return lower, casadi.triu(upper)


def substitute_back(factors: tuple[casadi.SX, casadi.SX], right: casadi.SX) -> casadi.SX:
    """Solve L·U·x = right."""
    return casadi.solve(factors[1], casadi.solve(factors[0], right))


@lru_cache(maxsize=64)
def _repeated(step: casadi.Function, count: int, chained: bool) -> casadi.Function:
    return step.mapaccum(count) if chained else step.map(count)


def call(step: casadi.Function, count: int, *arguments: Any, chained: bool = False) -> list[Array]:
    """Call `step` `count` times. Arguments and results have a row per call, or one row for all calls.

    With `chained`, each call's first result is the next call's first argument.
    """
    repeated = _repeated(step, count, chained)
    buffer, run = repeated.buffer()
    inputs = [np.empty((1 if chained and i == 0 else count, step.nnz_in(i))) for i in range(len(arguments))]
    outputs = [np.empty((count, step.nnz_out(i))) for i in range(step.n_out())]
    for i, (array, argument) in enumerate(zip(inputs, arguments, strict=True)):
        array[:] = argument
        buffer.set_arg(i, array.reshape(-1).data)
    for i, array in enumerate(outputs):
        buffer.set_res(i, array.reshape(-1).data)
    run()
    return outputs
