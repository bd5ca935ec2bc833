"""Each run of a sweep has times of its own, and the sweep's file has one set for all."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

POINT, SAMPLE = "sweep point", "sweep sample"  # dimensions that no name in a model can collide with
_VALUES, _FEWEST, _MOST = 8_000_000, 201, 50_000


def affordable(points: int, states: int) -> int:
    """How many times a sweep can keep."""
    return min(max(_VALUES // (points * states), _FEWEST), _MOST)


def _common_times(runs: Sequence[xr.Dataset], most: int) -> np.ndarray:
    """Every time of every run, or `most` spread like them and, if those are as few, each curve's extremes."""
    times = np.unique(np.concatenate([run["t"].to_numpy() for run in runs]))
    if len(times) <= most:
        return times
    extremes = np.unique([time for run in runs for time in _extreme_times(run)])
    spread = times[np.linspace(0, len(times) - 1, most).round().astype(int)]
    return np.union1d(spread, extremes) if len(extremes) <= most else spread


def _extreme_times(run: xr.Dataset) -> list[float]:
    times = run["t"].to_numpy()
    curves = (one.transpose(..., "t").to_numpy() for one in run.data_vars.values() if "t" in one.dims)
    rows = [row for curve in curves for row in curve.reshape(-1, len(times)) if not np.isnan(row).all()]
    return [times[0], times[-1], *(times[find(row)] for row in rows for find in (np.nanargmax, np.nanargmin))]


def as_samples(run: xr.Dataset, states: Sequence[str], most: int) -> xr.Dataset:
    """`run` with its extremes, and with `t` as a variable, so that runs can be stacked whatever their times."""
    courses = run[[state for state in states if state in run]].to_dataarray("state")
    run = run.assign(least=courses.min("t"), greatest=courses.max("t")).sel(t=_common_times([run], most))
    return run.assign_coords({SAMPLE: ("t", np.arange(run.sizes["t"]))}).swap_dims(t=SAMPLE).reset_coords("t")


def on_common_times(stacked: xr.Dataset, most: int) -> xr.Dataset:
    """Between a run's own times it is interpolated so as to add no peak, and past its end it is NaN."""
    from scipy.interpolate import PchipInterpolator

    names = [name for name, one in stacked.data_vars.items() if SAMPLE in one.dims and name != "t"]
    own = stacked["t"].transpose(POINT, SAMPLE).to_numpy()
    curves = {name: stacked[name].variable.transpose(POINT, ..., SAMPLE) for name in names}
    runs = [
        xr.Dataset({name: curve[i, ..., : len(t)] for name, curve in curves.items()})
        .rename_dims({SAMPLE: "t"})
        .assign_coords(t=t)
        for i, t in enumerate(row[~np.isnan(row)] for row in own)
    ]
    times, result = _common_times(runs, most), stacked.drop_dims(SAMPLE)
    for name, curve in curves.items():
        known, values = curve.to_numpy(), np.full((*curve.shape[:-1], len(times)), np.nan)
        for index in np.ndindex(curve.shape[:-1]):
            if (finite := np.isfinite(known[index])).sum() > 1:
                values[index] = PchipInterpolator(
                    own[index[0]][finite], known[index][finite], extrapolate=False
                )(times)
        result[name] = ((*curve.dims[:-1], "t"), values)
    return result.assign_coords(t=times)


def missed_share(sweep: xr.Dataset) -> float:
    """By how much, at worst, the kept times miss a state's `greatest` value, as a share of its size."""
    misses = [0.0]
    for state in sweep["state"].to_numpy():
        least, greatest = (sweep[name].sel(state=state) for name in ("least", "greatest"))
        size = abs(least).clip(min=abs(greatest))
        misses.append(float(((greatest - sweep[state].max("t")) / size.where(size > 0)).fillna(0).max()))
    return max(misses)
