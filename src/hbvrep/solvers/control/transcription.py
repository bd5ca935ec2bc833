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
from hbvrep.solvers.control.steps import INSET, step_symbols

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
    "fast_step_computation": "yes",
    "mumps_mem_percent": 100,
    "bound_mult_init_method": "mu-based",
}
# The last says that the solution is as exact as rounding allows.
_SOLVED = ("Solve_Succeeded", "Solved_To_Acceptable_Level", "Search_Direction_Becomes_Too_Small")
_COLD = {"max_iter": 150, "mu_init": 1.0, "tol": 1e-3}
_WARM = {"mu_init": 1e-5, "bound_push": 1e-5, "bound_frac": 1e-5}


def collocation_times(t: Array) -> Array:
    """Time 0 and every Radau point of the mesh `t`."""
    return np.append(0, (t[:-1, None] * (1 - POINTS[1:]) + t[1:, None] * POINTS[1:]).ravel())


@dataclass(frozen=True)
class Collocated:
    """States and controls at `collocation_times(t)`, with the cost, its size, and IPOPT's verdict."""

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


@lru_cache(maxsize=32)
def _at_a_point(
    dynamics: casadi.Function, gauges: casadi.Function, always: tuple[bool, ...], free: tuple[int, ...]
) -> tuple[casadi.Function, ...]:
    """h·f, the constraints and the cost in scaled variables, their Jacobian, and a weighted sum's Hessian."""
    t, x, lower, parameters = step_symbols(dynamics)
    n, rows = x.numel(), x.numel() + len(always)
    z, scale, units, multipliers = symbols(n + len(free), n + len(free), len(always), rows + 1)
    h, weight, last = symbols(1, 1, 1)
    u = casadi.SX(lower)
    u[list(free)] += (z * scale)[n:]
    both, gauged = (part(t, (z * scale)[:n], u, parameters) for part in (dynamics, gauges))
    bounded = [casadi.if_else(last + on > 0, gauged[k + 1] / units[k], 0) for k, on in enumerate(always)]
    cost = weight * both[n] + casadi.if_else(last > 0, last * gauged[0], 0)
    values = casadi.densify(casadi.vertcat(h * both[:n] / scale[:n], *bounded, cost))
    inputs = [z, casadi.vertcat(t, h, weight, last), casadi.vertcat(scale, units, lower, parameters)]
    hessian = casadi.triu(casadi.hessian(casadi.dot(multipliers, values), z)[0])
    return (
        casadi.Function("values", inputs, [values]),
        casadi.Function("rates", inputs, [casadi.jacobian(values[:rows], z)]),
        casadi.Function("cost", inputs, [casadi.densify(casadi.gradient(values[rows], z))]),
        casadi.Function("hessian", [*inputs, multipliers], [hessian]),
    )


@lru_cache(maxsize=2)
def _program(
    parts: tuple[casadi.Function, ...], n: int, intervals: int, precision: float | None
) -> casadi.Function:
    """IPOPT on Σ_j D_ij·x_j = h·f(x_i, u_i) at each point i, with derivatives assembled point by point.

    A point's rows are those defects, and then its constraints with their signs turned.
    """
    values, rates, cost, hessian = parts
    height, width, count = values.nnz_out(0) - 1, values.nnz_in(0), 3 * intervals
    z, p = casadi.MX.sym("z", width * count), casadi.MX.sym("p", n + 4 * count + values.nnz_in(2))
    start, grid, constants = casadi.vertsplit(p, [0, n, n + 4 * count, p.numel()])
    arguments = (casadi.reshape(z, width, count), casadi.reshape(grid, 4, count), constants)

    def blocks(part: casadi.Function, *more: Any) -> casadi.MX:
        pattern = casadi.diagcat(*[part.sparsity_out(0)] * count)
        return casadi.sparsity_cast(part.map(count)(*arguments, *more), pattern)

    rows = np.repeat(np.arange(count), 4)
    columns = rows // 3 * 3 + np.tile(np.arange(4), count)
    entries = casadi.DM(np.tile(_SLOPES.ravel(), intervals))
    slopes = casadi.DM.triplet(rows.tolist(), columns.tolist(), entries, count, count + 1)
    states = casadi.diagcat(casadi.DM.eye(n), casadi.DM(height - n, width - n))
    linear = casadi.kron(slopes[:, 1:], states)
    both = values.map(count)(*arguments)
    f = casadi.sum2(both[height, :])
    g = linear @ z + casadi.kron(slopes[:, 0], states[:, :n]) @ start - casadi.vec(both[:height, :])
    on_f, on_g = casadi.MX.sym("lam_f"), casadi.MX.sym("lam_g", height * count)
    multipliers = casadi.vertcat(-casadi.reshape(on_g, height, count), casadi.repmat(on_f, 1, count))
    derivatives = {
        "grad_f": casadi.Function("grad_f", [z, p], [f, casadi.vec(cost.map(count)(*arguments))]),
        "jac_g": casadi.Function("jac_g", [z, p], [g, linear - blocks(rates)]),
        "hess_lag": casadi.Function("hess_lag", [z, p, on_f, on_g], [blocks(hessian, multipliers)]),
    }
    stage = _COLD if precision is None else _WARM | {"tol": precision / 10, "compl_inf_tol": precision / 1e4}
    options = _OPTIONS | derivatives | {"ipopt": _IPOPT | stage}
    return casadi.nlpsol("collocation", "ipopt", {"x": z, "p": p, "f": f, "g": g}, options)


