"""The reaction-diffusion equations."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from hbvrep.model.model import Model
from hbvrep.runs.kind import Run

if TYPE_CHECKING:
    import xarray as xr

FixedScheme = Literal["euler", "crank-nicolson", "upp", "semi-implicit"]


class Diffuse(Run):
    """The reaction-diffusion equations. `least` and `greatest` are each `state`'s extremes over all steps."""

    gives = ("t", "x", "y", "least", "greatest")
    needs = ("space",)
    uses = ("time", "space")
    kind: Literal["diffuse"]
    scheme: Literal["accurate", FixedScheme] = "accurate"
    """Error-controlled, or a scheme at the model's `time.step`."""
    snapshots: Annotated[int, Field(ge=2, le=10_000)] = 31
    """How many evenly spaced times are kept."""
    partial: bool = False
    """Keep a solution that blows up, as far as it goes."""


def compute(model: Model, *, scheme: str, snapshots: int, partial: bool) -> xr.Dataset:
    import numpy as np

    from hbvrep.solvers.diffusion.diffuse import diffuse

    return diffuse(model, scheme=scheme, at=np.linspace(0, model.end, snapshots).tolist(), partial=partial)
