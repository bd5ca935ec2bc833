"""The steps from a run's arrays to one number."""

from collections.abc import Mapping

import numpy as np
import xarray as xr

from hbvrep.errors import InputError, unknown
from hbvrep.model.numeric import Array
from hbvrep.solvers.diffusion.grid import spatial_mean


def select(data: xr.DataArray, where: Mapping[str, str | float]) -> xr.DataArray:
    for dim, wanted in where.items():
        if dim not in data.dims:
            raise InputError(unknown("dimension", dim, map(str, data.dims)))
        have = data[dim].to_numpy()
        if isinstance(wanted, str):
            if wanted not in have:
                raise InputError(unknown(dim, wanted, have.tolist()))
            data = data.sel({dim: wanted}, drop=True)
        elif (same := np.flatnonzero(np.isclose(have, wanted, rtol=1e-9, atol=0))).size:
            data = data.isel({dim: same[0]}, drop=True)
        elif have.min() < wanted < have.max():
            data = data.interp({dim: wanted}).drop_vars(dim)
        else:
            raise InputError(
                f"{dim} = {wanted:g} is outside the run, which spans {have.min():g} to {have.max():g}"
            )
    return data


def over_space(data: xr.DataArray, how: str | None) -> xr.DataArray:
    if how is None:
        return data
    if not (axes := [axis for axis in "xy" if axis in data.dims]):
        raise InputError("'space' needs a value that varies over x")
    if how in ("min", "max"):
        return getattr(data, how)(axes, skipna=False)
    mean = spatial_mean(data)
    return mean if how == "mean" else spatial_mean((data - mean) ** 2) ** 0.5


def over_time(data: xr.DataArray, take: str | None, band: float) -> xr.DataArray:
    if take is None:
        return data
    if take in ("min", "max"):
        return getattr(data, take)(skipna=False)
    if "t" not in data.dims:
        raise InputError(f"'take: {take}' needs a value that varies over t")
    if take in ("initial", "final"):
        return data.isel(t=0 if take == "initial" else -1)
    if take == "integral":
        return data.integrate("t")
    if take == "peak-time":
        return data.idxmax("t")
    find = _settling_time if take == "settling-time" else _fall_time
    times = data["t"].to_numpy()
    return xr.apply_ufunc(lambda y: find(times, y, band), data, input_core_dims=[["t"]], vectorize=True)


def _crossing(t: Array, excess: Array, i: int) -> float:
    """Where `excess` falls to 0 between points i and i + 1."""
    return float(t[i] + (t[i + 1] - t[i]) * excess[i] / (excess[i] - excess[i + 1]))


def _settling_time(t: Array, y: Array, band: float) -> float:
    """The time after which y stays within `band` of its largest departure from its final value."""
    departure = np.abs(y - y[-1])
    excess = departure - band * departure.max()
    outside = np.flatnonzero(excess > 0)
    return _crossing(t, excess, outside[-1]) if outside.size else float(t[0])


def _fall_time(t: Array, y: Array, band: float) -> float:
    """The first time by which y has made all but `band` of its fall to its least value."""
    excess = y - y.min() - band * (y[0] - y.min())
    first = int(np.argmax(excess <= 0))
    return _crossing(t, excess, first - 1) if first else float(t[0])
