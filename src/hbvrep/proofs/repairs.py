"""Where a statement fails: a further condition under which it is proved."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice, product

from hbvrep.proofs.checker import WITH_R0
from hbvrep.proofs.checker.algebra import Poly, Ratio, Unproved, factorize, powers
from hbvrep.proofs.checker.balls import signs_of
from hbvrep.proofs.checker.cases import BELOW, Case, Question, endemic, failures
from hbvrep.proofs.checker.facts import AT_LEAST, AT_MOST, LESS, MORE, NONZERO, ZERO, Facts, Relation
from hbvrep.proofs.checker.judge import Plan
from hbvrep.proofs.checker.setting import Setting
from hbvrep.proofs.checker.solver import ask, atom, conjunction, script
from hbvrep.proofs.checker.witness import located
from hbvrep.proofs.inquiry import Inquiry
from hbvrep.proofs.search.charts import solve_all
from hbvrep.proofs.search.totals import by_states, flows
from hbvrep.proofs.wording import formula_text

_CANDIDATES = 4  # conditions under which a proof is tried
_TERMS = 24  # in a condition


def _projected(s: Setting, facts: Facts) -> Facts:
    """`facts` without the states in which they are linear (Fourier and Motzkin), and so with what they imply."""
    for i in s.states:
        bounds = [Relation(s.x[i], facts.signs[i])] if i in facts.signs else []
        bounds += [
            Relation(Ratio(c.poly), c.signs) for c in facts.constraints if c.signs not in (ZERO, NONZERO)
        ]
        lines = [[p * (1 if 1 in signs else -1) for p in powers(value.num, i)] for value, signs in bounds]
        lower, upper = (
            [line for line in lines if len(line) == 2 and facts.evident(line[1]) == side]
            for side in (MORE, LESS)
        )
        pairs = islice(product(lower, upper), 6)
        facts = facts.added(*(Relation(Ratio(a * d - b * c), AT_LEAST) for (b, a), (d, c) in pairs))
    return facts


def _polynomials(s: Setting, case: Case) -> Iterator[Poly]:
    """Polynomials in the parameters whose signs may matter: from the failure, and from the equations."""
    facts = _projected(s, solve_all(s.assume(case.relations), (), s.parameters))
    yield from (c.poly for c in facts.constraints if not s.moves(Ratio(c.poly)))
    coefficients = [c.num for flow in flows(s) for c in flow.values()]
    yield from coefficients
    for poly in coefficients:
        gains, losses = (
            [poly.context().from_dict({m: c}) for m, c in poly.terms() if c * side > 0] for side in (1, -1)
        )
        yield from (gain + loss for gain, loss in product(gains, losses))
    yield from (p for c in facts.constraints if len(c.poly) < 500 for p in by_states(s, c.poly).values())


def premises(s: Setting, question: Question) -> list[list[Relation]]:
    """The ways in which the hypothesis of a statement can be met."""
    if question.kind == "statement":
        return [case.relations for case in failures(s, replace(question, holds=["0 > 1"]))]
    ways = s.sides["below" if question.kind in BELOW else "above"] if question.kind in WITH_R0[1:] else [[]]
    if question.kind == "endemic-local":
        return [case.relations for way in ways for case in endemic(s, s.base + s.region + way)]
    return [s.base + way for way in ways]


def _candidates(inquiry: Inquiry, question: Question, plan: Plan) -> Iterator[Relation]:
    """Conditions that rule the witness out, leave the hypothesis possible, and are not the conclusion itself."""
    s, case = inquiry.s, failures(inquiry.s, question)[plan["case"]]
    witness = located(s, case, plan)
    ways = premises(s, question)[:2]
    conclusion = case.about.value.num if case.about and question.kind == "statement" else None
    polys = (poly for poly in _polynomials(s, case) if len(poly) < 20 * _TERMS)
    for factor in dict.fromkeys(
        Ratio(f) for poly in polys for f, _ in factorize(poly)[1] if 1 < len(f) <= _TERMS
    ):
        if not factor.variables <= set(s.parameters) or (
            conclusion and conclusion.gcd(factor.num) == factor.num
        ):
            continue
        sign = signs_of(witness(factor))
        value = factor if sign == MORE else -factor
        if any(inquiry.planner.prover.is_met(s.assume([*way, Relation(value, LESS)])) for way in ways):
            yield from [Relation(value, AT_MOST)] if 0 not in sign else []
            yield from [Relation(value, LESS)] if 0 in sign or question.kind == "statement" else []


def _necessary(s: Setting, question: Question, condition: Relation) -> bool:
    """Whether the statement fails wherever `condition` does, on the word of z3."""
    if question.kind in (*WITH_R0, "bounded") or s.ring.calls:
        return False
    outer = {
        slot for slot in s.parameters if s.ring.names[slot] not in s.terms.free
    } | condition.value.variables
    positive = " ".join(atom(f"x{slot}", signs) for slot, signs in s.assume(s.base).signs.items())
    _, claim = conjunction(s.assume([*s.base, condition.negated()]))
    for case in failures(s, question):
        facts = s.assume(case.relations)
        used, fails = conjunction(facts)
        if (
            claim
            and fails
            and not (facts.empty or case.spectrum or outer & {slot for slot, _ in facts.trail})
        ):
            inner = "".join(f"(x{slot} Real)" for slot in used if slot not in outer) or "(y Real)"
            text = script(
                range(len(s.ring.names)), f"(and {claim} {positive} (forall ({inner}) (not {fails})))"
            )
            if ask(text, "nlqsat")[0] == "unsat":
                return True
    return False


def repair(inquiry: Inquiry, question: Question, plan: Plan) -> tuple[str | None, bool]:
    """A condition, if one is found, and whether it is necessary too."""
    s = inquiry.s
    with suppress(Unproved):
        for condition in islice(_candidates(inquiry, question, plan), _CANDIDATES):
            if written := formula_text(s, condition):
                inquiry.progress(f"trying the condition {written}")
                narrower = Inquiry(
                    s.model, replace(s.terms, given=[*s.terms.given, written]), thorough=False, shown=False
                )
                if narrower.settle(question).status == "proved":
                    return written, _necessary(s, question, condition)
    return None, False
