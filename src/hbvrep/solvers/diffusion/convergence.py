"""Measured orders of convergence."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import xarray as xr

from hbvrep import limits
from hbvrep.errors import ComputationError, InputError, unknown
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.diffusion.accurate import solve_once
from hbvrep.solvers.diffusion.amplification import fastest_decay
from hbvrep.solvers.diffusion.grid import sizes
from hbvrep.solvers.diffusion.march import march
from hbvrep.solvers.diffusion.scheme import Scheme
from hbvrep.solvers.diffusion.schemes import fixed_step

REFINEMENTS = ("time", "space", "joint")
_TOLERANCE = 1e-8
_HALVINGS = 12
_SETTLED = 0.05  # of the spatial error: the last change in the extrapolation, which is better still


def convergence(
    model: Model,
    *,
    schemes: Sequence[str],
    refine: str,
    steps: Sequence[float],
    power: float = 3,
) -> xr.Dataset:
    """Each scheme's `error` over (scheme, step), and its `order` from the two finest steps.

    The error is the largest, over the states, of the max-norm error at the model's end relative to that
    state's max norm. It is NaN where the run blows up.

    - `time`: `steps` are time steps on the model's grid, and the reference is `accurate` on that grid.
    - `space`: `steps` are grid spacings, each a multiple of the finest. What is measured is the error that is
      left as τ → 0: on each grid the scheme's own runs at τ, τ/2, … are extrapolated until they settle. No
      fixed τ would do, since an error in τ/h² grows as the grid is refined.
    - `joint`: `steps` are such spacings h, with τ = h^power shortened to divide the time span.

    The reference of the last two is (4·u(h/2) − u(h))/3, from `accurate` at the finest h and at half of it.
    `uncertainty` is how far the reference's tolerance and the extrapolation in τ leave each error open.
    """
    if refine not in REFINEMENTS:
        raise InputError(unknown("refinement", refine, REFINEMENTS))
    if len(steps) < 2 or len(set(steps)) < len(steps) or not all(0 < step < math.inf for step in steps):
        raise InputError("an order needs two or more different steps, each above 0")
    model.require_no_events("a fixed-step scheme")
    methods = [fixed_step(name) for name in schemes]
    runs = [model.with_values({"time.step" if refine == "time" else "space.step": step}) for step in steps]
    if refine == "joint":
        runs = [
            _with_steps(run, math.ceil(run.end / h**power - 1e-9)) for run, h in zip(runs, steps, strict=True)
        ]
    references = [_reference(model)] * len(steps) if refine == "time" else _converged(model, steps)
    measure = _error_in_space if refine == "space" else _error_of_run
    measured = np.array(
        [
            [measure(run, method, exact) for run, exact in zip(runs, references, strict=True)]
            for method in methods
        ]
    ).reshape(len(methods), len(steps), 2)
    errors, uncertainty = measured[..., 0], measured[..., 1] + 10 * _TOLERANCE
    run = xr.Dataset(
        {"error": (("scheme", "step"), errors), "uncertainty": (("scheme", "step"), uncertainty)},
        coords={"scheme": list(schemes), "step": np.array(steps, dtype=float)},
        attrs={"refine": refine} | ({"power": power} if refine == "joint" else {}),
    )
    return _with_order(run)


def shaken(run: xr.Dataset) -> xr.Dataset:
    """`run` with each error moved by its uncertainty, up and down in turn, which moves the order most."""
    signs = (-1.0) ** np.argsort(np.argsort(run["step"].values))
    return _with_order(run.assign(error=abs(run["error"] + signs * run["uncertainty"])))


def _with_order(run: xr.Dataset) -> xr.Dataset:
    errors, steps = run["error"].values, run["step"].values
    finest, second = np.argsort(steps)[:2]
    with np.errstate(all="ignore"):
        orders = np.log(errors[:, second] / errors[:, finest]) / np.log(steps[second] / steps[finest])
    return run.assign(order=("scheme", orders))


def _with_steps(model: Model, count: int) -> Model:
    return replace(model, step=model.end / max(1, count))


def _reference(model: Model) -> Array:
    record = solve_once(model, np.array([model.end]), _TOLERANCE)
    if record.failure:
        raise ComputationError(record.failure)
    return record.snapshots[:, 0]


def _converged(model: Model, spacings: Sequence[float]) -> list[Array]:
    """The solution of the continuous problem at the nodes of each grid."""
    finest = min(spacings)
    if any(abs(h / finest - round(h / finest)) > 1e-6 for h in spacings):
        raise InputError(f"the grids must be nested: each spacing has to be a multiple of {finest:g}")
    fine, finer = (_reference(model.with_values({"space.step": h})) for h in (finest, finest / 2))
    exact = (4 * _every(finer, 2) - fine) / 3
    return [_every(exact, round(h / finest)) for h in spacings]


def _every(fields: Array, stride: int) -> Array:
    return fields[:, *[slice(None, None, stride)] * (fields.ndim - 1)]


def _final(model: Model, scheme: Scheme) -> Array:
    record = march(model, scheme, np.array([model.end]))
    return np.full_like(record.start, np.nan) if record.failure else record.snapshots[:, 0]


def _relative(difference: Array, exact: Array) -> float:
    scales = sizes(exact)
    return float(np.max(sizes(difference) / np.where(scales > 0, scales, 1.0)))


def _error_of_run(model: Model, scheme: Scheme, exact: Array) -> tuple[float, float]:
    return _relative(_final(model, scheme) - exact, exact), 0.0


def _error_in_space(model: Model, scheme: Scheme, exact: Array) -> tuple[float, float]:
    """The error of the limit τ → 0, by Romberg's table, and its last change. NaN if that does not settle."""
    count = max(16, math.ceil(model.end * fastest_decay(model) / 1.8))
    previous: list[Array] = []
    for _ in range(_HALVINGS):
        if count >= limits.STEPS:
            break
        row = [_final(_with_steps(model, count), scheme)]
        for order, coarser in enumerate(previous[:3], start=scheme.time_order):
            row.append(row[-1] + (row[-1] - coarser) / (2**order - 1))
        error = _relative(row[-1] - exact, exact)
        if previous and _relative(row[-1] - previous[-1], exact) <= max(_SETTLED * error, _TOLERANCE):
            return error, abs(error - _relative(previous[-1] - exact, exact))
        previous, count = [] if math.isnan(error) else row, 2 * count
    return math.nan, math.nan
