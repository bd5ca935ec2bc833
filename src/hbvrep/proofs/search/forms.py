"""The forms that are tried for Lyapunov and Dulac functions."""

from collections.abc import Iterator
from functools import reduce
from itertools import combinations, islice, product
from operator import mul

from hbvrep.proofs.checker.algebra import Ratio, factorize
from hbvrep.proofs.checker.facts import MORE, ZERO, Relation
from hbvrep.proofs.checker.flow import factors
from hbvrep.proofs.checker.judge import Plan
from hbvrep.proofs.checker.known import Known
from hbvrep.proofs.checker.matrices import ancestors
from hbvrep.proofs.checker.system import Point
from hbvrep.proofs.search.lyapunov import Term
from hbvrep.proofs.search.signs import Prover
from hbvrep.proofs.search.totals import flows, populations

Powers = dict[Ratio, int]


def reductions(known: Known, core: list[int]) -> tuple[Point, list[int]]:
    """States that the known linear equations give, chosen so that the infection depends on the fewest others."""
    s, ring = known.s, known.s.ring
    planes = [v for v, signs in known.relations if signs == ZERO and s.moves(v) and s.affine(v)]

    def options(planes: list[Ratio], others: Point) -> Iterator[Point]:
        if not planes:
            yield others
            return
        plane = ring.at(planes[0], others)
        slots = [
            i
            for i in reversed(s.states)
            if 0 not in known.constants.sign(known.constants.apply(plane.partial(i)))
        ]
        for i in slots:
            value = s.x[i] - plane / plane.partial(i)
            yield from options(planes[1:], {j: v.put(i, value) for j, v in others.items()} | {i: value})
        if not slots:
            yield from options(planes[1:], others)

    def needed(others: Point) -> list[int]:
        rates = [ring.at(known.constants.apply(rate), others) for rate in s.rates]
        uses = [[ring.one if j in rate.variables else ring.zero for j in s.states] for rate in rates]
        return sorted(
            ancestors(uses, [j for i in core for j in others.get(i, s.x[i]).variables if j < s.size])
        )

    return min(
        ((others, needed(others)) for others in islice(options(planes, {}), 50)),
        key=lambda pair: len(pair[1]),
    )


def dulac_steps(known: Known, others: Point, pair: list[int]) -> Iterator[Plan]:
    s = known.s
    bases = [s.ring.at(base, others) for base in (*s.x.values(), *factors(s))]
    bases = [b for b in dict.fromkeys(bases) if s.moves(b) and b.variables & set(s.states) <= set(pair)]
    choices = product(
        *([0, -1] if base in [s.ring.at(x, others) for x in s.x.values()] else [0, 1, -1] for base in bases)
    )
    for exponents in sorted(choices, key=lambda powers: sum(map(abs, powers)))[:40]:
        weight = reduce(mul, (base**k for base, k in zip(bases, exponents, strict=True)))
        yield {
            "by": "dulac",
            "pair": pair,
            "others": {str(i): str(v) for i, v in others.items()},
            "weight": str(weight),
        }


def _powers(shape: Ratio, bases: list[Ratio]) -> Powers:
    found = [
        (Ratio(f), k * side)
        for poly, side in ((shape.num, 1), (shape.den, -1))
        for f, k in factorize(poly)[1]
    ]
    return {base: int(k) for base, k in found if base in bases}


def _gap(*parts: Powers) -> Term:
    summed = {base: sum(part.get(base, 0) for part in parts) for part in parts for base in part}
    return Term(
        "gaps",
        exponents=tuple(sorted(((b, k) for b, k in summed.items() if k), key=lambda pair: str(pair[0]))),
    )


def tiers(known: Known, prover: Prover, core: list[int], others: Point) -> list[list[Term]]:
    """Terms for a Lyapunov function: Volterra's alone, then with squares of states and totals, then of any sums."""
    s, ring, terms = known.s, known.s.ring, flows(known.s)
    poles = [pole for pole in factors(s) if s.moves(known.constants.apply(ring.at(pole, others)))]
    alive = [i for i in s.states if prover.holds(known.facts, Relation(s.x[i], MORE))]
    bases = [*(s.x[i] for i in alive), *poles]
    shapes = [[_powers(shape, bases) for shape in flow] for flow in terms]
    uses = [
        [ring.one if any(j in b.variables for m in row for b in m) else ring.zero for j in s.states]
        for row in shapes
    ]
    needed = [i for i in dict.fromkeys([*core, *sorted(ancestors(uses, core))]) if i in alive]

    def volterra(states: list[int]) -> list[Term]:
        found = [_gap(shape, by) for i in states for shape in shapes[i] for by in ({}, {s.x[i]: -1})]
        found += [_gap({base: k}) for base in [*(s.x[i] for i in states), *poles] for k in (1, -1)]
        for pole in poles:
            found += [_gap({pole: k}, {s.x[i]: -k}) for i in states for k in (1, -1)]
            # For an incidence f(S, I), the usual function compares f(S, I) with f(S, I*) too.
            if s.moves(frozen := ring.at(pole, {i: s.star[i] for i in s.infected})) and frozen != pole:
                found += [_gap({frozen: 1, s.x[i]: -1}) for i in states] + [_gap({pole: 1, frozen: -1})]
                weights = [x / (pole * frozen) for x in (ring.one, *(s.x[i] for i in states))]
                found += [Term("squares", weight, s.x[i] - s.star[i]) for i in core for weight in weights]
        return [Term("logs", s.x[i]) for i in states] + [
            t for t in dict.fromkeys(found) if t.value or t.exponents
        ]

    def squared(sums: list[tuple[int, ...]]) -> list[Term]:
        roots = [ring.sum(s.x[i] - s.star[i] for i in some) for some in dict.fromkeys(sums)]
        falls = [Term("squares", ring.one / below, root) for root in roots for below in (ring.one, *poles)]
        return (
            volterra(list(dict.fromkeys([*needed, *alive])))
            + [Term("rest", root**2) for root in roots]
            + falls
        )

    groups = populations(s)
    usual = [(i,) for i in s.states] + groups
    partial = [
        some for group in groups if len(group) < 5 for size in (2, 3) for some in combinations(group, size)
    ]
    return [volterra(needed), squared(usual), squared(usual + partial)]
