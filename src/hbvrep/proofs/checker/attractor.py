"""Global stability: all solutions approach a compact invariant set, which steps narrow down to one point."""

from collections.abc import Callable
from dataclasses import replace

from hbvrep.proofs.checker.algebra import Unproved
from hbvrep.proofs.checker.cases import BELOW, Question
from hbvrep.proofs.checker.equilibria import repels, with_disease_free
from hbvrep.proofs.checker.facts import LESS, MORE, ZERO, Relation
from hbvrep.proofs.checker.flow import dissipative
from hbvrep.proofs.checker.judge import Judge, Plan
from hbvrep.proofs.checker.known import Known, chart, comparison, maximum, positive, star
from hbvrep.proofs.checker.lyapunov import dulac, lyapunov
from hbvrep.proofs.checker.setting import Setting


def extinct(known: Known, core: list[int]) -> Known:
    """The invariant sets in which the states of `core` are 0."""
    s = known.s
    return replace(known, target=s.disease_free[0]).learn(*(Relation(s.x[i], ZERO) for i in core))


def persist(known: Known, judge: Judge, step: Plan) -> Known:
    """The disease-free state is the only invariant set without the infection, and it repels.

    So the infection persists uniformly, and has an attractor of its own (Smith and Thieme 2011, chapters 5, 8).
    """
    s, core = known.s, step["core"]
    if known.target is not None or known.persistent:
        raise Unproved("persistence comes first")
    repels(s, judge, known.constants, core)
    said = len(judge.argument)
    narrow(extinct(known, core), judge, step["steps"])
    del judge.argument[said:]
    total = Relation(s.ring.sum(s.x[i] for i in core), MORE)
    text = (
        "Without infection, solutions tend to the disease-free state, which repels if R0 > 1. So the "
        "infection persists uniformly (Smith and Thieme 2011), and its solutions approach a compact "
        "invariant set that holds an endemic state."
    )
    judge.say(text, total)
    return replace(known.learn(total), persistent=True)


STEPS: dict[str, Callable[[Known, Judge, Plan], Known]] = {
    step.__name__: step for step in (maximum, comparison, persist, positive, star, chart, lyapunov, dulac)
}


def branches(known: Known, text: str) -> list[Known]:
    """The same knowledge, under each sign of a polynomial in the constants."""
    value = known.s.ring.read(text)
    if known.s.moves(value) or not value.den.is_one():
        raise Unproved("cases are told apart by a state")
    return [known.under(known.constants.given(Relation(value, signs))) for signs in (LESS, ZERO, MORE)]


def narrow(known: Known, judge: Judge, steps: list[Plan]) -> None:
    for step in steps:
        if step["by"] == "cases":
            for signs, branch, rest in zip(
                (LESS, ZERO, MORE), branches(known, step["of"]), step["steps"], strict=True
            ):
                if not branch.constants.empty:
                    judge.say("Take the case:", Relation(known.s.ring.read(step["of"]), signs))
                    narrow(branch, judge, rest)
            return
        known = STEPS[step["by"]](known, judge, step)
    if known.target is None:
        judge.refute(known.constants)
    else:
        judge.show(known.facts, *(Relation(known.s.x[i] - value, ZERO) for i, value in known.target.items()))


def start(s: Setting, judge: Judge, below: bool, way: list[Relation], inside: list[Relation]) -> Known:
    constants = s.assume(with_disease_free(s, judge, way) + [r for r in inside if not s.moves(r.value)])
    relations = tuple(r for r in inside if s.moves(r.value))
    return Known(
        s, constants, relations, constants.given(*relations), s.disease_free[0] if below else None, below
    )


def attracts(s: Setting, judge: Judge, question: Question, plan: Plan) -> None:
    """The attractor is one point. So that point is stable too, and there is no other equilibrium of its kind."""
    side = "below" if question.kind in BELOW else "above"
    if (s.region and question.kind == "one-endemic-above") or (
        plan["region"] and question.kind == "endemic-local"
    ):
        raise Unproved("the attractor does not tell that within a region")
    inside = dissipative(s, judge, plan)
    if question.kind == "one-endemic-above":
        judge.show(s.assume(s.base), *(Relation(value, MORE) for _, value in s.totals))
    if side == "below":
        judge.say("So every solution approaches a compact invariant set.")
    for way, steps in zip(s.sides[side], plan["ways"], strict=True):
        narrow(start(s, judge, side == "below", way, inside), judge, steps)
    which = "the disease-free state" if side == "below" else "one endemic state"
    judge.say(f"So the set is {which}, which is therefore stable and attracts all those solutions.")
