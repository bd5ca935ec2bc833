"""The reaction-diffusion equations."""

import numpy as np
import xarray as xr

from hbvrep.model.model import Model
from hbvrep.solvers.diffusion.diffuse import diffuse


def compute(model: Model, *, scheme: str, snapshots: int, partial: bool) -> xr.Dataset:
    return diffuse(model, scheme=scheme, at=np.linspace(0, model.end, snapshots).tolist(), partial=partial)
