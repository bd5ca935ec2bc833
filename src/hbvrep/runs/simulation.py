"""The work of the run kind `simulate`: from several starts, towards an equilibrium, and over a grid."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import product
from typing import Any

import numpy as np
import xarray as xr

from hbvrep.errors import ComputationError
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, initial_state
from hbvrep.runs.kinds.simulate import result_name
from hbvrep.solvers.checked import TIGHTEST, Checked, checked
from hbvrep.solvers.course import Course
from hbvrep.solvers.ode import TOLERANCE, attributes, simulate, solve
from hbvrep.solvers.resolved import resolved_times
from hbvrep.solvers.solution import Solution

# Even times, and more near the start, where a large population does everything at once.
_EVEN = np.linspace(0, 1, 1001)
_SHARES = np.union1d(_EVEN, np.geomspace(1e-5, 0.1, 201).round(12))
_PILOTS = 32  # points of a sweep that choose its times
_SWEEP_VALUES = 5_000_000  # that a sweep stores, unless that leaves fewer than 201 times
_POINT = "sweep point"


@dataclass
class Simulation:
    model: Model
    method: str
    scales: list[float]
    towards: str | None
    partial: bool

    @cached_property
    def names(self) -> tuple[str, ...]:
        return (*self.model.states, *self.model.changed_by_events)

    @cached_property
    def starts(self) -> list[Model]:
        model = self.model
        scaled = (dict(zip(model.states, scale * initial_state(model), strict=True)) for scale in self.scales)
        return list(map(model.with_values, scaled)) or [model]

    @cached_property
    def equilibrium(self) -> tuple[str, Array]:
        from hbvrep.analysis.equilibria import equilibria

        for one in reversed(equilibria(self.model)):
            if one.kind == self.towards or (self.towards == "stable" and one.stable):
                return one.kind, np.array(list(one.state.values()))
        return "none", np.full(len(self.model.states), np.nan)

    def check(self, times: Array) -> list[Checked]:
        found = [checked(model, times, TOLERANCE, model.end) for model in self.starts]
        if not self.partial and (outcome := _outcome(one.run for one in found)):
            raise ComputationError(outcome)
        return found

    def stored(self) -> xr.Dataset:
        if self.method != "accurate":
            runs = [simulate(model, method=self.method, partial=self.partial) for model in self.starts]
            whole = xr.concat(runs, dim="start", join="outer")
            rows = whole.to_dataarray("state").transpose("start", ...).to_numpy()
            return self.described(self.varying(whole["t"].to_numpy(), rows), whole.attrs)
        found = self.check(self.model.end * _SHARES)
        solutions = [solve(one.run.model, tolerance=one.run.tolerance, partial=True) for one in found]
        doubts = [doubt for one in found for doubt in one.doubts][:1]
        return self.described(self.at(solutions, self.times(solutions)), attributes(self.method, _outcome(solutions), doubts))

    def course(self, tighter: int) -> Course:
        if self.method != "accurate":
            return Course.of_steps(self.stored())
        tolerance = max(TOLERANCE / 100.0**tighter, TIGHTEST)
        solutions = [solve(model, tolerance=tolerance, partial=self.partial) for model in self.starts]
        run = xr.Dataset(coords={"start": self.scales} if self.scales else None)
        return Course(
            self.described(run, attributes(self.method, _outcome(solutions), [])),
            reduce(np.union1d, (solution.steps for solution in solutions)),
            lambda times: self.at(solutions, times),
        )

    def times(self, solutions: Sequence[Solution]) -> Array:
        return reduce(np.union1d, (resolved_times(self.model, one, self.model.end * _SHARES) for one in solutions))

    def at(self, solutions: Sequence[Solution], times: Array) -> xr.Dataset:
        return self.varying(times, np.array([solution.rows(times) for solution in solutions]))

    def varying(self, times: Array, rows: Array, target: Array | None = None, *outer: str) -> xr.Dataset:
        """The results over t, from `rows` over any `outer` dimensions, the starts, the variables and `times`."""
        columns = dict(zip(self.names, np.moveaxis(rows, -2, 0), strict=True))
        if self.towards:
            # The largest departure of a state from the equilibrium, as a share of that one's largest state.
            target = (self.equilibrium[1] if target is None else target)[..., None, :, None]
            departure, size = abs(rows[..., : target.shape[-2], :] - target).max(axis=-2), target.max(axis=-2)
            columns[result_name("distance", self.names)] = departure / np.where(size, size, 1.0)
        return xr.Dataset(self.by_start(columns, outer, "t"), {"t": times} | ({"start": self.scales} if self.scales else {}))

    def by_start(self, arrays: Mapping[str, Array], outer: tuple[str, ...], last: str) -> dict[str, Any]:
        if self.scales:
            return {name: ((*outer, "start", last), array) for name, array in arrays.items()}
        return {name: ((*outer, last), array[..., 0, :]) for name, array in arrays.items()}

    def described(self, run: xr.Dataset, attrs: Mapping[str, str]) -> xr.Dataset:
        if self.towards:
            kind, state = self.equilibrium
            target = xr.DataArray(state, coords={"state": list(self.model.states)})
            run = run.assign({result_name("equilibrium", self.names): target}).assign_attrs(equilibrium=kind)
        return run.assign_attrs(attrs)


def _outcome(solves: Any) -> str:
    return next((one.outcome for one in solves if one.outcome), "")


def sweep(model: Model, grid: Mapping[str, list[float]], places: range, settings: dict[str, Any]) -> xr.Dataset:
    """Some points of the grid, at times that depend on the whole of it, so that its parts can be joined."""
    points = list(product(*grid.values()))

    def at(place: int) -> Simulation:
        return Simulation(model.with_values(dict(zip(grid, points[place], strict=True))), **settings)

    first = at(0)
    shape = (len(first.starts), len(first.names))
    pilots = map(at, np.unique(np.linspace(0, len(points) - 1, _PILOTS).round().astype(int)))
    times = reduce(np.union1d, (one.times([solve(start, partial=True) for start in one.starts]) for one in pilots))
    end = max(grid.get("time.end", [model.end]))
    if times.size > (most := _SWEEP_VALUES // (len(points) * shape[0] * shape[1])):
        times = times[np.linspace(0, times.size - 1, max(most - 201, 0)).astype(int)]
    times = np.union1d(times, end * _EVEN[::5])

    rows = np.full((len(places), *shape, times.size), np.nan)
    extremes = np.empty((2, len(places), *shape))
    targets, kinds, outcomes, doubts = [], set(), [], []
    for i, place in enumerate(places):
        one = at(place)
        try:
            found = one.check(times)
        except ComputationError as error:
            raise ComputationError(f"{_named(grid, points[place])}: {error}") from None
        for j, (reached, values, run, doubted) in enumerate(found):
            rows[i, j, :, : reached.size], extremes[:, i, j] = values, (run.least, run.greatest)
            outcomes += [f"{_named(grid, points[place])}: {run.outcome}"] if run.outcome else []
            doubts += [f"{_named(grid, points[place])}: {doubt}" for doubt in doubted]
        if one.towards:
            kinds.add(one.equilibrium[0])
            targets.append(one.equilibrium[1])
    result = first.varying(times, rows, np.array(targets), _POINT).assign_coords(state=list(model.states))
    least, greatest = extremes[..., : len(model.states)]
    result.update(first.by_start({"least": least, "greatest": greatest}, (_POINT,), "state"))
    if targets:
        result[result_name("equilibrium", first.names)] = (_POINT, "state"), np.array(targets)
        result.attrs |= {"equilibrium": kinds.pop()} if len(kinds) == 1 else {}
    return result.assign_attrs(attributes("accurate", next(iter(outcomes), ""), doubts[:1]))


def _named(grid: Mapping[str, Any], values: Sequence[float]) -> str:
    return "at " + ", ".join(f"{name} = {value:g}" for name, value in zip(grid, values, strict=True))
