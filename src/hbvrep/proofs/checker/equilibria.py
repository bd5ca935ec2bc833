"""Rules about equilibria: their stability, and how many there are."""

from collections.abc import Iterable, Sequence

from hbvrep.proofs.checker.algebra import Ratio, Unproved
from hbvrep.proofs.checker.cases import BELOW, Case, Question, failures
from hbvrep.proofs.checker.facts import AT_LEAST, LESS, MORE, ZERO, Facts, Relation
from hbvrep.proofs.checker.flow import dissipative
from hbvrep.proofs.checker.judge import Judge, Plan, charted, solutions
from hbvrep.proofs.checker.matrices import (
    Matrix,
    blocks,
    determinant,
    mapped,
    off_diagonal,
    part,
    principal_minors,
    shifted,
    stability,
)
from hbvrep.proofs.checker.setting import Setting


def is_stable(s: Setting, judge: Judge, facts: Facts, matrix: Matrix) -> list[Ratio]:
    values = []
    for value in () if facts.empty else stability(matrix, facts, s.eigenvalue):
        judge.refute(facts.added(Relation(value, MORE).negated()))
        values.append(value)
    return values


def rule_out(s: Setting, judge: Judge, case: Case, facts: Facts) -> None:
    """No point of `facts`, which are those of `case`, has a matrix of the case's kind."""
    if facts.empty:
        return
    if case.spectrum and set(case.spectrum) <= {"unstable", "not stable"}:
        values = is_stable(s, judge, facts, case.matrix)
        text = (
            "Every condition of Routh and Hurwitz on the Jacobian then holds, so its eigenvalues have "
            "negative real parts."
        )
        judge.say(text, *(("{} > 0", value) for value in values if value.variables))
        return
    if case.spectrum:
        signs = MORE if "stable" in case.spectrum else AT_LEAST
        facts = facts.added(*(Relation(v, signs) for v in stability(case.matrix, facts, s.eigenvalue)))
    judge.refute(facts)
    if case.spectrum:
        judge.say("The conditions of Routh and Hurwitz on the Jacobian cannot then all hold.")


def no_failure(s: Setting, judge: Judge, question: Question, plan: Plan) -> None:
    for case, pivots in zip(failures(s, question), plan["charts"], strict=True):
        start = s.assume(case.relations)
        facts = charted(start, pivots)
        # A function such as abs(x) has no name of its own that could stand for a slack.
        shown = pivots and not any(slot in s.ring.calls for slot, _ in facts.trail)
        if shown:
            text = "The equations can be solved for some of their symbols, and the others left free."
            if any(step != "solve" for step, *_ in pivots):
                text += " A symbol that has a formula stands, on the right, for the room in an inequality."
            judge.say(text, *solutions(facts, len(start.trail)))
        rule_out(s, judge, case, facts)
        if case.about and not case.spectrum and (pivots or not start.empty or not any(plan["charts"])):
            value, signs = case.about
            value = facts.apply(value) if shown else value
            judge.say("No values within the conditions satisfy the following.", Relation(value, signs))


def unmet(s: Setting, judge: Judge, question: Question, plan: Plan) -> None:
    below = question.kind in BELOW
    for way in s.sides["below" if below else "above"]:
        judge.refute(s.assume(s.base + way))
    judge.say(f"No values within the conditions have R0 {'<' if below else '>'} 1, so nothing is claimed.")


def next_generation(s: Setting, judge: Judge, question: Question, plan: Plan) -> None:
    """Theorem 2 of van den Driessche and Watmough (2002). The signs of F and V are shown with R0 itself."""
    others = [i for i in s.states if i not in s.infected]
    if s.terms.r0 is not None:
        raise Unproved("that theorem is about the derived R0")
    facts = s.assume(s.base + s.sides["below"][0])
    blind = [Relation(entry, ZERO) for row in part(s.linearized, s.infected, others) for entry in row]
    judge.show(s.assume(s.base + s.disease_free[1]), *blind)
    values = is_stable(s, judge, facts, s.reduced(s.linearized, others))
    text = "Without infection the disease-free state is stable, by the conditions of Routh and Hurwitz."
    judge.say(text, *(("{} > 0", value) for value in values if value.variables))
    judge.say(
        "So it is stable if R0 < 1, and unstable if R0 > 1 (van den Driessche and Watmough 2002, Theorem 2)."
    )


