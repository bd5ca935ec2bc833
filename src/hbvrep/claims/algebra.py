"""Exact comparison of formulas, in sparse polynomials. Its budgets count terms, so every machine agrees."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, reduce
from typing import Any

import flint
import sympy

from hbvrep.model.expression import to_text
from hbvrep.model.symbolic import from_sympy, symbol, within_budget

_PRODUCT_TERMS = 3_000_000  # in one product, before like terms are collected
_FACTORED_TERMS = 3_000
_POINTS = 12


def as_text(value: Any) -> str:
    return to_text(from_sympy(value))


def counterexample(left: Any, right: Any, domain: Sequence[Any] = ()) -> dict[Any, Any] | None:
    """Short positive values within `domain` at which both sides are real, and differ in 30 sure digits."""
    symbols = sorted(sympy.Tuple(left, right, *domain).free_symbols, key=str)
    for point in _points(symbols):
        if all(condition.xreplace(point) is sympy.true for condition in domain):
            sides, gap = [number_at(side, point) for side in (left, right)], number_at(left - right, point)
            if all(side.is_real for side in sides) and gap.is_real and abs(gap) > 1e-100:
                return point
    return None


def _points(symbols: list[Any]) -> Iterator[dict[Any, Any]]:
    """Shares first, and then values of several sizes, for formulas with corners or roots."""
    draw = random.Random(0)
    for n in range(_POINTS if symbols else 1):
        sizes = (100,) if n < 3 else (1, 10, 100, 1000)
        yield {one: sympy.Rational(draw.randrange(11, 100), draw.choice(sizes)) for one in symbols}


def number_at(value: Any, point: dict[Any, Any]) -> Any:
    return (sympy.S.Zero + value.xreplace(point)).evalf(30, chop=1e-100)


def is_zero(value: Any, positive: Sequence[str] = ()) -> bool:
    """Whether `value` can be shown to be 0 wherever it is defined, given the names that are `positive`."""
    try:
        for _ in range(3):  # each round multiplies out, which lets squares of roots vanish
            fractions = _Fractions(value)
            numerator = fractions.of(value)[0]
            if numerator == 0 or all(atom.is_Symbol for atom in fractions.atoms):
                return bool(numerator == 0)
            if len(numerator) > _FACTORED_TERMS:
                return False
            value = fractions.expression(numerator)
    except _TooLong:
        return False
    value = value.xreplace({symbol(name): sympy.Symbol(name, positive=True) for name in positive})
    return bool(within_budget(lambda: sympy.simplify(value) == 0))


def factored(value: Any) -> Any:
    """`value` as one product, with common factors cancelled. Unchanged if that would be too long."""
    try:
        fractions = _Fractions(value)
        above, below = fractions.of(value)
    except _TooLong:
        return value
    if max(len(above), len(below)) > _FACTORED_TERMS:
        return value
    powers, (upper, uppers), (lower, lowers) = Counter[Any](), above.factor(), below.factor()
    for sign, factors in ((1, uppers), (-1, lowers)):
        powers.update({fractions.expression(base): sign * int(n) for base, n in factors})
    return sympy.Mul(_rational(upper / lower), *(base**n for base, n in powers.items()))


class _TooLong(Exception):
    pass


def _rational(number: Any) -> Any:
    return sympy.Rational(int(number.p), int(number.q))


class _Fractions:
    """Expressions as quotients of polynomials in their `atoms`: names, and whatever is not arithmetic."""

    def __init__(self, value: Any) -> None:
        self.atoms = sorted(set(self._atoms(value, set())), key=str)
        self.ring = flint.fmpq_mpoly_ctx.get(("x", max(1, len(self.atoms))), "lex")
        self.variables = dict(zip(self.atoms, self.ring.gens(), strict=False))
        self.of = cache(self._of)

    def _atoms(self, node: Any, seen: set[Any]) -> Iterator[Any]:
        if node in seen or node.is_Rational:
            return
        seen.add(node)
        if not (node.is_Add or node.is_Mul or (node.is_Pow and node.exp.is_Integer)):
            yield _root_of(node)[0]
            return
        for argument in node.args:
            yield from self._atoms(argument, seen)

    def _of(self, node: Any) -> tuple[Any, Any]:
        one = self.ring.constant(1)
        if node.is_Rational:
            return one * flint.fmpq(node.p, node.q), one
        if node.is_Add or node.is_Mul:
            return reduce(_sum if node.is_Add else _product, map(self.of, node.args))
        if node.is_Pow and node.exp.is_Integer:
            base, power = self.of(node.base), int(node.exp)
        else:
            atom, power = _root_of(node)
            base = self.variables[atom], one
        return reduce(_product, [base if power > 0 else base[::-1]] * abs(power), (one, one))

    def expression(self, polynomial: Any) -> Any:
        return sympy.Add(
            *(
                sympy.Mul(
                    _rational(c), *(atom ** int(n) for atom, n in zip(self.atoms, powers, strict=False) if n)
                )
                for powers, c in polynomial.terms()
            )
        )


def _root_of(node: Any) -> tuple[Any, int]:
    """x^(3/2) as the third power of the atom x^(1/2)."""
    if node.is_Pow and node.exp.is_Rational:
        return sympy.Pow(node.base, sympy.Rational(1, node.exp.q), evaluate=False), node.exp.p
    return node, 1


def _times(a: Any, b: Any) -> Any:
    if len(a) * len(b) > _PRODUCT_TERMS:
        raise _TooLong
    return a * b


def _lowest(above: Any, below: Any) -> tuple[Any, Any]:
    if below == 0:  # undefined everywhere, and so equal to nothing
        raise _TooLong
    common = above.gcd(below)
    return above / common, below / common


def _product(a: tuple[Any, Any], b: tuple[Any, Any]) -> tuple[Any, Any]:
    (p, s), (r, q) = _lowest(a[0], b[1]), _lowest(b[0], a[1])
    return _times(p, r), _times(q, s)


def _sum(a: tuple[Any, Any], b: tuple[Any, Any]) -> tuple[Any, Any]:
    first, second = _lowest(a[1], b[1])
    return _lowest(_times(a[0], second) + _times(b[0], first), _times(a[1], second))
