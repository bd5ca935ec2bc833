"""The checker: all that has to be right for a verdict to be right. It searches for nothing.

A certificate names a question, a rule with its plan, and one refutation for each sign that the rule needs.
"""

from collections.abc import Callable, Mapping
from typing import Any

from hbvrep.model.model import Model
from hbvrep.proofs.checker.algebra import Unproved
from hbvrep.proofs.checker.attractor import attracts
from hbvrep.proofs.checker.cases import EXHAUSTED, WORDS, Question
from hbvrep.proofs.checker.equilibria import formula, index, next_generation, no_failure, unmet
from hbvrep.proofs.checker.flow import bounded, invariant
from hbvrep.proofs.checker.judge import Judge, Plan
from hbvrep.proofs.checker.setting import Setting
from hbvrep.proofs.checker.system import Terms
from hbvrep.proofs.checker.witness import witnessed

WITH_R0 = (
    "threshold",
    "no-endemic-below",
    "one-endemic-above",
    "disease-free-global",
    "endemic-local",
    "endemic-global",
)

# Each rule of proof, and the kinds of question that it can settle.
RULES: dict[str, tuple[Callable[[Setting, Judge, Question, Plan], None], tuple[str, ...]]] = {
    "boundary": (invariant, ("positivity", "invariant", "bound")),
    "totals": (bounded, ("bounded",)),
    "next-generation": (next_generation, ("threshold",)),
    "signs": (no_failure, EXHAUSTED),
    "unmet": (unmet, WITH_R0[1:]),
    "formula": (formula, ("one-endemic-above",)),
    "index": (index, ("one-endemic-above",)),
    "attractor": (attracts, WITH_R0[1:]),
}


def uses_r0(s: Setting, question: Question) -> bool:
    texts = [*s.terms.given, *s.terms.region, *(question.holds if question.kind == "statement" else ())]
    conditions = (s.expression(text, condition=True) for text in texts if text not in WORDS)
    return question.kind in WITH_R0 or any(map(s.speaks_of_r0, conditions))


def admit(s: Setting, judge: Judge, question: Question) -> None:
    """What every proof needs: rational equations, and the signs of F and V on which the derived R0 rests."""
    derived = s.terms.r0 is None and uses_r0(s, question)
    if (derived or question.kind != "statement" or question.at) and not s.rational:
        raise Unproved("the equations are not rational")
    if derived:
        try:
            judge.show(s.assume(s.plain + s.disease_free[1]), *s.standard)
        except Unproved:
            s.standard  # noqa: B018 (if there is no F at all, that is the better reason)
            raise Unproved("a new infection or a transfer between infected states may be negative") from None


def follow(s: Setting, judge: Judge, question: Question, plan: Plan) -> str:
    """`proved` or `disproved`, whichever `plan` establishes. Raises `Unproved` if it establishes nothing."""
    if plan["rule"] == "witness":
        witnessed(s, judge, question, plan)
    else:
        rule, kinds = RULES[plan["rule"]]
        if question.kind not in kinds:
            raise Unproved("the rule is for another question")
        admit(s, judge, question)
        rule(s, judge, question, plan)
    example = question.kind == "statement" and question.some
    return "proved" if (plan["rule"] == "witness") == example else "disproved"


def check(model: Model, certificate: Mapping[str, Any]) -> bool:
    """Whether `certificate` establishes its `status` for its `question`, on its `terms`, about `model`."""
    try:
        trees = iter(certificate["signs"])
        setting, question = Setting(model, Terms(**certificate["terms"])), Question(**certificate["question"])
        status = follow(setting, Judge(lambda _: next(trees, [])), question, certificate["plan"])
        return bool(status == certificate["status"]) and next(trees, None) is None
    except (Unproved, ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        return False
