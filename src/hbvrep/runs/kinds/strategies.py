"""Cost and disease burden for every subset of the controls."""

from __future__ import annotations

from itertools import combinations
from typing import TYPE_CHECKING, Literal

from hbvrep.model.model import Model
from hbvrep.runs.kind import Run
from hbvrep.runs.kinds.optimize import Optimize
from hbvrep.runs.kinds.optimize import compute as optimum

if TYPE_CHECKING:
    import xarray as xr

_KEPT = ["objective", "objective_sweep", "objective_collocation", "method_gap"]


class Strategies(Run):
    """The optimum for every subset of the controls, along the dimension `strategy`."""

    gives = (*Optimize.gives[1:], "burden")
    needs = Optimize.needs
    uses = Optimize.uses
    kind: Literal["strategies"]


def compute(model: Model) -> xr.Dataset:
    """`burden` is the integral over time of all infected states."""
    import xarray as xr

    subsets = [list(s) for size in range(len(model.controls) + 1) for s in combinations(model.controls, size)]
    rows = []
    for subset in subsets:
        run = optimum(model, controls=subset)
        rows.append(run[_KEPT].assign(burden=sum(run[state].integrate("t") for state in model.infected)))
    names = [" + ".join(subset) or "none" for subset in subsets]
    return xr.concat(rows, dim="strategy", combine_attrs="drop").assign_coords(strategy=names)
