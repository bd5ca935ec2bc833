"""The check of a witness: it is a point of a case, in exact or in ball arithmetic."""

from fractions import Fraction
from typing import Any

from flint import arb_mat, ctx, fmpq

from hbvrep.proofs.checker.algebra import Unproved
from hbvrep.proofs.checker.balls import BITS, Point, enclose, signs_of
from hbvrep.proofs.checker.cases import Case, Question, endemic, failures
from hbvrep.proofs.checker.equilibria import rule_out
from hbvrep.proofs.checker.facts import LESS, MORE, ZERO, Facts
from hbvrep.proofs.checker.flow import grows
from hbvrep.proofs.checker.judge import Judge, Plan
from hbvrep.proofs.checker.matrices import hurwitz_matrices
from hbvrep.proofs.checker.setting import Setting


def _fits(matrix: Any, word: str) -> bool:
    coefficients = matrix.charpoly().coeffs()[::-1]
    signs = [
        signs_of(v) for v in (*coefficients, *(arb_mat(m).det() for m in hurwitz_matrices(coefficients)))
    ]
    return LESS in signs if word in ("unstable", "not stable") else set(signs) == {MORE}


def located(s: Setting, case: Case, plan: Plan) -> Point:
    """The point of `case` that `plan` gives. Raises `Unproved` if it is none."""
    slot = s.ring.names.index
    exact = {slot(name): fmpq(text) for name, text in plan["exact"].items()}
    near = {slot(name): float(value) for name, value in plan["near"].items()}
    with ctx.workprec(BITS):
        try:
            point = enclose(s.ring, [value for value, signs in case.relations if signs == ZERO], exact, near)
        except ZeroDivisionError:
            raise Unproved("the equations are singular at the witness") from None
        inequalities = all(
            signs_of(point(value)) <= signs for value, signs in case.relations if signs != ZERO
        )
        if not (inequalities and all(_fits(point.matrix(case.matrix), word) for word in case.spectrum)):
            raise Unproved("the witness does not show it")
    return point


def fixed(s: Setting, exact: dict[str, str]) -> Facts:
    """The parameters have the values of a witness."""
    facts = Facts(s.ring)
    for slot in s.parameters:
        if s.ring.names[slot] not in exact:
            raise Unproved("a parameter of the witness is not rational")
        facts = facts.replaced(slot, s.ring.one * Fraction(exact[s.ring.names[slot]]))
    return facts


def witnessed(s: Setting, judge: Judge, question: Question, plan: Plan) -> None:
    case = failures(s, question)[plan["case"]]
    located(s, case, plan)
    if case.lemma and not s.rational:
        raise Unproved("the equations are not rational")
    if case.lemma == "growth":
        grows(s, judge, fixed(s, plan["exact"]), plan)
    elif case.lemma:
        facts, said = fixed(s, plan["exact"]), len(judge.argument)
        for other in endemic(s, s.region) if case.lemma == "none" else endemic(s, [], "not unstable"):
            rule_out(s, judge, other, facts.given(*other.relations))
        del judge.argument[said:]
    judge.say(case.says)
