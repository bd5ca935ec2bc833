"""What a reader is shown beside a proof: the disease-free state and R0, and a witness in numbers."""

import shlex

import numpy as np

from hbvrep.proofs.checker import uses_r0
from hbvrep.proofs.checker.balls import Point
from hbvrep.proofs.checker.cases import Case, Question
from hbvrep.proofs.checker.facts import Relation
from hbvrep.proofs.checker.judge import Argument, Formula
from hbvrep.proofs.checker.setting import Setting
from hbvrep.proofs.wording import without_positive_factors

Witness = dict[str, dict[str, float]]
PROVISOS = (
    "The theorem is about the parameters for which the disease-free state exists.",
    "R0 is defined where the infected states die out without new infections.",
)


def about_r0(s: Setting, question: Question) -> Argument:
    if not uses_r0(s, question):
        return []
    value, needed = s.r0
    if s.terms.r0 is not None:
        return [("R0 is the formula that was given.", [("R0 = {}", value)])]
    (point, exists), plain = s.disease_free, s.assume(s.plain)
    defined = [r for r in needed if r not in exists + s.standard and s.radius not in r.value.variables]
    doubtful = [without_positive_factors(s, r) for r in defined if not plain.given(r.negated()).empty]
    below = [r for r in s.sides["below"][0] if r not in needed and r.value.variables]
    tied = s.radius in value.variables
    found: dict[str, list[Formula]] = {
        "The disease-free state has these coordinates, and 0 for the rest.": [
            ("{} = {}", s.zeroth[i], x) for i, x in point.items() if x and x != s.zeroth[i]
        ],
        PROVISOS[0]: [*exists],
        PROVISOS[1]: [*doubtful],
        "R0 is the spectral radius of the next-generation matrix.": [] if tied else [("R0 = {}", value)],
        "The spectral radius R0 of the next-generation matrix is below 1 exactly if:": [*below]
        if tied
        else [],
    }
    return [(text, formulas) for text, formulas in found.items() if formulas]


def numbers(s: Setting, case: Case, point: Point) -> Witness:
    """Every parameter, free symbol and state."""
    values = s.model.constants | {name: float(value) for name, value in s.fixed.items()}
    values |= {s.ring.names[slot]: float(point.values[slot]) for slot in s.parameters if slot in point.values}
    return {
        "parameters": {name: values[name] for name in (*s.model.parameters, *s.terms.free) if name in values},
        "state": {s.model.states[i]: float(point(x)) for i, x in case.state.items()},
    }


def flags(s: Setting, witness: Witness) -> str:
    values = {name: v for name, v in witness["parameters"].items() if name in s.model.constants} | witness[
        "state"
    ]
    return " ".join("--set " + shlex.quote(f"{name}={v!r}".removesuffix(".0")) for name, v in values.items())


def about_witness(s: Setting, question: Question, case: Case, point: Point) -> Argument:
    there: list[Formula] = []
    if uses_r0(s, question) and s.ring.reach(s.r0[0]) - s.ring.calls.keys() <= point.values.keys():
        there.append((f"R0 = {float(point(s.r0[0])):.7g}",))
    elif case.about and case.about.value.variables and not case.spectrum:
        there.append(Relation(s.assume(case.relations).apply(case.about.value), case.about.signs))
    found: Argument = [("At the witness:", there)] if there else []
    if case.spectrum:
        roots = np.linalg.eigvals([[float(point(entry)) for entry in row] for row in case.matrix])
        root = max(roots, key=lambda root: root.real)
        value = f"{root.real:.4g}" + (f" ± {abs(root.imag):.4g}i" if root.imag else "")
        found.append(
            (f"The rightmost eigenvalue is {value}. The test of Routh and Hurwitz confirms its side.", [])
        )
    other = {s.model.states[i]: x for i, x in s.other.items() if x.variables <= point.values.keys()}
    if other:
        found.append(
            (
                "The other endemic state is:",
                [(f"{name} = {float(point(x)):.7g}",) for name, x in other.items()],
            )
        )
    return found
