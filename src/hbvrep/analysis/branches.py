"""Equilibria against a parameter, and their stability against spatial waves."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from hbvrep.analysis.equilibria import Equilibrium, equilibria
from hbvrep.analysis.linear import jacobian
from hbvrep.analysis.reproduction import r0
from hbvrep.errors import InputError
from hbvrep.model.expression import Number, evaluate, names
from hbvrep.model.model import Model


def tabulate(model: Model, found: Sequence[Equilibrium]) -> xr.Dataset:
    """Equilibria along `branch`, where 0 is the disease-free one."""
    return xr.Dataset(
        {
            "equilibrium": (("branch", "state"), [list(one.state.values()) for one in found]),
            "stable": ("branch", [float(one.stable) for one in found]),
            "growth": ("branch", [one.growth for one in found]),
        },
        coords={"branch": np.arange(len(found)), "state": list(model.states)},
    )


def branches(model: Model, parameter: str, values: Sequence[float]) -> xr.Dataset:
    """R0 and every equilibrium at each value of `parameter`. A branch is NaN where it does not exist."""
    models = [model.with_values({parameter: value}) for value in values]
    tables = [tabulate(one, equilibria(one)).assign(R0=r0(one)) for one in models]
    return xr.concat(tables, dim="value", join="outer").assign_coords(value=list(values))


def dispersion(model: Model, state: dict[str, float], wave_numbers: Sequence[float]) -> xr.DataArray:
    """The growth rate max Re λ(J − k²·D) of a small wave of number k about a uniform steady state."""
    coefficients = [model.inline(model.diffusion.get(name, Number(0.0))) for name in model.states]
    if set(names(*coefficients)) - {*model.parameters, "pi"}:
        raise InputError("a dispersion relation needs diffusion coefficients that are constant in space")
    diffusion = np.diag([evaluate(expr, model.parameters) for expr in coefficients])
    matrices = jacobian(model, state) - np.square(wave_numbers)[:, None, None] * diffusion
    return xr.DataArray(np.linalg.eigvals(matrices).real.max(axis=-1), coords={"k": list(wave_numbers)})
