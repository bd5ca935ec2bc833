"""Why an expression has no finite value, in the names of the model file."""

from collections.abc import Mapping

import numpy as np

from hbvrep.model.expression import Call, Chain, Expr, Name, names, to_text
from hbvrep.model.model import Model
from hbvrep.model.numeric import evaluate_array


def why_undefined(
    model: Model, values: Mapping[str, float], expressions: Mapping[str, Expr] | None = None
) -> str | None:
    """The innermost cause in the first of `expressions` (the equations) that is not finite at `values`."""
    known = {name: np.float64(value) for name, value in {**model.constants, **values}.items()}
    if expressions is None:
        expressions = {f"the rate of {state}": rate for state, rate in model.equations.items()}

    def value(expr: Expr) -> float:
        return float(evaluate_array(model.inline(expr), known))

    def undefined_in(parts: tuple[Expr, ...]) -> Expr | None:
        return next((part for part in parts if not np.isfinite(value(part))), None)

    for label, expr in expressions.items():
        inner = undefined_in((expr,))
        if inner is None:
            continue
        while inner is not None:
            expr = inner
            if isinstance(expr, Name) and expr.name in model.definitions:
                label, inner = expr.name, model.definitions[expr.name]
            elif isinstance(expr, Call) and expr.function == "piecewise":
                pairs = zip(expr.arguments[:-1:2], expr.arguments[1::2], strict=True)
                inner = next((branch for branch, condition in pairs if value(condition)), expr.arguments[-1])
            else:
                inner = undefined_in(getattr(expr, "arguments", ()))
        cause = _cause(expr, [value(argument) for argument in getattr(expr, "arguments", ())])
        when = f" at t = {known['t']:.6g}" if "t" in known else ""
        used = [name for name in names(model.inline(expr)) if name in values and name != "t"]
        where = ", ".join(f"{name} = {known[name]:.6g}" for name in used[:6])
        return f"{label} {cause}{when}: {to_text(expr)}" + (f", with {where}" if where else "")
    return None


def _cause(expr: Expr, arguments: list[float]) -> str:
    if isinstance(expr, Chain):
        if any(symbol == "/" and x == 0 for symbol, x in zip(expr.operators, arguments[1:], strict=True)):
            above = (x for symbol, x in zip("*" + expr.operators, arguments, strict=True) if symbol == "*")
            return "is 0/0" if 0 in above else "divides by zero"
    elif isinstance(expr, Call):
        x = arguments[0]
        if expr.function == "pow" and x == 0:
            return "raises 0 to a negative power"
        if expr.function == "pow" and x < 0 and arguments[1] % 1:
            return "raises a negative number to a fractional power"
        if expr.function in ("log", "sqrt"):
            taken = "logarithm" if expr.function == "log" else "square root"
            return f"takes the {taken} of {'a negative number' if x else '0'}"
        if expr.function in ("asin", "acos"):
            return f"takes the {expr.function} of a number outside -1 to 1"
    return "is too large for a floating-point number"
