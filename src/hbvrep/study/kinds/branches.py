"""Equilibria along one parameter."""

import xarray as xr

from hbvrep.analysis.branches import branches
from hbvrep.model.model import Model


def compute(model: Model, *, over: dict[str, list[float]]) -> xr.Dataset:
    [(parameter, values)] = over.items()
    return branches(model, parameter, values).assign_attrs(parameter=parameter)
