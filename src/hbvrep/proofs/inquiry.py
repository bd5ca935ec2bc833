"""One setting, and the order in which proofs and witnesses are sought in it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from typing import Any

from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.proofs.checker import WITH_R0, admit, follow
from hbvrep.proofs.checker.algebra import Unproved
from hbvrep.proofs.checker.cases import Question, failures
from hbvrep.proofs.checker.judge import Judge, Plan
from hbvrep.proofs.checker.setting import Setting
from hbvrep.proofs.checker.system import Terms
from hbvrep.proofs.search.proofs import METHODS, Planner
from hbvrep.proofs.search.signs import STEPS, Met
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
    def __init__(self, model: Model, terms: Terms, progress: Progress = lambda _: None) -> None:
        self.s, self.progress = Setting(model, terms), progress
        self.planner = Planner(self.s)
        self.hunter = Hunter(self.planner)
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

    def prove(self, question: Question, reasons: dict[str, str], hunt: bool = True) -> Finding | None:
        """A proof by the first rule that gives one, or else a witness at which a rule broke down."""
        for rule in self.planner.rules(question):
            self.progress(f"trying {METHODS[rule]}")
            try:
                return self._verified(question, self.planner.plan(rule, question))
            except Unproved as reason:
                reasons[rule] = f"A proof by {METHODS[rule]}: {reason}."
                with suppress(Unproved):
                    if (
                        hunt
                        and isinstance(reason, Met)
                        and (found := self.hunt(question, (), [reason.point()]))
                    ):
                        return found
        return None

    def settle(self, question: Question, thorough: bool = True) -> Finding:
        prover, reasons = self.planner.prover, dict[str, str]()
        try:
            cases = failures(self.s, question)
        except Unproved as reason:
            return Finding(tried=[f"Nothing could be tried: {reason}."])
        try:
            prover.solver = True
            admit(self.s, prover, question)
        except Unproved as reason:
            reasons["none"] = f"No proof was tried: {reason}."
        prover.solver, prover.steps, provable = False, STEPS if thorough else STEPS // 3, not reasons
        if provable and question.kind in WITH_R0[1:]:
            with suppress(Unproved):
                return self._verified(question, {"rule": "unmet"})
        # A proof that an endemic state is stable is slow to fail, so there a witness is sought first.
        slow = question.kind == "endemic-local" or (
            question.at == "endemic" and any(c.spectrum for c in cases)
        )
        doubted = slow or question.some or not thorough or _NEEDS.get(question.kind) in self.failed
        found = self.hunt(question, THOROUGH[:1]) if doubted else None
        found = found or (self.prove(question, reasons) if provable else None)
        found = found or (self.hunt(question, THOROUGH) if thorough else None)
        if provable and thorough and not found:
            prover.solver = True
            found = self.prove(question, reasons)
        return found or Finding(tried=[*reasons.values(), SEARCHED])
