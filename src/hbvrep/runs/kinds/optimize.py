"""An optimum, with both methods' objectives and their gap."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from hbvrep.errors import ComputationError
from hbvrep.model.model import Model
from hbvrep.model.validation import Symbols
from hbvrep.runs.kind import Run

if TYPE_CHECKING:
    import xarray as xr


class Optimize(Run):
    """The optimal controls, by the sweep and by collocation."""

    gives = ("t", "objective", "objective_sweep", "objective_collocation", "method_gap")
    needs = ("controls", "objective")
    uses = ("time", "control")
    kind: Literal["optimize"]
    controls: Symbols | None = None
    """The controls to optimize, all by default. The others keep their defaults."""


def compute(model: Model, *, controls: list[str] | None, cross_check: bool = True) -> xr.Dataset:
    """The sweep's optimum, unless collocation finds a clearly better one or alone converges.

    Without `cross_check`, which claims drop while they scan a range, a converged sweep is enough.
    """
    from hbvrep.solvers.control.optimize import optimize

    sweep = optimize(model, method="sweep", controls=controls)
    if sweep.converged and not cross_check:
        return sweep
    direct = optimize(model, method="collocation", controls=controls)
    if not (sweep.converged or direct.converged):
        raise ComputationError(
            f"neither method converged. Sweep: {sweep.outcome} Collocation: {direct.outcome}"
        )
    first, second = float(sweep.objective), float(direct.objective)
    gap = abs(first - second) / (max(abs(first), abs(second)) or 1.0)
    best = direct if direct.converged and (not sweep.converged or (second < first and gap > 1e-4)) else sweep
    return best.assign(objective_sweep=first, objective_collocation=second, method_gap=gap).assign_attrs(
        sweep=sweep.outcome, collocation=direct.outcome
    )
