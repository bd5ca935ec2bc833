"""The entry point to optimal control."""

from collections.abc import Collection

import numpy as np
import xarray as xr

from hbvrep.errors import InputError, unknown
from hbvrep.model.model import Model
from hbvrep.solvers.control.collocation import collocation
from hbvrep.solvers.control.integrate import integrate, sample_path
from hbvrep.solvers.control.mesh import even_mesh
from hbvrep.solvers.control.problem import Problem, Solution, pose
from hbvrep.solvers.control.sweep import sweep

METHODS = {"sweep": sweep, "collocation": collocation}


def optimize(
    model: Model, *, method: str = "sweep", controls: Collection[str] | None = None, tolerance: float = 1e-5
) -> xr.Dataset:
    """Minimize J = ∫ objective dt over `controls` (all, if None). The others keep their defaults.

    Returns each state and control over `t`, with the scalars `objective` and `converged`. The attribute
    `outcome` says how the method ended. `tolerance` is the error sought in J, relative to ∫ |objective| dt.
    A model that cannot be integrated from any starting guess raises `ComputationError`.
    """
    if method not in METHODS:
        raise InputError(unknown("method", method, METHODS))
    if not 0 < tolerance < 1:
        raise InputError("the tolerance must lie between 0 and 1")
    problem = pose(model, controls)
    with np.errstate(all="ignore"):
        solution = METHODS[method](problem, tolerance) if problem.free.any() else _priced(problem)
    return solution.to_dataset(model, method)


def _priced(problem: Problem) -> Solution:
    t = even_mesh(problem, 64)
    u = np.tile(problem.default, (t.size, 1))
    path = integrate(problem, t, u)
    outcome = "no control is free to move, so this is the cost of the defaults"
    return Solution(*sample_path(problem, path, t, u), path.cost, True, 0, outcome)
