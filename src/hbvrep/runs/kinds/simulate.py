"""The ODEs, from one start or several."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from hbvrep.model.model import Model
from hbvrep.model.validation import Positive
from hbvrep.runs.kind import Run

if TYPE_CHECKING:
    import xarray as xr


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
    """Also give this `equilibrium`, and the solution's relative `distance` from it."""
    partial: bool = False
    """Keep a solution that blows up, as far as it goes."""


def compute(
    model: Model, *, method: str, scales: list[float], towards: str | None, partial: bool
) -> xr.Dataset:
    import numpy as np
    import xarray as xr

    from hbvrep.model.numeric import initial_state
    from hbvrep.solvers.ode import simulate

    # Even times, and more near the start, where a large population does everything at once.
    shares = np.union1d(np.linspace(0, 1, 1001), np.geomspace(1e-5, 0.1, 201).round(12))
    at = model.end * shares if method == "accurate" else None
    start = initial_state(model)
    runs = [
        simulate(
            model.with_values(dict(zip(model.states, scale * start, strict=True))),
            at=at,
            method=method,
            partial=partial,
        )
        for scale in scales
    ]
    if runs:
        run = xr.concat(runs, dim="start", join="outer").assign_coords(start=scales)
    else:
        run = simulate(model, at=at, method=method, partial=partial)
    return _with_distance(run, model, towards) if towards else run


def _with_distance(run: xr.Dataset, model: Model, towards: str) -> xr.Dataset:
    """Add the largest departure of a state from the equilibrium, as a share of that one's largest state."""
    import numpy as np
    import xarray as xr

    from hbvrep.analysis.equilibria import equilibria

    found = [one for one in equilibria(model) if one.kind == towards or (towards == "stable" and one.stable)]
    values = list(found[-1].state.values()) if found else [np.nan] * len(model.states)
    target = xr.DataArray(values, coords={"state": list(model.states)})
    departure = abs(run[list(model.states)].to_dataarray("state") - target).max("state", skipna=False)
    run = run.assign(equilibrium=target, distance=departure / (max(values) or 1.0))
    return run.assign_attrs(equilibrium=found[-1].kind if found else "none")
