"""A control problem on one mesh as a sparse nonlinear program, by Radau collocation."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import casadi
import numpy as np

from hbvrep.model.numeric import Array
from hbvrep.solvers.control.graphs import symbols
from hbvrep.solvers.control.mesh import locate
from hbvrep.solvers.control.problem import Problem
from hbvrep.solvers.control.steps import step_symbols

# An interval's start and its three Radau points, which give order 5 and L-stability.
POINTS = np.array([0, (4 - 6**0.5) / 10, (4 + 6**0.5) / 10, 1])
# Row i holds the coefficients of s^i in the Lagrange polynomials of those points.
_BASIS = np.linalg.inv(np.vander(POINTS, increasing=True))
_SLOPES = np.vander(POINTS[1:], 3, increasing=True) * [1, 2, 3] @ _BASIS[1:]
_WEIGHTS = np.array([16 - 6**0.5, 16 + 6**0.5, 4]) / 36
# IPOPT's tolerances are absolute, and the cost is spread over many points.
_COST_SCALE = 1e3
_OPTIONS = {"print_time": False, "show_eval_warnings": False, "calc_lam_p": False, "no_nlp_grad": True}
_IPOPT: dict[str, Any] = {
    "print_level": 0,
    "sb": "yes",
    "option_file_name": "",
    "max_iter": 300,
    "bound_relax_factor": 0.0,
    # The program is scaled already, and banded.
    "nlp_scaling_method": "none",
    "mumps_pivot_order": 0,
    "mumps_permuting_scaling": 0,
    "mumps_scaling": 0,
    "min_refinement_steps": 0,
}
# The last says that the solution is as exact as rounding allows.
_SOLVED = ("Solve_Succeeded", "Solved_To_Acceptable_Level", "Search_Direction_Becomes_Too_Small")
_COLD = {"max_iter": 150, "mu_strategy": "adaptive", "tol": 1e-3}
_WARM = {
    "mu_init": 1e-5,
    "bound_push": 1e-5,
    "bound_frac": 1e-5,
    "bound_mult_init_method": "mu-based",
    "tol": 1e-6,
    "compl_inf_tol": 1e-9,
}


def collocation_times(t: Array) -> Array:
    """Time 0 and every Radau point of the mesh `t`."""
    return np.append(0, (t[:-1, None] * (1 - POINTS[1:]) + t[1:, None] * POINTS[1:]).ravel())


@dataclass(frozen=True)
class Collocated:
    """States and controls at `collocation_times(t)`, with the cost, ∫ |L| dt, and IPOPT's verdict."""

    t: Array
    x: Array
    u: Array
    cost: float
    size: float
    iterations: int
    status: str

    @property
    def solved(self) -> bool:
        return self.status in _SOLVED

    def states(self, times: Array) -> Array:
        """The collocation polynomials at `times`."""
        k = locate(times, self.t)
        weights = np.vander((times - self.t[k]) / np.diff(self.t)[k], 4, increasing=True) @ _BASIS
        return np.einsum("tj,tjn->tn", weights, self.x[3 * k[:, None] + np.arange(4)])


@lru_cache(maxsize=16)
def _at_a_point(dynamics: casadi.Function, free: tuple[int, ...]) -> tuple[casadi.Function, ...]:
    """h·f and the weighted L in scaled variables, their Jacobian, and the Hessian of a weighted sum."""
    t, x, lower, parameters = step_symbols(dynamics)
    n = x.numel()
    z, scale, h, weight, multipliers = symbols(n + len(free), n + len(free), 1, 1, n + 1)
    u = casadi.SX(lower)
    u[list(free)] += (z * scale)[n:]
    both = dynamics(t, (z * scale)[:n], u, parameters)
    values = casadi.densify(casadi.vertcat(h * both[:n] / scale[:n], weight * both[n]))
    inputs = [z, casadi.vertcat(t, h, weight), casadi.vertcat(scale, lower, parameters)]
    hessian = casadi.triu(casadi.hessian(casadi.dot(multipliers, values), z)[0])
    return (
        casadi.Function("values", inputs, [values]),
        casadi.Function("rates", inputs, [casadi.jacobian(values[:n], z)]),
        casadi.Function("cost", inputs, [casadi.densify(casadi.gradient(values[n], z))]),
        casadi.Function("hessian", [*inputs, multipliers], [hessian]),
    )


