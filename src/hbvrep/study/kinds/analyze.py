"""R0, its local sensitivity, the equilibria, and the Jacobian at the disease-free state."""

import xarray as xr

from hbvrep.analysis.branches import tabulate
from hbvrep.analysis.linear import jacobian
from hbvrep.analysis.summary import analyze
from hbvrep.model.model import Model


def compute(model: Model) -> xr.Dataset:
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
    return run.assign_attrs(r0_formula=found.r0_formula or "")
