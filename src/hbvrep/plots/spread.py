"""How fields vary over space, against time."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
import xarray as xr
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from hbvrep.errors import InputError
from hbvrep.plots.style import DASHES, GREY, NEGATIVE, PALETTE, Style, legend, letter, literal, panels
from hbvrep.plots.surfaces import is_negative
from hbvrep.solvers.diffusion.grid import spatial_mean

_HATCH: dict[str, Any] = {
    "fill": False,
    "hatch": "////",
    "ec": (NEGATIVE, 0.35),
    "lw": 0,
    "hatch_linewidth": 0.5,
}
_TITLES = {"mean": "Mean and range", "centre": "At the centre", "deviation": "Standard deviation"}


def mark_negative(axes: Sequence[Any]) -> dict[str, Patch]:
    """Hatch what lies below 0 where a curve goes there, and give the legend's entry if one does."""
    marked = [ax for ax in axes if is_negative(*ax.dataLim.intervaly)]
    for ax in marked:
        low, high = ax.get_ylim()
        ax.axhspan(low, 0, zorder=0, **_HATCH)
        ax.axhline(0, color=NEGATIVE, lw=0.6, zorder=1)
        ax.set_ylim(low, high)
    return {"Below 0": Patch(**_HATCH)} if marked else {}


def _summary(field: xr.DataArray) -> xr.Dataset:
    space = [axis for axis in "xy" if axis in field.dims]
    if not space:
        raise InputError("this kind of figure needs runs of the kind 'diffuse'")
    mean = spatial_mean(field)
    centre = field.interp({axis: float(field[axis][0] + field[axis][-1]) / 2 for axis in space})
    return xr.Dataset(
        {
            "mean": mean,
            "min": field.min(space),
            "max": field.max(space),
            "centre": centre.drop_vars(space),
            "deviation": spatial_mean((field - mean) ** 2) ** 0.5,
        }
    )


def draw_spread(
    runs: Mapping[str, xr.Dataset], show: Sequence[str], style: Style, *, until: float | None = None
) -> tuple[Figure, pd.DataFrame]:
    """A row for each state, with its mean and range, its value at the centre and its standard deviation."""
    figure, axes = panels(3 * len(show), columns=3, height=2.3 if len(show) == 1 else 1.75)
    entries, frames = {}, []
    for row, state in enumerate(show):
        three = axes[3 * row : 3 * row + 3]
        for k, (label, run) in enumerate(runs.items()):
            summary = _summary(run[state].sel(t=slice(None, until)))
            t, colour = summary["t"], PALETTE[k % len(PALETTE)]
            three[0].fill_between(t, summary["min"], summary["max"], color=colour, alpha=0.16, lw=0)
            for ax, name in zip(three, _TITLES, strict=True):
                [entries[literal(label)]] = ax.plot(
                    t, summary[name], color=colour, ls=DASHES[k % len(DASHES)]
                )
                ax.margins(x=0)
            frames.append(summary.to_dataframe().reset_index().assign(run=label, state=state))
        three[0].set_ylabel(style.label(state))
    for ax in axes[-3:]:
        ax.set_xlabel(style.label("t"))
    letter(axes, list(_TITLES.values()) * len(show), y=1.0)
    entries["Range over space"] = Patch(color=GREY, alpha=0.3, lw=0)
    legend(figure, entries | mark_negative(axes))
    return figure, pd.concat(frames, ignore_index=True)
