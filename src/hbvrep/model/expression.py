"""The tree of an arithmetic expression, and the walks over it that need no library."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any

from hbvrep.errors import InputError


@dataclass(frozen=True)
class Number:
    value: float


@dataclass(frozen=True)
class Name:
    name: str


class _Branch:
    """Trees are the keys of many caches, so each remembers its hash, though not beyond this process."""

    @cached_property
    def _hash(self) -> int:
        return hash(self.__reduce__())

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(getattr(self, name) for name in self.__match_args__)  # type: ignore[attr-defined]


@dataclass(frozen=True)
class Call(_Branch):
    """A function of its arguments. Powers are `pow`, and a leading minus is `neg`.

    A condition is a call of one of `COMPARISONS`, `and`, `or` or `not`. The arguments of `piecewise` are a
    value and its condition, any more such pairs, and the value otherwise.
    """

    function: str
    arguments: tuple[Expr, ...]

    def __hash__(self) -> int:
        return self._hash


@dataclass(frozen=True)
class Chain(_Branch):
    """A sum or a product, read from the left. It is flat, so that a long sum is not a deep tree."""

    operators: str
    arguments: tuple[Expr, ...]

    def __hash__(self) -> int:
        return self._hash


Expr = Number | Name | Call | Chain

FUNCTIONS = (
    *("exp", "log", "sqrt", "sin", "cos", "tan", "sinh", "cosh", "tanh", "abs", "min", "max"),
    *("asin", "acos", "atan", "floor", "ceil"),
)
COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_LOGIC = ("and", "or", "not")
_PRECEDENCE = {"or": -3, "and": -2, **dict.fromkeys(COMPARISONS, -1), "neg": 3, "pow": 4}
LOOSEST = -4  # below every precedence


def backend(library: Any, **special: Any) -> dict[str, Any]:
    """The table with which `evaluate` computes in `library`. `special` holds what it spells otherwise."""

    def function(name: str, *spellings: str) -> Any:
        def missing(*_: Any) -> Any:
            raise InputError(f"this method does not support {name!r}")

        return next((getattr(library, s) for s in (name, *spellings) if hasattr(library, s)), missing)

    return {
        "number": float,
        "pi": math.pi,
        "neg": operator.neg,
        "pow": operator.pow,
        "and": getattr(library, "logic_and", operator.and_),
        "or": getattr(library, "logic_or", operator.or_),
        "not": function("not", "logical_not", "logic_not", "Not"),
        "where": function("where", "if_else"),
        **COMPARISONS,
        **{name: function(name) for name in FUNCTIONS},
        **special,
    }


FLOATS = backend(math, abs=abs, min=min, max=max, pow=math.pow) | {
    "not": operator.not_,
    "floor": lambda value: value // 1.0,
    "ceil": lambda value: 0.0 - (-value // 1.0),
}


def evaluate(expr: Expr, values: Mapping[str, Any], table: Mapping[str, Any] = FLOATS) -> Any:
    """The value of `expr` in whatever `values` and `table` hold: floats, arrays or symbols."""
    if isinstance(expr, Number):
        return table["number"](expr.value)
    if isinstance(expr, Name):
        return table["pi"] if expr.name == "pi" and "pi" not in values else values[expr.name]
    if isinstance(expr, Call) and expr.function == "piecewise":
        return _piecewise(expr, values, table)
    if table is FLOATS and isinstance(expr, Call) and expr.function in ("and", "or"):
        # The first part may guard the second, as in a > 0 and 1/a < 2.
        return (all if expr.function == "and" else any)(evaluate(part, values) for part in expr.arguments)
    first, *rest = (evaluate(argument, values, table) for argument in expr.arguments)
    if isinstance(expr, Call):
        return reduce(table[expr.function], rest, first) if rest else table[expr.function](first)
    for symbol, value in zip(expr.operators, rest, strict=True):
        first = _OPERATORS[symbol](first, value)
    return first


def _piecewise(call: Call, values: Mapping[str, Any], table: Mapping[str, Any]) -> Any:
    """A piece that is plainly ruled out is not evaluated, since it may be undefined."""
    undecided, last = [], call.arguments[-1]
    for value, condition in pieces(call):
        holds = evaluate(condition, values, table)
        if table is not FLOATS and not isinstance(holds, bool):
            undecided.append((holds, evaluate(value, values, table)))
        elif holds:
            last = value
            break
    result = evaluate(last, values, table)
    for holds, piece in reversed(undecided):
        result = table["where"](holds, piece, result)
    return result


def pieces(call: Call) -> list[tuple[Expr, Expr]]:
    """Each value of a `piecewise` with its condition. The value otherwise is left out."""
    return list(zip(call.arguments[:-1:2], call.arguments[1::2], strict=True))


def is_condition(expr: Expr) -> bool:
    return isinstance(expr, Call) and (expr.function in COMPARISONS or expr.function in _LOGIC)


def walk(expr: Expr) -> Iterator[Expr]:
    """Every node of the tree, in reading order."""
    stack = [expr]
    while stack:
        node = stack.pop()
        yield node
        if isinstance(node, Call | Chain):
            stack.extend(reversed(node.arguments))


def names(*expressions: Expr) -> tuple[str, ...]:
    """The names used, in order of first use."""
    found = (node.name for expr in expressions for node in walk(expr) if isinstance(node, Name))
    return tuple(dict.fromkeys(found))


def steps(*expressions: Expr) -> tuple[Call, ...]:
    """The nodes at which a value can jump: comparisons, floors and ceilings."""
    calls = (node for expr in expressions for node in walk(expr) if isinstance(node, Call))
    return tuple(dict.fromkeys(call for call in calls if call.function in (*COMPARISONS, "floor", "ceil")))


def substitute(expr: Expr, replacements: Mapping[str, Expr]) -> Expr:
    if isinstance(expr, Number):
        return expr
    if isinstance(expr, Name):
        return replacements.get(expr.name, expr)
    arguments = tuple(substitute(argument, replacements) for argument in expr.arguments)
    return Call(expr.function, arguments) if isinstance(expr, Call) else Chain(expr.operators, arguments)


def rebuild(expr: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """`expr` with `change` applied to every node, from the leaves up."""
    if isinstance(expr, Call | Chain):
        expr = replace(expr, arguments=tuple(rebuild(argument, change) for argument in expr.arguments))
    return change(expr)


def precedence(expr: Expr) -> int:
    """Below 0 for conditions, 1 for sums, 2 for products, 3 for a leading minus, 4 for powers, else 5."""
    if isinstance(expr, Chain):
        return 1 if expr.operators[0] in "+-" else 2
    if isinstance(expr, Call):
        return _PRECEDENCE.get(expr.function, 5)
    return 3 if isinstance(expr, Number) and math.copysign(1, expr.value) < 0 else 5


def _shortest(value: float) -> str:
    return repr(float(value)).removesuffix(".0")


def to_text(
    expr: Expr,
    name: Callable[[str], str] = str,
    number: Callable[[float], str] = _shortest,
    power: str = "^",
    calls: Mapping[str, Callable[..., str]] | None = None,
) -> str:
    """Text that parses back to `expr`. The options turn it into Python source."""

    def show(node: Expr, above: int = LOOSEST) -> str:
        level = precedence(node)
        if isinstance(node, Number):
            text = number(node.value)
        elif isinstance(node, Name):
            text = name(node.name)
        elif isinstance(node, Chain):
            first, *rest = (show(argument, level) for argument in node.arguments)
            gap = " " if level == 1 else ""
            text = first + "".join(f"{gap}{op}{gap}{x}" for op, x in zip(node.operators, rest, strict=True))
        elif calls and node.function in calls:
            text = calls[node.function](*map(show, node.arguments))
        elif level < 0:
            text = f" {node.function} ".join(show(argument, level) for argument in node.arguments)
        elif node.function == "neg":
            text = "-" + show(node.arguments[0], level)
        elif node.function == "pow":
            text = power.join(show(argument, level) for argument in node.arguments)
        else:
            text = f"{node.function}({', '.join(map(show, node.arguments))})"
        return f"({text})" if level <= above else text

    return show(expr)
