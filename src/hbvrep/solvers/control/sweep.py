"""The forward-backward sweep: several starts on a coarse mesh, then refinement of the best."""

from functools import lru_cache, partial

import casadi
import numpy as np

from hbvrep.errors import ComputationError
from hbvrep.model.numeric import Array
from hbvrep.solvers.control.descent import Descent
from hbvrep.solvers.control.graphs import call, function
from hbvrep.solvers.control.hamiltonian import Passes
from hbvrep.solvers.control.integrate import Path, graded_mesh, negligible_cost, replay
from hbvrep.solvers.control.jumps import jump
from hbvrep.solvers.control.mesh import even_mesh, interpolate, split
from hbvrep.solvers.control.problem import Problem
from hbvrep.solvers.control.relaxation import missed, relaxed, settle
from hbvrep.solvers.control.solution import Solution
from hbvrep.solvers.control.steps import single_step, step_symbols
from hbvrep.solvers.control.switches import slide

_USUAL = 1e-5  # the tolerance for which the first mesh is chosen
_ROUNDS = 30
_FIRST_SWEEPS = 60  # from each guess
_WORK = 2_000_000  # sweeps times nodes
_SWEEPS = 400  # on each mesh
_NODES = 20_000
_EXPLICIT_INTERVALS = 500


def sweep(problem: Problem, tolerance: float) -> Solution:
    """Solve x' = ∂H/∂λ forward and λ' = −∂H/∂x backward from λ(T) = ∂φ/∂x, until u minimizes H."""
    trials, floor = first_trials(problem, tolerance)
    best, sweeps, settled = _refine(trials[0], tolerance, floor)
    sweeps += sum(trial.sweeps for trial in trials)
    t, u = best.passes.t, best.at.u[:, : problem.free.size]
    try:
        path = replay(problem, t, u, tolerance)
    except ComputationError as error:
        outcome = f"not converged after {sweeps} sweeps: under the last control, {error}"
        states = partial(interpolate, t=t, values=best.at.x)
        return Solution(problem, "sweep", t, u, states, np.nan, best.size, None, False, sweeps, outcome)
    error_in_cost, violation = abs(path.cost - best.at.cost), path.violation()
    converged = bool(settled and error_in_cost <= 10 * tolerance * best.size and violation <= 10 * tolerance)
    outcome = f"converged after {sweeps} sweeps, on {t.size - 1} intervals"
    if not converged:
        outcome = f"not {outcome}: the control law still promises {best.gap:.2g}, "
        outcome += f"a constraint is broken by a share of {violation:.2g}, " * (violation > 10 * tolerance)
        outcome += f"and the mesh errs by {error_in_cost:.2g}. Try the method 'collocation'"
    return Solution(
        path.problem, "sweep", t, u, path.states, path.cost, best.size, path, converged, sweeps, outcome
    )


def first_trials(problem: Problem, tolerance: float, *, costed: bool = True) -> tuple[list[Descent], float]:
    """Sweeps on a coarse mesh from each guess, the best first, and a cost that is negligible."""
    t, starts = _first_mesh(problem, max(1, tolerance / _USUAL))
    floor = negligible_cost(starts)
    priced = relaxed(problem, 1e6 * floor, costed=costed)
    passes = Passes(priced, single_step(priced.dynamics, starts[0][1].stiff), t)
    trials = []
    for guess, _ in starts:
        u = np.tile(np.append(guess, priced.default[guess.size :]), (t.size, 1))
        trials.append(settle(passes, u, tolerance=tolerance, floor=floor, limit=_FIRST_SWEEPS, slack=1e-2))
    # Among equals the earliest guess stays, so that rounding does not pick a control that is noise.
    equal = min(trial.at.cost + tolerance / 1000 * trial.size for trial in trials)
    return sorted(trials, key=lambda trial: (not np.isfinite(trial.gap), max(trial.at.cost, equal))), floor


def _refine(best: Descent, tolerance: float, floor: float) -> tuple[Descent, int, bool]:
    """Sweep on ever finer meshes. Returns the last result, the number of sweeps, and whether it settled."""
    # A tighter solve gets a finer mesh throughout, so that it shows the error of a looser one.
    t, sweeps, work, before = split(best.passes.t, np.ceil((_USUAL / tolerance) ** 0.1)), 0, 0, np.inf
    passes = Passes(best.passes.problem, best.passes.step, t)
    u = interpolate(t, _slid(best, tolerance / 100 * best.size), best.at.u)
    for _ in range(_ROUNDS):
        limit = min(_SWEEPS, (_WORK - work) // passes.t.size)
        best = settle(passes, u, tolerance=tolerance / 1000, floor=floor, limit=limit, slack=tolerance)
        passes = best.passes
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
        optimal &= np.abs(missed(best)).max(initial=0) <= 3 * tolerance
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


def _first_mesh(problem: Problem, rough: float) -> tuple[Array, list[tuple[Array, Path]]]:
    """A mesh for RK4, unless a guess needs so many steps that the Rosenbrock method is cheaper."""
    t, fitted = even_mesh(problem, max(24, round(64 / rough**0.2))), min(1e-2, 1e-3 * rough**0.5)
    try:
        explicit = graded_mesh(problem, t, stiff=False, tolerance=fitted, extra=_EXPLICIT_INTERVALS)
    except ComputationError:
        return graded_mesh(problem, t, stiff=True, tolerance=fitted, extra=_NODES)
    # A fast mode that no guess excites escapes error control, yet would blow up the adjoints.
    t, starts = explicit
    radius = np.max([_spectral_radius(problem, t, guess, path) for guess, path in starts], axis=0)
    pieces = np.ceil(np.diff(t) * np.maximum(radius[:-1], radius[1:]) / 2.7).clip(min=1)
    if pieces.sum() <= _EXPLICIT_INTERVALS:
        explicit = split(t, pieces), starts
        if len(starts) == len(problem.guesses()):
            return explicit
    try:
        return graded_mesh(problem, t, stiff=True, tolerance=fitted, extra=2_000)
    except ComputationError:
        return explicit


@lru_cache(maxsize=32)
def _jacobian(dynamics: casadi.Function) -> casadi.Function:
    _, x, _, _ = inputs = step_symbols(dynamics)
    return function(inputs, [casadi.jacobian(dynamics(*inputs)[:-1], x)])


def _spectral_radius(problem: Problem, t: Array, guess: Array, path: Path) -> Array:
    """The largest |eigenvalue| of ∂f/∂x at each time."""
    jacobian, size = _jacobian(problem.dynamics), problem.initial.size
    (rows,) = call(jacobian, t.size, t[:, None], interpolate(t, path.t, path.x), guess, problem.parameters)
    matrices = np.where(np.isfinite(rows), rows, 0).reshape(t.size, size, size)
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
