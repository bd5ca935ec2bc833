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
    problem = with_troughs(problem, paths)
    falls = np.any([path.x.max(axis=0) > _FALL * path.x[-1] for path in paths], axis=0)
    return replace(problem, replayed=_with_logs(problem, problem.regrowing & falls, paths))


def with_troughs(problem: Problem, paths: list[Path]) -> Problem:
    """`problem` with each state that has a trough on one of `paths` as its logarithm, which has none."""
    found = np.zeros_like(problem.regrowing)
    for path in paths:
        x = path.problem.plain(path.x)
        if (regrows := problem.regrowing & _regrows(x, problem.initial == 0)).any():
            # A logarithm that is fed by an equally small plain state would take on its absolute errors.
            later = x[path.t >= 1e-3 * path.t[-1]]
            found |= regrows | (later.max(axis=0) > _REGROWTH / 10 * later.min(axis=0))
    return _with_logs(problem, problem.regrowing & found, paths)


def _regrows(x: Array, empty: Mask) -> Mask:
    """The states that grow by a large factor, other than in their first rise from 0, or from a seed."""
    started = np.logical_or.accumulate((np.diff(x, axis=0) < 0) & (x[:-1] > 1e6 * x[0])) | ~empty
    later = np.maximum.accumulate(x[::-1])[::-1]
    return (started & (later > _REGROWTH * np.maximum(x, DEEPEST))[:-1]).any(axis=0)


def _with_logs(problem: Problem, troughs: Mask, paths: list[Path]) -> Problem:
    if not (troughs & ~problem.troughs).any():
        return problem
    # A state that leaves 0 at once starts from a negligible seed. One that waits at 0 has no logarithm.
    early = [path.problem.plain(path.x[np.searchsorted(path.t, 1e-4 * path.t[-1])]) for path in paths]
    start = np.where(problem.initial > 0, problem.initial, 1e-12 * np.max(early, axis=0))
    new = troughs & ~problem.logs & (start > DEEPEST)
    return replace(
        problem,
        dynamics=_in_logs(problem.dynamics, tuple(new), True),
        gauges=_in_logs(problem.gauges, tuple(new), False),
        initial=np.log(start, out=problem.initial.copy(), where=new),
        troughs=problem.troughs | troughs,
        logs=problem.logs | new,
        replayed=None,
    )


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
