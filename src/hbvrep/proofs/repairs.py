"""Where a statement fails: a further condition under which it is proved."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice, product

from hbvrep.proofs.checker import WITH_R0
from hbvrep.proofs.checker.algebra import Poly, Ratio, Unproved, powers
from hbvrep.proofs.checker.balls import signs_of
from hbvrep.proofs.checker.cases import BELOW, Case, Question, failures
from hbvrep.proofs.checker.facts import AT_LEAST, LESS, MORE, NONZERO, ZERO, Facts, Relation
from hbvrep.proofs.checker.judge import Plan
from hbvrep.proofs.checker.setting import Setting
from hbvrep.proofs.checker.solver import ask, conjunction, script
from hbvrep.proofs.checker.witness import located
from hbvrep.proofs.inquiry import Inquiry
from hbvrep.proofs.search.charts import solve_all
from hbvrep.proofs.search.totals import by_states, flows
from hbvrep.proofs.search.witnesses import QUICK
from hbvrep.proofs.wording import formula_text

_CANDIDATES = 6  # conditions under which a proof is tried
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
    """Polynomials in the parameters whose signs may matter: from the failure first, and then from the equations."""
    facts = _projected(s, solve_all(s.assume(case.relations), (), s.parameters))
    yield from (c.poly for c in facts.constraints if not s.moves(Ratio(c.poly)))
    coefficients = [c.num for flow in flows(s) for c in flow.values()]
    yield from coefficients
    yield from (p for c in facts.constraints if len(c.poly) < 500 for p in by_states(s, c.poly).values())
    for poly in coefficients:
        gains, losses = (
            [poly.context().from_dict({m: c}) for m, c in poly.terms() if c * side > 0] for side in (1, -1)
        )
        yield from (gain + loss for gain, loss in product(gains, losses))


def _candidates(inquiry: Inquiry, question: Question, plan: Plan) -> Iterator[Relation]:
    """Conditions that rule the witness out, and leave the hypothesis possible."""
    s, case = inquiry.s, failures(inquiry.s, question)[plan["case"]]
    witness = located(s, case, plan)
    ways = s.sides["below" if question.kind in BELOW else "above"] if question.kind in WITH_R0 else [[]]
    factors = (
        Ratio(f)
        for poly in _polynomials(s, case)
        if len(poly) < 500
        for f, _ in poly.factor()[1]
        if len(f) <= _TERMS
    )
    for factor in dict.fromkeys(factors):
        if (
            factor.variables <= set(s.parameters)
            and len(factor.num) > 1
            and len(sign := signs_of(witness(factor))) == 1
        ):
            value = factor if sign == LESS else -factor
            strict = Relation(value, MORE)
            if any(inquiry.hunter.point(Case("", [*s.base, *way, strict], s.x), QUICK) for way in ways):
                yield strict if sign == ZERO else Relation(value, AT_LEAST)


def _necessary(s: Setting, question: Question, condition: Relation) -> bool:
    """Whether the statement fails wherever `condition` does, on the word of z3."""
    used, claim = conjunction(s.assume([*s.base, condition.negated()]))
    for case in (
        failures(s, question) if question.kind not in (*WITH_R0, "bounded") and not s.ring.calls else ()
    ):
        facts = s.assume(case.relations)
        more, fails = conjunction(facts)
        if (
            claim
            and fails
            and not (facts.empty or case.spectrum or any(slot in s.parameters for slot, _ in facts.trail))
        ):
            slots = [
                slot
                for slot in s.parameters
                if slot in (*used, *more) and s.ring.names[slot] not in s.terms.free
            ]
            inner = "".join(f"(x{slot} Real)" for slot in {*more} - {*slots}) or "(y Real)"
            positive = " ".join(
                f"(> x{slot} 0)" for slot in slots if s.ring.names[slot] in s.model.parameters
            )
            if (
                ask(script(slots, f"(and {claim} {positive} (forall ({inner}) (not {fails})))"), "nlqsat")[0]
                == "unsat"
            ):
                return True
    return False


def repair(inquiry: Inquiry, question: Question, plan: Plan) -> tuple[str | None, bool]:
    """A condition, if one is found, and whether it is necessary too."""
    s = inquiry.s
    with suppress(Unproved):
        for condition in islice(_candidates(inquiry, question, plan), _CANDIDATES):
            strict = [Relation(condition.value, MORE)] if question.kind == "statement" else []
            for one in dict.fromkeys([condition, *strict]):
                if not (written := formula_text(s, Relation(-one.value, frozenset(-k for k in one.signs)))):
                    break
                inquiry.progress(f"trying the condition {written}")
                found = Inquiry(s.model, replace(s.terms, given=[*s.terms.given, written])).settle(
                    question, thorough=False
                )
                if found.status == "proved":
                    return written, _necessary(s, question, one)
    return None, False
