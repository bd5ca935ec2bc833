"""Cost and disease burden for every subset of the controls."""

from itertools import combinations

import xarray as xr

from hbvrep.model.model import Model
from hbvrep.study.kinds.optimize import compute as optimum

_KEPT = ["objective", "objective_sweep", "objective_collocation", "method_gap"]


def compute(model: Model) -> xr.Dataset:
    """`burden` is the integral over time of all infected states."""
    subsets = [list(s) for size in range(len(model.controls) + 1) for s in combinations(model.controls, size)]
    rows = []
    for subset in subsets:
        run = optimum(model, controls=subset)
        rows.append(run[_KEPT].assign(burden=sum(run[state].integrate("t") for state in model.infected)))
    names = [" + ".join(subset) or "none" for subset in subsets]
    return xr.concat(rows, dim="strategy", combine_attrs="drop").assign_coords(strategy=names)
