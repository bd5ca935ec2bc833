"""Sliding a control's switches in time.

A switch that is sharper than the mesh sticks to a node, since the cost has a shallow minimum at each one.
No gradient leads out of those, so the time of the switch is searched for directly.
"""

from collections.abc import Callable

import casadi
import numpy as np

from hbvrep.model.numeric import Array
from hbvrep.solvers.control.hamiltonian import Passes
from hbvrep.solvers.control.mesh import interpolate
from hbvrep.solvers.control.problem import Problem

_MOST_SWITCHES = 4
_TRIALS = 24


def find_switches(t: Array, u: Array) -> Array:
    """The times at which a control crosses over half its range within two intervals."""
    jumps = (np.abs(u[2:] - u[:-2]) / np.maximum(np.ptp(u, axis=0), 0.1 * np.ptp(u, axis=0).max())).max(
        axis=1
    )
    found: list[int] = []
    for k in np.argsort(-jumps, kind="stable")[: np.count_nonzero(jumps > 0.5)].tolist():
        if len(found) < _MOST_SWITCHES and all(abs(k - other) > 4 for other in found):
            found.append(k)
    return np.sort(t[1:-1][found])


def slide(
    problem: Problem, step: casadi.Function, fine: Array, t: Array, u: Array, *, worth: float
) -> Callable[[Array], Array]:
    """A piecewise linear map of time that moves the switches of `u` to where they cost least.

    Costs come from `step` on the image of the mesh `fine`. A gain under `worth` leaves time as it is.
    """
    fixed = np.concatenate([[0], problem.marks, t[-1:]])
    knots = np.union1d(fixed, find_switches(t, u[:, problem.free]))
    controls = interpolate(fine, t, u)

    def price(images: Array) -> float:
        return Passes(problem, step, np.interp(fine, knots, images)).forward(controls).cost

    images = knots
    start = best = price(knots)
    for k in np.flatnonzero(~np.isin(knots, fixed)):
        stride = np.diff(knots)[k - 1 : k + 1].min() / 16
        flat = 0
        for _ in range(_TRIALS):
            trial = images.copy()
            trial[k] += stride
            stretch = np.diff(trial) / np.diff(knots)
            # A mesh stretched further than this would give costs that cannot be trusted.
            cost = price(trial) if stretch.min() > 0.5 and stretch.max() < 1.5 else np.inf
            # Where a stride either way hardly matters, no shorter one will.
            if (flat := flat + 1 if 0 <= cost - best < worth else 0) == 2:
                break
            if cost < best:
                images, best = trial, cost
            else:
                stride *= -0.7
    return lambda times: np.interp(times, knots, images if worth < start - best < np.inf else knots)