def _program(problem: Problem, intervals: int, warm: bool) -> casadi.Function:
    """IPOPT on Σ_j D_ij·x_j = h·f(x_i, u_i) at each point i, with derivatives assembled point by point."""
    values, rates, cost, hessian = _at_a_point(problem.dynamics, tuple(np.flatnonzero(problem.free).tolist()))
    n, width, count = problem.initial.size, values.nnz_in(0), 3 * intervals
    z, p = casadi.MX.sym("z", width * count), casadi.MX.sym("p", n + 3 * count + values.nnz_in(2))
    start, grid, constants = casadi.vertsplit(p, [0, n, n + 3 * count, p.numel()])
    arguments = (casadi.reshape(z, width, count), casadi.reshape(grid, 3, count), constants)

    def blocks(part: casadi.Function, *more: Any) -> casadi.MX:
        pattern = casadi.diagcat(*[part.sparsity_out(0)] * count)
        return casadi.sparsity_cast(part.map(count)(*arguments, *more), pattern)

    rows = np.repeat(np.arange(count), 4)
    columns = rows // 3 * 3 + np.tile(np.arange(4), count)
    entries = casadi.DM(np.tile(_SLOPES.ravel(), intervals))
    slopes = casadi.DM.triplet(rows.tolist(), columns.tolist(), entries, count, count + 1)
    linear = casadi.kron(slopes[:, 1:], casadi.DM.eye(width)[:n, :])
    both = values.map(count)(*arguments)
    f = casadi.sum2(both[n, :])
    g = linear @ z + casadi.kron(slopes[:, 0], casadi.DM.eye(n)) @ start - casadi.vec(both[:n, :])
    on_f, on_g = casadi.MX.sym("lam_f"), casadi.MX.sym("lam_g", n * count)
    multipliers = casadi.vertcat(-casadi.reshape(on_g, n, count), casadi.repmat(on_f, 1, count))
    derivatives = {
        "grad_f": casadi.Function("grad_f", [z, p], [f, casadi.vec(cost.map(count)(*arguments))]),
        "jac_g": casadi.Function("jac_g", [z, p], [g, linear - blocks(rates)]),
        "hess_lag": casadi.Function("hess_lag", [z, p, on_f, on_g], [blocks(hessian, multipliers)]),
    }
    options = _OPTIONS | derivatives | {"ipopt": _IPOPT | (_WARM if warm else _COLD)}
    return casadi.nlpsol("collocation", "ipopt", {"x": z, "p": p, "f": f, "g": g}, options)


def collocate(
    problem: Problem, t: Array, x: Array, u: Array, *, size: float, warm: bool, fence: Array | float = -np.inf
) -> Collocated:
    """Optimize from the states `x` and controls `u` at `collocation_times(t)`.

    `size` is the scale of the cost. `warm` says that the guess is an optimum from a coarser mesh.
    `fence` holds a lower bound for each state.
    """
    free, n, times = problem.free, problem.initial.size, collocation_times(t)[1:]
    peaks = np.abs(x).max(axis=0)
    scale = np.append(np.where(peaks > 0, peaks, peaks.max() or 1.0), (problem.upper - problem.lower)[free])
    h = np.repeat(np.diff(t), 3)
    weights = h * np.tile(_WEIGHTS, t.size - 1)
    grid = np.column_stack([times, h, weights * _COST_SCALE / size]).ravel()
    low = np.tile(np.append(fence / scale[:n], np.zeros(free.sum())), times.size)
    high = np.tile(np.append(np.full(n, np.inf), np.ones(free.sum())), times.size)
    solver = _program(problem, t.size - 1, warm)
    found = solver(
        x0=(np.hstack([x, (u - problem.lower)[:, free]])[1:] / scale).ravel(),
        p=np.concatenate([problem.initial / scale[:n], grid, scale, problem.lower, problem.parameters]),
        lbx=low,
        ubx=high,
        lbg=0,
        ubg=0,
    )
    z = found["x"].full().reshape(times.size, -1) * scale
    x, u = z[:, :n], np.tile(problem.lower, (times.size, 1))
    u[:, free] += z[:, n:]
    costs = weights * problem.running_cost(times, x, u)
    # No Radau point lies at time 0.
    first = u[0] - (u[1] - u[0]) * times[0] / (times[1] - times[0])
    u = np.clip(np.vstack([first, u]), problem.lower, problem.upper)
    stats = solver.stats()
    totals = float(costs.sum()), float(np.abs(costs).sum())
    return Collocated(
        t, np.vstack([problem.initial, x]), u, *totals, stats["iter_count"], stats["return_status"]
    )
