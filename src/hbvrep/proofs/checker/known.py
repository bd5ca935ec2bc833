"""What is known on a compact invariant set, and the steps that add to it."""

from __future__ import annotations

from dataclasses import dataclass, replace

from hbvrep.proofs.checker.algebra import Unproved
from hbvrep.proofs.checker.equilibria import is_stable
from hbvrep.proofs.checker.facts import AT_LEAST, AT_MOST, LESS, MORE, ZERO, Facts, Relation
from hbvrep.proofs.checker.judge import Judge, Plan, charted
from hbvrep.proofs.checker.matrices import off_diagonal, part
from hbvrep.proofs.checker.setting import Setting
from hbvrep.proofs.checker.system import Point


@dataclass(frozen=True)
class Known:
    """`relations` hold at every point of the set. The aim is to show that it is the one point `target`."""

    s: Setting
    constants: Facts
    relations: tuple[Relation, ...]
    facts: Facts  # the two together
    target: Point | None
    below: bool = False  # R0 < 1 is among the constants
    persistent: bool = False  # the set is the attractor of the solutions with infection
    whole: bool = True  # and not just the part of it on which a Lyapunov function is constant

    def under(self, constants: Facts) -> Known:
        return replace(self, constants=constants, facts=constants.given(*self.relations))

    def learn(self, *relations: Relation) -> Known:
        """What is 0 on an invariant set has a rate of 0 there."""
        rates = (Relation(self.s.rate_of(value), ZERO) for value, signs in relations if signs == ZERO)
        new = (*relations, *rates)
        return replace(self, relations=self.relations + new, facts=self.facts.given(*new))


def maximum(known: Known, judge: Judge, step: Plan) -> Known:
    """Some functions are at most 0: where the greatest of them is greatest on the set, its rate is 0."""
    functions = [judge.read(known.facts, text) for text in step["of"]]
    for side in (1, -1) if step["both"] else (1,):
        for i, g in enumerate(functions):
            first = [
                Relation((other - g) * side, LESS if j < i else AT_MOST) for j, other in enumerate(functions)
            ]
            peak = [Relation(g * side, MORE), *first, Relation(known.s.rate_of(g), ZERO)]
            judge.refute(known.facts.given(*peak))
    found = [Relation(g, ZERO if step["both"] else AT_MOST) for g in functions]
    text = "On that set, a function has a rate of 0 where it is greatest or least. That gives, in turn:"
    judge.say(text, *found)
    return known.learn(*found)


def comparison(known: Known, judge: Judge, step: Plan) -> Known:
    """The infected states obey x' ≤ J·x, for a stable J with no negative entry off its diagonal."""
    s = known.s
    block = part(s.linearized, s.infected)
    linear = [s.ring.sum(e * s.x[j] for e, j in zip(row, s.infected, strict=True)) for row in block]
    judge.show(
        known.facts,
        *(Relation(s.rates[i] - most, AT_MOST) for i, most in zip(s.infected, linear, strict=True)),
    )
    # The block is F − V. For the derived R0, its signs are shown with R0 itself, and R0 < 1 makes it stable.
    if s.terms.r0 is not None or not known.below:
        judge.show(known.constants, *(Relation(entry, AT_LEAST) for entry in off_diagonal(block)))
        is_stable(s, judge, known.constants, block)
    bounds = [(f"d{s.model.states[i]}/dt <= {{}}", most) for i, most in zip(s.infected, linear, strict=True)]
    judge.say(
        "There, the infected states lie below a linear system that decays if R0 < 1. So they are 0.", *bounds
    )
    return known.learn(*(Relation(s.x[i], ZERO) for i in s.infected))


def positive(known: Known, judge: Judge, step: Plan) -> Known:
    """Some states are positive: wherever a state is 0 it is least, so its rate is 0 too."""
    s = known.s
    for zeros in s.faces(known.facts):
        if zeros & set(step["states"]):
            signs = [Relation(s.x[i], ZERO if i in zeros else MORE) for i in s.states]
            judge.refute(known.facts.given(*signs, *(Relation(s.rates[i], ZERO) for i in zeros)))
    return known.learn(*(Relation(s.x[i], MORE) for i in step["states"]))


def star(known: Known, judge: Judge, step: Plan) -> Known:
    """Name an equilibrium in the attractor. There is one (Zhao 2017, chapter 1)."""
    s = known.s
    if not known.persistent or known.target is not None:
        raise Unproved("no endemic state is known to exist")
    steady = s.at([*known.relations, *(Relation(rate, ZERO) for rate in s.rates)], s.star)
    return replace(known.under(known.constants.given(*steady)), target=s.star)


def chart(known: Known, judge: Judge, step: Plan) -> Known:
    """Later steps name the constants in their own meaning, so no slack may take their place."""
    return known.under(charted(known.constants, [["solve", *pivot[1:]] for pivot in step["pivots"]]))
