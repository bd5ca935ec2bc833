"""From a finding to the record that a reader gets, with the model's own values and a repair."""

import json
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from hbvrep.proofs import exhibits
from hbvrep.proofs.checker.algebra import Unproved
from hbvrep.proofs.checker.cases import Question, failures
from hbvrep.proofs.checker.witness import located
from hbvrep.proofs.inquiry import Finding, Inquiry, Progress
from hbvrep.proofs.repairs import premises, repair
from hbvrep.proofs.result import Theorem
from hbvrep.proofs.search.proofs import METHODS
from hbvrep.proofs.wording import steps

_SOLVER = "One or more of these signs rest on the word of the SMT solver z3, and have no certificate."


def fractions(values: dict[str, float]) -> dict[str, str]:
    return {name: str(Fraction(repr(float(value)))) for name, value in values.items()}


class Verdicts:
    """The records of the questions that are asked on the same terms."""

    def __init__(self, inquiry: Inquiry) -> None:
        s = inquiry.s
        values = fractions({name: v for name, v in s.model.parameters.items() if name not in s.terms.free})
        self.inquiry, self.own = (
            inquiry,
            Inquiry(s.model, replace(s.terms, values=values | dict(s.terms.values)), shown=False),
        )

    def _within_domain(self, question: Question) -> bool:
        s, values = self.inquiry.s, self.own.s.fixed
        point = {slot: s.ring.one * values[name] for slot, name in enumerate(s.ring.names) if name in values}
        with suppress(Unproved):
            failures(self.own.s, question)
            return not (
                s.ring.reach(*(r.value for r in s.domain)) & s.ring.calls.keys()
                or s.assume(s.at(s.domain, point)).empty
            )
        return False

    def _at_values(self, question: Question, found: Finding) -> bool | None:
        status = found.status
        inherited = status != "open" and found.plan["rule"] != "witness" and self._within_domain(question)
        if not inherited and self.inquiry.s.symbols != self.own.s.symbols:
            self.inquiry.progress("at the model's own values")
            status = self.own.settle(question).status
        return None if status == "open" else status == "proved"

    def _vacuous(self, question: Question) -> bool:
        """Whether the model's own values are shown not to meet the hypothesis."""
        with suppress(Unproved):
            for way in premises(self.own.s, question):
                self.own.planner.prover.refute(self.own.s.assume(way))
            return True
        return False

    def record(self, question: Question, statement: str, progress: Progress = lambda _: None) -> Theorem:
        inquiry, s = self.inquiry, self.inquiry.s
        inquiry.progress = progress
        found = inquiry.settle(question)
        at_values = self._at_values(question, found)
        vacuous = bool(at_values) and not question.some and self._vacuous(question)
        parts: dict[str, Any] = {"status": found.status, "at_values": at_values, "vacuous": vacuous}
        if found.judge is None:
            return Theorem(
                statement, method="neither a proof nor a witness was found", tried=found.tried, **parts
            )
        argument = exhibits.about_r0(s, question) + found.judge.argument
        if found.plan["rule"] == "witness":
            case = failures(s, question)[found.plan["case"]]
            point = located(s, case, found.plan)
            witness = exhibits.numbers(s, case, point)
            argument += exhibits.about_witness(s, question, case, point)
            arithmetic = "interval" if found.plan["near"] or s.ring.calls else "exact"
            method = (
                f"{'an example' if question.some else 'a counterexample'}, checked in {arithmetic} arithmetic"
            )
            condition, sharp = (None, False) if question.some else repair(inquiry, question, found.plan)
            parts |= {"basis": "witness", "witness": witness, "flags": exhibits.flags(s, witness)}
            parts |= {"condition": condition, "sharp": sharp}
        else:
            method, parts["basis"] = METHODS[found.plan["rule"]], "certificate"
            if any(text in exhibits.PROVISOS for text, _ in argument):
                method += ", for the parameters at which R0 is defined"
        if "solver" in found.judge.used:
            method, parts["basis"] = f"{method}, in part on the word of the SMT solver z3", "solver"
            argument.append((_SOLVER, []))
        certificate = json.loads(json.dumps(inquiry.certificate(question, found)))
        return Theorem(
            statement, method=method, argument=steps(s, argument), certificate=certificate, **parts
        )
