"""A sweep of the run kind `simulate`, with no Dataset for each point."""

from collections.abc import Mapping
from itertools import product

import numpy as np
import xarray as xr

from hbvrep.errors import ComputationError
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.runs.simulation import EVEN, SHARES
from hbvrep.runs.times import POINT, affordable
from hbvrep.solvers.checked import checked
from hbvrep.solvers.ode import TOLERANCE, attributes, solve
from hbvrep.solvers.resolved import resolved_times

_PILOTS = 32


def _sweep_times(model: Model, points: list[dict[str, float]]) -> Array:
    """Even times, each point's extremes if there is room, and as many as fit of those that resolve some points."""
    room = affordable(len(points), len(model.states))
    chosen = range(len(points)) if 2 * len(points) * len(model.states) <= room else ()
    pilots = set(np.linspace(0, len(points) - 1, _PILOTS).round().astype(int).tolist())
    end = max(values.get("time.end", model.end) for values in points)
    kept, fine = [end * EVEN[::5]], []
    for place in {*chosen, *pilots}:
        solution = solve(changed := model.with_values(points[place]), partial=True)
        kept.append(np.append(solution.extreme_times, solution.steps[-1]) if chosen else np.empty(0))
        fine.append(resolved_times(changed, solution, end * SHARES) if place in pilots else np.empty(0))
    times, more = np.unique(np.concatenate(kept)), np.unique(np.concatenate(fine))
    return np.union1d(
        times, more[np.linspace(0, more.size - 1, max(room - times.size, 0)).round().astype(int)]
    )


def sweep(model: Model, grid: Mapping[str, list[float]], places: range, partial: bool) -> xr.Dataset:
    """Some points of the grid, at times that depend on the whole of it, so that its parts can be joined."""
    points = [dict(zip(grid, values, strict=True)) for values in product(*grid.values())]
    times, changes = _sweep_times(model, points), [points[place] for place in places]
    names = (*model.states, *model.changed_by_events)
    rows = np.full((len(names), len(changes), times.size), np.nan)
    extremes = np.empty((2, len(changes), len(names)))
    outcomes, doubts = [], []
    for i, values in enumerate(changes):
        changed = model.with_values(values)
        reached, found, run, doubted = checked(changed, times, TOLERANCE, changed.end)
        rows[:, i, : reached.size], extremes[:, i] = found, (run.least, run.greatest)
        if run.outcome or doubted:
            where = "at " + ", ".join(f"{name} = {value:g}" for name, value in values.items())
            outcomes += [f"{where}, {run.outcome}"] if run.outcome else []
            doubts += [f"{where}, {doubt}" for doubt in doubted]
        if outcomes and not partial:
            raise ComputationError(outcomes[0])
    least, greatest = (((POINT, "state"), array) for array in extremes[..., : len(model.states)])
    variables = {name: ((POINT, "t"), row) for name, row in zip(names, rows, strict=True)}
    return xr.Dataset(
        {**variables, "least": least, "greatest": greatest},
        {"t": times, "state": list(model.states)},
        attributes("accurate", next(iter(outcomes), ""), doubts[:1]),
    )
