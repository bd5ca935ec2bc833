"""Any result against one of its dimensions, and errors against the step."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, NullLocator

from hbvrep.errors import InputError, unknown
from hbvrep.plots.style import DASHES, GREY, MARKERS, PALETTE, Style, legend, letter, literal, panels, symbol
from hbvrep.solvers.diffusion.schemes import fixed_step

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
    """A panel for each titled quantity, with a curve for each combination of its other dimensions.

    Panels of one quantity share their scale.
    """
    figure, axes = panels(len(quantities), height=2.7)
    entries, frames, names = {}, [], [data.name for data in quantities.values()]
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
                # A solid curve is wider and lies below, so that it shows where a dashed one coincides with it.
                **({"lw": 1.3} if k % len(DASHES) else {"lw": 2.2, "zorder": 1.9}),
            }
            [entries[name]] = ax.plot(curve[along], curve, **look)
        if threshold is not None:
            ax.axhline(threshold, color=GREY, lw=0.7, zorder=0)
        ax.set(xlabel=literal(x_label) or style.label(along), xscale="log" if log_x else "linear")
        ax.set(
            ylabel=literal(y_labels[i % len(y_labels)]) if y_labels else style.label(str(data.name)),
            yscale="log" if log_y else "linear",
        )
        if (first := names.index(data.name)) < i:
            ax.sharey(axes[first])
            ax.autoscale(axis="y")
        frames.append(_table(data, title))
    titled = len(set(names)) < len(names)
    titles = [literal(title) if titled else "" for title in quantities]
    if threshold is not None:
        # Whether a curve passes the threshold is often too fine to see.
        tops = (f"greatest value {float(data.max()):.5g}".replace("-", "−") for data in quantities.values())
        titles = [
            f"{title}\n{top}" if title else top.capitalize() for title, top in zip(titles, tops, strict=True)
        ]
    letter(axes, titles)
    if 1 < len(entries) <= _LEGEND_ENTRIES:
        legend(figure, entries)
    return figure, pd.concat(frames, ignore_index=True)


def _table(data: xr.DataArray, title: str) -> pd.DataFrame:
    """The plotted numbers. A dimension that has the name of one of our columns gets an underscore."""
    data = data.rename({name: f"{name}_" for name in ("value", "panel", "quantity") if name in data.coords})
    return data.to_dataframe(name="value").reset_index().assign(panel=title, quantity=data.name)


def _named(dim: str, key: object, style: Style) -> str:
    if not isinstance(key, str):
        return f"{symbol(dim)} = {key:g}"
    return style.label(key) if key in style.names else literal(key)


def draw_convergence(runs: Mapping[str, xr.Dataset]) -> tuple[Figure, pd.DataFrame]:
    """Error against step on logarithmic axes, where the slope is the order. Grey lines have whole slopes."""
    figure, axes = panels(len(runs), height=3.1)
    schemes = list(dict.fromkeys(str(name) for run in runs.values() for name in run["scheme"].to_numpy()))
    for ax, run in zip(axes, runs.values(), strict=True):
        steps = run["step"].to_numpy()
        for name in run["scheme"].to_numpy():
            one, k = run.sel(scheme=name), schemes.index(name)
            ax.loglog(
                steps,
                one["error"],
                color=PALETTE[k % len(PALETTE)],
                ls=DASHES[k % len(DASHES)],
                marker=MARKERS[k % len(MARKERS)],
                ms=4 + 2.5 * (len(schemes) - 1 - k),  # nested, since schemes often coincide
                mfc="none",
                label=f"{fixed_step(str(name)).title}: {float(one['order']):.2f}",
            )
        _slopes(ax, run)
        ax.set_xticks(steps, [f"{step:g}" for step in steps], size=7)
        ax.xaxis.set_minor_locator(NullLocator())
        low, high = np.log10(ax.get_ylim())
        ax.set_ylim(10 ** np.floor(low), max(10 ** (np.floor(low) + 1.1), 10**high))
        ax.yaxis.set_minor_formatter(NullFormatter())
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


def _slopes(ax: Any, run: xr.Dataset) -> None:
    """Below the curves, a line for each whole order that is nearest to a measured one."""
    ends = np.array([run["step"].min(), run["step"].max()])
    start, orders = 0.45 * float(run["error"].min()), run["order"].to_numpy().round()
    for order in np.unique(orders[orders > 0]):
        line = start * (ends / ends[0]) ** order
        ax.plot(ends, line, color=GREY, lw=0.7)
        middle = np.sqrt([ends.prod(), line.prod()])
        ax.annotate(f"slope {order:g}", middle, (3, -3), textcoords="offset points", va="top", size=7)
