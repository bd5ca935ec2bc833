"""The search for steps that narrow an invariant set down to its target, by maxima and by comparison."""

from collections.abc import Iterator
from contextlib import suppress

from hbvrep.proofs.checker.algebra import Ratio, Unproved
from hbvrep.proofs.checker.attractor import STEPS, narrow
from hbvrep.proofs.checker.facts import MORE, ZERO, Relation
from hbvrep.proofs.checker.judge import Plan
from hbvrep.proofs.checker.known import Known
from hbvrep.proofs.checker.matrices import blocks, determinant, part, shifted
from hbvrep.proofs.checker.system import Point
from hbvrep.proofs.search.signs import Prover
from hbvrep.proofs.search.totals import populations


def attempt(known: Known, prover: Prover, step: Plan) -> Known | None:
    with suppress(Unproved):
        return STEPS[step["by"]](known, prover, step)
    return None


def peak(*functions: Ratio, both: bool = True) -> Plan:
    return {"by": "maximum", "of": list(map(str, functions)), "both": both}


def total_gaps(known: Known, point: Point) -> list[Ratio]:
    """How far the total of each population is from its value at `point`."""
    s = known.s
    return [s.ring.sum(s.x[i] - point[i] for i in group) for group in populations(s) if len(group) > 1]


def _candidates(known: Known, prover: Prover, target: Point, left: list[int]) -> Iterator[Plan]:
    s, ring = known.s, known.s.ring
    infected = target != s.star and bool(set(left) & set(s.infected))
    if infected and known.below:
        yield {"by": "comparison"}
    # While there is infection, the first aim is to bound the states that can catch it.
    rows = [i for i in left if i not in s.infected and target[i]] if infected and known.below else left
    for both in (True, False) if infected else (True,):
        yield from (peak(gap, both=both) for gap in total_gaps(known, target))
        yield from (peak(s.x[i] - target[i], both=both) for i in rows)
        for group in ([rows[k] for k in block] for block in blocks(part(s.jacobian, rows)) if len(block) > 1):
            yield peak(ring.sum(s.x[i] - target[i] for i in group), both=both)
            if prover.holds(known.constants, *(Relation(target[i], MORE) for i in group)):
                for first in range(len(group)):
                    yield peak(*(s.x[i] / target[i] - 1 for i in group[first:] + group[:first]), both=both)
    if infected and known.below:
        # These weights make the linearized rate of the weighted total a multiple of the plain total.
        matrix = shifted(part(s.linearized, s.infected), ring.zero)
        weights = (
            determinant([*matrix[:k], [ring.one] * len(matrix), *matrix[k + 1 :]]) for k in range(len(matrix))
        )
        yield peak(
            ring.sum(s.x[i] * weight for i, weight in zip(s.infected, weights, strict=True)), both=False
        )


def narrowing(known: Known, prover: Prover) -> list[Plan]:
    """Steps that end at the target of `known`. Raises `Unproved` if none are found."""
    s, first, steps = known.s, known, list[Plan]()
    target, left = known.target or {}, list(known.s.states)
    while left := [i for i in left if not prover.holds(known.facts, Relation(s.x[i] - target[i], ZERO))]:
        for step in _candidates(known, prover, target, left):
            if (
                step not in steps
                and step | {"both": True} not in steps
                and (after := attempt(known, prover, step))
            ):
                known = after
                steps.append(step)
                break
        else:
            names = ", ".join(s.model.states[i] for i in left)
            raise Unproved(f"nothing was found that forces {names} to settle")
    for step in [step for step in steps[:-1] if not step.get("both", True)][::-1]:
        with suppress(Unproved):
            narrow(first, prover, shorter := [other for other in steps if other is not step])
            steps = shorter
    return steps
