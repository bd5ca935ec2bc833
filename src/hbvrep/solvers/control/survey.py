"""A first look at a problem, which sets the scale of its constraints and the variables of its states."""

from dataclasses import replace
from functools import lru_cache

import casadi
import numpy as np

from hbvrep.errors import ComputationError
from hbvrep.model.numeric import Array
from hbvrep.solvers.control.graphs import function
from hbvrep.solvers.control.integrate import Path, integrate
from hbvrep.solvers.control.mesh import even_mesh
from hbvrep.solvers.control.problem import Mask, Problem
from hbvrep.solvers.control.steps import step_symbols
from hbvrep.solvers.regrowth import DEEPEST

_REGROWTH = 1e4  # from this factor on, errors that are small beside a state's peak are not small enough
_FALL = 1e12  # beyond which a logarithm, being all but straight, takes far fewer steps


def surveyed(problem: Problem) -> Problem:
    """`problem`, fitted to its solutions under the starting guesses."""
    if not (problem.constrained or problem.regrowing.any()):
        return problem
    t, paths = even_mesh(problem, 16), []
    for guess in problem.guesses():
        try:
            paths.append(integrate(problem, t, np.tile(guess, (t.size, 1)), tolerance=1e-2))
        except ComputationError:
            continue
    if problem.constrained:
        bounds = np.abs([problem.limits.low, problem.limits.high])
        least = np.where(bounds > 0, bounds, np.inf).min(axis=0)
        seen = np.abs(np.vstack([0 * bounds[0], *(problem.gauged(path.t, path.x, path.u) for path in paths)]))
        typical = np.nan_to_num(seen, posinf=0).max(axis=0)
        unit = np.where(least < np.inf, least, np.where(typical > 0, typical, 1))
        problem = replace(problem, limits=replace(problem.limits, unit=unit))
    return with_troughs(problem, paths)


def with_troughs(problem: Problem, paths: list[Path]) -> Problem:
    """`problem` with each state that has a trough on one of `paths` as its logarithm, which has none."""
    troughs, seeds = problem.troughs.copy(), np.zeros_like(problem.initial)
    for path in paths:
        troughs |= _troughs(problem, path.x)
        seeds = np.maximum(seeds, 1e-12 * path.x[np.searchsorted(path.t, 1e-4 * path.t[-1])])
    if (troughs == problem.troughs).all():
        return problem
    # A state that leaves 0 at once starts from a negligible seed. One that waits at 0 has no logarithm.
    start = np.where(problem.initial > 0, problem.initial, seeds)
    new = troughs & ~problem.logs & (start > DEEPEST)
    return replace(
        problem,
        dynamics=_in_logs(problem.dynamics, tuple(new), True),
        gauges=_in_logs(problem.gauges, tuple(new), False),
        initial=np.log(start, out=problem.initial.copy(), where=new),
        troughs=troughs,
        logs=problem.logs | new,
    )


def _troughs(problem: Problem, x: Array) -> Mask:
    """The states that fall very far, or grow by a large factor other than in their first rise from 0."""
    started = np.logical_or.accumulate(np.diff(x, axis=0) < 0) | (x[0] > 0)
    later, floor = np.maximum.accumulate(x[::-1])[::-1], np.maximum(x, DEEPEST)
    grows = (started & (later > _REGROWTH * floor)[:-1]).any(axis=0)
    return problem.regrowing & ~problem.logs & (grows | (later[0] > _FALL * floor[-1]))


@lru_cache(maxsize=32)
def _in_logs(plain: casadi.Function, logs: tuple[bool, ...], rates: bool) -> casadi.Function:
    t, z, u, parameters = inputs = step_symbols(plain)
    x, chosen = casadi.SX(z), np.flatnonzero(logs).tolist()
    if not chosen:
        return plain
    held = casadi.fmax(z[chosen], np.log(DEEPEST))
    x[chosen] = casadi.exp(held)
    values = plain(t, x, u, parameters)
    if rates:
        values[chosen] *= casadi.exp(-held)
    return function(inputs, [values])
