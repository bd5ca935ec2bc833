"""The forward-backward sweep: several starts on a coarse mesh, then refinement of the best."""

import casadi
import numpy as np

from hbvrep.errors import ComputationError
from hbvrep.model.numeric import Array
from hbvrep.solvers.control.descent import Descent, descend
from hbvrep.solvers.control.graphs import call, function
from hbvrep.solvers.control.hamiltonian import Passes
from hbvrep.solvers.control.integrate import Path, graded_mesh, integrate, negligible_cost, sample_path
from hbvrep.solvers.control.jumps import jump
from hbvrep.solvers.control.mesh import even_mesh, interpolate, split
from hbvrep.solvers.control.problem import Problem, Solution
from hbvrep.solvers.control.steps import step_symbols
from hbvrep.solvers.control.switches import slide

_ROUNDS = 30
_FIRST_SWEEPS = 60  # from each guess
_WORK = 2_000_000  # sweeps times nodes
_SWEEPS = 400  # on each mesh
_NODES = 20_000
_EXPLICIT_INTERVALS = 500


def sweep(problem: Problem, tolerance: float) -> Solution:
    """Solve x' = ∂H/∂λ forward and λ' = −∂H/∂x backward from λ(T) = 0, until u minimizes H."""
    t, starts = _first_mesh(problem)
    passes, floor = Passes(problem, starts[0][1].step, t), negligible_cost(starts)
    trials = [
        descend(passes, np.tile(guess, (t.size, 1)), tolerance=tolerance, floor=floor, limit=_FIRST_SWEEPS)
        for guess, _ in starts
    ]
    first = min(trials, key=lambda trial: (not np.isfinite(trial.gap), trial.at.cost))
    best, sweeps, settled = _refine(first, tolerance, floor)
    sweeps += sum(trial.sweeps for trial in trials)
    t, u = best.passes.t, best.at.u
    try:
        path = integrate(problem, t, u)
    except ComputationError as error:
        outcome = f"not converged after {sweeps} sweeps: under the last control, {error}"
        return Solution(t, best.at.x, u, np.nan, False, sweeps, outcome)
    error_in_cost = abs(path.cost - best.at.cost)
    converged = bool(settled and error_in_cost <= 10 * tolerance * best.size)
    if converged:
        outcome = f"converged after {sweeps} sweeps, on {t.size - 1} intervals"
    else:
        outcome = (
            f"not converged after {sweeps} sweeps, on {t.size - 1} intervals: the control law still promises "
            f"{best.gap:.2g}, and the mesh errs by {error_in_cost:.2g}. Try the method 'collocation'"
        )
    return Solution(*sample_path(problem, path, t, u), path.cost, converged, sweeps, outcome)


def _refine(best: Descent, tolerance: float, floor: float) -> tuple[Descent, int, bool]:
    """Sweep on ever finer meshes. Returns the last result, the number of sweeps, and whether it settled."""
    passes, sweeps, work, before = best.passes, 0, 0, np.inf
    u = interpolate(passes.t, _slid(best, tolerance / 100 * best.size), best.at.u)
    for _ in range(_ROUNDS):
        limit = min(_SWEEPS, (_WORK - work) // passes.t.size)
        best = descend(passes, u, tolerance=tolerance / 1000, floor=floor, limit=limit)
        sweeps, work = sweeps + best.sweeps, work + best.sweeps * passes.t.size
        allowed = tolerance * best.size
        if (jumped := jump(best, allowed)) is not None:
            u = jumped
            continue
        errors, gains = _shortfalls(best)
        moved = _slid(best, allowed / 4)
        # On a singular arc the gap overstates the gain, so a cost that has stopped moving counts too.
        steady = best.stalled and abs(before - best.at.cost) <= allowed / 4
        optimal = gains.sum() <= allowed or (steady and best.gap <= np.sqrt(tolerance) * best.size)
        if optimal and errors.sum() <= allowed and np.allclose(moved, passes.t, rtol=1e-12, atol=0):
            return best, sweeps, True
        if passes.t.size > _NODES or work >= _WORK or not np.isfinite(best.gap):
            break
        # Far from the goal, only the worst intervals are worth cutting.
        shortfall = np.nan_to_num(errors + gains, nan=best.size, posinf=best.size)
        excess = shortfall * shortfall.size / max(allowed, shortfall.sum() / 4)
        t = split(passes.t, np.clip(np.ceil(np.cbrt(excess)), 1, 4))
        u, before = interpolate(t, moved, best.at.u), best.at.cost
        passes = Passes(passes.problem, passes.step, t)
    return best, sweeps, False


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
    slopes = finer.backward(at)
    gaps = finer.gaps(at, slopes)
    # Where H is concave in u, the ramp from one bound to the other costs more than either end.
    left, middle, right = (finer.values(at, slopes, np.roll(at.u, k, axis=0))[1::2] for k in (1, 0, -1))
    gaps[1::2] += np.fmax(middle - (left + right) / 2, 0) * np.diff(passes.t) * 2 / 3
    return passes.errors(descent.at, descent.slopes), gaps[1::2] + (gaps[:-2:2] + gaps[2::2]) / 2
