"""One call for everything that the equations imply at the model's values."""

import math
import warnings
from dataclasses import dataclass, field

import numpy as np

from hbvrep.analysis.equilibria import Equilibrium, equilibria
from hbvrep.analysis.free_state import free_state
from hbvrep.analysis.linear import vanish
from hbvrep.analysis.reproduction import formula, next_generation, r0, sensitivity
from hbvrep.analysis.system import System
from hbvrep.errors import AccuracyWarning
from hbvrep.model.expression import names, steps, to_text
from hbvrep.model.model import Model


@dataclass(frozen=True)
class Analysis:
    """`r0_formula` is in the syntax of a model file, and None where no short formula exists.

    `notes` are sentences on what a reader of the numbers should know.
    """

    r0: float
    r0_formula: str | None
    sensitivity: dict[str, float]
    equilibria: list[Equilibrium]
    notes: list[str] = field(default_factory=list)


def analyze(model: Model) -> Analysis:
    """R0, its normalized sensitivity indices, and the equilibria, with each control at its default."""
    value, expr = r0(model), formula(model)
    found = Analysis(value, None if expr is None else to_text(expr), sensitivity(model), equilibria(model))
    free = free_state(model)
    for doubt in free.doubts:
        warnings.warn(doubt, AccuracyWarning, stacklevel=2)
    found.notes.extend([*free.notes, *free.doubts, *_on_r0(model, found), *_on_equilibria(model, found)])
    return found


def _on_r0(model: Model, found: Analysis) -> list[str]:
    notes, (f, v) = [], next_generation(model)
    seeded = (
        model.constants
        | dict.fromkeys(model.states, 0.37)
        | {state: size for state, size in free_state(model).point.items() if state not in model.infected}
    )
    if not f.any() and not vanish(System.of(model).new_infections, seeded):
        notes.append(
            "The incidence has no linear part at the disease-free state, so R0 is 0. "
            "A large enough outbreak may persist all the same."
        )
    if abs(found.r0 - 1) > 1e-6 and (found.r0 > 1) != (np.linalg.eigvals(f - v).real.max() > 0):
        notes.append(
            "R0 is no threshold here: 'new_infections' or the other terms have the wrong signs for that."
        )
    if corners := [name for name, index in found.sensitivity.items() if math.isnan(index)]:
        notes.append(f"R0 has a corner or a jump in {', '.join(corners)}, which therefore have no index.")
    return notes


def _on_equilibria(model: Model, found: Analysis) -> list[str]:
    notes = []
    for one in found.equilibria:
        if one.family:
            fixed = ", ".join(f"{s} = {value:.7g}" for s, value in one.state.items() if s not in one.varying)
            notes.append(
                f"Endemic states form a {one.family}{fixed and f' with {fixed}'}, along which "
                f"{', '.join(one.varying)} vary. One point of it is listed."
            )
    if not set(names(*steps(*model.rates))).isdisjoint(model.states):
        notes.append(
            "The equations have steps. A solution may rest on a step, which is not listed as an equilibrium."
        )
    return notes
