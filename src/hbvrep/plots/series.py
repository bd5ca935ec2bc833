"""The curves over time that a set of runs holds."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import xarray as xr

from hbvrep.errors import InputError, unknown
from hbvrep.model.expression import Name, names
from hbvrep.model.numeric import Array, evaluate_array
from hbvrep.runs.store import model_of

_NOISE = 1e-9  # of a curve's height: a dip below 0 that is smaller may be the solver's error


@dataclass(frozen=True)
class Curve:
    """One line. `rank` 0 is that of the last run, and `shade` runs up to 1 within a family of starts."""

    label: str
    run: xr.Dataset
    name: str = ""
    rank: int = 0
    shade: float = 1.0

    @property
    def blew_up(self) -> bool:
        return "converged" not in self.run and self.run.attrs.get("outcome", "completed") != "completed"

    @property
    def points(self) -> tuple[Array, Array]:
        return self.run["t"].to_numpy(), self.run[self.name].to_numpy()

    @property
    def turns_negative(self) -> bool:
        """Whether it is a population that starts at or above 0 and falls below it."""
        values = self.points[1]
        if self.blew_up or not values[0] >= 0 > values.min() + _NOISE * values.max():
            return False
        model = model_of(self.run) if "model" in self.run.attrs else None
        return bool(model and model.infected and self.name in model.states)

    def notes(self, costs: bool) -> str:
        notes = ["not converged"] if "converged" in self.run and not self.run["converged"] else []
        if self.blew_up:
            notes.append(f"blows up after t = {float(self.run['t'][-1]):g}")
        if costs and "objective" in self.run and np.isfinite(self.run["objective"]):
            notes.append(f"true cost {float(self.run['objective']):.6g}")
        return f"({', '.join(notes)})" if notes else ""


def curves_of(runs: Mapping[str, xr.Dataset], show: Sequence[str]) -> list[Curve]:
    """A curve for each run and start, whose run holds those of `show` that it can give."""
    found = list(_curves({label: _with_shown(label, run, show) for label, run in runs.items()}))
    for name in show:
        if not any(name in curve.run and curve.run[name].dims == ("t",) for curve in found):
            over_time = {str(key) for c in found for key, one in c.run.items() if one.dims == ("t",)}
            raise InputError(unknown("quantity over time", name, sorted(over_time)))
    return found


def _curves(runs: Mapping[str, xr.Dataset]) -> Iterator[Curve]:
    for i, (label, run) in enumerate(runs.items(), start=1):
        starts = run["start"].to_numpy() if "start" in run.dims else ()
        if not len(starts):
            yield Curve(label, run, rank=len(runs) - i)
        for k, start in enumerate(starts, start=1):
            name = f"{label}, " * (len(runs) > 1) + f"{start:g} × initial sizes"
            yield Curve(name, run.sel(start=start), rank=len(runs) - i, shade=0.2 + 0.8 * k / len(starts))


def _with_shown(label: str, run: xr.Dataset, show: Sequence[str]) -> xr.Dataset:
    """Add the definitions, parameters and constant controls in `show`, which a run does not store."""
    if "t" not in run.dims:
        raise InputError(f"the run {label!r} does not vary with time, so it has no course to draw")
    missing = [name for name in show if name not in run]
    if not missing or "model" not in run.attrs:
        return run
    model = model_of(run)
    for name in (name for name in missing if name in model.definitions or name in model.constants):
        formula = model.inline(Name(name))
        stored = [used for used in names(formula) if used in run.variables]
        like, *arrays = xr.broadcast(run[model.states[0]], *(run[used] for used in stored))
        values = {
            used: one.transpose(*like.dims).to_numpy() for used, one in zip(stored, arrays, strict=True)
        }
        result = evaluate_array(formula, model.constants | values)
        run = run.assign({name: (like.dims, np.broadcast_to(result, like.shape))})
    return run
