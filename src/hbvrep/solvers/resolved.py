"""Times at which to store a solution, so that straight lines between them show it truly."""

import numpy as np

from hbvrep.model.expression import Name, names
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, evaluate_array
from hbvrep.solvers.solution import Solution

_VISIBLE = 1e-3  # of a curve's range
_WITHIN_STEP = np.arange(12) / 12


def resolved_times(model: Model, solution: Solution, given: Array) -> Array:
    """`given` as far as the solution goes, each state's extremes, and more wherever a line would stray."""
    steps = solution.steps
    kept = np.union1d(given, [steps[-1], *solution.extreme_times])
    kept = kept[kept <= steps[-1]]
    # The time just before a step's end shows the near side of a jump.
    times = np.append(steps[:-1, None] + np.diff(steps)[:, None] * _WITHIN_STEP, np.nextafter(steps, 0))
    times = np.union1d(times, kept)
    values = solution.values(times)
    forcing = (model.inline(Name(name)) for name in model.definitions)
    curves = [values[name] for name in (*model.states, *model.changed_by_events)]
    curves += [
        evaluate_array(expr, values)
        for expr in forcing
        if "t" in (used := {*names(expr)}) and used <= {*values, "pi"}
    ]
    curves = [
        curve / spread
        for curve in curves
        if np.isfinite(curve).all() and (spread := np.ptp(curve)) > 1e-9 * abs(curve).max()
    ]
    chosen = np.isin(times, kept)
    while True:
        strays = np.zeros_like(times)
        for curve in curves:
            np.maximum(strays, abs(curve - np.interp(times, times[chosen], curve[chosen])), out=strays)
        # The worst in each gap, and any that are nearly as bad, so that many cycles take few rounds.
        gap = np.cumsum(chosen) - 1
        worst = np.maximum.reduceat(strays, np.flatnonzero(chosen))[gap]
        crests = (strays >= np.roll(strays, 1)) & (strays >= np.roll(strays, -1))
        if not (added := crests & (strays > np.maximum(_VISIBLE, worst / 2))).any():
            return times[chosen]
        chosen |= added
