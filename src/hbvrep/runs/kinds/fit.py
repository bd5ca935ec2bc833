"""A fit to data."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field

from hbvrep.model.model import Model
from hbvrep.model.validation import Symbol
from hbvrep.papers.premises import Premises
from hbvrep.papers.scope import Scope
from hbvrep.runs.kind import Run, Settings
from hbvrep.runs.names import result_name

if TYPE_CHECKING:
    import xarray as xr

    from hbvrep.solvers.course import Course


class Fit(Run):
    """A [fit to data](../docs/methods/fitting.md). In a claim, each estimated name stands for its estimate."""

    gives = (
        *("t", "sse", "log_likelihood", "dispersion", "converged"),
        *("estimated", "estimate", "lower", "upper", "identified"),
        *("series", "datum", "observed_at", "observed", "fitted", "residual"),
    )
    uses = ("time",)
    kind: Literal["fit"]
    data: str
    """A CSV file in the paper's folder: the time, and then columns named after states or definitions."""
    estimate: Annotated[list[Symbol], Field(min_length=1)]
    """Parameters, controls, or states for their initial values."""
    loss: Literal["squares", "poisson", "negative-binomial"] = "squares"
    """Least squares, or a likelihood of counts."""
    bounds: dict[Symbol, tuple[float | None, float | None]] = Field(default_factory=dict)
    """The least and the greatest value of an estimate, with `null` for none."""
    starts: Annotated[int, Field(ge=1, le=1000)] = 4
    """How many searches, of which the first starts at the model's values."""
    level: Annotated[float, Field(gt=0, lt=1)] = 0.95
    """The confidence level of the intervals from `lower` to `upper`."""
    columns: dict[str, Symbol] = Field(default_factory=dict)
    """The headings of the columns to use, with what each holds, if they are not named after it."""
    origin: float | str | None = None
    """The time or the date at t = 0. By default 0, or the first date."""
    unit: Literal["day", "week", "month", "year", "hour"] = "day"
    """What dates are counted in."""

    def resolve(self, scope: Scope, model: Model, premises: Premises) -> Settings:
        from hbvrep.analysis.fitting.data import estimable, read_data

        estimate = scope("estimate").picks("value to estimate", self.estimate, estimable(model))
        bounded = scope("bounds").picks("estimated value", self.bounds, estimate)
        with scope("data").here():
            data = read_data(scope.folder / self.data, model, self.columns, self.origin, self.unit)
        bounds = dict(zip(bounded, map(list, self.bounds.values()), strict=True))
        return {"estimate": estimate, "bounds": bounds, "data": data._asdict()}

    def results(self, model: Model, settings: Settings) -> list[str]:
        return [
            *(result_name(name, taken(model, settings["estimate"])) for name in self.gives),
            *settings["estimate"],
        ]

    @classmethod
    def keeps(cls, settings: Settings) -> Iterable[str]:
        return [*settings["estimate"], *settings["data"]["series"]]

    @classmethod
    def varies(cls, model: Model, settings: Settings) -> Iterable[str]:
        return settings["estimate"]


def taken(model: Model, estimate: Iterable[str]) -> set[str]:
    """The names that results give way to."""
    return {*model.states, *model.changed_by_events, *estimate}


def _doubt(name: str) -> str:
    """It leaves a claim on that value open."""
    return f"{name} cannot be identified from the data"


def _fitted(model: Model, tighter: int, settings: Settings) -> tuple[Model, xr.Dataset]:
    """The model at its estimates, and all results but its course."""
    import numpy as np
    import xarray as xr

    from hbvrep.analysis.fitting.data import Data
    from hbvrep.analysis.fitting.fit import TOLERANCE, fit

    bounds = {
        name: (-math.inf if low is None else low, math.inf if high is None else high)
        for name, (low, high) in settings["bounds"].items()
    }
    options = {key: settings[key] for key in ("estimate", "loss", "starts", "level")}
    found = fit(
        model, data := Data(**settings["data"]), bounds=bounds, tolerance=TOLERANCE / 30.0**tighter, **options
    )
    lower, upper = np.transpose(list(found.intervals.values()))
    table = ("series", "datum")
    run = xr.Dataset(
        {
            "sse": found.sse,
            "converged": int(found.converged),
            **{
                key: value
                for key in ("log_likelihood", "dispersion")
                if (value := getattr(found, key)) is not None
            },
            "estimate": ("estimated", list(found.estimates.values())),
            "lower": ("estimated", lower),
            "upper": ("estimated", upper),
            "identified": ("estimated", [int(name not in found.unidentified) for name in found.estimates]),
            "observed_at": ("datum", data.times),
            "observed": (table, np.array(list(data.series.values()), dtype=float)),
            "fitted": (table, np.array(list(found.fitted.values()))),
            "residual": (table, np.array(list(found.residuals.values()))),
        },
        coords={
            "estimated": list(found.estimates),
            "series": list(data.series),
            "datum": range(len(data.times)),
        },
        attrs={"notes": " ".join(found.notes)} | ({"warning": found.warning} if found.warning else {}),
    )
    names = taken(model, found.estimates)
    run = run.rename({name: result_name(name, names) for name in names if name in run.variables})
    if found.unidentified:
        run[result_name("estimate", names)].attrs["doubt"] = _doubt(", ".join(found.unidentified))
    # An estimated state, or a parameter that events set, has a course, which starts at its estimate.
    for name in [name for name in found.estimates if name not in taken(model, ())]:
        run[name] = (), found.estimates[name], {"doubt": _doubt(name)} if name in found.unidentified else {}
    return found.model.with_values({"time.end": max(model.end, *data.times)}), run


def compute(model: Model, **settings: Any) -> xr.Dataset:
    from hbvrep.runs.simulation import Simulation

    fitted, run = _fitted(model, 0, settings)
    return Simulation(fitted).stored().merge(run).assign_attrs(run.attrs)


def course(model: Model, *, tighter: int = 0, **settings: Any) -> Course:
    from dataclasses import replace

    from hbvrep.runs.simulation import Simulation

    fitted, run = _fitted(model, tighter, settings)
    found = Simulation(fitted).course(tighter)
    return replace(found, run=run.assign_attrs(found.run.attrs))
