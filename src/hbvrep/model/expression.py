"""The tree of an arithmetic expression, and the walks over it that need no library."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any


@dataclass(frozen=True)
class Number:
    value: float


@dataclass(frozen=True)
class Name:
    name: str


@dataclass(frozen=True)
class Call:
    """A function of its arguments. Powers are `pow`, and a leading minus is `neg`."""

    function: str
    arguments: tuple[Expr, ...]


@dataclass(frozen=True)
class Chain:
    """A sum or a product, read from the left. It is flat, so that a long sum is not a deep tree."""

    operators: str
    arguments: tuple[Expr, ...]


Expr = Number | Name | Call | Chain

FUNCTIONS = ("exp", "log", "sqrt", "sin", "cos", "tan", "sinh", "cosh", "tanh", "abs", "min", "max")
_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def backend(library: Any, **special: Any) -> dict[str, Any]:
    """The table with which `evaluate` computes in `library`. `special` holds what it spells otherwise."""
    table = {name: getattr(library, name) for name in FUNCTIONS if name not in special}
    return {"number": float, "pi": math.pi, "neg": operator.neg, "pow": operator.pow, **table, **special}


FLOATS = backend(math, abs=abs, min=min, max=max, pow=math.pow)


def evaluate(expr: Expr, values: Mapping[str, Any], table: Mapping[str, Any] = FLOATS) -> Any:
    """The value of `expr` in whatever `values` and `table` hold: floats, arrays or symbols."""
    if isinstance(expr, Number):
        return table["number"](expr.value)
    if isinstance(expr, Name):
        return table["pi"] if expr.name == "pi" and "pi" not in values else values[expr.name]
    first, *rest = (evaluate(argument, values, table) for argument in expr.arguments)
    if isinstance(expr, Call):
        return reduce(table[expr.function], rest, first) if rest else table[expr.function](first)
    for symbol, value in zip(expr.operators, rest, strict=True):
        first = _OPERATORS[symbol](first, value)
    return first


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


def substitute(expr: Expr, replacements: Mapping[str, Expr]) -> Expr:
    if isinstance(expr, Number):
        return expr
    if isinstance(expr, Name):
        return replacements.get(expr.name, expr)
    arguments = tuple(substitute(argument, replacements) for argument in expr.arguments)
    return Call(expr.function, arguments) if isinstance(expr, Call) else Chain(expr.operators, arguments)


def precedence(expr: Expr) -> int:
    """1 for sums, 2 for products, 3 for a leading minus, 4 for powers and 5 for the rest."""
    if isinstance(expr, Chain):
        return 1 if expr.operators[0] in "+-" else 2
    if isinstance(expr, Call):
        return {"neg": 3, "pow": 4}.get(expr.function, 5)
    return 3 if isinstance(expr, Number) and math.copysign(1, expr.value) < 0 else 5


def _shortest(value: float) -> str:
    return repr(float(value)).removesuffix(".0")


def to_text(
    expr: Expr,
    name: Callable[[str], str] = str,
    number: Callable[[float], str] = _shortest,
    power: str = "^",
) -> str:
    """Text that parses back to `expr`. The options turn it into Python source."""

    def show(node: Expr, above: int = 0) -> str:
        level = precedence(node)
        if isinstance(node, Number):
            text = number(node.value)
        elif isinstance(node, Name):
            text = name(node.name)
        elif isinstance(node, Chain):
            first, *rest = (show(argument, level) for argument in node.arguments)
            gap = " " if level == 1 else ""
            text = first + "".join(f"{gap}{op}{gap}{x}" for op, x in zip(node.operators, rest, strict=True))
        elif node.function == "neg":
            text = "-" + show(node.arguments[0], level)
        elif node.function == "pow":
            text = power.join(show(argument, level) for argument in node.arguments)
        else:
            text = f"{node.function}({', '.join(map(show, node.arguments))})"
        return f"({text})" if level <= above else text

    return show(expr)
