"""From a finding to the record that a reader gets, with the model's own values and a repair."""

import json
import shlex
from dataclasses import replace
from fractions import Fraction
from typing import Any

from hbvrep.proofs.checker import uses_r0
from hbvrep.proofs.checker.balls import Point, signs_of
from hbvrep.proofs.checker.cases import Question, failures
from hbvrep.proofs.checker.facts import Relation
from hbvrep.proofs.checker.judge import Formula
from hbvrep.proofs.checker.setting import Setting
from hbvrep.proofs.checker.witness import located
from hbvrep.proofs.inquiry import Finding, Inquiry, Progress
from hbvrep.proofs.repairs import repair
from hbvrep.proofs.result import Theorem
from hbvrep.proofs.search.proofs import METHODS
from hbvrep.proofs.wording import steps, without_positive_factors

Argument = list[tuple[str, tuple[Formula, ...]]]


def fractions(values: dict[str, float]) -> dict[str, str]:
    return {name: str(Fraction(repr(float(value)))) for name, value in values.items()}


def _about_r0(s: Setting, question: Question) -> Argument:
    if not uses_r0(s, question):
        return []
    value, _ = s.r0
    if s.terms.r0 is not None:
        return [("R0 is the formula that was given.", (("R0 = {}", value),))]
    point, exists = s.disease_free
    coordinates: list[Formula] = [
        ("{} = {}", s.zeroth[i], x) for i, x in point.items() if x and x != s.zeroth[i]
    ]
    found: Argument = [
        ("The disease-free state has these coordinates, and 0 for the rest.", tuple(coordinates)),
        *(
            [("The theorem is about the parameters for which that state exists.", tuple(exists))]
            if exists
            else []
        ),
    ]
    plain = s.assume(s.plain)
    needed = [r for r in s.r0[1] if r not in exists + s.standard and s.radius not in r.value.variables]
    if doubtful := tuple(
        without_positive_factors(s, r) for r in needed if not plain.given(r.negated()).empty
    ):
        found.append(("R0 is defined where the infected states die out without new infections.", doubtful))
    if s.radius not in value.variables:
        return [*found, ("R0 is the spectral radius of the next-generation matrix.", (("R0 = {}", value),))]
    below = tuple(r for r in s.sides["below"][0] if r not in s.r0[1] and r.value.variables)
    return [*found, ("The spectral radius R0 of the next-generation matrix is below 1 exactly if:", below)]


def _witness(s: Setting, question: Question, found: Finding) -> tuple[dict[str, dict[str, float]], Argument]:
    case = failures(s, question)[found.plan["case"]]
    point = located(s, case, found.plan)

    def number(value: Any) -> float:
        return float(point(value))

    values = s.model.constants | {name: float(value) for name, value in s.fixed.items()}
    values |= {
        s.ring.names[slot]: number(s.ring.variable(slot)) for slot in s.parameters if slot in point.values
    }
    shown = {
        name: values[name] for name in dict.fromkeys([*s.model.parameters, *s.terms.free]) if name in values
    }
    witness = {"parameters": shown, "state": {s.model.states[i]: number(x) for i, x in case.state.items()}}
    details: Argument = []
    if case.about and case.about.value.variables and not case.spectrum:
        value, signs = case.about
        details.append(("At the witness:", (Relation(s.assume(case.relations).apply(value), signs),)))
    if uses_r0(s, question) and s.ring.reach(s.r0[0]) - s.ring.calls.keys() <= point.values.keys():
        details.append(("At the witness:", ((f"R0 = {number(s.r0[0]):.7g}",),)))
    if case.spectrum:
        import numpy as np

        roots = np.linalg.eigvals([[number(entry) for entry in row] for row in case.matrix])
        root = max(roots, key=lambda root: root.real)
        pair = f" ± {abs(root.imag):.4g}i" if root.imag else ""
        details.append(
            (
                f"The rightmost eigenvalue is {root.real:.4g}{pair}, and the test of Routh and Hurwitz "
                "confirms its side.",
                (),
            )
        )
    if other := [
        f"{s.model.states[i]} = {number(x):.7g}"
        for i, x in s.other.items()
        if x.variables <= point.values.keys()
    ]:
        details.append(("The other endemic state is:", tuple((text,) for text in other)))
    return witness, details


def _flags(s: Setting, witness: dict[str, dict[str, float]]) -> str:
    changed = {k: v for k, v in witness["parameters"].items() if k in s.model.constants} | witness["state"]
    return shlex.join(
        word for name, value in changed.items() for word in ("--set", f"{name}={value!r}".removesuffix(".0"))
    )


class Verdicts:
    """The records of the questions that are asked on the same terms."""

    def __init__(self, inquiry: Inquiry) -> None:
        s = inquiry.s
        self.inquiry = inquiry
        self.values = fractions({k: v for k, v in s.model.parameters.items() if k not in s.terms.free})
        self.own = Inquiry(s.model, replace(s.terms, values=self.values | dict(s.terms.values)))

    def _at_values(self, question: Question, found: Finding, progress: Progress) -> bool | None:
        s, status = self.inquiry.s, found.status
        if s.symbols != self.own.s.symbols:
            named = {
                s.ring.names.index(name): s.ring.one * Fraction(v)
                for name, v in self.values.items()
                if name in s.symbols
            }
            within = status != "open" and all(
                signs_of(Point(s.ring, {})(fixed)) <= signs
                for value, signs in s.domain
                if not s.ring.reach(fixed := s.ring.at(value, named)) - s.ring.calls.keys()
            )
            if not within or found.plan["rule"] == "witness":
                progress("at the model's own values")
                status = self.own.settle(question).status
        return None if status == "open" else status == "proved"

    def record(self, question: Question, statement: str, progress: Progress = lambda _: None) -> Theorem:
        inquiry, s = self.inquiry, self.inquiry.s
        inquiry.progress = progress
        found = inquiry.settle(question)
        at_values = self._at_values(question, found, progress)
        if found.judge is None:
            return Theorem(
                statement,
                "open",
                "neither a proof nor a witness was found",
                at_values=at_values,
                tried=found.tried,
            )
        certificate = json.loads(json.dumps(inquiry.certificate(question, found)))
        status: Any = found.status
        solver = "solver" in found.judge.used
        argument = _about_r0(s, question) + found.judge.argument
        word = ", in part on the word of the SMT solver z3" if solver else ""
        if solver:
            argument.append(
                (
                    "One or more of these signs rest on the word of the SMT solver z3, and have no certificate.",
                    (),
                )
            )
        record = Theorem(
            statement,
            status,
            "",
            "solver" if solver else "certificate",
            at_values=at_values,
            certificate=certificate,
        )
        if found.plan["rule"] != "witness":
            return replace(record, method=METHODS[found.plan["rule"]] + word, argument=steps(s, argument))
        witness, details = _witness(s, question, found)
        arithmetic = "interval" if found.plan["near"] or s.ring.calls else "exact"
        method = f"{'an example' if question.some else 'a counterexample'}, checked in {arithmetic} arithmetic{word}"
        condition, sharp = (None, False) if question.some else repair(inquiry, question, found.plan)
        record = replace(
            record, method=method, witness=witness, flags=_flags(s, witness), condition=condition, sharp=sharp
        )
        return replace(record, basis="solver" if solver else "witness", argument=steps(s, argument + details))
