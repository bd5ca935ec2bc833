"""Measured orders of convergence."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field

from hbvrep.model.model import Model
from hbvrep.model.validation import Positive
from hbvrep.papers.premises import Premises
from hbvrep.papers.scope import Scope
from hbvrep.runs.kind import Run, Settings, checked_axes
from hbvrep.runs.kinds.diffuse import FixedScheme

if TYPE_CHECKING:
    import xarray as xr


class Convergence(Run):
    """Each `scheme`'s `error` at each `step`, with its `uncertainty`, and its measured `order`."""

    gives = ("step", "error", "uncertainty", "order")
    needs = ("space",)
    uses = ("time", "space")
    kind: Literal["convergence"]
    schemes: Annotated[list[FixedScheme], Field(min_length=1)]
    """The schemes to measure."""
    refine: Literal["time", "space", "joint"]
    """What `steps` are: time steps, grid spacings, or grid spacings h with the time step h^`power`."""
    steps: Annotated[list[Positive], Field(min_length=2, max_length=20)]
    """From coarse to fine. Grid spacings must nest."""
    power: Positive = 3
    """The power of a joint refinement."""

    def resolve(self, scope: Scope, model: Model, premises: Premises) -> Settings:
        refined = "time.step" if self.refine == "time" else "space.step"
        checked_axes({refined: self.steps}, scope("steps"), model, model.settable)
        return {}

    @classmethod
    def narrowed(cls, model: Model, settings: Settings) -> Model:
        return replace(super().narrowed(model, settings), step=model.step)


def compute(model: Model, **settings: Any) -> xr.Dataset:
    from hbvrep.solvers.diffusion.convergence import convergence

    return convergence(model, **settings)


def shaken(run: xr.Dataset) -> xr.Dataset:
    """Another result within this one's uncertainty, from which a claim sees its error without solving again."""
    from hbvrep.solvers.diffusion.convergence import shaken as within_uncertainty

    return within_uncertainty(run)
