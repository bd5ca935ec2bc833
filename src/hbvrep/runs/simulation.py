"""The work of the run kind `simulate`: from several starts, and towards an equilibrium."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np
import xarray as xr

from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, initial_state
from hbvrep.runs.names import result_name
from hbvrep.solvers.checked import TIGHTEST, checked
from hbvrep.solvers.course import Course
from hbvrep.solvers.ode import TOLERANCE, attributes, simulate, solve
from hbvrep.solvers.resolved import resolved_times
from hbvrep.solvers.solution import Solution

# Even times, and more near the start, where a large population does everything at once.
EVEN = np.linspace(0, 1, 1001)
SHARES = np.union1d(EVEN, np.geomspace(1e-5, 0.1, 201).round(12))


@dataclass
class Simulation:
    model: Model
    method: str = "accurate"
    scales: Sequence[float] = ()
    towards: str | None = None
    partial: bool = False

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

    def stored(self) -> xr.Dataset:
        if self.method != "accurate":
            runs = [simulate(model, method=self.method, partial=self.partial) for model in self.starts]
            whole = xr.concat(runs, dim="start", join="outer")
            rows = np.stack([whole[name].to_numpy() for name in self.names], axis=1)
            attrs = {key: value for run in runs for key, value in run.attrs.items() if value != "completed"}
            return self.described(self.varying(whole["t"].to_numpy(), rows), whole.attrs | attrs)
        given = self.model.end * SHARES
        found = [checked(model, given, TOLERANCE) for model in self.starts]
        solutions = [solve(one.run.model, tolerance=one.run.tolerance, partial=self.partial) for one in found]
        times = reduce(np.union1d, (resolved_times(self.model, solution, given) for solution in solutions))
        doubts = [doubt for one in found for doubt in one.doubts][:1]
        return self.described(self.at(solutions, times), attributes(self.method, _outcome(solutions), doubts))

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

    def at(self, solutions: Sequence[Solution], times: Array) -> xr.Dataset:
        return self.varying(times, np.array([solution.rows(times) for solution in solutions]))

    def varying(self, times: Array, rows: Array) -> xr.Dataset:
        """The results over t, from `rows` over the starts, the variables and `times`."""
        columns = {name: rows[:, i] for i, name in enumerate(self.names)}
        if self.towards:
            # The largest departure of a state from the equilibrium, as a share of that one's largest state.
            target = self.equilibrium[1]
            departure = abs(rows[:, : target.size] - target[:, None]).max(axis=1)
            columns[result_name("distance", self.names)] = departure / (target.max() or 1.0)
        # With no index, which takes longer to build than the values do. `described` adds it.
        coords = {"t": xr.Variable("t", times)}
        if self.scales:
            variables = {name: xr.Variable(("start", "t"), column) for name, column in columns.items()}
            return xr.Dataset(variables, xr.Coordinates(coords, indexes={})).assign_coords(start=self.scales)
        variables = {name: xr.Variable("t", column[0]) for name, column in columns.items()}
        return xr.Dataset(variables, xr.Coordinates(coords, indexes={}))

    def described(self, run: xr.Dataset, attrs: Mapping[str, str]) -> xr.Dataset:
        if self.towards:
            kind, state = self.equilibrium
            target = xr.DataArray(state, coords={"state": list(self.model.states)})
            run = run.assign({result_name("equilibrium", self.names): target}).assign_attrs(equilibrium=kind)
        return (run.set_xindex("t") if "t" in run.dims else run).assign_attrs(attrs)


def _outcome(solutions: Sequence[Solution]) -> str:
    return next((solution.outcome for solution in solutions if solution.outcome), "")
