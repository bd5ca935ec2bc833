"""Exact formulas in floating point, at many points at once. A batch of points has one row for each slot."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from hbvrep.model.numeric import Array
from hbvrep.proofs.checker.algebra import Poly, Ratio, Ring, Unproved
from hbvrep.proofs.checker.facts import NONZERO, ZERO, Signs

_LOG_ZERO = -1e5


@cache
def _narrowed(context: Any, slots: tuple[int, ...]) -> Any:
    return context.drop_gens([name for slot, name in enumerate(context.names()) if slot not in slots])


def exponents(poly: Poly, slots: Sequence[int]) -> list[tuple[int, ...]]:
    """The monomials of `poly`, in the variables `slots` alone."""
    narrow = poly.project_to_context(_narrowed(poly.context(), tuple(slots)))
    return [tuple(map(int, monomial)) for monomial in narrow.monoms()]


class Floats:
    """With `calls`, the variable of a function is computed from its argument, and otherwise it is free."""

    def __init__(self, ring: Ring, values: Sequence[Ratio], calls: bool = True, most: int = 5_000) -> None:
        values = [*values, ring.one]
        self.slots = sorted(frozenset[int]().union(*(value.variables for value in values)))
        inner = (slot for slot in self.slots if calls and slot in ring.calls)
        self.calls = [(slot, ring.calls[slot][0], Floats(ring, [ring.calls[slot][1]])) for slot in inner]
        polys = [poly for value in values for poly in (value.num, value.den)]
        if sum(map(len, polys)) > most:
            raise Unproved("its polynomials grow too large")
        rows = [
            exponents(p, self.slots) if self.slots and not p.is_constant() else [(0,) * len(self.slots)]
            for p in polys
        ]
        coefficients = [int(c) for poly in polys for c in poly.coeffs() or [0]]
        self.powers = np.array([row for some in rows for row in some], dtype=float)
        self.logs = np.array([math.log(abs(c)) if c else _LOG_ZERO for c in coefficients])[:, None]
        self.signs = np.array([(c > 0) - (c < 0) for c in coefficients], dtype=float)[:, None]
        self.counts = list(map(len, rows))
        self.starts = np.cumsum([0, *self.counts[:-1]])

    def __call__(self, points: Array) -> tuple[Array, Array]:
        """The values, and their margins: each with its sign, as a share of the size of its terms."""
        with np.errstate(all="ignore"):
            for slot, function, argument in self.calls:
                points[slot] = getattr(np, function)(argument(points)[0][0])
            x = points[self.slots]
            logs = self.powers @ np.where(x == 0, _LOG_ZERO, np.log(np.abs(x))) + self.logs
            scale = np.maximum.reduceat(logs, self.starts)
            terms = np.exp(logs - np.repeat(scale, self.counts, axis=0)) * (logs > _LOG_ZERO / 2)
            signs = self.signs * (1 - 2 * (self.powers @ (x < 0) % 2)) if (x < 0).any() else self.signs
            sums, sizes = np.add.reduceat(terms * signs, self.starts), np.add.reduceat(terms, self.starts)
            values = sums[::2] / sums[1::2] * np.exp(scale[::2] - scale[1::2])
            margins = sums[::2] / (sizes[::2] + 1e-300) * sums[1::2] / np.abs(sums[1::2])
        return values[:-1], margins[:-1]


def room(margins: Array, signs: Sequence[Signs]) -> Array:
    """How well each point meets the worst of some relations. It is positive if it meets them all."""
    worst = np.ones(margins.shape[1])
    for margin, wanted in zip(margins, signs, strict=True):
        if wanted == ZERO:
            margin = np.where(np.abs(margin) < 1e-11, 1.0, -np.abs(margin))
        else:
            margin = np.abs(margin) if wanted == NONZERO else margin if 1 in wanted else -margin
            margin = np.where(margin > -1e-14, 1.0, margin) if 0 in wanted else margin - 1e-9
        worst = np.minimum(worst, margin)
    return np.nan_to_num(worst, nan=-2.0)
