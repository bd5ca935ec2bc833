"""R0 over two parameters."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from hbvrep.plots.grids import POWER, THRESHOLD, label_3d, label_plane, placed
from hbvrep.plots.region import draw_region
from hbvrep.plots.style import (
    DASHES,
    GREY,
    INK,
    WIDTH,
    Style,
    legend,
    letter,
    literal,
    panels,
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


def draw_branches(run: xr.Dataset, show: Sequence[str], style: Style) -> tuple[Figure, pd.DataFrame]:
    """Each equilibrium against R0: solid where it is stable, and dashed where it is not."""
    figure, axes = panels(len(show))
    for ax, state in zip(axes, show, strict=True):
        for branch in run["branch"].to_numpy():
            one = run.sel(branch=branch, state=state)
            for stable, dashes in ((1, "-"), (0, DASHES[1])):
                ax.plot(
                    one["R0"],
                    one["equilibrium"].where(one["stable"] == stable),
                    color=style.colour(state),
                    ls=dashes,
                )
        ax.axvline(1, color=GREY, lw=0.6, zorder=0)
        ax.set(xlabel=f"$R_0$, as {symbol(run.attrs['parameter'])} varies", ylabel=style.label(state))
    letter(axes)
    legend(figure, {"Stable": Line2D([], [], color=INK), "Unstable": Line2D([], [], color=INK, ls=DASHES[1])})
    wide = run[["R0", "stable"]].merge(run["equilibrium"].to_dataset("state")[list(show)])
    table = wide.to_dataframe().dropna().reset_index()
    return figure, table.rename(columns={"value": run.attrs["parameter"]})
