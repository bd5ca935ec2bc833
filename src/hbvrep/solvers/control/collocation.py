"""Direct collocation: several starts on a coarse mesh, then refinement of the best."""

import numpy as np

from hbvrep.errors import ComputationError
from hbvrep.model.numeric import Array
from hbvrep.solvers.control.integrate import Path, graded_mesh, march, negligible_cost, replay
from hbvrep.solvers.control.mesh import even_mesh, interpolate, split
from hbvrep.solvers.control.problem import Problem
from hbvrep.solvers.control.solution import Solution
from hbvrep.solvers.control.switches import find_switches, slide
from hbvrep.solvers.control.transcription import Collocated, collocate, collocation_times

_ROUNDS = 10
_INTERVALS = 3_000


def collocation(problem: Problem, tolerance: float) -> Solution:
    """Optimize states and controls together, on finer meshes until the cost stops moving."""
    trials, floor = _first_trials(problem)
    best = last = min(trials, key=lambda trial: (not trial.solved, np.nan_to_num(trial.cost, nan=np.inf)))
    iterations, converged, change = sum(trial.iterations for trial in trials), False, np.inf
    path, doubt = None, ""
    for level in range(_ROUNDS):
        if converged or last.t.size > _INTERVALS or not np.isfinite(last.cost):
            break
        before, last = last, _refined(problem, last, tolerance, level, last.size + floor)
        iterations += last.iterations
        if last.solved:
            best, change, path, doubt = last, abs(last.cost - before.cost), None, ""
            # Halving a mesh cuts the error at least fourfold, which leaves a third of the change.
            if change <= 3 * tolerance * (last.size + floor):
                path, doubt = _replayed(problem, last, tolerance, last.size + floor)
                converged = not doubt
        elif not before.solved:
            break
    if converged:
        outcome = f"converged after {iterations} iterations, on {best.t.size - 1} intervals"
    elif doubt:
        outcome = f"not converged: in a separate integration under the controls, {doubt}"
    elif last.solved:
        outcome = f"not converged: the last refinement of the mesh still moved the cost by {change:.2g}"
    else:
        outcome = f"not converged: IPOPT stopped with the status {last.status}. Try the method 'sweep'"
    nodes = collocation_times(best.t)
    solution = Solution(
        problem,
        "collocation",
        nodes,
        best.u,
        best.states,
        best.cost,
        best.size + floor,
        path,
        converged,
        iterations,
        outcome,
    )
    faithful = path and abs(path.cost - best.cost) <= 10 * tolerance * solution.size
    return solution.following(path) if path and faithful and problem.regrowing.any() else solution


def _replayed(problem: Problem, found: Collocated, tolerance: float, size: float) -> tuple[Path | None, str]:
    """A separate integration under the controls, and what it casts doubt on.

    Its cost is no objection in a plain problem, since an unstable system strays from any optimum.
    """
    try:
        path = replay(problem, collocation_times(found.t), found.u, tolerance)
    except ComputationError as error:
        return None, str(error) if problem.constrained else ""
    if (violation := path.violation()) > 10 * max(tolerance, 1e-6):
        return path, f"a constraint is broken by a share of {violation:.2g}"
    delicate = problem.constrained or (problem.troughs & ~problem.logs).any()
    if delicate and abs(path.cost - found.cost) > 5 * max(tolerance, 1e-6) * size:
        return path, f"the cost is {path.cost:.6g}, not {found.cost:.6g}"
    return path, ""


def _first_trials(problem: Problem) -> tuple[list[Collocated], float]:
    """The optimum on a coarse mesh from each guess, and a cost that is negligible."""
    t, starts = graded_mesh(problem, even_mesh(problem, 24), stiff=True, tolerance=1e-2, extra=_INTERVALS)
    times, floor = collocation_times(t), negligible_cost(starts)
    # Far from a solution, IPOPT chases negative populations. The finer meshes drop this fence.
    seen = np.vstack([path.x for _, path in starts])
    peak = np.abs(seen).max(axis=0)
    fence = np.where((seen.min(axis=0) > -1e-3 * peak) & ~problem.logs, -0.01 * peak, -np.inf)
    trials = []
    for guess, path in starts:
        x, u = interpolate(times, path.t, path.x), np.tile(guess, (times.size, 1))
        trials.append(collocate(problem, t, x, u, size=path.size + floor, tolerance=None, fence=fence))
    return trials, floor


def _refined(problem: Problem, found: Collocated, tolerance: float, level: int, size: float) -> Collocated:
    """The optimum on a finer mesh, starting from `found`."""
    t = split(found.t, _pieces(problem, found, tolerance / 4**level))
    times = collocation_times(t)
    # A polynomial can overshoot to where the equations are undefined.
    x = np.clip(found.states(times), found.x[1:].min(axis=0), found.x[1:].max(axis=0))
    u = interpolate(times, collocation_times(found.t), found.u)
    t = _slid(problem, found, t, tolerance / 4**level / 10 * size)
    return collocate(problem, t, x, u, size=size, tolerance=tolerance)


def _slid(problem: Problem, found: Collocated, t: Array, worth: float) -> Array:
    """The mesh `t`, stretched so that the switches of `found` fall at better times."""
    nodes = collocation_times(found.t)
    if problem.constrained or not find_switches(nodes, found.u).size:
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
    span[: problem.logs.size][problem.logs] = 1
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
