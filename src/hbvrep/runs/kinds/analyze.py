"""R0, its local sensitivity, the equilibria, and the Jacobian at the disease-free state."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from hbvrep.model.model import Model
from hbvrep.runs.kind import Standard
from hbvrep.runs.steady import Steady

if TYPE_CHECKING:
    import xarray as xr


class Analyze(Steady):
    """R0, its sensitivity `index` by `parameter`, and each `equilibrium` by `branch` (0 is disease-free)."""

    gives = (
        "R0",
        "index",
        "equilibrium",
        "stable",
        "growth",
        "endemic_states",
        "stable_endemic_states",
        "jacobian",
    )
    needs = ("infected",)
    standard = Standard(
        "analysis",
        "sensitivity",
        "Normalized sensitivity indices of R0: the percentage change in R0 for a 1% rise in each parameter.",
    )
    kind: Literal["analyze"]


def compute(model: Model) -> xr.Dataset:
    from hbvrep.analysis.branches import tabulate
    from hbvrep.analysis.linear import jacobian
    from hbvrep.analysis.summary import analyze

    found = analyze(model)
    free, *endemic = found.equilibria
    run = tabulate(model, found.equilibria).assign(
        R0=found.r0,
        index=("parameter", list(found.sensitivity.values())),
        endemic_states=float(len(endemic)),
        stable_endemic_states=float(sum(one.stable for one in endemic)),
        jacobian=(("state", "by"), jacobian(model, free.state)),
    )
    run = run.assign_coords(parameter=list(found.sensitivity), by=list(model.states))
    return run.assign_attrs(r0_formula=found.r0_formula or "", notes="\n".join(found.notes))
