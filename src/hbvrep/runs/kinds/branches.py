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
    """Equilibria and their stability along one parameter, whose values are the dimension `value`."""

    gives = ("R0", "value", "equilibrium", "stable", "growth")
    needs = ("infected",)
    kind: Literal["branches"]
    over: Annotated[dict[Symbol, Axis], Field(min_length=1, max_length=1)]
    """The parameter, with a list of values, or `range` and `points`."""


def compute(model: Model, *, over: dict[str, list[float]]) -> xr.Dataset:
    from hbvrep.analysis.branches import branches

    [(parameter, values)] = over.items()
    return branches(model, parameter, values).assign_attrs(parameter=parameter)
