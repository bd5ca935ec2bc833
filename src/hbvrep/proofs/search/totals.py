"""The terms of the equations, and the weighted totals that bound the states."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from operator import mul

from hbvrep.model.terms import terms
from hbvrep.proofs.checker.algebra import Poly, Ratio, Unproved, powers, signed_part
from hbvrep.proofs.checker.facts import AT_MOST, LESS, Facts, Relation
from hbvrep.proofs.checker.flow import enclosure, layer, stays
from hbvrep.proofs.checker.judge import Plan
from hbvrep.proofs.checker.matrices import blocks
from hbvrep.proofs.checker.setting import Setting
from hbvrep.proofs.search.signs import Prover

Flow = dict[
    Ratio, Ratio
]  # a sum, as the coefficient of each shape: a monomial in the states, over a denominator


def by_states(s: Setting, poly: Poly) -> dict[tuple[int, ...], Poly]:
    """The coefficient of each monomial in the states."""
    found: dict[tuple[int, ...], Poly] = {(): poly}
    for i in s.states:
        found = {(*m, k): c for m, p in found.items() for k, c in enumerate(powers(p, i)) if not c.is_zero()}
    return found


def parted(s: Setting, poly: Poly) -> tuple[Poly, Poly]:
    """`poly` as the product of a factor with no state and the rest."""
    constant = reduce(lambda a, b: a.gcd(b), by_states(s, poly).values())
    return constant, poly / constant


def flows(s: Setting) -> list[Flow]:
    found = []
    for rate in s.model.rates:
        flow: Flow = defaultdict(lambda: s.ring.zero)
        for sign, above, below in terms(rate, frozenset(s.model.states)):
            value = reduce(
                mul,
                [*(s.value(e, []) for e in above), *(s.value(e, []) ** -1 for e in below)],
                s.ring.one * sign,
            )
            constant, moving = parted(s, value.den)
            for monomial, coefficient in by_states(s, value.num).items():
                shape = reduce(mul, (s.x[i] ** k for i, k in enumerate(monomial))) / Ratio(moving)
                flow[shape] += Ratio(coefficient, constant)
        found.append({shape: coefficient for shape, coefficient in flow.items() if coefficient})
    return found


def _part(value: Ratio, side: int) -> Ratio:
    return Ratio(signed_part(value.num, side), value.den)


def _transfers(a: Flow, b: Flow) -> bool:
    """Whether a term that one state loses is gained by the other."""
    pairs = ((a[shape].num.to_dict(), b[shape].num) for shape in a.keys() & b.keys() if shape.variables)
    return any(c * one.get(m, 0) < 0 for one, other in pairs for m, c in other.terms())


def populations(s: Setting) -> list[tuple[int, ...]]:
    """The sets of states between which people move."""
    found, ring = flows(s), s.ring
    return blocks([[ring.one if _transfers(a, b) else ring.zero for b in found] for a in found])


class _Layers:
    def __init__(self, s: Setting, prover: Prover, facts: Facts) -> None:
        self.s, self.prover, self.facts, self.flows = s, prover, facts, flows(s)
        self.constants = s.assume(s.base)
        self.bounded: set[int] = set()

    def net(self, weights: dict[int, Ratio]) -> Flow:
        total: Flow = defaultdict(lambda: self.s.ring.zero)
        for i, weight in weights.items():
            for shape, coefficient in self.flows[i].items():
                total[shape] += weight * coefficient
        return total

    def gains(self, net: Flow) -> Iterator[tuple[Ratio, Ratio]]:
        return ((m, c) for m, c in net.items() if not self.prover.holds(self.constants, Relation(c, AT_MOST)))

    def closure(self, state: int) -> dict[int, Ratio]:
        """Weights that start from one state, and take in each state whose loss can pay for a gain."""
        weights = {state: self.s.ring.one}
        while True:
            loose = [
                (m, c)
                for m, c in self.gains(self.net(weights))
                if not m.variables & set(self.s.states) <= self.bounded
            ]
            payers = (
                (m, c, i, _part(f[m], -1))
                for m, c in loose
                for i, f in enumerate(self.flows)
                if m in f and i not in weights
            )
            if not (payer := next((payer for payer in payers if payer[3]), None)):
                return weights
            shape, gain, i, loss = payer
            weights[i] = _part(gain, 1) / loss * (2 if shape == self.s.x[i] else 1)

    def ceiling(self, shape: Ratio) -> Ratio | None:
        """A polynomial in the bounded states that is at least `shape`."""
        above, constant = Ratio(shape.num), by_states(self.s, shape.den).get((0,) * self.s.size)
        options = [above / Ratio(constant)] if constant else []
        for monomial, coefficient in by_states(self.s, shape.den).items():
            options.append(
                above / reduce(mul, (self.s.x[i] ** k for i, k in enumerate(monomial)), Ratio(coefficient))
            )
        fits = (
            o
            for o in options
            if not self.s.moves(Ratio(o.den)) and o.variables & set(self.s.states) <= self.bounded
        )
        return next(fits, None)

    def step(self, weights: dict[int, Ratio]) -> Plan:
        s, net = self.s, self.net(weights)
        ceiling = s.ring.sum(_part(c, 1) * (self.ceiling(m) or 0) for m, c in self.gains(net))
        decay = {}
        for i in sorted(weights.keys() - self.bounded):
            rate = net[s.x[i]]
            if self.prover.holds(self.constants, Relation(rate, LESS)):
                decay[i] = -rate
            elif crowding := -net[s.x[i] ** 2]:
                # With g the growth, 2·g·x − crowding·x² is at most g²/crowding.
                decay[i] = _part(rate, 1)
                ceiling += decay[i] ** 2 / crowding
        texts = {
            key: {str(i): str(v) for i, v in values.items()}
            for key, values in (("weights", weights), ("decay", decay))
        }
        return texts | {"ceiling": str(ceiling)}

    def candidates(self) -> Iterator[dict[int, Ratio]]:
        left = [i for i in self.s.states if i not in self.bounded]
        for group in (*populations(self.s), self.s.states, *([i] for i in left)):
            if set(group) & set(left):
                yield dict.fromkeys(group, self.s.ring.one)
        yield from map(self.closure, left)


def confinement(s: Setting, prover: Prover, absorbing: bool) -> Plan:
    """The plan of `bounded`, on the whole orthant if solutions stay in it, and otherwise on the region."""
    plan: Plan = {"region": region(s, prover), "layers": []}
    search = _Layers(s, prover, s.assume(s.base + enclosure(s, plan) + s.defined))
    search.bounded = {i for weights, _ in s.totals for i in weights} if absorbing else set()
    while search.bounded != set(s.states):
        for step in map(search.step, search.candidates()):
            with suppress(Unproved):
                search.bounded = layer(s, prover, search.facts, step, search.bounded, absorbing)
                plan["layers"].append(step)
                break
        else:
            raise Unproved("no weighted total was found that bounds every state")
    return plan


def region(s: Setting, prover: Prover) -> bool:
    """Whether to argue within the region, which is so if there is one and no solution leaves it."""
    with suppress(Unproved):
        if s.region:
            stays(s, prover, s.assume(s.base), enclosure(s, {"region": True}))
            return True
    try:
        stays(s, prover, s.assume(s.base), s.orthant)
    except Unproved:
        raise Unproved("it needs solutions to stay non-negative") from None
    return False
