"""Exact comparison of formulas, in sparse polynomials.

SymPy's own `factor` and `simplify` take seconds on formulas in a dozen symbols. Here the only factors
sought in a long polynomial are the sums that the formula already holds, which are the ones a reader knows.
"""

import random
from collections import Counter
from collections.abc import Iterable
from functools import cache
from math import prod
from typing import Any

import sympy

from hbvrep.model.symbolic import within_budget

_FEW_TERMS = 8


def differs_from_zero(value: Any) -> bool:
    """Whether `value` is certainly not 0 at one of three arbitrary points, to 30 sure digits."""
    draw, symbols = random.Random(0), sorted(value.free_symbols, key=str)
    for _ in range(3):
        point = {symbol: sympy.Rational(draw.randrange(1, 10**6), 10**6) for symbol in symbols}
        number = number_at(value, point)
        if number.is_finite and abs(number) > 1e-100:
            return True
    return False


def number_at(value: Any, point: dict[Any, Any]) -> Any:
    return (sympy.S.Zero + value.xreplace(point)).evalf(30, chop=1e-100)


def is_zero(value: Any) -> bool:
    """Whether `value` can be shown to be 0 for all values of its symbols."""
    return bool(within_budget(lambda: factored(value) == 0 or sympy.simplify(value) == 0))


def factored(value: Any) -> Any:
    """`value` as one product, with common factors cancelled. Unchanged if that takes too long."""

    def work() -> Any:
        try:
            return _Factoring(value).result()
        except _NotRational:
            return sympy.factor(value)

    result = within_budget(work)
    return value if result is None else result


class _NotRational(Exception):
    pass


# A coefficient, and the power of each monic polynomial.
_Product = tuple[Any, dict[Any, int]]


class _Factoring:
    """Works from the leaves up and cancels at every step, so that nothing long is ever multiplied out."""

    def __init__(self, value: Any) -> None:
        self.value = value
        self.ring = sympy.ring(sorted(value.free_symbols, key=str), sympy.QQ)[0]
        self.known: dict[Any, None] = {}
        self.product = cache(self._product)

    def result(self) -> Any:
        coefficient, powers = self.product(self.value)
        factors = (polynomial.as_expr() ** power for polynomial, power in powers.items())
        return sympy.Mul(self.ring.domain.to_sympy(coefficient), *factors)

    def _product(self, node: Any) -> _Product:
        if node.is_Rational:
            return self.ring.domain.from_sympy(node), {}
        if node.is_Symbol:
            return self.ring.domain.one, {self.ring(node): 1}
        if node.is_Pow and node.exp.is_Integer:
            coefficient, powers = self.product(node.base)
            return coefficient ** int(node.exp), {base: n * int(node.exp) for base, n in powers.items()}
        if node.is_Mul:
            return _multiplied(map(self.product, node.args))
        if not node.is_Add:
            raise _NotRational
        terms = [self.product(term) for term in node.args]
        common = {base: min(powers.get(base, 0) for _, powers in terms) for _, some in terms for base in some}
        total = sum(
            prod(
                (base ** (powers.get(base, 0) - n) for base, n in common.items()),
                start=self.ring(coefficient),
            )
            for coefficient, powers in terms
        )
        return _multiplied([(1, common), self.split(total)]) if total else (self.ring.domain.zero, {})

    def split(self, polynomial: Any) -> _Product:
        powers: Counter[Any] = Counter()
        for divisor in (*self.ring.gens, *self.known):
            while len(polynomial) >= len(divisor) and _may_divide(divisor, polynomial):
                quotient, remainder = divmod(polynomial, divisor)
                if remainder:
                    break
                polynomial, powers[divisor] = quotient, powers[divisor] + 1
        reducible = len(polynomial) <= _FEW_TERMS and any(sum(monomial) > 1 for monomial in polynomial)
        for base, n in polynomial.factor_list()[1] if reducible else [(polynomial, 1)]:
            if not base.is_ground:
                self.known[base.monic()] = None
                powers[base.monic()] += n
        return polynomial.LC, powers


def _may_divide(divisor: Any, polynomial: Any) -> bool:
    """The first and the last term of a product are products of its factors' first and last terms."""
    return all(a <= b for end in (min, max) for a, b in zip(end(divisor), end(polynomial), strict=True))


def _multiplied(products: Iterable[_Product]) -> _Product:
    total, powers = 1, Counter[Any]()
    for coefficient, some in products:
        total *= coefficient
        powers.update(some)
    return total, {base: n for base, n in powers.items() if n}
