"""An optimum, with both methods' objectives and their gap."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Literal

from hbvrep.model.model import Model
from hbvrep.model.validation import Symbols
from hbvrep.papers.premises import Premises
from hbvrep.papers.scope import Scope
from hbvrep.runs.kind import Run, Settings

if TYPE_CHECKING:
    import xarray as xr

    from hbvrep.solvers.course import Course

CHECKED = ("objective", "objective_sweep", "objective_collocation", "method_gap")


class Optimize(Run):
    """The optimal controls, by the sweep and by collocation.

    `constrained` is the value of each `constraint`. A bang-bang optimum has a `switch_time` for each `control`
    and `switch`, counted from 1.
    """

    gives = ("t", *CHECKED, "converged", "constrained", "constraint", "switch_time", "control", "switch")
    needs = ("controls",)
    uses = ("time", "control")
    kind: Literal["optimize"]
    controls: Symbols | None = None
    """The controls to optimize, all by default. The others keep their defaults."""

    def resolve(self, scope: Scope, model: Model, premises: Premises) -> Settings:
        require_cost(scope, model)
        return {}


def require_cost(scope: Scope, model: Model) -> None:
    if model.objective is None and model.terminal_cost is None:
        raise scope.error("this run needs 'objective' or 'terminal_cost' in its model")
    with scope.here():
        model.require_no_events("optimal control")


def compute(model: Model, *, controls: list[str] | None) -> xr.Dataset:
    from hbvrep.solvers.control.optimize import TOLERANCE, cross_checked

    found = cross_checked(model, controls, TOLERANCE).required()
    return found.noted(found.best.dataset())


def course(model: Model, *, controls: list[str] | None, tighter: int = 0) -> Course:
    """Each level is a hundred times tighter. A looser one goes without the second method."""
    from hbvrep.solvers.control.optimize import TOLERANCE, cross_checked

    checked = cross_checked(model, controls, TOLERANCE / 100**tighter, every=tighter >= 0)
    found = checked.best.course()
    return replace(found, run=checked.noted(found.run))
