"""R0 over two parameters."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from hbvrep.plots.bifurcation import draw_branches as draw_branches  # notebooks import it from here
from hbvrep.plots.grids import POWER, THRESHOLD, label_3d, label_plane, placed
from hbvrep.plots.region import draw_region
from hbvrep.plots.style import (
    WIDTH,
    Style,
    legend,
    letter,
    literal,
    surface,
    symbol,
)
from hbvrep.plots.surfaces import best_azimuth

__all__ = ["draw_branches", "draw_region", "draw_surfaces"]  # users' notebooks import all three from here


def draw_surfaces(
    runs: Mapping[str, xr.Dataset], style: Style, *, log: bool = True
) -> tuple[Figure, pd.DataFrame]:
    """A surface and contours of R0 for each run, on one scale, with R0 = 1 marked."""
    heights: list[Any] = [
        np.log10(run["R0"].where(run["R0"] > 0)) if log else run["R0"] for run in runs.values()
    ]
    span = (extreme([extreme(one) for one in heights]) for extreme in (np.nanmin, np.nanmax))
    levels = np.asarray(MaxNLocator(12 if log else 40, steps=[1, 2.5, 5]).tick_values(*span))
    norm, one, azimuth = Normalize(levels[0], levels[-1]), 0 if log else 1, best_azimuth(heights)
    figure = Figure(figsize=(WIDTH, 3.0 * len(runs) + 0.4))
    axes, crossed = [], False
    for row, values in enumerate(heights):
        x, y = (values[dim] for dim in values.dims)
        solid = figure.add_subplot(len(runs), 2, 2 * row + 1, projection="3d", computed_zorder=False)
        flat = figure.add_subplot(len(runs), 2, 2 * row + 2)
        mesh = np.meshgrid(placed(x), placed(y), indexing="ij")
        surface(solid, mesh, values.to_numpy(), norm)
        label_3d(solid, [x, y], [symbol(str(x.name)), symbol(str(y.name)), "$R_0$"], (24, azimuth))
        if log:
            solid.zaxis.set(major_locator=MaxNLocator(4, integer=True), major_formatter=POWER)
        solid.set_zlim(levels[0], levels[-1])
        filled = flat.contourf(x, y, values.T, levels, norm=norm)
        if values.min() < one < values.max():
            crossed = True
            flat.contour(x, y, values.T, [one], colors=THRESHOLD, linewidths=1.8)
            solid.contour(*mesh, values.to_numpy(), [one], colors=THRESHOLD, linewidths=1.8)
        if not log:
            # On a linear scale most of a steep R0 falls in the lowest shades, so labelled lines carry it.
            marks = np.unique(
                [float(f"{value:.1g}") for value in np.nanquantile(values, [0.1, 0.3, 0.6, 0.85])]
            )
            flat.clabel(
                flat.contour(x, y, values.T, marks, colors="white", linewidths=0.6), fmt="%g", fontsize=7
            )
        label_plane(flat, x, y, style)
        axes += [solid, flat]
    ticks, form = MaxNLocator(6, integer=log), POWER if log else None
    figure.colorbar(filled, ax=axes[1::2], label="$R_0$", ticks=ticks, format=form, aspect=20 * len(runs))
    letter(axes, [literal(label) for label in runs for _ in range(2)] if len(runs) > 1 else ())
    if crossed:
        legend(figure, {"$R_0 = 1$": Line2D([], [], color=THRESHOLD, lw=1.8)})
    frames = (run["R0"].to_dataframe().reset_index().assign(run=label) for label, run in runs.items())
    return figure, pd.concat(frames, ignore_index=True)
