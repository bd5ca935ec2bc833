"""Exact rational functions. Any other function, such as exp(x), is one more variable with a known slope."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import reduce
from itertools import accumulate, compress, count, repeat
from typing import Any

from flint import fmpq_mpoly, fmpz_mpoly, fmpz_mpoly_ctx

Poly = Any  # flint's polynomials in several variables, over the integers

PRODUCTS = 2_000_000  # pairs of terms in one multiplication
_SPARE = 16  # variables kept for functions
_AT_ZERO = {"exp": 1, "cos": 1, "sin": 0, "tan": 0, "tanh": 0, "atan": 0, "sqrt": 0, "abs": 0}
FUNCTIONS = (*_AT_ZERO, "log")


class Unproved(Exception):
    """A step does not follow, or is past what can be computed. The message is a reason for a reader."""


def times(a: Poly, b: Poly) -> Poly:
    if len(a) * len(b) > PRODUCTS:
        raise Unproved("its polynomials grow too large")
    return a * b


def variables(poly: Poly) -> frozenset[int]:
    return frozenset(() if poly.is_constant() else compress(count(), poly.degrees()))


def mentions(poly: Poly, slot: int) -> bool:
    return not poly.derivative(slot).is_zero()


def powers(poly: Poly, slot: int) -> list[Poly]:
    """The coefficients of `poly` in one variable, from the constant one up."""
    found, x = [], poly.context().gen(slot)
    while not poly.is_zero():
        poly, rest = divmod(poly, x)
        found.append(rest)
    return found


def factorize(poly: Poly) -> tuple[Any, list[tuple[Poly, int]]]:
    """A whole number, and the irreducible factors with their powers."""
    try:
        unit, found = poly.factor()
    except OverflowError:  # python-flint 0.9 cannot sort integer factors whose coefficients differ by 2^31
        unit, found = fmpq_mpoly(poly).factor()
        whole = poly.context().from_dict
        return unit.numerator, [(whole({m: c.numerator for m, c in f.terms()}), k) for f, k in found]
    return unit, found


def signed_part(poly: Poly, side: int) -> Poly:
    """The terms of `poly` that have one sign, without it."""
    return poly.context().from_dict({m: c * side for m, c in poly.terms() if c * side > 0})


def _cancelled(num: Poly, den: Poly) -> tuple[Poly, Poly]:
    """The same quotient in lowest terms, with a positive leading coefficient below."""
    if den.is_one():
        return num, den
    common = num.gcd(den) if den.leading_coefficient() > 0 else -num.gcd(den)
    return (num, den) if common.is_one() else (num / common, den / common)


class Ratio:
    """A quotient of polynomials in lowest terms."""

    __slots__ = ("_variables", "den", "num")

    def __init__(self, num: Poly, den: Poly | None = None) -> None:
        if den is None:
            den = num.context().constant(1)
        elif den.is_zero():
            raise Unproved("a formula divides by zero")
        elif not den.is_one():
            num, den = _cancelled(num, den)
        self.num, self.den = num, den
        self._variables: frozenset[int] | None = None

    @staticmethod
    def _coprime(num: Poly, den: Poly) -> Ratio:
        new = Ratio(num)
        new.den = den
        return new

    def lift(self, other: Ratio | Fraction | int) -> Ratio:
        if isinstance(other, Ratio):
            return other
        constant = self.num.context().constant
        return Ratio(constant(other.numerator), constant(other.denominator))

    def __add__(self, other: Ratio | int) -> Ratio:
        b = self.lift(other)
        if self.den == b.den:
            return Ratio(self.num + b.num, b.den)
        # Only what the two denominators share can cancel (Knuth 1997, section 4.5.1).
        shared = self.den.gcd(b.den)
        p, q = self.den / shared, b.den / shared
        num, shared = _cancelled(times(self.num, q) + times(b.num, p), shared)
        return Ratio._coprime(num, times(times(p, q), shared))

    def __mul__(self, other: Ratio | Fraction | int) -> Ratio:
        b = self.lift(other)
        (p, q), (r, s) = _cancelled(self.num, b.den), _cancelled(b.num, self.den)
        return Ratio._coprime(times(p, r), times(q, s))

    def __truediv__(self, other: Ratio | int) -> Ratio:
        b = self.lift(other)
        if not b:
            raise Unproved("a formula divides by zero")
        (p, q), (r, s) = _cancelled(self.num, b.num), _cancelled(b.den, self.den)
        return Ratio._coprime(times(p, r), times(q, s))

    def __neg__(self) -> Ratio:
        return Ratio._coprime(-self.num, self.den)

    def __sub__(self, other: Ratio | int) -> Ratio:
        return self + -other

    def __pow__(self, exponent: int) -> Ratio:
        one = self.lift(1)
        base = self if exponent >= 0 else one / self
        return Ratio._coprime(*(reduce(times, [p] * abs(exponent), one.num) for p in (base.num, base.den)))

    def __bool__(self) -> bool:
        return not self.num.is_zero()

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Ratio)
            and self.num.context() is other.num.context()
            and self.num == other.num
            and self.den == other.den
        )

    def __hash__(self) -> int:
        return hash(str(self))

    def __str__(self) -> str:
        return str(self.num) if self.den.is_one() else f"{self.num} : {self.den}"

    @property
    def variables(self) -> frozenset[int]:
        if self._variables is None:
            self._variables = variables(self.num) | variables(self.den)
        return self._variables

    def put(self, slot: int, value: Ratio) -> Ratio:
        """This with `value` for one variable."""
        if not (mentions(self.num, slot) or mentions(self.den, slot)):
            return self
        if not value:
            return Ratio(self.num.subs({slot: 0}), self.den.subs({slot: 0}))
        (num, above), (den, below) = (_composed(poly, slot, value) for poly in (self.num, self.den))
        return Ratio(num, den) * Ratio(value.den) ** (below - above)

    def partial(self, slot: int) -> Ratio:
        num, den = self.num, self.den
        if not mentions(den, slot):
            return Ratio(num.derivative(slot), den)
        return Ratio(times(num.derivative(slot), den) - times(num, den.derivative(slot)), times(den, den))


def _composed(poly: Poly, slot: int, value: Ratio) -> tuple[Poly, int]:
    """`poly` at `value`, times the power of its denominator that is given too."""
    found, *rest = powers(poly, slot)[::-1]
    for coefficient, scale in zip(rest, accumulate(repeat(value.den), times), strict=False):
        found = times(found, value.num) + times(coefficient, scale)
    return found, len(rest)


class Ring:
    """The variables of one problem. Each has a slot, and a name for readers."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = list(names)
        self.context = fmpz_mpoly_ctx.get(("x", len(self.names) + _SPARE), "lex")
        self.zero, self.one = (Ratio(self.context.constant(n)) for n in (0, 1))
        self.calls: dict[int, tuple[str, Ratio]] = {}

    def variable(self, slot: int) -> Ratio:
        return Ratio(self.context.gen(slot))

    def read(self, text: str) -> Ratio:
        """The inverse of `str`."""
        return Ratio(*(fmpz_mpoly(part, self.context) for part in text.split(" : ")))

    def sum(self, terms: Iterable[Ratio]) -> Ratio:
        return sum(terms, self.zero)

    def call(self, function: str, argument: Ratio) -> Ratio:
        if not argument and function in _AT_ZERO:
            return self.one * _AT_ZERO[function]
        if function == "log" and not argument:
            raise Unproved("a power or logarithm has no slope at 0")
        if (function, argument) not in self.calls.values():
            if len(self.calls) == _SPARE:
                raise Unproved(f"there are more than {_SPARE} terms that are not rational")
            self.calls[len(self.names) + len(self.calls)] = (function, argument)
        return self.variable(next(slot for slot, call in self.calls.items() if call == (function, argument)))

    def reach(self, *values: Ratio) -> frozenset[int]:
        """The variables on which `values` depend, within functions too."""
        found = frozenset[int]().union(*(value.variables for value in values))
        return found.union(*(self.reach(self.calls[slot][1]) for slot in found & self.calls.keys()))

    def at(self, value: Ratio, point: Mapping[int, Ratio]) -> Ratio:
        """`value` at `point`, whose formulas do not hold the variables that they replace."""
        for slot in sorted(value.variables & self.calls.keys()):
            function, argument = self.calls[slot]
            value = value.put(slot, self.call(function, self.at(argument, point)))
        for slot, coordinate in point.items():
            value = value.put(slot, coordinate)
        return value

    def slope(self, value: Ratio, slot: int) -> Ratio:
        result = value.partial(slot)
        for inner in sorted(value.variables & self.calls.keys()):
            if chain := self.slope(self.calls[inner][1], slot):
                result += value.partial(inner) * self._derivative(inner) * chain
        return result

    def _derivative(self, slot: int) -> Ratio:
        (function, x), y, one = self.calls[slot], self.variable(slot), self.one
        if function in ("sin", "cos"):
            return self.call("cos", x) if function == "sin" else -self.call("sin", x)
        slopes = {"exp": y, "log": one / x, "sqrt": one / (y * 2), "abs": y / x}
        return (slopes | {"tan": one + y * y, "tanh": one - y * y, "atan": one / (one + x * x)})[function]
