"""What is known at a point: the possible signs of some polynomials. Every operation here is an equivalence."""

from __future__ import annotations

from copy import copy
from functools import cached_property, lru_cache, reduce
from typing import Any, NamedTuple

from hbvrep.proofs.checker.algebra import Poly, Ratio, Ring, Unproved, factorize, powers, times, variables

Signs = frozenset[int]
LESS, ZERO, MORE = frozenset({-1}), frozenset({0}), frozenset({1})
AT_MOST, NONZERO, AT_LEAST, ANY = LESS | ZERO, LESS | MORE, ZERO | MORE, LESS | ZERO | MORE
SYMBOLS = {"<": LESS, "<=": AT_MOST, "==": ZERO, "!=": NONZERO, ">=": AT_LEAST, ">": MORE}

_FACTORED = 1_000  # terms in a polynomial that is still worth factoring


class Relation(NamedTuple):
    """`value` is defined, and its sign is one of `signs`."""

    value: Ratio
    signs: Signs

    def negated(self) -> Relation:
        return Relation(self.value, ANY - self.signs)


def product(a: Signs, b: Signs) -> Signs:
    return frozenset(x * y for x in a for y in b)


@lru_cache(maxsize=4096)
def _factored(poly: Ratio) -> Any:
    return factorize(poly.num)


class Constraint:
    """The product of `factors` has one of `signs`."""

    def __init__(self, factors: list[Poly], signs: Signs) -> None:
        self.factors, self.signs = factors, signs

    @cached_property
    def poly(self) -> Poly:
        return reduce(times, self.factors)

    @cached_property
    def variables(self) -> frozenset[int]:
        return frozenset[int]().union(*map(variables, self.factors))


class Facts:
    """Constraints, with the signs of single variables kept apart. `empty` says that no point meets them.

    `trail` holds the substitutions made so far. Whatever is given later goes through them too.
    """

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self.signs: dict[int, Signs] = {}  # MORE or AT_LEAST
        self.constraints: list[Constraint] = []
        self.trail: tuple[tuple[int, Ratio], ...] = ()
        self.empty = False

    def apply(self, value: Ratio) -> Ratio:
        for slot, replacement in self.trail:
            value = value.put(slot, replacement)
        return value

    def given(self, *relations: Relation) -> Facts:
        return self.added(*(Relation(self.apply(value), signs) for value, signs in relations))

    def added(self, *relations: Relation) -> Facts:
        """The same as `given`, for relations that have been through the trail."""
        new = self._copy()
        for value, signs in relations:
            new._add(value.den, NONZERO)
            new._add(value.num, signs, value.den)
        return new._tidied()

    def replaced(self, slot: int, value: Ratio, *relations: Relation) -> Facts:
        """These facts with `value` for a variable, which may stand for a new one that `relations` describe."""
        new = self._copy()
        new.trail = (*self.trail, (slot, value))
        new.constraints = [c for c in self.constraints if slot not in c.variables]
        relations += (Relation(value, new.signs.pop(slot)),) if slot in new.signs else ()
        moved = (c for c in self.constraints if slot in c.variables)
        return new.added(*relations, *(Relation(Ratio(c.poly).put(slot, value), c.signs) for c in moved))

    def solved(self, index: int, slot: int) -> Facts:
        """These facts without a variable, which an equation that is linear in it gives."""
        constraint = self.constraints[index]
        parts = powers(constraint.poly, slot)
        if constraint.signs != ZERO or len(parts) != 2 or 0 in self.evident(parts[1]):
            raise Unproved("an equation cannot be solved for that variable")
        return self.replaced(slot, Ratio(-parts[0], parts[1]))

    def evident(self, poly: Poly) -> Signs:
        """The signs that `poly` can have, as far as its coefficients or one constraint tell."""
        if poly.is_zero():
            return ZERO
        coefficients, found = poly.coeffs(), ANY
        sign = 1 if coefficients[0] > 0 else -1
        if (min if sign > 0 else max)(coefficients) * sign > 0 and (
            used := variables(poly)
        ) <= self.signs.keys():
            vanishing = {slot: 0 for slot in used if self.signs[slot] != MORE}
            found = frozenset({sign, 0} if vanishing and poly.subs(vanishing).is_zero() else {sign})
        for known in self.constraints if len(found) > 1 else ():
            if len(known.factors) == 1 and len(known.poly) == len(poly):
                found &= known.signs if known.poly == poly else ANY
                found &= product(known.signs, LESS) if known.poly == -poly else ANY
        return found

    def sign(self, value: Ratio) -> Signs:
        """The same for a quotient that has been through the trail, where it is defined."""
        return product(self.evident(value.num), self.evident(value.den) - ZERO)

    def _copy(self) -> Facts:
        new = copy(self)
        new.signs, new.constraints = dict(self.signs), list(self.constraints)
        return new

    def _add(self, poly: Poly, signs: Signs, *more: Poly) -> None:
        factors = []
        for one in (poly, *(() if signs in (ZERO, NONZERO) else more)):
            if len(self.evident(one)) == 1:
                factors.append(one)
            elif len(one) > _FACTORED:
                factors += [one.term_content(), one / one.term_content()]
            else:
                unit, parts = _factored(Ratio(one))
                factors += [one * 0 + unit, *(f for f, k in parts for _ in range(2 - k % 2))]
        self._keep(Constraint(factors, signs))

    def _keep(self, constraint: Constraint) -> None:
        """Cancel the factors whose sign is known, and keep what is left if it says anything."""
        signs, possible = constraint.signs, MORE
        kept: list[Poly] = []
        for factor in constraint.factors:
            known = self.evident(factor)
            if known in (LESS, MORE):
                signs = product(signs, known)
            elif known == NONZERO and (signs in (ZERO, NONZERO) or constraint.factors.count(factor) % 2 == 0):
                continue
            elif factor not in kept or signs not in (ZERO, NONZERO):
                kept.append(factor)
        for i, factor in enumerate(kept):
            count, known = kept.count(factor), self.evident(factor)
            if kept.index(factor) == i:
                possible = product(possible, known if count % 2 else frozenset(s * s for s in known))
        if not possible & signs:
            self.empty = True
        elif possible <= signs:
            return
        elif len(kept) > 1:
            self.constraints.append(Constraint(kept, signs & possible))
        else:
            self._note(kept[0], signs & possible)

    def _note(self, poly: Poly, signs: Signs) -> None:
        if len(poly) == 1 and poly.total_degree() == 1 and poly.coeffs()[0] > 0 and signs in (MORE, AT_LEAST):
            self.signs[min(variables(poly))] = signs
        else:
            self.constraints = [c for c in self.constraints if c.factors != [poly]]
            self.constraints.append(Constraint([poly], signs))

    def _tidied(self) -> Facts:
        """Hold each constraint against the others once more, and put 0 for a variable that must be 0."""
        for constraint in list(self.constraints):
            if constraint in self.constraints and not self.empty:
                self.constraints.remove(constraint)
                self._keep(constraint)
        for constraint in () if self.empty else self.constraints:
            if constraint.signs == ZERO and len(constraint.variables) == 1 and len(constraint.poly) == 1:
                return self.replaced(min(constraint.variables), self.ring.zero)
        return self
