"""Error-controlled integration under a given control: its true cost, and a mesh graded to fit it."""

from dataclasses import dataclass
from functools import lru_cache, partial

import casadi
import numpy as np

from hbvrep.errors import ComputationError
from hbvrep.model.numeric import Array
from hbvrep.solvers.control.graphs import call, function, symbols
from hbvrep.solvers.control.mesh import interpolate, locate, split
from hbvrep.solvers.control.problem import Mask, Problem, posed_expressions
from hbvrep.solvers.control.steps import double_step, single_step, step_symbols
from hbvrep.solvers.diagnosis import why_undefined
from hbvrep.solvers.ode import BLOW_UP
from hbvrep.solvers.regrowth import DEEPEST

_EXPLICIT_STEPS = 5_000  # beyond the given mesh, at 1e-7; a problem that needs more is taken to be stiff
_STIFF_STEPS = 100_000


@dataclass(frozen=True)
class Path:
    """The states and controls at each node, the cost, and its size ∫ |L| dt + |φ|."""

    problem: Problem
    t: Array
    x: Array
    u: Array
    cost: float
    size: float
    stiff: bool

    @property
    def step(self) -> casadi.Function:
        return single_step(self.problem.dynamics, self.stiff)

    def states(self, times: Array) -> Array:
        """The states at any times, each by a step from the node before it."""
        k = locate(times, self.t)
        rows = (self.u[k], interpolate(times, self.t, self.u), self.t[k, None], (times - self.t[k])[:, None])
        return call(double_step(self.step), times.size, self.x[k], *rows, self.problem.parameters)[0]

    def worst(self) -> Array:
        """The value of each constraint, with those on a path read between the nodes too."""
        t = split(self.t, 4 if self.problem.limits.always.any() else 1)
        return self.problem.worst(t, self.states(t), interpolate(t, self.t, self.u))

    def violation(self) -> float:
        """The most by which a constraint is broken, in its units."""
        return (
            float(self.problem.limits.excess(self.worst()).max(initial=0))
            if self.problem.constrained
            else 0.0
        )


@lru_cache(maxsize=32)
def _attempt(step: casadi.Function) -> casadi.Function:
    """(memory, controls at both ends, (shares of the interval, its start and length), ...) -> memory, error.

    The memory is x, the greatest |x| so far, the cost and its size.
    """
    x, left, right, start, length, parameters = step_symbols(step)
    peak, empty, deep, logs, cost, size, low, high, floor, tiny = symbols(*[x.numel()] * 4, *[1] * 6)
    h = (high - low) * length
    ends = [(1 - share) * left + share * right for share in (low, high)]
    arguments = (x, *ends, start + low * length, h, parameters)
    rough = casadi.vertcat(*step(*arguments))
    after, paid = double_step(step)(*arguments)
    new_peak, new_size = casadi.fmax(peak, casadi.fabs(after)), size + casadi.fabs(paid)
    # A state that starts at 0 has no scale of its own at first.
    known = casadi.fmax(new_peak, 1e-6 * empty * casadi.mmax(new_peak))
    # A trough is left as abruptly as zero is, when an inflow sets in.
    least = casadi.if_else(casadi.logic_and(deep, h > 1e-3 * tiny), DEEPEST, floor * known)
    scale = casadi.vertcat(casadi.if_else(logs, 1, casadi.fabs(after) + least), new_size)
    errors = casadi.fabs(casadi.vertcat(after, paid) - rough) / (scale + 1e-300)
    # What leaves zero like a high power of t has the same relative error however short the step.
    waived = casadi.logic_and(casadi.vertcat(peak + logs, size) == 0, h < tiny)
    error = casadi.norm_2(errors * (1 - waived))
    return function(
        [
            casadi.vertcat(x, peak, cost, size),
            casadi.vertcat(left, right, start, length),
            casadi.vertcat(low, high),
            casadi.vertcat(parameters, empty, deep, logs, floor, tiny),
        ],
        [
            casadi.vertcat(after, new_peak, cost + paid, new_size),
            casadi.if_else(casadi.norm_inf(after) < BLOW_UP, error, np.inf),
        ],
    )


def march(
    problem: Problem, t: Array, u: Array, *, stiff: bool, tolerance: float, extra: int, deep: Mask = False
) -> Path:
    """Step through the mesh `t`, halving each interval until its relative error is within `tolerance`.

    The control is linear between the nodes. Troughs, and the states in `deep`, are followed to any depth.
    """
    step, n, end = single_step(problem.dynamics, stiff), problem.initial.size, t[-1]
    intervals = np.column_stack([u[:-1], u[1:], t[:-1], np.diff(t)])
    memory = np.concatenate([problem.initial, np.abs(problem.initial), [0, 0]])
    interval, shares, result, error = intervals[0].copy(), np.empty(2), memory.copy(), np.empty(1)
    masks = (problem.initial == 0, problem.troughs | deep, problem.logs)
    # Any other state is followed down to this share of its peak.
    constants = np.concatenate([problem.parameters, *masks, [100 * tolerance, 1e-6 * end]])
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
                raise ComputationError(
                    _failure(problem, times[-1], states[-1], (1 - low) * u[k] + low * u[k + 1])
                )
            elif len(times) > t.size + extra:
                raise ComputationError(
                    f"no progress past t = {times[-1]:.6g}: the equations may be singular or jump there"
                )
            else:
                pending.append((low + high) / 2)
    terminal = problem.terminal_cost(states[-1], u[-1])
    if not np.isfinite(terminal):
        raise ComputationError(_failure(problem, end, states[-1], u[-1]))
    nodes, (cost, size) = np.array(times), memory[-2:].tolist()
    return Path(
        problem,
        nodes,
        np.array(states),
        interpolate(nodes, t, u),
        cost + terminal,
        size + abs(terminal),
        stiff,
    )


def _failure(problem: Problem, t: float, x: Array, u: Array) -> str:
    """Why no step leads on from `x`: what is undefined there or just ahead, or else a blow-up."""
    model, expressions = problem.model, posed_expressions(problem.model)
    if t < model.end:
        del expressions["the terminal cost"]
    slope = call(problem.dynamics, 1, t, x, u, problem.parameters)[0][0, :-1]
    for h in (0, 1e-9 * model.end):
        ahead = problem.plain(x + h * slope if h else x)
        values = dict(zip(model.states, ahead, strict=False)) | dict(zip(model.controls, u, strict=False))
        if np.abs(ahead).max() < 1e10 * np.abs(problem.plain(problem.initial)).max(initial=1) and (
            cause := why_undefined(model, values | {"t": t + h}, expressions)
        ):
            return cause
    return f"the solution blows up or becomes undefined at t = {t:.6g}"


def integrate(problem: Problem, t: Array, u: Array, *, tolerance: float = 1e-7) -> Path:
    """The accurate solution under the control `u`: by RK4, or by a Rosenbrock method if that fails."""
    under = partial(march, problem, t, u, tolerance=tolerance, deep=problem.regrowing)
    try:
        return under(stiff=False, extra=round(_EXPLICIT_STEPS * (1e-7 / tolerance) ** 0.2))
    except ComputationError:
        return under(stiff=True, extra=_STIFF_STEPS)


def replay(problem: Problem, t: Array, u: Array, tolerance: float) -> Path:
    """`integrate`, well within a method's `tolerance`."""
    return integrate(problem.replayed or problem, t, u, tolerance=min(1e-7, max(tolerance / 10, 1e-12)))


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
