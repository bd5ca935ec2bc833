"""The form that every method's answer takes, and the dataset that users get."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import xarray as xr

from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.control.integrate import Path
from hbvrep.solvers.control.mesh import interpolate, plot_times
from hbvrep.solvers.control.problem import Problem
from hbvrep.solvers.course import Course
from hbvrep.solvers.results import spare


@dataclass(frozen=True)
class Solution:
    """Controls that are linear between the times `t`, their states and cost, and how the method ended.

    `replay` is an integration under those controls with its own error control, unless that failed.
    """

    problem: Problem
    method: str
    t: Array
    u: Array
    states: Callable[[Array], Array]
    objective: float
    size: float  # of the cost's terms, to which a tolerance is relative
    replay: Path | None
    converged: bool
    iterations: int
    outcome: str
    switches: Mapping[str, list[float]] = field(default_factory=dict)

    def following(self, path: Path) -> "Solution":
        """This solution with the states of `path`, which keep their relative accuracy however far they fall."""
        return replace(self, problem=path.problem, states=path.states, replay=path)

    @property
    def knots(self) -> Array:
        return self.t if self.replay is None else self.replay.t

    def controls(self, times: Array) -> Array:
        return interpolate(times, self.t, self.u)

    def at(self, times: Array) -> xr.Dataset:
        x = self.problem.plain(self.states(times))[:, : len(self.problem.model.states)]
        return courses(self.problem.model, times, x, self.controls(times))

    def summary(self) -> xr.Dataset:
        """All that does not vary with time."""
        model = self.problem.model
        attrs = {"method": self.method, "iterations": self.iterations, "outcome": self.outcome}
        run = xr.Dataset({"objective": float(self.objective), "converged": bool(self.converged)}, attrs=attrs)
        if model.constraints:
            t, dim = (
                plot_times(self.problem, self.knots, self.states, self.controls),
                spare("constraint", model),
            )
            values = self.problem.worst(t, self.states(t), self.controls(t))
            run[spare("constrained", model)] = xr.DataArray(values, coords={dim: list(model.constraints)})
        if self.switches:
            most = max(map(len, self.switches.values()))
            rows = [times + [np.nan] * (most - len(times)) for times in self.switches.values()]
            axes: dict[str, Any] = {"control": list(self.switches), "switch": np.arange(1, most + 1)}
            coords = {spare(name, model): values for name, values in axes.items()}
            run[spare("switch_time", model)] = xr.DataArray(rows, coords=coords)
        return run

    def course(self) -> Course:
        return Course(self.summary(), self.knots, self.at)

    def dataset(self) -> xr.Dataset:
        summary = self.summary()
        run = self.at(plot_times(self.problem, self.knots, self.states, self.controls))
        return run.assign(summary).assign_attrs(summary.attrs)


def courses(model: Model, t: Array, x: Array, u: Array) -> xr.Dataset:
    columns = zip((*model.states, *model.controls), np.hstack([x, u]).T, strict=True)
    return xr.Dataset({name: ("t", column) for name, column in columns}, coords={"t": t})
