"""Von Neumann amplification factors."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

from hbvrep.model.model import Model
from hbvrep.runs.kind import Run
from hbvrep.runs.kinds.diffuse import FixedScheme

if TYPE_CHECKING:
    import xarray as xr


class Amplification(Run):
    """The von Neumann `factor` of each `state`, against the `angle` of a wave on the grid.

    `allowed` is 1, or the equations' own growth in a step if that is more.
    """

    gives = ("angle", "factor", "allowed")
    needs = ("space", "step")
    uses = ("space",)
    kind: Literal["amplification"]
    scheme: FixedScheme
    """The scheme, at the model's steps. Its coefficients are frozen with every state at 0."""


def compute(model: Model, **settings: Any) -> xr.Dataset:
    from hbvrep.solvers.diffusion.amplification import amplification

    return amplification(model, **settings)
