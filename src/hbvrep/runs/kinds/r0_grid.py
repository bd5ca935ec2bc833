"""R0, or a printed formula for it, over a grid."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from hbvrep import limits
from hbvrep.errors import InputError
from hbvrep.model.expression import names
from hbvrep.model.model import Model
from hbvrep.model.parser import parse
from hbvrep.model.validation import Formula, Symbol
from hbvrep.papers.premises import Premises
from hbvrep.papers.scope import Scope
from hbvrep.papers.types import Axis
from hbvrep.runs.kind import Settings
from hbvrep.runs.steady import Steady

if TYPE_CHECKING:
    import xarray as xr


class R0Grid(Steady):
    """R0 over a grid of two or three parameters or constant controls."""

    gives = ("R0",)
    needs = ("infected",)
    kind: Literal["r0-grid"]
    over: Annotated[dict[Symbol, Axis], Field(min_length=2, max_length=3)]
    """For each name a list of values, or `range` and `points`."""
    formula: Formula | None = None
    """A printed formula to evaluate in place of the derived R0."""

    @model_validator(mode="after")
    def _check_cells(self) -> Self:
        if math.prod(map(len, self.over.values())) > limits.GRID_CELLS:
            raise InputError(f"the grid is past the limit of {limits.GRID_CELLS} cells")
        return self

    def resolve(self, scope: Scope, model: Model, premises: Premises) -> Settings:
        super().resolve(scope, model, premises)
        return {"formula": self.formula and scope("formula").expression(self.formula, model.constants)}

    @classmethod
    def keeps(cls, settings: Settings) -> Iterable[str]:
        return [*settings["over"], *names(parse(settings["formula"] or "0"))]


def compute(model: Model, *, over: dict[str, list[float]], formula: str | None) -> xr.Dataset:
    import numpy as np
    import xarray as xr

    from hbvrep.analysis.reproduction import r0_over
    from hbvrep.model.numeric import evaluate_array

    mesh = dict(zip(over, np.meshgrid(*over.values(), indexing="ij"), strict=True))
    values = evaluate_array(parse(formula), model.constants | mesh) if formula else r0_over(model, mesh)
    return xr.Dataset(
        {"R0": (tuple(over), np.broadcast_to(values, tuple(map(len, over.values()))))}, coords=over
    )
