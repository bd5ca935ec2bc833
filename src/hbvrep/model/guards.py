"""Refusals that keep an expression cheap to compute with, in floats and in exact arithmetic."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace

from hbvrep import limits
from hbvrep.errors import InputError
from hbvrep.model.expression import Call, Chain, Expr, Name, Number, evaluate, names, pieces, to_text


def check_size(expr: Expr) -> int:
    """Refuse a tree that is too large or too deep, without walking more of it than the limit.

    Returns the number of its nodes.
    """
    stack, count = [(expr, 1)], 0
    while stack:
        node, depth = stack.pop()
        count += 1
        if count > limits.EXPANDED_NODES or depth > limits.EXPANDED_DEPTH:
            raise InputError(
                "with its definitions written out, the expression is past the limit of "
                f"{limits.EXPANDED_NODES} terms or {limits.EXPANDED_DEPTH} levels"
            )
        stack.extend((child, depth + 1) for child in getattr(node, "arguments", ()))
    return count


def check_constants(expr: Expr, values: Mapping[str, float]) -> None:
    """Refuse a part that `values` fix and that is not finite, and powers such as 9^9^9."""
    _fold(expr, values)


def fragile(expr: Expr, constants: Collection[str]) -> list[Expr]:
    """Small expressions of which `check_constants` refuses one whenever it refuses `expr`."""
    if isinstance(expr, Name | Number):
        return []
    fixed = [set(names(argument)) <= {*constants} for argument in expr.arguments]
    if all(fixed):
        return [expr]
    if isinstance(expr, Call) and expr.function in ("pow", "piecewise", "and", "or"):
        return [expr]
    found = [part for argument in expr.arguments for part in fragile(argument, constants)]
    divisors = zip(getattr(expr, "operators", ""), expr.arguments[1:], fixed[1:], strict=False)
    return found + [
        Chain("/", (Number(0.0), part)) for sign, part, known in divisors if sign == "/" and known
    ]


def _fold(expr: Expr, values: Mapping[str, float]) -> tuple[float | None, float]:
    """The value of `expr` if it is constant, and the product of the exponents nested in it."""
    if isinstance(expr, Name):
        return values.get(expr.name), 1.0
    if isinstance(expr, Number):
        if not math.isfinite(expr.value):
            raise InputError("a number is too large to be finite")
        return expr.value, 1.0
    if isinstance(expr, Call) and expr.function == "piecewise":
        return _fold_pieces(expr, values)
    if isinstance(expr, Call) and expr.function in ("and", "or"):
        return _fold_logic(expr, values), 1.0
    folded = [_fold(argument, values) for argument in expr.arguments]
    known = tuple(Number(value) for value, _ in folded if value is not None)
    power = max(inner for _, inner in folded)
    if isinstance(expr, Call) and expr.function == "pow":
        power *= max(1.0, abs(folded[1][0] or 0.0))
        if power > limits.POWER:
            raise InputError(f"the power in {to_text(expr)} is past the limit of {limits.POWER}")
    for symbol, (value, _) in zip(getattr(expr, "operators", ""), folded[1:], strict=False):
        if symbol == "/" and value == 0:
            raise InputError(f"{to_text(expr)} divides by zero")
    if len(known) < len(folded):
        return None, power
    try:
        result = evaluate(replace(expr, arguments=known), {})
    except (ArithmeticError, ValueError):
        result = math.nan
    if not math.isfinite(result):
        raise InputError(f"{to_text(expr)} is not a finite real number")
    return result, power


def _fold_logic(call: Call, values: Mapping[str, float]) -> float | None:
    deciding = call.function == "or"
    found: list[float | None] = []
    for part in call.arguments:
        found.append(_fold(part, {} if deciding in found else values)[0])
    return deciding if deciding in found else None if None in found else not deciding


def _fold_pieces(call: Call, values: Mapping[str, float]) -> tuple[float | None, float]:
    """A piece that `values` rule out may be undefined at them, as in piecewise(1/a, a > 0, 0)."""
    possible, power, decided = [], 1.0, False
    for value, condition in (*pieces(call), (call.arguments[-1], Number(1.0))):
        holds = _fold(condition, {} if decided else values)[0]
        live = not decided and holds != 0
        result, inner = _fold(value, values if live else {})
        possible += [result] if live else []
        power, decided = max(power, inner), decided or bool(holds)
    return possible[0] if len(possible) == 1 else None, power
