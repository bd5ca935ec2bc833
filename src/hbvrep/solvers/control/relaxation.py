"""Constraints as prices: the augmented Lagrangian, with which the sweep solves a constrained problem.

Each constraint gets a multiplier μ as one more control, which the sweeps leave alone. So a multiplier on a
path varies in time, and follows the mesh as that is refined. With c in the constraint's units, the price is
ρ/2·dist(c + μ/ρ, bounds)² − μ²/(2ρ). Whatever μ and ρ are, the least priced cost is no more than the optimum.
"""

from dataclasses import replace
from functools import lru_cache

import casadi
import numpy as np

from hbvrep.model.numeric import Array
from hbvrep.solvers.control.descent import Descent, descend
from hbvrep.solvers.control.graphs import function, symbols
from hbvrep.solvers.control.hamiltonian import Passes
from hbvrep.solvers.control.problem import Problem
from hbvrep.solvers.control.steps import step_symbols

_FIRST_PENALTY = 10.0
_LARGEST_PENALTY = 1e5
_UPDATES = 12


def relaxed(problem: Problem, size: float, *, costed: bool = True) -> Problem:
    """`problem` with prices on the scale `size` for its constraints. Unless `costed`, they are all its cost."""
    if not problem.constrained:
        return problem
    limits, count = problem.limits, problem.limits.low.size
    dynamics, gauges = _priced(problem.dynamics, problem.gauges, tuple(limits.always))
    settings = [costed, size, problem.model.end], limits.low, limits.high, limits.unit
    return replace(
        problem,
        dynamics=dynamics,
        gauges=gauges,
        parameters=np.concatenate([problem.parameters, *settings, np.full(count, _FIRST_PENALTY)]),
        lower=np.append(problem.lower, np.full(count, -1e100)),
        upper=np.append(problem.upper, np.full(count, 1e100)),
        default=np.append(problem.default, np.zeros(count)),
        free=np.append(problem.free, np.zeros(count, bool)),
    )


@lru_cache(maxsize=16)
def _priced(
    dynamics: casadi.Function, gauges: casadi.Function, always: tuple[bool, ...]
) -> tuple[casadi.Function, casadi.Function]:
    t, x, u, parameters = plain = step_symbols(dynamics)
    costed, size, end, multiplier, low, high, unit, penalty = symbols(1, 1, 1, *[len(always)] * 5)
    rates, values = dynamics(*plain), gauges(*plain)
    shifted = values[1:] / unit + multiplier / penalty
    distance = shifted - casadi.fmin(casadi.fmax(shifted, low / unit), high / unit)
    prices = casadi.vertsplit(size * (penalty * distance**2 - multiplier**2 / penalty) / 2)
    running, final = (
        sum(p for p, a in zip(prices, always, strict=True) if a == side) for side in (True, False)
    )
    settings = casadi.vertcat(parameters, costed, size, end, low, high, unit, penalty)
    inputs = [t, x, casadi.vertcat(u, multiplier), settings]
    return (
        function(inputs, [casadi.vertcat(rates[:-1], costed * rates[-1] + running / end)]),
        function(inputs, [casadi.vertcat(costed * values[0] + final, values[1:])]),
    )


def settle(passes: Passes, u: Array, *, tolerance: float, floor: float, limit: int, slack: float) -> Descent:
    """`descend`, in turn with updates of the multipliers, until the constraints are met to within `slack`."""
    best, sweeps, before = descend(passes, u, tolerance=tolerance, floor=floor, limit=limit), 0, np.inf
    for _ in range(_UPDATES if passes.problem.constrained else 0):
        problem, misses = best.passes.problem, missed(best)
        worst, count = np.abs(misses).max(axis=0), misses.shape[1]
        if not worst.max() > slack or sweeps + best.sweeps > 2 * limit:
            break
        u, parameters = best.at.u.copy(), problem.parameters.copy()
        penalty = parameters[-count:]
        u[:, -count:] += penalty * misses
        penalty[:] = np.minimum(
            penalty * np.where(worst > np.maximum(before / 3, slack), 4, 1), _LARGEST_PENALTY
        )
        passes = Passes(replace(problem, parameters=parameters), passes.step, passes.t)
        sweeps, before = sweeps + best.sweeps, worst
        best = descend(passes, u, tolerance=tolerance, floor=floor, limit=limit)
    return replace(best, sweeps=best.sweeps + sweeps)


def missed(descent: Descent) -> Array:
    """By how much each constraint is broken or, where it has a price, is slack. It has a row per node.

    That is the slope of the priced cost in the multiplier.
    """
    passes, limits = descent.passes, descent.passes.problem.limits
    count = limits.low.size
    slope = descent.slopes.idle[:, descent.at.u.shape[1] - count :]
    size, end = passes.problem.parameters[-4 * count - 2 :][:2] if count else (1, 1)
    return np.where(limits.always, slope * end / passes.weights, slope[-1]) / size
