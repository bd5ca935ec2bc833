"""The bridge to SymPy and back, and the budget within which symbolic work runs."""

import inspect
import sys
from collections.abc import Callable, Iterable
from types import FrameType
from typing import Any, TypeVar

import sympy
import sympy.tensor.tensor  # or the first sum imports it, at the cost of that derivation's budget

from hbvrep import limits
from hbvrep.model.expression import FUNCTIONS, Call, Chain, Expr, Name, Number, backend, evaluate, names

T = TypeVar("T")
SYMBOLS = backend(
    sympy,
    number=lambda value: sympy.Rational(repr(value)),
    pi=sympy.pi,
    abs=sympy.Abs,
    min=sympy.Min,
    max=sympy.Max,
    ceil=sympy.ceiling,
    where=lambda condition, value, otherwise: sympy.Piecewise((value, condition), (otherwise, True)),
) | {"==": sympy.Eq, "!=": sympy.Ne}


def symbol(name: str) -> Any:
    return sympy.Symbol(name, real=True)


def to_sympy(expr: Expr, declared: Iterable[str] = ()) -> Any:
    """`expr` in exact arithmetic. `pi` is the constant unless the model has `declared` it."""
    own_pi = "pi" in declared
    return evaluate(expr, {name: symbol(name) for name in names(expr) if name != "pi" or own_pi}, SYMBOLS)


def from_sympy(value: Any) -> Expr:
    """The tree of a SymPy expression. Raises `ValueError` for what a model file could not say."""
    if value.is_Symbol or value is sympy.pi:
        return Name(str(value))
    if value.is_Add:
        terms = sorted((_unsigned(from_sympy(term)) for term in value.as_ordered_terms()), key=lambda t: t[0])
        (sign, first), *rest = terms
        arguments = (first if sign == "+" else Call("neg", (first,)), *(term for _, term in rest))
        return Chain("".join(sign for sign, _ in rest), arguments)
    if value.is_Integer or value.is_Float or value is sympy.E:
        return Number(float(value))
    if value.is_Mul or value.is_Rational or (value.is_Pow and value.exp.is_negative):
        return _quotient(value)
    if value.is_Pow:
        if value.exp == sympy.S.Half:
            return Call("sqrt", (from_sympy(value.base),))
        return Call("pow", (from_sympy(value.base), from_sympy(value.exp)))
    if value.is_Relational:
        return Call(value.rel_op, (from_sympy(value.lhs), from_sympy(value.rhs)))
    if value.is_Piecewise and value.args[-1].cond is sympy.true:
        return Call("piecewise", tuple(map(from_sympy, [part for pair in value.args for part in pair][:-1])))
    if (function := type(value).__name__.lower().replace("ceiling", "ceil")) in (
        *FUNCTIONS,
        "and",
        "or",
        "not",
    ):
        return Call(function, tuple(map(from_sympy, value.args)))
    raise ValueError(f"{value} has no form in a model file")


def _unsigned(term: Expr) -> tuple[str, Expr]:
    """The sign that a term starts with, and the term without it."""
    if isinstance(term, Number) and term.value < 0:
        return "-", Number(-term.value)
    if isinstance(term, Call) and term.function == "neg":
        return "-", term.arguments[0]
    if isinstance(term, Chain) and term.operators[0] in "*/":
        sign, first = _unsigned(term.arguments[0])
        return sign, Chain(term.operators, (first, *term.arguments[1:]))
    return "+", term


def _quotient(value: Any) -> Expr:
    coefficient, rest = value.as_coeff_Mul(rational=True)
    factors = [] if rest == 1 else [list(factor.as_base_exp()) for factor in rest.as_ordered_factors()]
    # Minus signs are moved so as to leave the fewest: (1 - p)*a, not -a*(p - 1).
    for wanted in (all, any):
        for factor in factors:
            base, exponent = factor
            negative = (term.could_extract_minus_sign() for term in base.args)
            if base.is_Add and abs(exponent) == 1 and wanted(negative) and (wanted is all or coefficient < 0):
                factor[0], coefficient = -base, -coefficient
    above: list[Expr] = [] if abs(coefficient.p) == 1 else [Number(float(abs(coefficient.p)))]
    below: list[Expr] = [] if coefficient.q == 1 else [Number(float(coefficient.q))]
    for base, exponent in factors:
        if exponent.is_negative:
            below.append(from_sympy(base**-exponent))
        else:
            above.append(from_sympy(base**exponent))
    first, *others = above or [Number(1.0)]
    if coefficient < 0:
        first = Call("neg", (first,))
    if len(below) > 1:
        below = [Chain("*" * (len(below) - 1), tuple(below))]
    operators = "*" * len(others) + "/" * len(below)
    return Chain(operators, (first, *others, *below)) if operators else first


class _OverBudget(BaseException):
    """Not an `Exception`, so that no handler inside SymPy swallows it."""


def within_budget(work: Callable[[], T]) -> T | None:
    """The result of `work`, or None if it takes too many steps.

    A step is a call of a Python function, so the outcome does not depend on the speed of the machine.
    """
    previous = sys.gettrace()
    if getattr(previous, "__module__", None) == __name__:
        return work()  # an outer call keeps the count
    left = limits.SYMBOLIC_STEPS

    def count(frame: FrameType, event: str, argument: Any) -> None:
        nonlocal left
        left -= 1
        if left < 0 and _can_stop(frame):
            raise _OverBudget

    # Otherwise the count would depend on earlier work, and on the order in which SymPy happens to try things.
    sympy.core.cache.clear_cache()
    sympy.core.random.seed(0)
    try:
        sys.settrace(count)
        return work()
    except _OverBudget:
        return None
    finally:
        sys.settrace(previous)


def _can_stop(frame: FrameType) -> bool:
    """Python drops an exception from a finalizer, or from a generator that is being cleared away."""
    ours = frame.f_globals.get("__name__", "").startswith(("sympy", "hbvrep"))
    return ours and not frame.f_code.co_flags & inspect.CO_GENERATOR
