"""Two steps that shrink the attractor to an endemic state: a Lyapunov function, and Dulac's criterion."""

from collections import defaultdict
from dataclasses import replace

from hbvrep.proofs.checker.algebra import Ratio, Unproved
from hbvrep.proofs.checker.facts import AT_LEAST, LESS, MORE, NONZERO, ZERO, Relation
from hbvrep.proofs.checker.judge import Formula, Judge, Plan
from hbvrep.proofs.checker.known import Known

_GAP = "{}*({} - 1 - log({}))"


def _sum(name: str, terms: list[tuple[str, list[Ratio]]], sign: str = "") -> Formula:
    template = f" {sign or '+'} ".join(text for text, _ in terms)
    return (f"{name} = {sign}{template or 0}", *(value for _, values in terms for value in values))


def lyapunov(known: Known, judge: Judge, step: Plan) -> Known:
    """V' = −Σ a·(z − 1 − log z) − Σ b·q², with no a or b negative. The logarithms must cancel.

    Orbits then begin and end where V' = 0. If that part of the set is one point, V is constant on all of it.
    """
    s, facts, ring = known.s, known.facts, known.s.ring
    if known.target is None:
        raise Unproved("no equilibrium has been named")
    target = known.target

    def share(text: str) -> Ratio:
        base = judge.read(facts, text)
        judge.show(facts, Relation(base, MORE), Relation(ring.at(base, target), MORE))
        return base / ring.at(base, target)

    def weight(text: str) -> Ratio:
        if s.moves(value := judge.read(facts, text)):
            raise Unproved("a weight holds a state")
        return value

    logs = [(weight(c), share(text)) for c, text in step["logs"]]
    rest = [(weight(c), judge.read(facts, text)) for c, text in step["rest"]]
    terms = [c * (ring.one - ring.one / z) * s.rate_of(z) for c, z in logs] + [
        c * s.rate_of(q) for c, q in rest
    ]
    balance: dict[str, Ratio] = defaultdict(lambda: ring.zero)
    falls, learned = [], []
    for text, exponents, strict in step["gaps"]:
        a, z = judge.read(facts, text), ring.one
        for base, exponent in exponents.items():
            z, balance[base] = z * share(base) ** exponent, balance[base] + a * exponent
        judge.show(facts, Relation(a, MORE if strict else AT_LEAST))
        terms.append(a * (z - 1))
        falls.append((_GAP, [a, z, z]))
        learned += [Relation(z - 1, ZERO)] if strict else []
    for text, root, strict in step["squares"]:
        b, q = judge.read(facts, text), judge.read(facts, root)
        judge.show(facts, Relation(b, MORE if strict else AT_LEAST))
        terms.append(b * q * q)
        falls.append(("{}*{}^2", [b, q]))
        learned += [Relation(q, ZERO)] if strict else []
    identities = [ring.sum(map(known.constants.apply, terms)), *balance.values()]
    judge.show(facts, *(Relation(value, ZERO) for value in identities))
    parts = [(_GAP, [c, z, z]) for c, z in logs] + [("{}*{}", [c, q]) for c, q in rest]
    judge.say(
        "Take this Lyapunov function, in which each z − 1 − log(z) is positive but at z = 1.",
        _sum("Phi", parts),
    )
    text = (
        "Its rate is a sum of terms that are never positive. By LaSalle's principle, it is enough to look "
        "where they are all 0."
    )
    judge.say(text, _sum("dPhi/dt", falls, "-"))
    return replace(known.learn(*learned), whole=False)


def dulac(known: Known, judge: Judge, step: Plan) -> Known:
    """Two states obey equations of their own on a convex set, with no cycle and only sinks.

    By Poincaré and Bendixson, they are then at a sink throughout the attractor, which is connected.
    """
    s, ring, (i, j) = known.s, known.s.ring, step["pair"]
    if known.target != s.star or not known.whole or i == j:
        raise Unproved("the set is not known to be connected")
    others = {int(k): judge.read(known.facts, text) for k, text in step["others"].items()}
    judge.show(known.facts, *(Relation(s.x[k] - value, ZERO) for k, value in others.items()))
    p, q = (ring.at(s.rates[k], others) for k in (i, j))
    outside = set(s.states) - {i, j}
    linear = [r for r in s.at(known.relations, others) if r.signs != NONZERO and s.affine(r.value)]
    plane = known.constants.given(*(r for r in linear if not r.value.variables & outside))
    weight = judge.read(plane, step["weight"])
    if ring.reach(p, q, weight) & outside or others.keys() & {i, j}:
        raise Unproved("the two states depend on others")
    judge.show(plane, Relation(weight, MORE), *(Relation(Ratio(rate.den), NONZERO) for rate in (p, q)))
    divergence = (weight * p).partial(i) + (weight * q).partial(j)
    judge.show(plane, Relation(divergence, LESS))
    volume = p.partial(i) * q.partial(j) - p.partial(j) * q.partial(i)
    judge.show(plane.given(Relation(p, ZERO), Relation(q, ZERO)), Relation(volume, MORE))
    a, b = s.model.states[i], s.model.states[j]
    text = (
        f"There, {a} and {b} obey equations of their own. Weighted by D, they have a negative divergence, "
        "so there is no cycle (Dulac's criterion). Each of their equilibria is a sink, so only one lies "
        "in the set."
    )
    judge.say(text, ("D = {}", weight), ("{} < 0", divergence))
    return known.learn(*(Relation(s.x[k] - s.star[k], ZERO) for k in (i, j)))
