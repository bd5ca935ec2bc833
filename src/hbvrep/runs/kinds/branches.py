"""Equilibria along one parameter."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from hbvrep.model.model import Model
from hbvrep.model.validation import Symbol
from hbvrep.papers.types import Axis
from hbvrep.runs.steady import Steady

if TYPE_CHECKING:
    import xarray as xr


class Branches(Steady):
    """Equilibria and their stability along one parameter, whose values are the dimension `value`.

    `fold`, `hopf` and `branch_point` are the parameter's values at those points, by `order` from 1. Each has its
    `_state` and `_R0`, as in `fold_R0`. `folds`, `hopf_points` and `branch_points` count them.
    """

    gives = (
        *("R0", "value", "equilibrium", "stable", "growth", "order", "folds", "hopf_points", "branch_points"),
        *(f"{point}{part}" for point in ("fold", "hopf", "branch_point") for part in ("", "_state", "_R0")),
    )
    kind: Literal["branches"]
    over: Annotated[dict[Symbol, Axis], Field(min_length=1, max_length=1)]
    """The parameter, with a list of values, or `range` and `points`."""


def compute(model: Model, *, over: dict[str, list[float]]) -> xr.Dataset:
    from hbvrep.analysis import bifurcations
    from hbvrep.analysis.branches import table_along, table_of

    [(parameter, values)] = over.items()
    found = bifurcations.Branches(parameter, [], [], [])
    if min(values) < max(values):
        found = bifurcations.branches(model, {parameter: (min(values), max(values))})
    points = table_of(model, found)
    return table_along(model, parameter, values).merge(points).assign_attrs(points.attrs, parameter=parameter)
