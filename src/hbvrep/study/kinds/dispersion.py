"""The dispersion relation at an equilibrium."""

import numpy as np
import xarray as xr

from hbvrep.analysis.branches import dispersion
from hbvrep.analysis.equilibria import equilibria
from hbvrep.analysis.reproduction import r0
from hbvrep.model.model import Model


def compute(model: Model, *, about: str, wave_numbers: list[float]) -> xr.Dataset:
    found = [one.state for one in equilibria(model) if one.kind == about]
    absent = xr.DataArray(np.full(len(wave_numbers), np.nan), coords={"k": wave_numbers})
    return xr.Dataset(
        {"growth": dispersion(model, found[-1], wave_numbers) if found else absent, "R0": r0(model)}
    )
