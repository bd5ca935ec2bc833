"""libSBML's formulas as expression trees. SBML lets a condition stand for a number, and the reverse."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from itertools import pairwise
from typing import Any

import libsbml

from hbvrep import limits
from hbvrep.errors import InputError
from hbvrep.model.expression import (
    FUNCTIONS,
    Call,
    Chain,
    Expr,
    Name,
    Number,
    evaluate,
    is_condition,
    names,
    substitute,
)
from hbvrep.model.guards import check_constants, check_size
from hbvrep.model.parser import parse
from hbvrep.model.unsupported import DELAYS

_KINDS = {value: name[4:].lower() for name, value in vars(libsbml).items() if name.startswith("AST_")}
ZERO, ONE = Number(0.0), Number(1.0)
_TRUE, _FALSE = Call("==", (ONE, ONE)), Call("==", (ZERO, ONE))
UNDEFINED = parse("sqrt(-1 - t)")  # a number that is not finite cannot be written as a constant
RELATIONS = {"lt": "<", "leq": "<=", "gt": ">", "geq": ">=", "eq": "==", "neq": "!="}
RENAMED = {
    "ln": "log",
    "ceiling": "ceil",
    "arcsin": "asin",
    "arccos": "acos",
    "arctan": "atan",
    "power": "pow",
}
_CONSTANTS: dict[str, Expr] = {
    "name_time": Name("t"),
    "name_avogadro": Number(6.02214179e23),  # as SBML fixes it
    "constant_e": parse("exp(1)"),
    "constant_pi": Number(math.pi),
    "constant_true": _TRUE,
    "constant_false": _FALSE,
}
_WHOLE = "piecewise(floor(a/b), a/b >= 0, ceil(a/b))"
_WRITTEN_OUT = {
    "sec": "1/cos(a)",
    "csc": "1/sin(a)",
    "cot": "cos(a)/sin(a)",
    "sech": "1/cosh(a)",
    "csch": "1/sinh(a)",
    "coth": "1/tanh(a)",
    "arcsec": "acos(1/a)",
    "arccsc": "asin(1/a)",
    "arccot": "piecewise(atan(1/a), a != 0, acos(0))",
    "arcsinh": "piecewise(log(a + sqrt(a^2 + 1)), a >= 0, -log(sqrt(a^2 + 1) - a))",
    "arccosh": "log(a + sqrt(a^2 - 1))",
    "arctanh": "log((1 + a)/(1 - a))/2",
    "arcsech": "log((1 + sqrt(1 - a^2))/a)",
    "arccsch": "log(1/a + sqrt(1/a^2 + 1))",
    "arccoth": "log((a + 1)/(a - 1))/2",
    "log": "log(b)/log(a)",
    "root": "b^(1/a)",
    "quotient": _WHOLE,
    "rem": f"a - b*{_WHOLE}",
}
OPERATORS = {"plus": "+", "minus": "-", "times": "*", "divide": "/"}


def number(expr: Expr) -> Expr:
    return Call("piecewise", (ONE, expr, ZERO)) if is_condition(expr) else expr


def condition(expr: Expr) -> Expr:
    return expr if is_condition(expr) else Call("!=", (expr, ZERO))


def joined(left: Expr, sign: str, right: Expr) -> Expr:
    """`left sign right`, without the brackets that change nothing."""
    family = "+-" if sign in "+-" else "*/"
    signs, parts = "", [left]
    if isinstance(left, Chain) and left.operators[0] in family:
        signs, parts = left.operators, list(left.arguments)
    if isinstance(right, Chain) and right.operators[0] in family and sign in "+*":
        return Chain(signs + sign + right.operators, (*parts, *right.arguments))
    return Chain(signs + sign, (*parts, right))


class Formulas:
    """Converts one model's formulas. `name` and `rate` say what an id, and its rate of change, stand for."""

    def __init__(self, model: Any, name: Callable[[str], Expr], rate: Callable[[str], Expr]) -> None:
        self.functions = {function.getId(): function for function in model.getListOfFunctionDefinitions()}
        self.name, self.rate = name, rate
        self.left = 10 * limits.SBML_ELEMENTS

    def __call__(self, node: Any, local: Mapping[str, Expr] | None = None) -> Expr:
        try:
            return self.convert(node, local or {})
        except RecursionError:
            raise InputError("the formula is nested too deeply, or a function calls itself") from None

    def convert(self, node: Any, local: Mapping[str, Expr]) -> Expr:
        """Functions within functions can grow without end, so each part counts by its size."""
        self.left -= check_size(expr := self.converted(node, local))
        if self.left < 0:
            raise InputError("with their functions written out, the formulas are past the limit of size")
        return expr

    def converted(self, node: Any, local: Mapping[str, Expr]) -> Expr:
        kind = _KINDS.get(node.getType(), "unknown")
        if node.isNumber():
            # libSBML multiplies a mantissa out, which turns 3e-5 into 3.0000000000000004e-05.
            return finite(float(f"{node.getValue():.15g}") if kind == "real_e" else node.getValue())
        if kind in _CONSTANTS:
            return _CONSTANTS[kind]
        if kind == "name":
            return local.get(node.getName()) or self.name(node.getName())
        if kind == "function_delay":
            raise InputError(DELAYS)
        if kind == "function_rate_of":
            return self.rate_of(node.getChild(0), local)
        # libSBML nests a long sum or product to the left.
        nodes = list(map(node.getChild, range(node.getNumChildren())))
        while kind in ("plus", "times") and nodes and nodes[0].getType() == node.getType():
            nodes[:1] = map(nodes[0].getChild, range(nodes[0].getNumChildren()))
        gaps = [kind == "function_piecewise" and child.isNaN() for child in nodes]
        arguments = [UNDEFINED if gap else self.convert(n, local) for gap, n in zip(gaps, nodes, strict=True)]
        if kind == "function":
            return self.called(node.getName(), arguments)
        if not node.hasCorrectNumberArguments() and kind != "function_piecewise":
            raise InputError(f"{kind.partition('_')[2] or kind} has the wrong number of arguments")
        if kind.startswith("logical_"):
            return _logic(kind.removeprefix("logical_"), [condition(argument) for argument in arguments])
        if kind == "function_piecewise":
            parts = [(number, condition)[i % 2](argument) for i, argument in enumerate(arguments)]
            parts += [] if len(parts) % 2 else [UNDEFINED]
            return Call("piecewise", tuple(parts)) if parts[1:] else parts[0]
        return _arithmetic(kind, [number(argument) for argument in arguments])

    def rate_of(self, node: Any, local: Mapping[str, Expr]) -> Expr:
        if node is None or not node.isName() or not isinstance(target := self.convert(node, local), Name):
            raise InputError("rateOf takes one id")
        return self.rate(target.name)

    def called(self, name: str, arguments: Sequence[Expr]) -> Expr:
        function = self.functions.get(name)
        if function is None or function.getBody() is None:
            raise InputError(f"the function {name!r} is not defined")
        if (
            function.isSetAnnotation()
            and "sbml.org/annotations/distribution" in function.getAnnotationString()
        ):
            raise InputError(f"the function {name!r} draws random numbers, and noise is not supported")
        if function.getNumArguments() != len(arguments):
            raise InputError(f"the function {name!r} takes {function.getNumArguments()} arguments")
        own = {function.getArgument(i).getName(): argument for i, argument in enumerate(arguments)}
        return self.convert(function.getBody(), own)


