"""R0, or a printed formula for it, over a grid."""

import numpy as np
import xarray as xr

from hbvrep.analysis.reproduction import r0_over
from hbvrep.model.model import Model
from hbvrep.model.numeric import evaluate_array
from hbvrep.model.parser import parse


def compute(model: Model, *, over: dict[str, list[float]], formula: str | None) -> xr.Dataset:
    mesh = dict(zip(over, np.meshgrid(*over.values(), indexing="ij"), strict=True))
    values = evaluate_array(parse(formula), model.constants | mesh) if formula else r0_over(model, mesh)
    return xr.Dataset(
        {"R0": (tuple(over), np.broadcast_to(values, tuple(map(len, over.values()))))}, coords=over
    )
