"""What a paper's own recipe gives."""

from typing import Any

import xarray as xr

from hbvrep.model.model import Model
from hbvrep.model.parser import parse
from hbvrep.solvers.control.procedure import follow_procedure


def compute(model: Model, *, adjoint: dict[str, str], laws: dict[str, str], **options: Any) -> xr.Dataset:
    return follow_procedure(
        model,
        adjoint={name: parse(text) for name, text in adjoint.items()},
        laws={name: parse(text) for name, text in laws.items()},
        step=model.step or model.end,
        **options,
    )
