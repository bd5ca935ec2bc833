"""Computing a run, or a share of a sweep, and gathering the shares."""

import math
import warnings
from collections.abc import Sequence
from importlib import import_module
from itertools import product
from typing import Any

import xarray as xr

from hbvrep.errors import AccuracyWarning
from hbvrep.runs.kind import kind_named
from hbvrep.runs.setup import RunSpec
from hbvrep.runs.store import describe
from hbvrep.runs.times import (
    POINT,
    SAMPLE,
    affordable,
    as_samples,
    missed_share,
    on_common_times,
)


def compute(spec: RunSpec) -> xr.Dataset:
    if spec.grid:
        return gather(spec, [compute_part(spec, 0, 1)])
    return _described(_kind(spec).compute(spec.model, **spec.settings), spec)


def _kind(spec: RunSpec) -> Any:
    return import_module(kind_named(spec.kind).__module__)


def _described(run: xr.Dataset, spec: RunSpec) -> xr.Dataset:
    return describe(run, spec.model, {"kind": spec.kind, **spec.settings})


def _most_times(spec: RunSpec) -> int:
    return affordable(math.prod(map(len, spec.grid.values())), len(spec.model.states))


def compute_part(spec: RunSpec, part: int, parts: int) -> xr.Dataset:
    """Every `parts`-th point of the grid, along the dimension `POINT`.

    A kind may solve them at once, with `compute_points(model, grid, places, **settings)`. That gives every part
    the same times, and each `state`'s `least` and `greatest` value, or returns None where it cannot.
    """
    kind, points = _kind(spec), list(product(*spec.grid.values()))
    places = range(part, len(points), parts)
    batch = getattr(kind, "compute_points", None)
    found = batch and batch(spec.model, spec.grid, places, **spec.settings)
    if found is None:
        runs = []
        for place in places:
            run = kind.compute(
                spec.model.with_values(dict(zip(spec.grid, points[place], strict=True))), **spec.settings
            )
            runs.append(as_samples(run, spec.model.states, _most_times(spec)) if _is_course(run) else run)
        found = _stacked(runs)
    return found.assign_coords({POINT: list(places)})


def _is_course(run: xr.Dataset) -> bool:
    """Fields in space are left out, since their snapshots are at set times."""
    return "t" in run.dims and "x" not in run.dims


def _stacked(runs: Sequence[xr.Dataset]) -> xr.Dataset:
    stacked = xr.concat(runs, dim=POINT, data_vars="all", join="outer", combine_attrs="drop_conflicts")
    warned = sorted({run.attrs["warning"] for run in runs if "warning" in run.attrs})
    return stacked.assign_attrs(warning=warned[0]) if warned else stacked


def gather(spec: RunSpec, parts: Sequence[xr.Dataset]) -> xr.Dataset:
    """One result with a dimension for each swept name, and `_set` after a name that is also a variable."""
    points = _stacked(parts).sortby(POINT).drop_vars(POINT)
    if SAMPLE in points.dims:
        points = on_common_times(points, _most_times(spec))
    if _is_course(points) and (missed := missed_share(points)) > 1e-4:
        text = (
            f"a sweep of this size keeps {points.sizes['t']} times, which miss a peak by {missed:.2%}: "
            "read its extremes from `greatest` and `least`"
        )
        warnings.warn(text, AccuracyWarning, stacklevel=2)
        points.attrs["warning"] = "; ".join(filter(None, [points.attrs.get("warning"), text]))
    axes = {f"{name}_set" if name in points.variables else name: values for name, values in spec.grid.items()}
    shape = tuple(map(len, axes.values()))
    variables = {
        name: ((*axes, *one.dims[1:]), one.to_numpy().reshape(*shape, *one.shape[1:]))
        for name, one in points.transpose(POINT, ...).data_vars.items()
    }
    return _described(xr.Dataset(variables, coords={**points.coords, **axes}, attrs=points.attrs), spec)
