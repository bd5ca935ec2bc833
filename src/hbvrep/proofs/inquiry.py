"""One setting, and the order in which proofs and witnesses are sought in it."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from typing import Any

from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.proofs.checker import WITH_R0, admit, follow
from hbvrep.proofs.checker.algebra import Unproved
from hbvrep.proofs.checker.cases import EXHAUSTED, Question, failures
from hbvrep.proofs.checker.judge import Judge, Plan
from hbvrep.proofs.checker.setting import Setting
from hbvrep.proofs.checker.system import Terms
from hbvrep.proofs.search.proofs import METHODS, Planner
from hbvrep.proofs.search.signs import Met, Unsettled
from hbvrep.proofs.search.witnesses import SEARCHED, THOROUGH, Hunter, Rounds

Progress = Callable[[str], None]

# If the second fails, the first is likely to.
_NEEDS = {"disease-free-global": "no-endemic-below", "endemic-global": "endemic-local"}


@dataclass
class Finding:
    """`judge` has verified `plan`, unless the status is `open`."""

    status: str = "open"
    plan: Plan = field(default_factory=dict)
    judge: Judge | None = None
    tried: list[str] = field(default_factory=list)


class Inquiry:
    def __init__(self, model: Model, terms: Terms, *, thorough: bool = True, shown: bool = True) -> None:
        """Without `thorough`, the aim is a quick proof, and the budgets are smaller.

        Unless its witnesses are `shown`, the first that the checker accepts will do.
        """
        self.s = Setting(model, terms)
        self.progress: Progress = lambda _: None
        self.planner = Planner(self.s, thorough)
        self.hunter = Hunter(self.planner, polished=shown)
        self.failed: set[str] = set()

    def certificate(self, question: Question, found: Finding) -> dict[str, Any]:
        signs = found.judge.trees if found.judge else []
        parts = {
            "terms": asdict(self.s.terms),
            "question": asdict(question),
            "plan": found.plan,
            "signs": signs,
        }
        return {"status": found.status, **parts}

    def _verified(self, question: Question, plan: Plan) -> Finding:
        judge = Judge(self.planner.prover.find)
        return Finding(follow(self.s, judge, question, plan), plan, judge)

    def hunt(self, question: Question, rounds: Rounds, seeds: list[Array] | None = None) -> Finding | None:
        self.progress("searching for a witness")
        with suppress(Unproved):
            if plan := self.hunter.witness(question, rounds, seeds or ()):
                self.failed.add(question.kind)
                return self._verified(question, plan)
        return None

    def prove(self, question: Question, rules: Iterable[str], reasons: dict[str, Unproved]) -> Finding | None:
        """A proof by the first of `rules` that gives one. `reasons` gets why each other one failed."""
        for rule in rules:
            self.progress(f"trying {METHODS[rule]}")
            try:
                found = self._verified(question, self.planner.plan(rule, question))
            except Unproved as reason:
                reasons[rule] = reason
            else:
                self.hunter.spare(failures(self.s, question) if question.kind in EXHAUSTED else ())
                return found
        return None

    def _hunt_where_proofs_broke(self, question: Question, reasons: dict[str, Unproved]) -> Finding | None:
        with suppress(Unproved):
            if seeds := [reason.point() for reason in reasons.values() if isinstance(reason, Met)]:
                return self.hunt(question, (), seeds)
        return None

    def settle(self, question: Question) -> Finding:
        prover, thorough = self.planner.prover, self.planner.thorough
        try:
            cases = failures(self.s, question)
        except Unproved as reason:
            return Finding(tried=[f"Nothing could be tried: {reason}."])
        tried, rules, reasons = [], list[str](), dict[str, Unproved]()
        try:
            prover.solver = True
            admit(self.s, prover, question)
            rules = self.planner.rules(question)
        except Unproved as reason:
            tried.append(f"No proof was tried: {reason}.")
        prover.solver = False
        found = self.prove(question, ["unmet"] if rules and question.kind in WITH_R0[1:] else [], {})
        # A proof that an endemic state is stable is slow to fail, so there a witness is sought first.
        slow = any(case.spectrum for case in cases) and (
            question.at == "endemic" or question.kind == "endemic-local"
        )
        if not thorough:
            # A witness only saves the time of a proof that fails, and two endemic states are slow to find.
            first = self.planner.can_start(rules) and question.kind != "one-endemic-above"
        else:
            first = slow or question.some or _NEEDS.get(question.kind) in self.failed
        if first:
            found = found or self.hunt(question, THOROUGH[:1])
        found = found or self.prove(question, rules, reasons)
        if thorough:
            found = found or self._hunt_where_proofs_broke(question, reasons) or self.hunt(question, THOROUGH)
            prover.solver = True
            unsettled = [rule for rule, reason in reasons.items() if isinstance(reason, Unsettled)]
            found = found or self.prove(question, unsettled, reasons)
            found = found or self._hunt_where_proofs_broke(
                question, {rule: reasons[rule] for rule in unsettled}
            )
        tried += [f"A proof by {METHODS[rule]}: {reason}." for rule, reason in reasons.items()]
        return found or Finding(tried=[*tried, SEARCHED])
