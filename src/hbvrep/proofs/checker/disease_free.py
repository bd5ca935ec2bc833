"""The totals that a model conserves, and its disease-free state."""

from fractions import Fraction
from functools import reduce
from math import isclose

from flint import fmpz_mat

from hbvrep.model.expression import Number
from hbvrep.proofs.checker.algebra import Poly, Ratio, Unproved, powers, times, variables
from hbvrep.proofs.checker.facts import AT_LEAST, AT_MOST, LESS, MORE, NONZERO, ZERO, Facts, Relation
from hbvrep.proofs.checker.system import Point, System

Total = tuple[dict[int, int], Ratio]  # the weights of some states, and the value of their sum


def conserved(system: System) -> list[Total]:
    """Each weighted total that never changes, with its value at the initial state."""
    common = reduce(lambda a, b: times(a, b / a.gcd(b)), (rate.den for rate in system.rates))
    columns = [times(rate.num, common / rate.den).to_dict() for rate in system.rates]
    rows = [[column.get(monomial, 0) for column in columns] for monomial in sorted(set().union(*columns))]
    kernel, count = fmpz_mat(rows or [[0] * system.size]).nullspace()
    totals: list[Total] = []
    for k in range(count):
        found = {i: int(kernel[i, k]) for i in system.states if kernel[i, k]}
        shares = {i: Fraction(weight, min(found.values(), key=abs)) for i, weight in found.items()}
        if any(w < 0 or w.denominator > 1 for w in shares.values()) or any(
            found.keys() & t for t, _ in totals
        ):
            raise Unproved("the equations conserve something other than separate totals")
        totals.append(({i: int(share) for i, share in shares.items()}, _size(system, shares)))
    return totals


def _size(system: System, shares: dict[int, Fraction]) -> Ratio:
    """The total of the initial state. If `disease_free` has the same, its formula is taken, as in S: N."""
    model = system.model
    sizes = []
    for section in (model.initial, model.disease_free):
        parts = {i: section.get(model.states[i], Number(0)) for i in shares}
        formula = system.ring.sum(system.value(parts[i], []) * shares[i] for i in shares)
        sizes.append((formula, sum(model.value(parts[i]) * shares[i] for i in shares)))
    (initial, a), (pinned, b) = sizes
    return pinned if a and isclose(a, b, rel_tol=0.02) else initial


def disease_free(
    system: System, assumed: list[Relation], totals: list[Relation]
) -> tuple[Point, list[Relation]]:
    """The disease-free state, and what must hold for it to exist.

    A state that could also be 0, as under logistic growth, is taken to be positive. A coordinate with no
    rational formula is a variable of its own, tied by an equation that has one positive root.
    """
    system.require_epidemic()
    ring, states = system.ring, set(system.states)
    empty = dict.fromkeys(system.infected, ring.zero)
    steady = [Relation(rate, ZERO) for rate in system.rates] + [
        Relation(pole, NONZERO) for pole in system.poles
    ]
    before = Facts(ring).given(*(relation for relation in assumed if relation.signs != ZERO))
    facts = before.given(*(Relation(x, ZERO if i in empty else AT_LEAST) for i, x in system.x.items()))
    without = system.at(steady + totals, empty)
    if any(
        system.moves(ring.variable(slot))
        for slot in ring.reach(*(r.value for r in without)) & ring.calls.keys()
    ):
        raise Unproved("without infection, the equations are not rational in the states")
    facts = facts.given(*without)
    model = system.model
    unfilled = {name: e for name, e in model.initial.items() if e == Number(0) and totals}
    pins = [
        system.named(name, []) - system.value(e, []) for name, e in (model.disease_free or unfilled).items()
    ]
    while unknown := states - {slot for slot, _ in facts.trail}:
        equations = [c for c in facts.constraints if c.signs == ZERO]
        idle = [f for c in equations for f in c.factors if len(f) == 1 and variables(f) <= states]
        if facts.empty:
            break
        if solved := _solved(system, facts):
            facts = solved
        elif pins and ((idle and model.disease_free) or not equations):
            facts, pins = facts.given(*(Relation(pin, ZERO) for pin in pins)), []
        elif idle:
            facts = facts.added(Relation(Ratio(idle[0]), MORE))
        elif len(unknown) == len(equations) == 1 and _one_root(facts, equations[0].poly, min(unknown)):
            facts = facts.added(Relation(system.x[min(unknown)], MORE))
            break
        else:
            raise Unproved("the equations do not single out a disease-free state with a formula")
    if facts.empty or sum(c.signs == ZERO for c in facts.constraints) != len(unknown):
        raise Unproved("the equations have no disease-free state")
    rename = {i: system.zeroth[i] for i in unknown}
    left = [Relation(Ratio(c.poly), c.signs) for c in facts.constraints]
    left = [Relation(system.x[i], MORE) for i in unknown] + [
        r for r in left if not before.added(r.negated()).empty
    ]
    return {i: ring.at(facts.apply(x), rename) for i, x in system.x.items()}, system.at(left, rename)


def _solved(system: System, facts: Facts) -> Facts | None:
    """`facts` without one state that is given by a linear equation. A sure pivot comes first."""
    for sure in (True, False):
        for c in (c for c in facts.constraints if c.signs == ZERO and len(c.factors) == 1):
            for slot in sorted(c.variables & set(system.states)):
                b, a, *higher = map(Ratio, powers(c.poly, slot))
                if not higher and not system.moves(a) and not (sure and 0 in facts.sign(a)):
                    return facts.replaced(slot, -b / a, Relation(a, NONZERO))
    return None


def _one_root(facts: Facts, poly: Poly, slot: int) -> bool:
    """Whether the coefficients change sign exactly once (Descartes), whatever the sign of one in the middle."""
    first, *middle, last = (facts.evident(part) for part in powers(poly, slot))
    if {first, last} != {LESS, MORE}:
        return False
    like_first, like_last = (AT_LEAST, AT_MOST) if first == MORE else (AT_MOST, AT_LEAST)
    while middle and middle[0] <= like_first:
        middle.pop(0)
    return all(signs <= like_last for signs in middle[1:])
