"""The ODEs, from one start or several."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field

from hbvrep.model.model import Model
from hbvrep.model.validation import Positive
from hbvrep.runs.kind import Run, Settings
from hbvrep.runs.names import result_name

if TYPE_CHECKING:
    import xarray as xr

    from hbvrep.solvers.course import Course


class Simulate(Run):
    """The ODEs, with each control at its default."""

    gives = ("t", "start", "state", "equilibrium", "distance")
    uses = ("time",)
    kind: Literal["simulate"]
    method: Literal["accurate", "euler", "rk4", "semi-implicit"] = "accurate"
    """Error-controlled, or a scheme at the model's `time.step`."""
    scales: Annotated[list[Positive], Field(max_length=100)] = Field(default_factory=list)
    """Solve from each of these multiples of the initial state, along the dimension `start`."""
    towards: Literal["disease-free", "endemic", "stable"] | None = None
    """Also give this `equilibrium`, and the solution's relative `distance` from it.
    Where a state has such a name, the result's ends in `_`."""
    partial: bool = False
    """Keep a solution that blows up, as far as it goes."""

    def results(self, model: Model, settings: Settings) -> list[str]:
        return [result_name(name, (*model.states, *model.changed_by_events)) for name in self.gives]


def compute(model: Model, **settings: Any) -> xr.Dataset:
    from hbvrep.runs.simulation import Simulation

    return Simulation(model, **settings).stored()


def course(model: Model, *, tighter: int = 0, **settings: Any) -> Course:
    from hbvrep.runs.simulation import Simulation

    return Simulation(model, **settings).course(tighter)


def compute_points(
    model: Model,
    grid: Mapping[str, list[float]],
    places: range,
    *,
    method: str,
    scales: list[float],
    towards: str | None,
    partial: bool,
) -> xr.Dataset | None:
    from hbvrep.runs.simulation_sweep import sweep

    return sweep(model, grid, places, partial) if method == "accurate" and not (scales or towards) else None
