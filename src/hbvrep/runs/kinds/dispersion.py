"""The dispersion relation at an equilibrium."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from hbvrep.model.model import Model
from hbvrep.papers.types import Axis
from hbvrep.runs.steady import Steady

if TYPE_CHECKING:
    import xarray as xr


class Dispersion(Steady):
    """The `growth` rate of waves of number `k` about an equilibrium. It is NaN where there is none."""

    gives = ("k", "growth", "R0")
    needs = ("space", "infected")
    uses = ("space",)
    kind: Literal["dispersion"]
    about: Literal["disease-free", "endemic"] = "endemic"
    """The equilibrium."""
    wave_numbers: Axis
    """A list of values, or `range` and `points`."""


def compute(model: Model, *, about: str, wave_numbers: list[float]) -> xr.Dataset:
    import numpy as np
    import xarray as xr

    from hbvrep.analysis.branches import dispersion
    from hbvrep.analysis.equilibria import equilibria
    from hbvrep.analysis.reproduction import r0

    found = [one.state for one in equilibria(model) if one.kind == about]
    absent = xr.DataArray(np.full(len(wave_numbers), np.nan), coords={"k": wave_numbers})
    return xr.Dataset(
        {"growth": dispersion(model, found[-1], wave_numbers) if found else absent, "R0": r0(model)}
    )
