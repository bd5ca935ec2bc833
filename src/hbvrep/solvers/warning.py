"""How a solver tells of a doubtful result."""

import warnings

import xarray as xr

from hbvrep.errors import AccuracyWarning


def warned(run: xr.Dataset, *doubts: str | None) -> xr.Dataset:
    """`run`, with any `doubts` issued as an `AccuracyWarning` and kept in its attribute `warning`."""
    if not (text := "; ".join(doubt for doubt in doubts if doubt)):
        return run
    warnings.warn(text, AccuracyWarning, stacklevel=3)
    return run.assign_attrs(warning=text)
