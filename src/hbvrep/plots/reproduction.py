"""R0 over two or three parameters, and equilibria against R0."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import FuncFormatter, MaxNLocator

from hbvrep.errors import InputError
from hbvrep.model.numeric import Array
from hbvrep.model.ranges import is_logarithmic
from hbvrep.plots.style import (
    DASHES,
    GREY,
    INK,
    PALETTE,
    WIDTH,
    Style,
    legend,
    letter,
    literal,
    panels,
    style_3d,
    surface,
    symbol,
)

_STABLE, _THRESHOLD = PALETTE[5], PALETTE[1]
_POWER = FuncFormatter(lambda exponent, _: f"$10^{{{exponent:g}}}$")


def _is_log(axis: xr.DataArray) -> bool:
    """Logarithmic if the grid is."""
    steps = np.diff(axis.to_numpy())
    return is_logarithmic((float(axis[0]), float(axis[-1]))) and steps[-1] > 10 * steps[0]


def _placed(axis: xr.DataArray, values: Any = None) -> Array:
    """Positions on a 3-D axis, which has no logarithmic scale of its own."""
    values = axis.to_numpy() if values is None else values
    return np.log10(values) if _is_log(axis) else np.asarray(values)


def _label_3d(
    ax: Any, axes: Sequence[xr.DataArray], labels: Sequence[str], view: tuple[float, float]
) -> None:
    style_3d(ax, labels[0], labels[1], labels[2], view, zoom=0.95)
    for drawn, axis in zip((ax.xaxis, ax.yaxis, ax.zaxis), axes, strict=False):
        if _is_log(axis):
            drawn.set(major_locator=MaxNLocator(4, integer=True), major_formatter=_POWER)


def _plane(ax: Any, x: xr.DataArray, y: xr.DataArray, style: Style) -> None:
    ax.set(xlabel=style.label(str(x.name)), xscale="log" if _is_log(x) else "linear", xlim=(x[0], x[-1]))
    ax.set(ylabel=style.label(str(y.name)), yscale="log" if _is_log(y) else "linear", ylim=(y[0], y[-1]))


def draw_surfaces(runs: Mapping[str, xr.Dataset], style: Style) -> tuple[Figure, pd.DataFrame]:
    """A surface and contours of R0 for each run, on one logarithmic colour scale, with R0 = 1 marked."""
    logs: dict[str, Any] = {label: np.log10(run["R0"].where(run["R0"] > 0)) for label, run in runs.items()}
    levels = np.asarray(
        MaxNLocator(12, steps=[1, 2.5, 5]).tick_values(
            *(f([f(v) for v in logs.values()]) for f in (np.nanmin, np.nanmax))
        )
    )
    norm = Normalize(levels[0], levels[-1])
    figure = Figure(figsize=(WIDTH, 3.0 * len(runs) + 0.4))
    axes, crossed = [], False
    for row, values in enumerate(logs.values()):
        x, y = (values[dim] for dim in values.dims)
        solid = figure.add_subplot(len(runs), 2, 2 * row + 1, projection="3d", computed_zorder=False)
        flat = figure.add_subplot(len(runs), 2, 2 * row + 2)
        mesh = np.meshgrid(_placed(x), _placed(y), indexing="ij")
        surface(solid, mesh, values.to_numpy(), norm)
        _label_3d(solid, [x, y], [symbol(str(x.name)), symbol(str(y.name)), "$R_0$"], (24, 35))
        solid.zaxis.set(major_locator=MaxNLocator(4, integer=True), major_formatter=_POWER)
        solid.set_zlim(levels[0], levels[-1])
        filled = flat.contourf(x, y, values.T, levels, norm=norm)
        if values.min() < 0 < values.max():
            crossed = True
            flat.contour(x, y, values.T, [0], colors=_THRESHOLD, linewidths=1.8)
            solid.contour(*mesh, values.to_numpy(), [0], colors=_THRESHOLD, linewidths=1.8)
        _plane(flat, x, y, style)
        axes += [solid, flat]
    figure.colorbar(
        filled,
        ax=axes[1::2],
        label="$R_0$",
        ticks=MaxNLocator(6, integer=True),
        format=_POWER,
        aspect=20 * len(runs),
    )
    letter(axes, [literal(label) for label in runs for _ in range(2)] if len(runs) > 1 else ())
    if crossed:
        legend(figure, {"$R_0 = 1$": Line2D([], [], color=_THRESHOLD, lw=1.8)})
    frames = (run["R0"].to_dataframe().reset_index().assign(run=label) for label, run in runs.items())
    return figure, pd.concat(frames, ignore_index=True)


def draw_region(
    r0: xr.DataArray, point: Mapping[str, float], style: Style, slices: Sequence[float]
) -> tuple[Figure, pd.DataFrame]:
    """The region R0 < 1. For three parameters, its boundary in 3-D and slices along the last one."""
    third = [r0[dim] for dim in r0.dims[2:]]
    if not third:
        figure, axes = panels(1)
        _slice(axes[0], r0, point, style)
    else:
        [z] = third
        slices = slices or np.quantile(z, [0.1, 0.5, 0.9]).tolist()
        if not all(z[0] <= value <= z[-1] for value in slices):
            raise InputError(f"the slices must lie within the run's range of {z.name}")
        figure, axes = panels(1 + len(slices), columns=2, height=3.0)
        place = axes[0].get_subplotspec()
        axes[0].remove()
        axes[0] = figure.add_subplot(place, projection="3d", computed_zorder=False)
        _boundary(axes[0], r0, point)
        shares = [
            _slice(ax, r0.interp({z.name: v}), point, style) for ax, v in zip(axes[1:], slices, strict=True)
        ]
        titles = (
            f"{symbol(str(z.name))} = {v:g}: {share:.1%} of the panel is stable"
            for v, share in zip(slices, shares, strict=True)
        )
        letter(axes, ["The boundary $R_0 = 1$", *titles])
    entries = {
        "$R_0 < 1$": Patch(color=_STABLE, alpha=0.45, lw=0),
        "$R_0 = 1$": Line2D([], [], color=_THRESHOLD),
        "Values up to 1": Line2D([], [], color=INK, lw=0.8, ls=DASHES[1]),
        "The model's values": Line2D([], [], color=INK, marker="*", ms=9, ls=""),
    }
    legend(figure, entries)
    return figure, r0.to_dataframe().reset_index()


def _slice(ax: Any, r0: xr.DataArray, point: Mapping[str, float], style: Style) -> float:
    """Draw one plane, and return the share of it in which R0 < 1."""
    x, y = (r0[dim] for dim in r0.dims)
    logs = np.log(np.maximum(r0.to_numpy(), 1e-300))
    ax.contourf(x, y, logs.T, [-1e3, 0], cmap=ListedColormap([_STABLE]), alpha=0.45)
    if np.nanmin(logs) < 0 < np.nanmax(logs):
        ax.contour(x, y, logs.T, [0], colors=_THRESHOLD)
    ax.add_patch(
        Rectangle(
            (float(x[0]), float(y[0])),
            1 - float(x[0]),
            1 - float(y[0]),
            fill=False,
            ec=INK,
            lw=0.8,
            ls=DASHES[1],
        )
    )
    ax.plot(point[str(x.name)], point[str(y.name)], "*", color=INK, ms=9)
    _plane(ax, x, y, style)
    # Each edge of the grid counts by the part of it below the boundary, so that small shifts show.
    low, high = np.minimum(logs[:, 1:], logs[:, :-1]), np.maximum(logs[:, 1:], logs[:, :-1])
    return float(np.nan_to_num(np.clip(-low / np.maximum(high - low, 1e-300), 0, 1)).mean())


def _boundary(ax: Any, r0: xr.DataArray, point: Mapping[str, float]) -> None:
    """The boundary as a stack of contours, which assumes nothing of its shape, over a shaded sheet."""
    x, y, z = axes = [r0[dim] for dim in r0.dims]
    px, py, pz = map(_placed, axes)
    logs = np.log(np.maximum(r0.to_numpy(), 1e-300))
    crosses = logs[:, 1:] * logs[:, :-1] <= 0
    first = crosses.argmax(axis=1)
    before, after = (np.take_along_axis(logs, (first + k)[:, None], axis=1)[:, 0] for k in (0, 1))
    with np.errstate(all="ignore"):
        sheet = np.where(
            crosses.any(axis=1), py[first] + np.diff(py)[first] * before / (before - after), np.nan
        )
    if crosses.any():
        across, up = np.meshgrid(px, pz, indexing="ij")
        ax.plot_surface(across, sheet, up, color=_THRESHOLD, alpha=0.3, lw=0, shade=False, rasterized=True)
    mesh = np.meshgrid(px, py, indexing="ij")
    ax.contourf(
        *mesh, logs[..., 0], [-1e3, 0], cmap=ListedColormap([_STABLE]), alpha=0.45, offset=pz[0], zorder=0
    )
    for k in np.unique(np.linspace(0, len(pz) - 1, 11).round().astype(int)):
        if np.nanmin(logs[..., k]) < 0 < np.nanmax(logs[..., k]):
            ax.contour(*mesh, logs[..., k], [0], colors=_THRESHOLD, linewidths=0.7, offset=pz[k])
    box = [(_placed(axis)[0], _placed(axis, np.clip(1.0, float(axis[0]), float(axis[-1])))) for axis in axes]
    for along in range(3):
        for a in (0, 1):
            for b in (0, 1):
                ends = [
                    box[d] if d == along else (box[d][a if d == (along + 1) % 3 else b],) * 2
                    for d in range(3)
                ]
                ax.plot(*ends, color=INK, lw=0.6, ls=DASHES[1])
    ax.plot(*(_placed(axis, [point[str(axis.name)]]) for axis in axes), "*", color=INK, ms=9)
    ax.set(xlim=(px[0], px[-1]), ylim=(py[0], py[-1]), zlim=(pz[0], pz[-1]))
    _label_3d(ax, axes, [symbol(str(axis.name)) for axis in (x, y, z)], (22, -62))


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
