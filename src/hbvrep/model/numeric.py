"""Expressions as numbers: evaluated over arrays, or written as Python for the solvers' inner loops."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hbvrep.errors import InputError
from hbvrep.model.expression import FUNCTIONS, Expr, backend, evaluate, names, to_text
from hbvrep.model.model import Model

Array = NDArray[np.float64]


def _where(condition: Any, value: Any, otherwise: Any) -> Any:
    if isinstance(condition, np.ndarray):
        return np.where(condition, value, otherwise)
    return value if condition else otherwise


def _piecewise(*arguments: Any) -> Any:
    result = arguments[-1]
    for value, condition in zip(arguments[-3::-2], arguments[-2::-2], strict=True):
        result = _where(condition, value, result)
    return result


_ON_SCALARS = {
    "piecewise": lambda *texts: (
        f"({''.join(map('{} if {} else '.format, texts[::2], texts[1::2]))}{texts[-1]})"
    ),
    "not": "(not ({}))".format,
}
_ON_ARRAYS = {
    "piecewise": lambda *texts: f"piecewise({', '.join(texts)})",
    "not": "logical_not({})".format,
    "and": lambda *texts: " & ".join(map("({})".format, texts)),
    "or": lambda *texts: " | ".join(map("({})".format, texts)),
}
ARRAYS = backend(
    np,
    where=_where,
    number=np.float64,
    min=lambda *values: reduce(np.minimum, values),
    max=lambda *values: reduce(np.maximum, values),
)


def evaluate_array(expr: Expr, values: Mapping[str, Any]) -> Any:
    """The value of `expr` with NumPy's broadcasting. What is undefined is NaN, with no warning."""
    with np.errstate(all="ignore"):
        return evaluate(
            expr, {k: np.float64(v) if isinstance(v, float) else v for k, v in values.items()}, ARRAYS
        )


def to_python(expr: Expr, identifiers: Mapping[str, str], *, arrays: bool = False) -> str:
    """Python source for `expr`, calling the bare names in `FUNCTIONS`.

    No text of the user's is in it: each name is replaced by the caller's identifier.
    """

    def number(value: float) -> str:
        return repr(float(value))

    name = {"pi": number(np.pi), **identifiers}.__getitem__
    return to_text(expr, name, number, power="**", calls=_ON_ARRAYS if arrays else _ON_SCALARS)


@lru_cache(maxsize=256)
def compile_function(
    expressions: tuple[Expr, ...], *groups: tuple[str, ...], **special: Callable[..., Any]
) -> Callable[..., tuple[Any, ...]]:
    """A function that takes one sequence of values per group of names, and returns each expression.

    `special` replaces some of NumPy's functions.
    """
    identifiers = {name: f"v{g}_{i}" for g, group in enumerate(groups) for i, name in enumerate(group)}
    lines = [f"def function({', '.join(f'g{g}' for g in range(len(groups)))}):"]
    lines += [
        f"    [{', '.join(f'v{g}_{i}' for i in range(len(group)))}] = g{g}" for g, group in enumerate(groups)
    ]
    lines.append(
        f"    return ({''.join(to_python(expr, identifiers, arrays=True) + ', ' for expr in expressions)})"
    )
    scope: dict[str, Any] = {name: ARRAYS[name] for name in FUNCTIONS} | special
    scope |= {"piecewise": _piecewise, "logical_not": np.logical_not, "__builtins__": {}}
    exec("\n".join(lines), scope)
    return scope["function"]


def evaluate_all(
    expressions: Sequence[Expr], values: Mapping[str, Any], **special: Callable[..., Any]
) -> tuple[Any, ...]:
    """As `evaluate_array`, but compiled, for expressions that are evaluated again and again."""
    function = compile_function(tuple(expressions), tuple(values), **special)
    with np.errstate(all="ignore"):
        return function([np.float64(v) if type(v) in (float, int) else v for v in values.values()])


def require_uniform(model: Model, expressions: Sequence[Expr]) -> None:
    """Refuse to treat as an ODE what varies in space."""
    if model.space and (varying := [axis for axis in model.space.axes if axis in names(*expressions)]):
        raise InputError(f"the model varies with {varying[0]}, so it is no ODE: solve it with `diffuse`")


def initial_state(model: Model) -> Array:
    """The ODE's initial values, in state order."""
    expressions = [model.inline(model.initial[state]) for state in model.states]
    require_uniform(model, [*expressions, *model.rates])
    return np.array([evaluate(expr, model.parameters) for expr in expressions])
