"""Exact formulas in floating point, at many points at once. A batch of points has one row for each slot."""

from collections.abc import Sequence
from functools import cache, cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from hbvrep.model.numeric import Array
from hbvrep.proofs.checker.algebra import Poly, Ratio, Ring, Unproved
from hbvrep.proofs.checker.facts import NONZERO, ZERO, Signs


@cache
def _narrowed(context: Any, slots: tuple[int, ...]) -> Any:
    return context.drop_gens([name for slot, name in enumerate(context.names()) if slot not in slots])


def exponents(poly: Poly, slots: Sequence[int]) -> list[tuple[int, ...]]:
    """The monomials of `poly`, in the variables `slots` alone."""
    if poly.is_constant():
        return [(0,) * len(slots)] * len(poly)
    narrow = poly.project_to_context(_narrowed(poly.context(), tuple(slots)))
    return [tuple(map(int, monomial)) for monomial in narrow.monoms()]


class _Monomials:
    """Products of powers, built up in pairs of columns, so that each part that they share is multiplied once."""

    def __init__(self, powers: Array) -> None:
        self.degree, width = int(powers.max(initial=0)), powers.shape[1]
        places, self.levels = powers * width + np.arange(width), []
        count = (self.degree + 1) * width
        while places.shape[1] > 1:
            if places.shape[1] % 2:
                places = np.hstack([places, places[:, :1] * 0])
            # The first row of each level is 1.
            pairs, found = np.unique(
                np.append(0, places[:, ::2] * count + places[:, 1::2]), return_inverse=True
            )
            self.levels.append(np.divmod(pairs, count))
            places, count = found[1:].reshape(len(places), -1), len(pairs)
        self.places, self.count = places[:, 0], count

    def __call__(self, x: Array) -> Array:
        table = np.ones((self.degree + 1, *x.shape))
        for k in range(self.degree):
            np.multiply(table[k], x, out=table[k + 1])
        table = table.reshape((self.degree + 1) * len(x), x.shape[1])
        for left, right in self.levels:
            factor, table = table.take(right, axis=0), table.take(left, axis=0)
            table *= factor
        return table


class Floats:
    """With `calls`, the variable of a function is computed from its argument, and otherwise it is free."""

    def __init__(self, ring: Ring, values: Sequence[Ratio], calls: bool = True, most: int = 5_000) -> None:
        values = [*values, ring.one]
        polys = [*(value.num for value in values), *(value.den for value in values)]
        if sum(map(len, polys)) > most:
            raise Unproved("its polynomials grow too large")
        self.slots = sorted(frozenset[int]().union(*(value.variables for value in values))) or [0]
        inner = (slot for slot in self.slots if calls and slot in ring.calls)
        self.calls = [(slot, ring.calls[slot][0], Floats(ring, [ring.calls[slot][1]])) for slot in inner]
        rows = [row for poly in polys for row in exponents(poly, self.slots)]
        self.monomials = _Monomials(np.array(rows))
        # Exact coefficients can be past the range of floats, so each quotient is scaled by its greatest.
        exact = [list(map(int, poly.coeffs())) for poly in polys]
        units = [
            max(map(abs, a + b)) for a, b in zip(exact[: len(values)], exact[len(values) :], strict=True)
        ]
        coefficients = [c / unit for some, unit in zip(exact, units * 2, strict=True) for c in some]
        starts = np.cumsum([0, *map(len, polys)])
        self.sums = csr_array(
            (coefficients, self.monomials.places, starts), (len(polys), self.monomials.count)
        )
        self.count = len(values)

    @cached_property
    def _sizes(self) -> csr_array:
        return abs(self.sums[: self.count - 1])

    def _terms(self, points: Array) -> Array:
        for slot, function, argument in self.calls:
            points[slot] = getattr(np, function)(argument(points)[0])
        return self.monomials(points[self.slots])

    @np.errstate(all="ignore")
    def __call__(self, points: Array) -> Array:
        sums = self.sums @ self._terms(points)
        return sums[: self.count - 1] / sums[self.count : -1]

    @np.errstate(all="ignore")
    def margins(self, points: Array) -> Array:
        """Each value with its sign, as a share of the size of its terms."""
        sums = self.sums @ (terms := self._terms(points))
        above, below = sums[: self.count - 1], sums[self.count : -1]
        return above / (self._sizes @ np.abs(terms, out=terms) + 1e-300) * (below / np.abs(below))


class Room:
    """How well each point meets the worst of some relations. It is positive if it meets them all."""

    def __init__(self, signs: Sequence[Signs]) -> None:
        self.side = np.array([1.0 if 1 in wanted else -1.0 for wanted in signs])[:, None]
        self.even = np.array([wanted in (ZERO, NONZERO) for wanted in signs], dtype=bool)[:, None]
        self.strict = np.array([0 if 0 in wanted else 1e-9 for wanted in signs])[:, None]
        rounding = [1e-11 if wanted == ZERO else 1e-14 if 0 in wanted else -np.inf for wanted in signs]
        self.met = -np.array(rounding)[:, None]

    def __call__(self, margins: Array) -> Array:
        margins = np.where(self.even, np.abs(margins), margins) * self.side
        worst = np.where(margins > self.met, 1.0, margins - self.strict).min(axis=0, initial=1)
        return np.fmax(worst, -2.0)
