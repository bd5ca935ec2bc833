"""A solution that can be read at any time, which is what a claim measures."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import xarray as xr

from hbvrep.model.numeric import Array


@dataclass(frozen=True)
class Course:
    """`run` holds the results that do not vary with time, and `at` gives the others at any times.

    `knots` rise from the start to where the solve got. The solution is smooth between them, and may jump at one.
    A result with the attribute `doubt`, which says why it means nothing, settles no claim.
    """

    run: xr.Dataset
    knots: Array = field(default_factory=lambda: np.empty(0))
    at: Callable[[Array], xr.Dataset] = lambda times: xr.Dataset(coords={"t": times})
    stepped: bool = False  # the values at the knots are all that there is

    @staticmethod
    def of_steps(run: xr.Dataset) -> Course:
        """A result whose stored times are its scheme's own steps, with straight lines between them."""
        if "t" not in run.dims:
            return Course(run)
        knots = run["t"].to_numpy()
        varying = run[[name for name in run.data_vars if "t" in run[name].dims]]

        def at(times: Array) -> xr.Dataset:
            first = int(np.searchsorted(knots, times[0])) if times.size else 0
            if np.array_equal(knots[steps := slice(first, first + times.size)], times):
                return varying.isel(t=steps)  # the usual case, which copies nothing
            place = np.interp(times, knots, np.arange(knots.size))
            before, after = (
                varying.isel(t=side(place).astype(int)).assign_coords(t=times) for side in (np.floor, np.ceil)
            )
            return before + (after - before) * xr.DataArray(place % 1, coords={"t": times})

        return Course(run.drop_dims("t"), knots, at, stepped=True)
