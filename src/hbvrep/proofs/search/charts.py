"""Solving equations for whichever symbols keep the result plainly positive: mostly, for the rates."""

from collections.abc import Collection, Iterator

from hbvrep.proofs.checker.algebra import Poly, Ratio, powers, variables
from hbvrep.proofs.checker.facts import ANY, NONZERO, ZERO, Constraint, Facts, Relation

Pivots = list[tuple[int, int]]
_STEPS = 40  # substitutions tried for one chart


def linear(constraint: Constraint) -> Iterator[tuple[int, Poly, Poly]]:
    """Each variable x in which a constraint is a·x + b, with a and b."""
    for slot, degree in enumerate(constraint.poly.degrees()):
        if degree == 1:
            b, a = powers(constraint.poly, slot)
            yield slot, a, b


def equations(facts: Facts) -> list[tuple[int, Constraint]]:
    return [(index, c) for index, c in enumerate(facts.constraints) if c.signs == ZERO]


def _pivots(facts: Facts, spared: Collection[int], barred: Collection[int]) -> Pivots:
    found = []
    for index, constraint in equations(facts):
        for slot, a, b in linear(constraint):
            if slot not in barred and 0 not in facts.evident(a):
                plain = facts.sign(Ratio(-b, a)) <= facts.signs.get(slot, ANY)
                uses = sum(slot in c.variables for _, c in equations(facts))
                found.append(((not plain, slot in spared, len(a), uses, len(b)), (index, slot)))
    return [pivot for _, pivot in sorted(found)]


def chart(facts: Facts, spared: Collection[int] = (), barred: Collection[int] = ()) -> tuple[Pivots, Facts]:
    """Pivots that leave the fewest equations and constraints. `spared` variables are solved for last."""
    steps = 0
    ideal = (True, 0, len(facts.constraints) - len(equations(facts)))

    def cost(found: tuple[Pivots, Facts]) -> tuple[bool, int, int]:
        return not found[1].empty, len(equations(found[1])), len(found[1].constraints)

    def best(facts: Facts) -> tuple[Pivots, Facts]:
        nonlocal steps
        found: list[tuple[Pivots, Facts]] = []
        for pivot in [] if facts.empty else _pivots(facts, spared, barred)[:4]:
            steps += 1
            rest, left = best(facts.solved(*pivot))
            found.append(([pivot, *rest], left))
            if cost(found[-1]) <= ideal or steps > _STEPS:
                break
        return min(found, key=cost, default=([], facts))

    return best(facts)


def solve_all(facts: Facts, spared: Collection[int], barred: Collection[int]) -> Facts:
    """A chart that goes on where it has to guess: that a pivot is not 0, or which factor is. It proves nothing."""
    while not (facts := chart(facts, spared, barred)[1]).empty:
        single = (c for _, c in equations(facts) if len(c.factors) == 1)
        pivots = [(len(a), slot, a, b) for c in single for slot, a, b in linear(c) if slot not in barred]
        several = [c.factors for _, c in equations(facts) if len(c.factors) > 1]
        if several:
            factors = sorted(
                several[0], key=lambda f: (all(slot in barred for slot in variables(f)), -len(f))
            )
            options = [facts.added(Relation(Ratio(factor), ZERO)) for factor in factors]
            facts = next((option for option in options if not option.empty), options[0])
        elif pivots:
            _, slot, a, b = min(pivots, key=lambda pivot: pivot[:2])
            facts = facts.replaced(slot, Ratio(-b, a), Relation(Ratio(a), NONZERO))
        else:
            break
    return facts
