"""The forward-backward sweep: several starts on a coarse mesh, then refinement of the best."""

import casadi
import numpy as np

from hbvrep.errors import ComputationError
from hbvrep.model.numeric import Array
from hbvrep.solvers.control.descent import Descent, descend
from hbvrep.solvers.control.graphs import call, function
from hbvrep.solvers.control.hamiltonian import Passes
from hbvrep.solvers.control.integrate import Path, graded_mesh, integrate, sample_path
from hbvrep.solvers.control.mesh import even_mesh, interpolate, split
from hbvrep.solvers.control.problem import Problem, Solution
from hbvrep.solvers.control.steps import step_symbols
from hbvrep.solvers.control.switches import slide

_ROUNDS = 12
_SWEEPS = 400  # on each mesh
_NODES = 20_000
_EXPLICIT_INTERVALS = 500


def sweep(problem: Problem, tolerance: float) -> Solution:
    """Solve x' = ∂H/∂λ forward and λ' = −∂H/∂x backward from λ(T) = 0, until u minimizes H."""
    t, starts = _first_mesh(problem)
    passes = Passes(problem, starts[0][1].step, t)
    floor = 1e-12 * min((path.size for _, path in starts if path.size), default=1.0)
    trials = [
        descend(passes, np.tile(guess, (t.size, 1)), tolerance=tolerance, floor=floor, limit=60)
        for guess, _ in starts
    ]
    best = min(trials, key=lambda trial: (not np.isfinite(trial.gap), trial.at.cost))
    sweeps, settled, before = sum(trial.sweeps for trial in trials), False, np.inf
    u = interpolate(t, _slid(best, tolerance / 100 * best.size), best.at.u)
    for _ in range(_ROUNDS):
        best = descend(passes, u, tolerance=tolerance / 1000, floor=floor, limit=_SWEEPS)
        sweeps += best.sweeps
        allowed = tolerance * best.size
        errors, gains = _shortfalls(best)
        # On a singular arc the gap overstates the gain, so a cost that has stopped moving counts too.
        resolved = gains.sum() <= allowed or (best.stalled and abs(before - best.at.cost) <= allowed / 4)
        settled = errors.sum() <= allowed and resolved and best.gap <= np.sqrt(tolerance) * best.size
        moved = _slid(best, allowed / 4)
        settled = settled and np.allclose(moved, passes.t, rtol=1e-12, atol=0)
        if settled or passes.t.size > _NODES or not np.isfinite(best.gap):
            break
        excess = np.nan_to_num((errors + gains) * errors.size / allowed, nan=np.inf)
        t = split(passes.t, np.clip(np.ceil(np.cbrt(excess)), 1, 4))
        u, before = interpolate(t, moved, best.at.u), best.at.cost
        passes = Passes(problem, passes.step, t)
    t, u = best.passes.t, best.at.u
    path = integrate(problem, t, u)
    converged = settled and abs(path.cost - best.at.cost) <= 10 * tolerance * best.size
    if converged:
        outcome = f"converged after {sweeps} sweeps, on {t.size - 1} intervals"
    else:
        outcome = f"not converged after {sweeps} sweeps: the control law still promises {best.gap:.2g}"
    return Solution(*sample_path(problem, path, t, u), path.cost, converged, sweeps, outcome)


def _first_mesh(problem: Problem) -> tuple[Array, list[tuple[Array, Path]]]:
    """A mesh for RK4, unless a guess needs so many steps that the Rosenbrock method is cheaper."""
    t = even_mesh(problem, 64)
    try:
        explicit = graded_mesh(problem, t, stiff=False, tolerance=1e-3, extra=_EXPLICIT_INTERVALS)
    except ComputationError:
        return graded_mesh(problem, t, stiff=True, tolerance=1e-3, extra=_NODES)
    # A fast mode that no guess excites escapes error control, yet would blow up the adjoints.
    t, starts = explicit
    radius = np.max([_spectral_radius(problem, t, guess, path) for guess, path in starts], axis=0)
    pieces = np.ceil(np.diff(t) * np.maximum(radius[:-1], radius[1:]) / 2.7).clip(min=1)
    if pieces.sum() <= _EXPLICIT_INTERVALS:
        explicit = split(t, pieces), starts
        if len(starts) == len(problem.guesses()):
            return explicit
    try:
        return graded_mesh(problem, t, stiff=True, tolerance=1e-3, extra=2_000)
    except ComputationError:
        return explicit


def _spectral_radius(problem: Problem, t: Array, guess: Array, path: Path) -> Array:
    """The largest |eigenvalue| of ∂f/∂x at each time."""
    _, x, _, _ = inputs = step_symbols(problem.dynamics)
    jacobian = function(inputs, [casadi.jacobian(problem.dynamics(*inputs)[:-1], x)])
    (rows,) = call(jacobian, t.size, t[:, None], interpolate(t, path.t, path.x), guess, problem.parameters)
    matrices = np.where(np.isfinite(rows), rows, 0).reshape(t.size, x.numel(), x.numel())
    return np.abs(np.linalg.eigvals(matrices)).max(axis=1)


def _slid(descent: Descent, worth: float) -> Array:
    """The times to which the nodes move, so that the control's switches cost least."""
    passes, t = descent.passes, descent.passes.t
    return slide(passes.problem, passes.step, split(t, 2), t, descent.at.u, worth=worth)(t)


def _shortfalls(descent: Descent) -> tuple[Array, Array]:
    """For each interval, the cost's integration error, and what a node in its middle could gain."""
    passes = descent.passes
    t = np.sort(np.append(passes.t, (passes.t[:-1] + passes.t[1:]) / 2))
    finer = Passes(passes.problem, passes.step, t)
    at = finer.forward(interpolate(t, passes.t, descent.at.u))
    gaps = finer.gaps(at, finer.backward(at))
    return passes.errors(descent.at, descent.slopes), gaps[1::2] + (gaps[:-2:2] + gaps[2::2]) / 2