def collocate(
    problem: Problem,
    t: Array,
    x: Array,
    u: Array,
    *,
    size: float,
    tolerance: float | None,
    fence: Array | float = -np.inf,
) -> Collocated:
    """Optimize from the states `x` and controls `u` at `collocation_times(t)`.

    `size` is the scale of the cost. With a `tolerance`, the guess is taken to be an optimum from a coarser
    mesh. Without one the solve is rough. `fence` holds a lower bound for each state.
    """
    free, limits, n, times = problem.free, problem.limits, problem.initial.size, collocation_times(t)[1:]
    peaks = np.where(problem.logs, 1, np.abs(x).max(axis=0))
    scale = np.append(np.where(peaks > 0, peaks, peaks.max() or 1.0), (problem.upper - problem.lower)[free])
    h, last = np.repeat(np.diff(t), 3), np.arange(times.size) == times.size - 1
    weights, inside = h * np.tile(_WEIGHTS, t.size - 1), np.where(last, times, times * (1 - INSET))
    grid = np.column_stack([inside, h, weights * _COST_SCALE / size, last * _COST_SCALE / size]).ravel()
    least, most = (
        np.pad(np.where(last[:, None] | limits.always, -bound / limits.unit, none), ((0, 0), (n, 0))).ravel()
        for bound, none in ((limits.high, -np.inf), (limits.low, np.inf))
    )
    parts = _at_a_point(
        problem.dynamics, problem.gauges, tuple(limits.always), tuple(np.flatnonzero(free).tolist())
    )
    solver = _program(parts, n, t.size - 1, tolerance and min(1e-5, max(tolerance, 1e-8)))
    found = solver(
        x0=(np.hstack([x, (u - problem.lower)[:, free]])[1:] / scale).ravel(),
        p=np.concatenate(
            [problem.initial / scale[:n], grid, scale, limits.unit, problem.lower, problem.parameters]
        ),
        lbx=np.tile(np.append(fence / scale[:n], np.zeros(free.sum())), times.size),
        ubx=np.tile(np.append(np.full(n, np.inf), np.ones(free.sum())), times.size),
        lbg=least,
        ubg=most,
    )
    z = found["x"].full().reshape(times.size, -1) * scale
    x, u = z[:, :n], np.tile(problem.lower, (times.size, 1))
    u[:, free] += z[:, n:]
    costs = np.append(weights * problem.running_cost(inside, x, u), problem.terminal_cost(x[-1], u[-1]))
    # No Radau point lies at time 0.
    first = u[0] - (u[1] - u[0]) * times[0] / (times[1] - times[0])
    u = np.clip(np.vstack([first, u]), problem.lower, problem.upper)
    stats = solver.stats()
    totals = float(costs.sum()), float(np.abs(costs).sum())
    return Collocated(
        t, np.vstack([problem.initial, x]), u, *totals, stats["iter_count"], stats["return_status"]
    )
