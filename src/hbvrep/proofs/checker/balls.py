"""Values at one point: exact where they are rational, and otherwise in balls that surely hold them."""

from collections.abc import Mapping, Sequence
from typing import Any

from flint import arb, arb_mat, fmpq

from hbvrep.proofs.checker.algebra import Poly, Ratio, Ring, Unproved
from hbvrep.proofs.checker.facts import ANY, Signs

BITS = 256
_RADIUS = 1e-40  # of the box around a root, relative to the root


def signs_of(value: Any) -> Signs:
    """The signs that a number or a ball may have. A comparison of balls is true only if it is certain."""
    if isinstance(value, arb) and not value.is_finite():
        return ANY
    return frozenset(s for s, never in ((-1, value >= 0), (0, value != 0), (1, value <= 0)) if not never)


class Point:
    def __init__(self, ring: Ring, values: Mapping[int, Any]) -> None:
        self.ring, self.values = ring, dict(values)

    def __call__(self, value: Ratio) -> Any:
        below = self._poly(value.den)
        if 0 in signs_of(below):
            raise Unproved("a formula divides by zero at the witness")
        return self._poly(value.num) / below

    def _poly(self, poly: Poly) -> Any:
        total = fmpq(0)
        for exponents, coefficient in poly.terms():
            for slot, exponent in enumerate(exponents):
                if exponent:
                    coefficient = coefficient * self._variable(slot) ** int(exponent)
            total = total + coefficient
        return total

    def _variable(self, slot: int) -> Any:
        if slot not in self.values:
            function, argument = self.ring.calls[slot]
            inner = self(argument)
            value = abs(inner) if function == "abs" else getattr(arb(inner), function)()
            if isinstance(value, arb) and not value.is_finite():
                raise Unproved("a formula is undefined at the witness")
            self.values[slot] = value
        return self.values[slot]

    def matrix(self, rows: Sequence[Sequence[Ratio]]) -> Any:
        return arb_mat([[arb(self(entry)) for entry in row] for row in rows])


def enclose(
    ring: Ring, equations: Sequence[Ratio], exact: Mapping[int, Any], near: Mapping[int, float]
) -> Point:
    """A box by `near` in which `equations` have a root, the other variables being `exact` (Krawczyk 1969)."""

    def point(column: Any) -> Point:
        return Point(ring, {**exact, **{slot: column[i, 0] for i, slot in enumerate(near)}})

    def widened(column: Any) -> Any:
        return arb_mat([[x * arb(1, _RADIUS)] for x in column.entries()])

    centre = arb_mat([[x] for x in near.values()]) if near else arb_mat(0, 1)
    box = point(widened(centre) if near else centre)
    # An equation that is 0 throughout holds each unknown only in terms with a factor that is exactly 0.
    left = [equation for equation in equations if signs_of(box(equation)) != {0}]
    if len(left) != len(near):
        raise Unproved("the witness does not meet its equations")
    if not near:
        return box
    column, slopes = [[e] for e in left], [[ring.slope(e, slot) for slot in near] for e in left]
    for _ in range(6):
        centre = (centre - point(centre).matrix(slopes).solve(point(centre).matrix(column))).mid()
    around, inverse = widened(centre), point(centre).matrix(slopes).inv().mid()
    box, identity = point(around), arb_mat([[int(i == j) for j in near] for i in near])
    image = (
        centre
        - inverse * point(centre).matrix(column)
        + (identity - inverse * box.matrix(slopes)) * (around - centre)
    )
    inside = all(a.contains_interior(b) for a, b in zip(around.entries(), image.entries(), strict=True))
    if not (inside and all(e in left or signs_of(box(e)) == {0} for e in equations)):
        raise Unproved("the equations have no root by the witness")
    return box