def repels(s: Setting, judge: Judge, facts: Facts, core: Sequence[int]) -> None:
    """Near the disease-free state, a positive combination of the states in `core` grows exponentially."""
    block = mapped(facts.apply, part(s.linearized, core))
    if len(blocks(block)) != 1 or not set(core) <= set(s.infected) or len(set(core)) < len(core):
        raise Unproved("the infected states do not all lead to each other")
    judge.show(facts, *(Relation(entry, MORE) for entry in off_diagonal(block)))
    inflows = s.at([Relation(s.rates[i], AT_LEAST) for i in core], dict.fromkeys(core, s.ring.zero))
    judge.show(facts.given(*s.orthant, *(Relation(s.x[i], ZERO) for i in core), *s.defined), *inflows)
    judge.refute(facts.given(*(Relation(m, AT_LEAST) for m in principal_minors(shifted(block, s.ring.zero)))))


def with_disease_free(s: Setting, judge: Judge, way: list[Relation]) -> list[Relation]:
    """A hypothesis on R0, and that the disease-free state exists. A paper's own R0 does not presume that."""
    exists = s.disease_free[1]
    root = [r for r in exists if r.signs == ZERO or r.value in s.zeroth.values()]
    if s.terms.r0 is not None:
        judge.show(s.assume(s.base + way + root), *(r for r in exists if r not in root))
    return s.base + way + exists


def _is_only(s: Setting, judge: Judge, facts: Facts, point: Iterable[Ratio]) -> None:
    judge.show(facts, *(Relation(x - value, ZERO) for x, value in zip(s.x.values(), point, strict=True)))


def formula(s: Setting, judge: Judge, question: Question, plan: Plan) -> None:
    """A formula gives an endemic state, and no other is possible."""
    for way in s.sides["above"]:
        facts = s.assume(s.base + way)
        point = {i: judge.read(facts, text) for i, text in zip(s.states, plan["point"], strict=True)}
        if any(map(s.moves, point.values())):
            raise Unproved("the formula holds a state")
        infected = Relation(s.ring.sum(s.x[i] for i in s.infected), MORE)
        steady = [Relation(rate, ZERO) for rate in s.rates]
        judge.show(facts, *s.at([*s.orthant, infected, *s.defined, *steady, *s.level, *s.region], point))
        for zeros in s.endemic:
            _is_only(s, judge, facts.given(*s.steady(zeros), *s.region), point.values())
    coordinates = [("{} = {}", s.star[i], s.ring.read(text)) for i, text in enumerate(plan["point"])]
    text = (
        "At an equilibrium with infection, the equations leave only this state. If R0 > 1, it is "
        "non-negative and has infection."
    )
    judge.say(text, *coordinates)


def index(s: Setting, judge: Judge, question: Question, plan: Plan) -> None:
    """Nudge the flow towards an inner point. The indices of its equilibria then sum to 1, and each has index 1."""
    if s.region or plan["region"]:
        raise Unproved("the indices are not counted within a region")
    dissipative(s, judge, plan)
    judge.show(s.assume(s.base), *(Relation(value, MORE) for _, value in s.totals))
    for way, side in zip(s.sides["above"], plan["ways"], strict=True):
        facts = s.assume(with_disease_free(s, judge, way))
        if side["core"]:
            repels(s, judge, facts, side["core"])
        else:
            block, none = part(s.linearized, s.infected), dict.fromkeys(s.infected, s.ring.zero)
            judge.show(facts, *s.at([Relation(s.rates[i], ZERO) for i in s.infected], none))
            judge.show(facts, Relation(determinant(shifted(block, s.ring.zero)), LESS))
        for zeros, (pivots, invader) in zip(s.equilibria, side["faces"], strict=True):
            there = charted(facts.given(*s.steady(zeros)), pivots)
            if there.empty:
                continue
            if zeros in s.endemic:
                matrix = mapped(there.apply, s.reduced(s.jacobian, s.states))
                judge.refute(there.added(Relation(determinant(shifted(matrix, s.ring.zero)), MORE).negated()))
                is_stable(s, judge, there, part(s.jacobian, sorted(zeros)))
            elif invader in zeros:
                judge.show(there, Relation(s.jacobian[invader][invader], MORE))
            else:
                _is_only(s, judge, there, s.disease_free[0].values())
    judge.say(
        "If R0 > 1, every disease-free equilibrium repels, and so the indices of the endemic states "
        "sum to 1 (Poincaré and Hopf)."
    )
    judge.say(
        "At every endemic state, minus the Jacobian has a positive determinant. So each has index 1, "
        "and there is exactly one."
    )
