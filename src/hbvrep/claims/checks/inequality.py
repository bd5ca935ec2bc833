"""An inequality at every stored point of a run."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from pydantic import Field

from hbvrep.claims.check import Check, Data, Relation, Resolver
from hbvrep.claims.part import Part, digits_to_tell_apart, shown
from hbvrep.model.expression import to_text
from hbvrep.model.relation import parse_relation
from hbvrep.papers.types import Id, Text

if TYPE_CHECKING:
    from hbvrep.claims.trial import Spec, Trial

# Where equality is allowed, so is a shortfall of this share of the values' size: the solvers' own error.
SOLVER_ERROR = 1e-9


class InequalityCheck(Check):
    """An inequality at every stored point of a run."""

    kind: Literal["inequality"]
    run: Id
    """The run."""
    holds: Relation
    """The inequality, in the names that a measure's `of` may use."""
    where: dict[str, Text] = Field(default_factory=dict)
    """Restricts the run, as in a measure."""

    def resolve(self, spec: Data, resolver: Resolver) -> Data:
        spec = resolver.selection(spec, resolver.scope)
        return spec | {
            "holds": resolver.scope("holds").relation(spec["holds"], resolver.names_in(spec["run"]))
        }


def check(spec: Spec, trial: Trial) -> list[Part]:
    import numpy as np

    from hbvrep.claims.trial import compare

    left, sign, right = parse_relation(spec["holds"])
    sides = trial.arrays(spec, left, right)
    a, b = (side.to_numpy() for side in sides)
    _, margins = compare(a, sign, b, left)
    size = float(max(np.abs(a).max(), np.abs(b).max())) or 1.0
    worst = np.unravel_index(np.argmin(margins), np.shape(margins))
    margin = float(margins[worst]) / size + (SOLVER_ERROR if "=" in sign else 0)
    labels = {dim: sides[0][dim].to_numpy()[i] for dim, i in zip(sides[0].dims, worst, strict=True)}
    place = ", ".join(f"{dim} = {v if isinstance(v, str) else shown(v)}" for dim, v in labels.items())
    digits = digits_to_tell_apart(float(a[worst]), float(b[worst]))
    found = f"{to_text(left)} = {shown(a[worst], digits)}"
    if to_text(right) != shown(b[worst]):
        found += f" against {shown(b[worst], digits)}"
    found = f"{'closest: ' if margin > 0 else ''}{found}{f' at {place}' if place else ''}"
    return [
        Part(
            spec["label"],
            margin > 0,
            "numeric" if margin > 0 else "counterexample",
            spec["holds"],
            found,
            margin,
        )
    ]
