"""Direct collocation: several starts on a coarse mesh, then refinement of the best."""

import numpy as np

from hbvrep.errors import ComputationError
from hbvrep.model.numeric import Array
from hbvrep.solvers.control.integrate import graded_mesh, march
from hbvrep.solvers.control.mesh import even_mesh, interpolate, sample, split
from hbvrep.solvers.control.problem import Problem, Solution
from hbvrep.solvers.control.switches import find_switches, slide
from hbvrep.solvers.control.transcription import Collocated, collocate, collocation_times

_ROUNDS = 10
_INTERVALS = 3_000


def collocation(problem: Problem, tolerance: float) -> Solution:
    """Optimize states and controls together, on finer meshes until the cost stops moving."""
    t = even_mesh(problem, 24)
    try:
        t, starts = graded_mesh(problem, t, stiff=True, tolerance=1e-2, extra=_INTERVALS)
    except ComputationError:
        # The Rosenbrock method needs a finite Jacobian, which sqrt(x) lacks at x = 0.
        t, starts = graded_mesh(problem, t, stiff=False, tolerance=1e-2, extra=_INTERVALS)
    times = collocation_times(t)
    least = min((path.size for _, path in starts if path.size), default=1.0)
    unbounded = np.full(problem.initial.size, np.inf)
    seen = np.vstack([path.x for _, path in starts])
    peak = np.abs(seen).max(axis=0)
    fence = np.where((seen.min(axis=0) > -1e-3 * peak) & (peak > 0), -0.01 * peak, -np.inf), unbounded
    trials = [
        collocate(
            problem,
            t,
            interpolate(times, path.t, path.x),
            np.tile(guess, (times.size, 1)),
            size=path.size or least,
            warm=False,
            fence=fence,
        )
        for guess, path in starts
    ]
    best = min(trials, key=lambda trial: (not trial.solved, np.nan_to_num(trial.cost, nan=np.inf)))
    iterations, converged, change = sum(trial.iterations for trial in trials), False, np.inf
    for level in range(_ROUNDS):
        if converged or best.t.size > _INTERVALS or not np.isfinite(best.cost):
            break
        t, size = split(best.t, _pieces(problem, best, tolerance / 4**level)), best.size + 1e-12 * least
        times = collocation_times(t)
        u = interpolate(times, collocation_times(best.t), best.u)
        t = _slid(problem, best, t, tolerance / 10 * size)
        finer = collocate(
            problem, t, best.states(times), u, size=size, warm=True, fence=(-unbounded, unbounded)
        )
        iterations, change = iterations + finer.iterations, abs(finer.cost - best.cost)
        # Halving a mesh cuts the error at least fourfold, which leaves a third of the change.
        converged = finer.solved and change <= 3 * tolerance * size
        if not (finer.solved or best.solved):
            break
        best = finer
    if converged:
        outcome = f"converged after {iterations} iterations, on {best.t.size - 1} intervals"
    elif best.solved:
        outcome = f"not converged: the last refinement of the mesh still moved the cost by {change:.2g}"
    else:
        outcome = f"not converged: IPOPT stopped with the status {best.status}"
    nodes = collocation_times(best.t)
    sampled = sample(problem, nodes, best.states, lambda times: interpolate(times, nodes, best.u))
    return Solution(*sampled, best.cost, converged, iterations, outcome)


def _slid(problem: Problem, found: Collocated, t: Array, worth: float) -> Array:
    """The mesh `t`, stretched so that the switches of `found` fall at better times."""
    nodes = collocation_times(found.t)
    if not find_switches(nodes, found.u).size:
        return t
    try:
        path = march(problem, nodes, found.u, stiff=True, tolerance=1e-4, extra=_INTERVALS)
    except ComputationError:
        return t
    return slide(problem, path.step, path.t, nodes, found.u, worth=worth)(t)


def _pieces(problem: Problem, found: Collocated, tolerance: float) -> Array:
    """How many pieces each interval needs, from the cubic term of its states and controls."""
    values = np.hstack([found.x, found.u])
    span = np.ptp(values, axis=0) + 1e-6 * np.abs(values).max(axis=0) + 1e-300
    # A control that hardly moves is judged beside the one that moves most, or its noise would count.
    n, ranges = problem.initial.size, problem.upper - problem.lower
    span[n:] += ranges * 0.5 * (span[n:] / ranges)[problem.free].max() + 1e-3 * ranges.clip(max=1)
    even = split(found.t, 3)
    at_thirds = np.hstack([found.states(even), interpolate(even, collocation_times(found.t), found.u)])
    cubic = np.abs(np.diff(at_thirds, 3, axis=0)[::3]) / span
    rough = np.maximum(cubic[:, :n].max(axis=1) * 10, cubic[:, n:].max(axis=1))
    pieces = np.clip(np.ceil(np.cbrt(rough / (3 * np.sqrt(tolerance)))), 1, 4)
    # A switch can hide on a node, so neighbours are cut too, and the roughest always are.
    padded = np.pad(pieces, 1)
    near = np.maximum(padded[:-2], padded[2:]) > 2
    return np.maximum(pieces, 1 + (near | (rough >= np.quantile(rough, 0.8))))
