"""Computing a run, or a share of a sweep, and gathering the shares."""

from collections.abc import Sequence
from importlib import import_module
from itertools import product

import numpy as np
import xarray as xr

from hbvrep.runs.kind import kind_named
from hbvrep.runs.setup import RunSpec
from hbvrep.runs.store import describe

_SWEEP_TIMES = 201


def compute(spec: RunSpec) -> xr.Dataset:
    if spec.grid:
        return gather(spec, [compute_part(spec, 0, 1)])
    return _described(
        import_module(kind_named(spec.kind).__module__).compute(spec.model, **spec.settings), spec
    )


def _described(run: xr.Dataset, spec: RunSpec) -> xr.Dataset:
    return describe(run, spec.model, {"kind": spec.kind, **spec.settings})


def compute_part(spec: RunSpec, part: int, parts: int) -> xr.Dataset:
    """Every `parts`-th point of the grid, along the dimension `point`."""
    solve = import_module(kind_named(spec.kind).__module__).compute
    points = list(enumerate(product(*spec.grid.values())))[part::parts]
    # Each solver picks its own times, so a sweep needs common ones.
    times = np.linspace(0, max(spec.grid.get("time.end", [spec.model.end])), _SWEEP_TIMES)
    runs = []
    for _, values in points:
        run = solve(spec.model.with_values(dict(zip(spec.grid, values, strict=True))), **spec.settings)
        runs.append(run.interp(t=times) if "t" in run.dims and "x" not in run.dims else run)
    return _stacked(runs).assign_coords(point=[index for index, _ in points])


def _stacked(runs: Sequence[xr.Dataset]) -> xr.Dataset:
    return xr.concat(runs, dim="point", data_vars="all", join="outer", combine_attrs="drop_conflicts")


def gather(spec: RunSpec, parts: Sequence[xr.Dataset]) -> xr.Dataset:
    """One result with a dimension for each swept name, and `_set` after a name that is also a variable."""
    points = _stacked(parts).sortby("point").drop_vars("point")
    axes = {f"{name}_set" if name in points.variables else name: values for name, values in spec.grid.items()}
    shape = tuple(map(len, axes.values()))
    variables = {
        name: ((*axes, *one.dims[1:]), one.to_numpy().reshape(*shape, *one.shape[1:]))
        for name, one in points.transpose("point", ...).data_vars.items()
    }
    return _described(xr.Dataset(variables, coords={**points.coords, **axes}, attrs=points.attrs), spec)
