"""Computing a run, or a share of a sweep, and gathering the shares."""

import math
import warnings
from collections.abc import Sequence
from importlib import import_module
from itertools import product
from typing import Any

import numpy as np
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
    common_times,
    missed_share,
    on_common_times,
)

_PILOTS = 32  # how many points choose the times at which a batch is solved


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

    A kind may have `compute_many(model, points, at, **settings)`, which solves many `points` at the times `at`,
    with each `state`'s `least` and `greatest` value, or returns None where it cannot.
    """
    kind, points, most = _kind(spec), np.array(list(product(*spec.grid.values()))), _most_times(spec)
    mine, found = np.arange(part, len(points), parts), None

    def solve(index: int) -> xr.Dataset:
        values = dict(zip(spec.grid, points[index].tolist(), strict=True))
        return kind.compute(spec.model.with_values(values), **spec.settings)

    if hasattr(kind, "compute_many"):
        pilots = np.unique(np.linspace(0, len(points) - 1, _PILOTS).round().astype(int))
        at = common_times([solve(index) for index in pilots], most)
        found = kind.compute_many(
            spec.model, dict(zip(spec.grid, points[mine].T, strict=True)), at, **spec.settings
        )
    if found is None:
        runs = map(solve, mine)
        found = _stacked(
            [
                as_samples(r, spec.model.states, most) if "t" in r.dims and "x" not in r.dims else r
                for r in runs
            ]
        )
    return found.assign_coords({POINT: mine})


def _stacked(runs: Sequence[xr.Dataset]) -> xr.Dataset:
    stacked = xr.concat(runs, dim=POINT, data_vars="all", join="outer", combine_attrs="drop_conflicts")
    warned = sorted({run.attrs["warning"] for run in runs if "warning" in run.attrs})
    return stacked.assign_attrs(warning=warned[0]) if warned else stacked


def gather(spec: RunSpec, parts: Sequence[xr.Dataset]) -> xr.Dataset:
    """One result with a dimension for each swept name, and `_set` after a name that is also a variable."""
    points = _stacked(parts).sortby(POINT).drop_vars(POINT)
    if SAMPLE in points.dims:
        points = on_common_times(points, _most_times(spec))
    if "t" in points.dims and "x" not in points.dims and (missed := missed_share(points)) > 1e-4:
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
