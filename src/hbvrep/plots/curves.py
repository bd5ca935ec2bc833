"""Any result against one of its dimensions, and errors against the step."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from hbvrep.errors import InputError, unknown
from hbvrep.plots.style import DASHES, GREY, PALETTE, Style, legend, letter, literal, panels, symbol

_MARKERS = "os^Dv"
_LEGEND_ENTRIES = 12


def draw_curves(
    quantities: Mapping[str, xr.DataArray],
    along: str,
    style: Style,
    *,
    x_label: str = "",
    y_labels: Sequence[str] = (),
    threshold: float | None = None,
    log_x: bool = False,
    log_y: bool = False,
    markers: bool = False,
) -> tuple[Figure, pd.DataFrame]:
    """A panel for each titled quantity, with a curve for each combination of its other dimensions."""
    figure, axes = panels(len(quantities), height=2.7)
    entries, frames = {}, []
    for i, (ax, (title, data)) in enumerate(zip(axes, quantities.items(), strict=True)):
        if along not in data.dims:
            raise InputError(unknown("dimension", along, map(str, data.dims)))
        others = [str(dim) for dim in data.dims if dim != along]
        for k, index in enumerate(np.ndindex(*(data.sizes[dim] for dim in others))):
            curve = data.isel(dict(zip(others, index, strict=True)))
            keys = [curve[dim].item() for dim in others]
            name = ", ".join(_named(dim, key, style) for dim, key in zip(others, keys, strict=True))
            own = next((key for key in (*keys, *([] if others else [data.name])) if key in style.names), None)
            colour = style.colour(str(own)) if own else PALETTE[k % len(PALETTE)]
            look = {
                "color": colour,
                "ls": DASHES[k % len(DASHES)],
                "marker": "o" if markers else "",
                "ms": 3.5,
            }
            [entries[name]] = ax.plot(curve[along], curve, **look)
        if threshold is not None:
            ax.axhline(threshold, color=GREY, lw=0.7, zorder=0)
        ax.set(xlabel=literal(x_label) or style.label(along), xscale="log" if log_x else "linear")
        ax.set(
            ylabel=literal(y_labels[i % len(y_labels)]) if y_labels else style.label(str(data.name)),
            yscale="log" if log_y else "linear",
        )
        frames.append(data.to_dataframe(name="value").reset_index().assign(panel=title, quantity=data.name))
    letter(
        axes,
        [literal(title) for title in quantities]
        if len({q.name for q in quantities.values()}) < len(quantities)
        else (),
    )
    if 1 < len(entries) <= _LEGEND_ENTRIES:
        legend(figure, entries)
    return figure, pd.concat(frames, ignore_index=True)


def _named(dim: str, key: object, style: Style) -> str:
    if not isinstance(key, str):
        return f"{symbol(dim)} = {key:g}"
    return style.label(key) if key in style.names else literal(key)


def draw_convergence(runs: Mapping[str, xr.Dataset]) -> tuple[Figure, pd.DataFrame]:
    """Error against step on logarithmic axes, where the slope is the order."""
    figure, axes = panels(len(runs), height=3.0)
    schemes = list(dict.fromkeys(str(name) for run in runs.values() for name in run["scheme"].to_numpy()))
    for ax, run in zip(axes, runs.values(), strict=True):
        for name in run["scheme"].to_numpy():
            one, k = run.sel(scheme=name), schemes.index(name)
            label = f"{name}: {float(one['order']):.2f}"
            ax.loglog(
                one["step"],
                one["error"],
                color=PALETTE[k],
                ls=DASHES[k],
                marker=_MARKERS[k],
                ms=5,
                mfc="none",
                label=label,
            )
        steps = run["step"].to_numpy()
        ax.set_xticks(steps, [f"{step:g}" for step in steps], size=7)
        ax.xaxis.set_minor_locator(NullLocator())
        ax.set(
            xlabel="Time step" if run.attrs["refine"] == "time" else "Grid spacing", ylabel="Relative error"
        )
        ax.legend(title="Measured order", title_fontsize=8, loc="upper center", bbox_to_anchor=(0.5, -0.22))
    letter(axes, [literal(label) for label in runs])
    frames = (
        run[["error", "order"]].to_dataframe().reset_index().assign(refinement=label)
        for label, run in runs.items()
    )
    return figure, pd.concat(frames, ignore_index=True)[["refinement", "scheme", "step", "error", "order"]]
