"""Interval arithmetic on expressions: bounds on the value, for many boxes at once."""

from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import numpy as np

from hbvrep.model.expression import Call, Expr, Name, Number

Interval = tuple[Any, Any]  # the lower and upper bounds; those of a condition are 0 or 1


def enclose(expr: Expr, boxes: Mapping[str, Interval]) -> Interval:
    """Bounds on `expr`, where it is defined, while each name stays within its own."""
    with np.errstate(all="ignore"):
        return _enclose(expr, {"pi": (np.pi, np.pi), **boxes})


def _enclose(expr: Expr, boxes: Mapping[str, Interval]) -> Interval:
    if isinstance(expr, Number):
        return np.float64(expr.value), np.float64(expr.value)
    if isinstance(expr, Name):
        return np.float64(boxes[expr.name][0]), np.float64(boxes[expr.name][1])
    low, high = (parts := [_enclose(argument, boxes) for argument in expr.arguments])[0]
    if isinstance(expr, Call):
        low, high = _RULES[expr.function](*parts)
    else:
        for symbol, part in zip(expr.operators, parts[1:], strict=True):
            low, high = _RULES[symbol]((low, high), part)
    return np.fmax(low, -np.inf), np.fmin(high, np.inf)  # NaN becomes no bound


def _hull(*values: Any) -> Interval:
    return reduce(np.fmin, values), reduce(np.fmax, values)


def _product(a: Interval, b: Interval) -> Interval:
    return _hull(*(np.where((x == 0) | (y == 0), 0.0, x * y) for x in a for y in b))


def _quotient(a: Interval, b: Interval) -> Interval:
    divisors = (np.where(b[0] == 0, 0.0, b[0]), np.where(b[1] == 0, -0.0, b[1]))
    low, high = _hull(*(np.where(x == 0, 0.0, x / y) for x in a for y in divisors))
    pole = (b[0] < 0) & (b[1] > 0) & ((a[0] != 0) | (a[1] != 0))
    return np.where(pole, -np.inf, low), np.where(pole, np.inf, high)


def _power(a: Interval, b: Interval) -> Interval:
    whole = (b[0] == b[1]) & (b[0] == np.round(b[0]))
    low = np.maximum(a[0], np.where(whole, -np.inf, 0.0))
    across = (low < 0) & (a[1] >= 0)
    bases = (low, a[1], np.where(across, 0.0, low), np.where(across, -0.0, low))
    return _hull(*(x**y for x in bases for y in b))


def _size(a: Interval) -> Interval:
    return np.maximum(np.maximum(a[0], -a[1]), 0.0), np.maximum(-a[0], a[1])


def _rising(
    function: Callable[..., Any], low: float = -np.inf, high: float = np.inf
) -> Callable[..., Interval]:
    return lambda a: (function(np.clip(a[0], low, high)), function(np.clip(a[1], low, high)))


def _holds(a: Interval, phase: float, period: float) -> Any:
    """Whether some phase + k·period lies in `a`."""
    return np.floor((a[1] - phase) / period) >= np.ceil((a[0] - phase) / period)


def _wave(function: Callable[..., Any], crest: float) -> Callable[..., Interval]:
    def rule(a: Interval) -> Interval:
        low, high = _hull(function(a[0]), function(a[1]))
        return (
            np.where(_holds(a, crest + np.pi, 2 * np.pi), -1.0, low),
            np.where(_holds(a, crest, 2 * np.pi), 1.0, high),
        )

    return rule


def _tangent(a: Interval) -> Interval:
    pole = _holds(a, np.pi / 2, np.pi)
    return np.where(pole, -np.inf, np.tan(a[0])), np.where(pole, np.inf, np.tan(a[1]))


def _boundwise(function: Callable[..., Any]) -> Callable[..., Interval]:
    return lambda *parts: (reduce(function, (p[0] for p in parts)), reduce(function, (p[1] for p in parts)))


def _piecewise(*parts: Interval) -> Interval:
    low, high = parts[-1]
    for value, (surely, maybe) in reversed(list(zip(parts[:-1:2], parts[1::2], strict=True))):
        low = np.where(surely, value[0], np.where(maybe, np.minimum(low, value[0]), low))
        high = np.where(surely, value[1], np.where(maybe, np.maximum(high, value[1]), high))
    return low, high


_RULES: dict[str, Callable[..., Interval]] = {
    "+": lambda a, b: (a[0] + b[0], a[1] + b[1]),
    "-": lambda a, b: (a[0] - b[1], a[1] - b[0]),
    "*": _product,
    "/": _quotient,
    "pow": _power,
    "neg": lambda a: (-a[1], -a[0]),
    "abs": _size,
    "sin": _wave(np.sin, np.pi / 2),
    "cos": _wave(np.cos, 0.0),
    "tan": _tangent,
    "cosh": lambda a: _rising(np.cosh)(_size(a)),
    "log": _rising(np.log, 0.0),
    "sqrt": _rising(np.sqrt, 0.0),
    "asin": _rising(np.arcsin, -1.0, 1.0),
    "acos": lambda a: _rising(np.arccos, -1.0, 1.0)(a)[::-1],
    **{name: _rising(getattr(np, name)) for name in ("exp", "sinh", "tanh", "atan", "floor", "ceil")},
    **dict.fromkeys(("min", "and"), _boundwise(np.minimum)),
    **dict.fromkeys(("max", "or"), _boundwise(np.maximum)),
    "not": lambda a: (1 - a[1], 1 - a[0]),
    "<": lambda a, b: (1.0 * (a[1] < b[0]), 1.0 * (a[0] < b[1])),
    "<=": lambda a, b: (1.0 * (a[1] <= b[0]), 1.0 * (a[0] <= b[1])),
    ">": lambda a, b: _RULES["<"](b, a),
    ">=": lambda a, b: _RULES["<="](b, a),
    "==": lambda a, b: _RULES["and"](_RULES["<="](a, b), _RULES["<="](b, a)),
    "!=": lambda a, b: _RULES["not"](_RULES["=="](a, b)),
    "piecewise": _piecewise,
}
