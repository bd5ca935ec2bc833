"""One call for everything that the equations imply at the model's values."""

from dataclasses import dataclass

from hbvrep.analysis.equilibria import Equilibrium, equilibria
from hbvrep.analysis.reproduction import formula, r0, sensitivity
from hbvrep.model.expression import to_text
from hbvrep.model.model import Model


@dataclass(frozen=True)
class Analysis:
    """`r0_formula` is in the syntax of a model file, and None where no short formula exists."""

    r0: float
    r0_formula: str | None
    sensitivity: dict[str, float]
    equilibria: list[Equilibrium]


def analyze(model: Model) -> Analysis:
    """R0, its normalized sensitivity indices, and the equilibria, with each control at its default."""
    expr = formula(model)
    return Analysis(r0(model), None if expr is None else to_text(expr), sensitivity(model), equilibria(model))
