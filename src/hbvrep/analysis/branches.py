"""Equilibria against a parameter, and their stability against spatial waves."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr

from hbvrep.analysis.bifurcations import Branches
from hbvrep.analysis.equilibria import Equilibrium
from hbvrep.analysis.linear import jacobian
from hbvrep.analysis.reproduction import r0_over
from hbvrep.analysis.seeds import steady_states, turns_negative
from hbvrep.errors import InputError
from hbvrep.model.expression import Number, evaluate, names
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array

# For each kind of point, the variables that hold where they lie and how many there are.
POINTS = {
    "fold": ("fold", "folds"),
    "hopf": ("hopf", "hopf_points"),
    "branch": ("branch_point", "branch_points"),
}


def tabulate(model: Model, found: Sequence[Equilibrium]) -> xr.Dataset:
    """Equilibria along `branch`, where 0 is the disease-free one."""
    states = np.reshape([list(one.state.values()) for one in found], (-1, len(model.states)))
    return xr.Dataset(
        {
            "equilibrium": (("branch", "state"), states),
            "stable": ("branch", [float(one.stable) for one in found]),
            "growth": ("branch", [one.growth for one in found]),
        },
        coords={"branch": np.arange(len(found)), "state": list(model.states)},
    )


def table_along(model: Model, parameter: str, values: Sequence[float]) -> xr.Dataset:
    """R0 and every equilibrium at each value of `parameter`. A branch is NaN where it does not exist."""
    models = [model.with_values({parameter: value}) for value in values]
    signed = turns_negative(models[0]) or turns_negative(models[-1])
    tables = [tabulate(one, steady_states(one, signed=signed)) for one in models]
    table = xr.concat(tables, dim="value", join="outer").assign_coords(value=list(values))
    return table.assign(R0=("value", _r0_along(model, parameter, values)))


def table_of(model: Model, found: Branches) -> xr.Dataset:
    """Each kind of point along `order`, from 1, and the curves one after another along `node`."""
    kinds = {kind: [point for point in found.points if point.kind == kind] for kind in POINTS}
    most, variables = max(1, *map(len, kinds.values())), dict[str, Any]()
    for kind, (name, count) in POINTS.items():
        table = np.full((most, len(model.states) + 2), np.nan)
        for row, point in zip(table, kinds[kind], strict=False):
            row[:] = point.value, *_r0_along(model, found.parameter, [point.value]), *point.state.values()
        variables |= {name: ("order", table[:, 0]), f"{name}_R0": ("order", table[:, 1])}
        variables |= {f"{name}_state": (("order", "state"), table[:, 2:]), count: float(len(kinds[kind]))}
    rows = [
        (i, *node)
        for i, curve in enumerate(found.curves)
        for node in zip(curve.values, curve.stable, *curve.states.values(), strict=True)
    ]
    nodes = np.reshape(np.array(rows, dtype=float), (-1, len(model.states) + 3))
    variables |= {
        name: ("node", nodes[:, i]) for i, name in enumerate(("curve", "curve_value", "curve_stable"))
    }
    variables["curve_state"] = (("node", "state"), nodes[:, 3:])
    variables["curve_R0"] = ("node", _r0_along(model, found.parameter, nodes[:, 1]))
    coords = {"order": np.arange(most) + 1, "node": np.arange(len(nodes)), "state": list(model.states)}
    return xr.Dataset(variables, coords=coords, attrs={"notes": "\n".join(found.notes)})


def _r0_along(model: Model, parameter: str, values: Any) -> Array:
    if not (model.infected and len(values)):
        return np.full(len(values), np.nan)
    return r0_over(model.with_values({parameter: np.median(values)}), {parameter: np.array(values)})


def dispersion(model: Model, state: dict[str, float], wave_numbers: Sequence[float]) -> xr.DataArray:
    """The growth rate max Re λ(J − k²·D) of a small wave of number k about a uniform steady state."""
    coefficients = [model.inline(model.diffusion.get(name, Number(0.0))) for name in model.states]
    if set(names(*coefficients)) - {*model.parameters, "pi"}:
        raise InputError("a dispersion relation needs diffusion coefficients that are constant in space")
    diffusion = np.diag([evaluate(expr, model.parameters) for expr in coefficients])
    matrices = jacobian(model, state) - np.square(wave_numbers)[:, None, None] * diffusion
    return xr.DataArray(np.linalg.eigvals(matrices).real.max(axis=-1), coords={"k": list(wave_numbers)})