def finite(value: float) -> Number:
    if not math.isfinite(value):
        raise InputError("infinity and NaN are not supported as values")
    return Number(float(value))


def _logic(word: str, parts: list[Expr]) -> Expr:
    if word == "not":
        return Call("not", (parts[0],))
    if word == "implies":
        return Call("or", (Call("not", (parts[0],)), parts[1]))
    if len(parts) < 2:
        return parts[0] if parts else _TRUE if word == "and" else _FALSE
    if word == "xor":
        return reduce(lambda a, b: Call("!=", (number(a), number(b))), parts)
    return Call(word, tuple(parts))


def _arithmetic(kind: str, parts: list[Expr]) -> Expr:
    name = kind.removeprefix("function_").removeprefix("relational_")
    if name in RELATIONS:
        return _logic("and", [Call(RELATIONS[name], pair) for pair in pairwise(parts)])
    if name == "minus" and len(parts) == 1:
        return Call("neg", (parts[0],))
    if name in OPERATORS:
        parts = parts or [ZERO if name == "plus" else ONE]
        return reduce(lambda left, right: joined(left, OPERATORS[name], right), parts)
    if name in ("root", "log") and len(parts) == 1:
        parts = [Number(2.0 if name == "root" else 10.0), *parts]
    if name == "root" and parts[0] == Number(2.0):
        return Call("sqrt", (parts[1],))
    if name in _WRITTEN_OUT:
        return substitute(parse(_WRITTEN_OUT[name]), dict(zip("ab", parts, strict=False)))
    if name in ("min", "max") and len(parts) == 1:
        return parts[0]
    if name == "factorial":
        return _factorial(parts[0])
    if (name in RENAMED or name in FUNCTIONS) and parts:
        return Call(RENAMED.get(name, name), tuple(parts))
    raise InputError(f"the function {name!r} is not supported")


def _factorial(expr: Expr) -> Expr:
    check_constants(expr, {})
    if names(expr) or evaluate(expr, {}) not in range(171):
        raise InputError("factorial is not supported, except of a whole number up to 170")
    return Number(float(math.factorial(int(evaluate(expr, {})))))
