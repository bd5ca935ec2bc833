"""The search for a proof that an endemic state attracts: persistence, then a Lyapunov function or Dulac."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice, product

from hbvrep.proofs.checker.algebra import Ratio, Unproved
from hbvrep.proofs.checker.attractor import STEPS, branches, extinct
from hbvrep.proofs.checker.equilibria import repels
from hbvrep.proofs.checker.facts import AT_LEAST, AT_MOST, MORE, ZERO, Facts, Relation
from hbvrep.proofs.checker.judge import Plan
from hbvrep.proofs.checker.known import Known
from hbvrep.proofs.checker.matrices import ancestors, blocks, mapped, part
from hbvrep.proofs.checker.setting import Setting
from hbvrep.proofs.search.charts import chart
from hbvrep.proofs.search.forms import dulac_steps, reductions, tiers
from hbvrep.proofs.search.lyapunov import Term, weighings
from hbvrep.proofs.search.narrowing import attempt, narrowing, peak, total_gaps
from hbvrep.proofs.search.signs import Prover

_SAMPLES = 3  # at which the terms of a Lyapunov function are picked
_SPLITS = 3  # nested case distinctions


def core(s: Setting, prover: Prover, facts: Facts) -> list[int]:
    """Infected states that lead to each other, and grow near the disease-free state."""
    for block in blocks(mapped(facts.apply, part(s.linearized, s.infected))):
        with suppress(Unproved):
            repels(s, prover, facts, states := [s.infected[k] for k in block])
            return states
    raise Unproved("the infection was not shown to persist")


def _take(known: Known, prover: Prover, steps: list[Plan], step: Plan) -> Known:
    steps.append(step)
    return STEPS[step["by"]](known, prover, step)


def _charted(known: Known, prover: Prover, steps: list[Plan]) -> Known:
    stars = frozenset[int]().union(*(x.variables for x in known.s.star.values()))
    pivots, _ = chart(known.constants, spared=stars)
    return _take(known, prover, steps, {"by": "chart", "pivots": pivots}) if pivots else known


def _cases(known: Known, prover: Prover, of: Ratio, search: Callable[[Known], list[Plan]]) -> list[Plan]:
    found: list[list[Plan]] = [[], [], []]
    for branch, steps in zip(branches(known, str(of)), found, strict=True):
        if not branch.constants.empty and not (branch := _charted(branch, prover, steps)).constants.empty:
            steps += search(branch)
    return [{"by": "cases", "of": str(of), "steps": found}]


def _persistent(known: Known, prover: Prover, steps: list[Plan]) -> tuple[Known, list[int]]:
    """The attractor, on which each state that matters to the infection is 0 or positive."""
    s, states = known.s, core(known.s, prover, known.constants)
    known = _take(
        known,
        prover,
        steps,
        {"by": "persist", "core": states, "steps": narrowing(extinct(known, states), prover)},
    )
    alive = list(s.states)
    if not attempt(known, prover, {"by": "positive", "states": alive}):
        alive = [i for i in s.states if attempt(known, prover, {"by": "positive", "states": [i]})]
    known = _take(known, prover, steps, {"by": "positive", "states": alive})
    for i in (i for i in s.states if i not in alive):
        if attempt(known, prover, peak(s.x[i])):
            known = _take(known, prover, steps, peak(s.x[i]))
        elif i in ancestors(s.jacobian, states):
            raise Unproved(f"{s.model.states[i]} was not shown to persist")
    return known, states


def attraction(known: Known, prover: Prover, splits: int = _SPLITS) -> list[Plan]:
    steps: list[Plan] = []
    try:
        later, states = _persistent(known, prover, steps)
    except Unproved:
        # On the edge of the domain, as where a share is 1, a route of infection can vanish.
        edges = [Ratio(c.poly) for c in known.constants.constraints if c.signs in (AT_LEAST, AT_MOST)]
        vanishing = [
            e for e in edges if any(e.num.gcd(v.num) == e.num for row in known.s.jacobian for v in row if v)
        ]
        if not (splits and edges):
            raise
        return _cases(
            known, prover, (vanishing or edges)[0], partial(attraction, prover=prover, splits=splits - 1)
        )
    for gap in total_gaps(later, later.s.disease_free[0]):
        if not prover.holds(later.facts, Relation(gap, ZERO)) and attempt(later, prover, peak(gap)):
            later = _take(later, prover, steps, peak(gap))
    later = _charted(_take(later, prover, steps, {"by": "star"}), prover, steps)
    return steps + _shrinking(later, prover, states)


def _shrinking(known: Known, prover: Prover, states: list[int]) -> list[Plan]:
    others, plane = reductions(known, states)
    if len(plane) == 1:
        return narrowing(known, prover)
    simple, *wider = tiers(known, prover, states, others)
    with suppress(Unproved):
        return _descent(known, prover, simple, others, _SPLITS)
    for step in dulac_steps(known, others, plane) if len(plane) == 2 else ():
        if after := attempt(known, prover, step):
            return [step, *narrowing(after, prover)]
    for splits, tier in product((0, _SPLITS), wider):
        with suppress(Unproved):
            return _descent(known, prover, tier, others, splits)
    raise Unproved("no Lyapunov function or Dulac function of the usual forms was found")


def _step(known: Known, prover: Prover, weights: dict[Term, Ratio]) -> Plan | Ratio:
    """The step for these weights, or else one of them that may be negative."""
    step: Plan = {"by": "lyapunov", "logs": [], "rest": [], "gaps": [], "squares": []}
    for term, weight in weights.items():
        if term.kind in ("logs", "rest"):
            step[term.kind].append([str(weight), str(term.value)])
            continue
        strict = prover.holds(known.constants, Relation(weight, MORE))
        if not strict and not prover.holds(known.constants, Relation(weight, AT_LEAST)):
            return weight
        if term.value is None:
            step["gaps"].append([str(weight), {str(base): k for base, k in term.exponents}, strict])
        else:
            step["squares"].append([str(weight * term.value), str(term.root), strict])
    return step


def _descent(
    known: Known,
    prover: Prover,
    terms: list[Term],
    others: dict[int, Ratio],
    splits: int,
    *tried: dict[Term, Ratio],
) -> list[Plan]:
    """A Lyapunov function, or one for each sign of a weight that has no fixed sign."""
    doubtful: list[tuple[Ratio, dict[Term, Ratio]]] = []

    def offers() -> Iterator[dict[Term, Ratio]]:
        yield from tried
        yield from islice(weighings(known, terms, others), _SAMPLES)

    for weights in offers():
        if isinstance(step := _step(known, prover, weights), Ratio):
            doubtful.append((step, weights))
        elif after := attempt(known, prover, step):
            with suppress(Unproved):
                return [step, *narrowing(after, prover)]
    if not (splits and doubtful):
        raise Unproved("no Lyapunov function was found")
    weight, weights = min(doubtful, key=lambda pair: len(pair[0].num))
    return _cases(
        known,
        prover,
        Ratio(weight.num),
        lambda branch: _descent(branch, prover, terms, others, splits - 1, weights),
    )
