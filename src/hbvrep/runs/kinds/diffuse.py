"""The reaction-diffusion equations."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Annotated, Literal, TypeAlias

from pydantic import Field

from hbvrep.model.model import Model
from hbvrep.runs.kind import Run
from hbvrep.solvers.diffusion.schemes import NAMES

if TYPE_CHECKING:
    import xarray as xr

    from hbvrep.solvers.course import Course

    FixedScheme: TypeAlias = str
    AnyScheme: TypeAlias = str
else:
    FixedScheme, AnyScheme = Literal[*NAMES], Literal["accurate", *NAMES]

_REFINED_NODES = 5_000


class Diffuse(Run):
    """The reaction-diffusion equations. `least` and `greatest` are each `state`'s extremes over all steps."""

    gives = ("t", "x", "y", "least", "greatest")
    needs = ("space",)
    uses = ("time", "space")
    kind: Literal["diffuse"]
    scheme: AnyScheme = "accurate"
    """Error-controlled, or a scheme at the model's `time.step`."""
    snapshots: Annotated[int, Field(ge=2, le=10_000)] = 31
    """How many evenly spaced times are kept."""
    partial: bool = False
    """Keep a solution that blows up, as far as it goes."""


def compute(model: Model, *, scheme: str, snapshots: int, partial: bool) -> xr.Dataset:
    import numpy as np

    from hbvrep.solvers.diffusion.diffuse import diffuse

    return diffuse(model, scheme=scheme, at=np.linspace(0, model.end, snapshots).tolist(), partial=partial)


def course(model: Model, *, scheme: str, snapshots: int, partial: bool, tighter: int = 0) -> Course:
    """A fixed-step scheme's own values are the subject, so they have one accuracy.

    With `accurate`, each level away from 0 also halves a small grid, so that the grid's error shows too.
    """
    from hbvrep.solvers.diffusion.course import accurate_course, fixed_course
    from hbvrep.solvers.diffusion.grid import space_of

    if scheme != "accurate":
        return fixed_course(model, scheme, partial)
    space = space_of(model)
    if 4 ** len(space.shape) * math.prod(space.shape) <= _REFINED_NODES:
        model = model.with_values({"space.step": space.step / 2 ** abs(tighter)})
    return accurate_course(model, 1e-6 / 30**tighter, partial)
