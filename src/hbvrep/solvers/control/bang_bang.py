"""Bang-bang optima. A mesh blurs each switch, so the times of the switches are optimized by themselves."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import casadi
import numpy as np

from hbvrep.errors import ComputationError
from hbvrep.model.numeric import Array
from hbvrep.solvers.control.hamiltonian import Passes
from hbvrep.solvers.control.integrate import Path, replay
from hbvrep.solvers.control.mesh import split, staircase
from hbvrep.solvers.control.solution import Solution
from hbvrep.solvers.control.steps import double_step, step_symbols

_MOST_SWITCHES = 24
_BLURRED = 0.1  # of the time, at most, may a control lie between its bounds


def sharpened(solution: Solution, tolerance: float) -> Solution:
    """`solution` with controls that jump between their bounds, if that is feasible and costs no more."""
    problem, path = solution.problem, solution.replay
    if path is None or not _linear(problem.dynamics)[problem.free].all():
        return solution
    share = (path.u - problem.lower) / np.where(problem.free, problem.upper - problem.lower, 1)
    between = np.trapezoid(np.abs(share - 0.5) < 0.45, path.t, axis=0)
    nodes, owners = np.nonzero(np.diff(share > 0.5, axis=0))
    if between.max() > _BLURRED * path.t[-1] or not 0 < owners.size <= _MOST_SWITCHES:
        return solution

    def control(times: Array, mesh: Array) -> tuple[Array, Array]:
        t = np.union1d(mesh, times)
        turns = (t[:-1, None] >= times) @ np.eye(problem.free.size)[owners]
        return t, np.where((turns + (share[0] > 0.5)) % 2, problem.upper, problem.lower)

    times = _best_times(path, (path.t[nodes] + path.t[nodes + 1]) / 2, control)
    t, u = staircase(*control(times, np.concatenate([[0], problem.marks, path.t[-1:]])))
    try:
        sharp = replay(problem, t, u, min(tolerance, 1e-8))
    except ComputationError:
        return solution
    # A blurred control may have gained a little by breaking a constraint.
    allowed = (tolerance + 10 * path.violation()) * path.size
    if not (sharp.cost <= path.cost + allowed and sharp.violation() <= tolerance):
        return solution
    jumps = np.diff(u, axis=0) != 0
    switches = {name: t[1:][jumps[:, j]].tolist() for j, name in enumerate(problem.model.controls)}
    switches = {name: times for name, times in switches.items() if times}
    told = (
        f"; {name} switches at t = {', '.join(f'{s:.6g}' for s in times)}" for name, times in switches.items()
    )
    outcome = solution.outcome + "".join(told)
    return replace(
        solution.following(sharp), t=t, u=u, objective=sharp.cost, outcome=outcome, switches=switches
    )


@lru_cache(maxsize=32)
def _linear(dynamics: casadi.Function) -> Any:
    """For each control, whether the rates and the running cost are linear in it."""
    inputs = step_symbols(dynamics)
    return np.array([casadi.is_linear(dynamics(*inputs), u) for u in casadi.vertsplit(inputs[2])])


def _best_times(path: Path, times: Array, control: Any) -> Array:
    """SLSQP from `times`, with costs from the mesh of `path`."""
    from scipy.optimize import minimize

    problem, end, limits = path.problem, path.t[-1], path.problem.limits
    mesh, bounds = split(path.t, 1 + limits.always.any()), np.append(limits.low, limits.high)

    @lru_cache(maxsize=4 * _MOST_SWITCHES)
    def outcome(*shares: float) -> Array:
        """The cost, and then how far each bound is kept."""
        t, u = staircase(*control(end * np.array(shares), mesh))
        at = Passes(problem, double_step(path.step), t).forward(u)
        values = problem.gauged(t, at.x, u)
        least, most = (np.where(limits.always, pick(values, axis=0), values[-1]) for pick in (np.min, np.max))
        margins = np.append((least - limits.low) / limits.unit, (limits.high - most) / limits.unit)
        return np.append(at.cost / (path.size or 1), margins[np.isfinite(bounds)])

    found = minimize(
        lambda shares: outcome(*shares)[0],
        times / end,
        method="SLSQP",
        jac="3-point",
        bounds=[(0, 1)] * times.size,
        constraints=[{"type": "ineq", "fun": lambda shares: outcome(*shares)[1:]}] if bounds.size else (),
        options={"ftol": 1e-13, "maxiter": 60},
    )
    return end * np.round(found.x, 11)
