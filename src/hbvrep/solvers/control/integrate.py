"""Error-controlled integration under a given control: its true cost, and a mesh graded to fit it."""

from dataclasses import dataclass
from functools import lru_cache

import casadi
import numpy as np

from hbvrep.errors import ComputationError
from hbvrep.model.numeric import Array
from hbvrep.solvers.control.graphs import call, function, symbols
from hbvrep.solvers.control.mesh import interpolate, locate, sample
from hbvrep.solvers.control.problem import Problem
from hbvrep.solvers.control.steps import double_step, single_step, step_symbols
from hbvrep.solvers.ode import BLOW_UP

_EXPLICIT_STEPS = 5_000  # beyond the given mesh; a problem that needs more is taken to be stiff
_STIFF_STEPS = 100_000


@dataclass(frozen=True)
class Path:
    """The states at each node, the cost ∫ L dt, its size ∫ |L| dt, and the step that gave them."""

    t: Array
    x: Array
    cost: float
    size: float
    step: casadi.Function


@lru_cache(maxsize=32)
def _attempt(step: casadi.Function) -> casadi.Function:
    """(memory, controls at both ends, (shares of the interval, its start and length), ...) -> memory, error.

    The memory is x, the greatest |x| so far, the cost and its size.
    """
    x, left, right, start, length, parameters = step_symbols(step)
    peak, empty, cost, size, low, high, floor, tiny = symbols(x.numel(), x.numel(), 1, 1, 1, 1, 1, 1)
    h = (high - low) * length
    ends = [(1 - share) * left + share * right for share in (low, high)]
    arguments = (x, *ends, start + low * length, h, parameters)
    rough = casadi.vertcat(*step(*arguments))
    after, paid = double_step(step)(*arguments)
    new_peak, new_size = casadi.fmax(peak, casadi.fabs(after)), size + casadi.fabs(paid)
    # A state that starts at 0 has no scale of its own at first.
    known = casadi.fmax(new_peak, 1e-6 * empty * casadi.mmax(new_peak))
    scale = casadi.vertcat(casadi.fabs(after) + floor * known, new_size)
    errors = casadi.fabs(casadi.vertcat(after, paid) - rough) / (scale + 1e-300)
    # What leaves zero like a high power of t has the same relative error however short the step.
    waived = casadi.logic_and(casadi.vertcat(peak, size) == 0, h < tiny)
    error = casadi.norm_2(errors * (1 - waived))
    return function(
        [
            casadi.vertcat(x, peak, cost, size),
            casadi.vertcat(left, right, start, length),
            casadi.vertcat(low, high),
            casadi.vertcat(parameters, empty, floor, tiny),
        ],
        [
            casadi.vertcat(after, new_peak, cost + paid, new_size),
            casadi.if_else(casadi.norm_inf(after) < BLOW_UP, error, np.inf),
        ],
    )


def march(
    problem: Problem, t: Array, u: Array, *, stiff: bool, tolerance: float, extra: int, held: bool = False
) -> Path:
    """Step through the mesh `t`, halving each interval until its relative error is within `tolerance`.

    The control is linear between the nodes, or with `held` constant from each node to the next.
    """
    step, n, end = single_step(problem.dynamics, stiff), problem.initial.size, t[-1]
    intervals = np.column_stack([u[:-1], u[:-1] if held else u[1:], t[:-1], np.diff(t)])
    memory = np.concatenate([problem.initial, np.abs(problem.initial), [0, 0]])
    interval, shares, result, error = intervals[0].copy(), np.empty(2), memory.copy(), np.empty(1)
    # A state is followed down to this share of its peak.
    constants = np.concatenate([problem.parameters, problem.initial == 0, [100 * tolerance, 1e-6 * end]])
    buffer, run = _attempt(step).buffer()
    for i, array in enumerate((memory, interval, shares, constants)):
        buffer.set_arg(i, array.data)
    for i, array in enumerate((result, error)):
        buffer.set_res(i, array.data)
    times, states = [0.0], [problem.initial]
    for k, (start, stop) in enumerate(zip(t[:-1].tolist(), t[1:].tolist(), strict=True)):
        interval[:] = intervals[k]
        low, pending = 0.0, [1.0]
        while pending:
            shares[0], shares[1] = low, (high := pending[-1])
            run()
            if error[0] <= tolerance:
                low, memory[:] = pending.pop(), result
                times.append(start + high * (stop - start) if pending else stop)
                states.append(result[:n].copy())
            elif (high - low) * (stop - start) < 1e-13 * times[-1] + 1e-30 * end:
                raise ComputationError(f"the solution blows up or becomes undefined at t = {times[-1]:.6g}")
            elif len(times) > t.size + extra:
                raise ComputationError(
                    f"no progress past t = {times[-1]:.6g}: the equations may be singular or jump there"
                )
            else:
                pending.append((low + high) / 2)
    return Path(np.array(times), np.array(states), float(memory[-2]), float(memory[-1]), step)


def integrate(problem: Problem, t: Array, u: Array, *, held: bool = False) -> Path:
    """The accurate solution under the control `u`: by RK4, or by a Rosenbrock method if that fails."""
    try:
        return march(problem, t, u, stiff=False, tolerance=1e-7, extra=_EXPLICIT_STEPS, held=held)
    except ComputationError:
        return march(problem, t, u, stiff=True, tolerance=1e-7, extra=_STIFF_STEPS, held=held)


def sample_path(problem: Problem, path: Path, t: Array, u: Array) -> tuple[Array, Array, Array]:
    """`path`, found under the control `u` at the nodes `t`, at times fit to plot."""

    def controls(times: Array) -> Array:
        return interpolate(times, t, u)

    def states(times: Array) -> Array:
        k = locate(times, path.t)
        start = path.t[k]
        arguments = (controls(start), controls(times), start[:, None], (times - start)[:, None])
        return call(path.step, times.size, path.x[k], *arguments, problem.parameters)[0]

    return sample(problem, path.t, states, controls)


def graded_mesh(
    problem: Problem, t: Array, *, stiff: bool, tolerance: float, extra: int
) -> tuple[Array, list[tuple[Array, Path]]]:
    """Refine `t` to fit each starting guess. Returns it, and each guess that could be integrated."""
    starts, failures = [], []
    for guess in problem.guesses():
        try:
            path = march(
                problem, t, np.tile(guess, (t.size, 1)), stiff=stiff, tolerance=tolerance, extra=extra
            )
        except ComputationError as failure:
            failures.append(failure)
        else:
            starts.append((guess, path))
            t = path.t
    if not starts:
        raise failures[0]
    return t, starts


def negligible_cost(starts: list[tuple[Array, Path]]) -> float:
    """The scale against which an optimum of no cost at all is judged."""
    return 1e-6 * min((path.size for _, path in starts if path.size), default=1.0)
