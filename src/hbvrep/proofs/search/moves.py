"""The steps that a refutation may take on inequalities, ranked."""

from collections.abc import Collection, Iterator

from hbvrep.proofs.checker.algebra import Poly, factorize, powers, variables
from hbvrep.proofs.checker.facts import AT_LEAST, AT_MOST, MORE, NONZERO, ZERO, Constraint, Facts
from hbvrep.proofs.checker.signs import Tree, stepped

Indexed = list[tuple[int, Constraint]]


def linear(constraint: Constraint) -> Iterator[tuple[int, Poly, Poly]]:
    """Each variable x in which a constraint is a·x + b, with a and b."""
    for slot in sorted(constraint.variables):
        if len(parts := powers(constraint.poly, slot)) == 2:
            yield slot, parts[1], parts[0]


def equations(facts: Facts) -> Indexed:
    return [(index, c) for index, c in enumerate(facts.constraints) if c.signs == ZERO]


def size(facts: Facts) -> int:
    return sum(len(c.poly) for c in facts.constraints)


def _split(facts: Facts, poly: Poly) -> Tree:
    """A split on the sign of whatever keeps that of `poly` from being evident."""
    if facts.evident(poly) in (AT_LEAST, AT_MOST):
        weak = [slot for slot in sorted(variables(poly)) if facts.signs.get(slot) == AT_LEAST]
        return ["split", str(facts.ring.variable(weak[0]) if weak else poly)]
    unknown = [factor for factor, _ in factorize(poly)[1] if len(facts.evident(factor)) > 1]
    return ["split", str(min(unknown, key=len, default=poly))]


def moves(facts: Facts, constraints: Indexed) -> Iterator[tuple[tuple[int, ...], Tree]]:
    """Steps, each with a rank. The best leave one constraint fewer."""
    for index, c in constraints:
        terms = len(c.poly)
        if len(c.factors) > 1 or facts.evident(c.poly) == AT_LEAST:
            yield (1, terms), _split(facts, min(c.factors, key=len))
        if len(c.factors) > 1 or terms > 5_000:
            continue
        side = 1 if 1 in c.signs else -1
        for slot, a, b in linear(c) if c.signs != NONZERO else ():
            slope, rest, sign = facts.evident(a * side), facts.evident(b * side), facts.signs.get(slot)
            others = (other.poly for other in facts.constraints if other is not c and slot in other.variables)
            # A bound such as p <= 1 is often idle, and would swell the other constraints.
            growth = (
                terms == 2 and not c.poly.subs({slot: 0}).total_degree(),
                terms,
                sum(int(p.degrees()[slot]) * len(p) for p in others),
            )
            if c.signs == ZERO or 0 in slope:
                yield (2 if len(slope) == 2 else 5, len(a), terms), _split(facts, a)
            elif sign is None or (slope == MORE and rest <= AT_MOST):
                yield (0, *growth), ["slack", index, slot]
            elif slope == MORE:
                yield (4, *growth), _split(facts, b)
            elif sign == MORE:
                yield (0 if rest <= AT_LEAST else 3, *growth), ["share", index, slot]
            else:
                yield (1, *growth), ["split", str(facts.ring.variable(slot))]
        for slot in sorted(c.variables - facts.signs.keys()):
            yield (6, slot), ["split", str(facts.ring.variable(slot))]


def slackened(facts: Facts, barred: Collection[int], terms: int, rank: int) -> tuple[list[Tree], Facts]:
    """`facts` with each inequality of up to so many `terms` traded for slack, by steps up to that `rank`."""
    steps: list[Tree] = []
    while not facts.empty and size(facts) < 2_000:
        short = [(i, c) for i, c in enumerate(facts.constraints) if c.signs != ZERO and len(c.poly) <= terms]
        found = [
            (r, move)
            for r, move in moves(facts, short)
            if r[0] <= rank and move[0] != "split" and move[2] not in barred
        ]
        if not found:
            break
        steps.append(min(found)[1])
        facts = stepped(facts, *steps[-1])
    return steps, facts
