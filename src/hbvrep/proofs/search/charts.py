"""Solving equations for whichever symbols keep the result plainly positive: mostly, for the rates."""

from collections.abc import Collection
from copy import copy

from hbvrep.proofs.checker.algebra import Poly, Ratio, variables
from hbvrep.proofs.checker.facts import ANY, NONZERO, ZERO, Facts, Relation
from hbvrep.proofs.checker.signs import Tree
from hbvrep.proofs.search.moves import equations, linear, size, slackened

_STEPS = 40  # substitutions tried for one chart
_SHORT = 8  # terms in an inequality that a chart takes into account

Slots = Collection[int]
Path = list[tuple[Poly, int]]  # equations, each with the variable that it gives


def _pivots(facts: Facts, spared: Slots, barred: Slots) -> list[tuple[int, int]]:
    found = []
    for index, constraint in equations(facts):
        for slot, a, b in linear(constraint):
            if slot not in barred and 0 not in facts.evident(a):
                plain = facts.sign(Ratio(-b, a)) <= facts.signs.get(slot, ANY)
                uses = sum(slot in c.variables for _, c in equations(facts))
                found.append(((not plain, slot in spared, len(a), uses, len(b)), (index, slot)))
    return [pivot for _, pivot in sorted(found)]


def _path(facts: Facts, spared: Slots, barred: Slots) -> tuple[Path, tuple[int, int]]:
    """The pivots that leave the fewest equations, and add the fewest inequalities, with those two counts."""
    light, steps = copy(facts), 0
    light.constraints = [c for c in facts.constraints if c.signs == ZERO or len(c.poly) <= _SHORT]
    before = len(light.constraints) - len(equations(light))

    def best(facts: Facts) -> tuple[Path, tuple[int, int]]:
        nonlocal steps
        if facts.empty:
            return [], (0, -before - 1)
        found = []
        for index, slot in _pivots(facts, spared, barred)[:4] if size(facts) < 2_000 else ():
            steps += 1 + size(facts) // 100
            rest, cost = best(facts.solved(index, slot))
            found.append(([(facts.constraints[index].poly, slot), *rest], cost))
            if cost <= (0, 0) or steps > _STEPS:
                break
        left = len(equations(facts))
        return min(
            found, key=lambda pair: pair[1], default=([], (left, len(facts.constraints) - left - before))
        )

    return best(light)


def chart(
    facts: Facts, spared: Slots = (), barred: Slots = (), slack: bool = False
) -> tuple[list[Tree], Facts]:
    """Steps that solve the equations, and the facts after them. `spared` variables are solved for last.

    With `slack`, short inequalities go first if that helps: a rate such as μ − η is then plainly positive.
    """
    steps: list[Tree] = []
    path, cost = _path(facts, spared, barred)
    if slack and cost > (0, 0) and (first := slackened(facts, barred, _SHORT, 0))[0]:
        other, less = _path(first[1], spared, barred)
        if less < cost:
            (steps, facts), path = first, other
    for poly, slot in path:
        index = next((index for index, c in equations(facts) if c.poly == poly), None)
        if facts.empty or index is None or (index, slot) not in _pivots(facts, spared, barred):
            break
        steps.append(["solve", index, slot])
        facts = facts.solved(index, slot)
    return steps, facts


def solve_all(facts: Facts, spared: Slots, barred: Slots) -> Facts:
    """A chart that goes on where it has to guess: that a pivot is not 0, or which factor is. It proves nothing."""
    while not (facts := chart(facts, spared, barred)[1]).empty and size(facts) < 2_000:
        several = [c.factors for _, c in equations(facts) if len(c.factors) > 1]
        pivots = [(slot, a, b) for _, c in equations(facts) for slot, a, b in linear(c) if slot not in barred]
        if several:
            factors = sorted(
                several[0], key=lambda f: (all(slot in barred for slot in variables(f)), -len(f))
            )
            options = [facts.added(Relation(Ratio(factor), ZERO)) for factor in factors]
            facts = next((option for option in options if not option.empty), options[0])
        elif pivots:
            slot, a, b = min(pivots, key=lambda pivot: (len(pivot[1]), pivot[0]))
            facts = facts.replaced(slot, Ratio(-b, a), Relation(Ratio(a), NONZERO))
        else:
            break
    return facts
