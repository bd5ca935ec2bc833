"""What solvers add to a result: a warning, and variables whose names are not the user's."""

import warnings

import xarray as xr

from hbvrep.errors import AccuracyWarning
from hbvrep.model.model import Model


def warned(run: xr.Dataset, *doubts: str | None) -> xr.Dataset:
    """`run`, with any `doubts` issued as an `AccuracyWarning` and kept in its attribute `warning`."""
    if not (text := "; ".join(doubt for doubt in doubts if doubt)):
        return run
    warnings.warn(text, AccuracyWarning, stacklevel=3)
    return run.assign_attrs(warning=text)


def spare(name: str, model: Model) -> str:
    """`name`, with underscores after it if a state or a control has it."""
    return spare(f"{name}_", model) if name in (*model.states, *model.controls) else name
