"""The region of two or three parameters in which R0 is below 1."""

from collections.abc import Mapping, Sequence
from itertools import combinations, product
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from contourpy import contour_generator
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from hbvrep.errors import InputError
from hbvrep.model.numeric import Array
from hbvrep.plots.grids import THRESHOLD, is_log, label_3d, label_plane, placed
from hbvrep.plots.style import DASHES, INK, PALETTE, Style, legend, letter, panels, symbol

_STABLE = PALETTE[5]
_FILL: dict[str, Any] = {"levels": [-1e300, 0], "cmap": ListedColormap([_STABLE]), "alpha": 0.45}
_STAR: dict[str, Any] = {"marker": "*", "color": INK, "ms": 9, "ls": "", "clip_on": False, "zorder": 5}
_BOX: dict[str, Any] = {"color": INK, "lw": 0.7, "ls": DASHES[1]}


def draw_region(
    r0: xr.DataArray, point: Mapping[str, float], style: Style, slices: Sequence[float], *, cube: bool = True
) -> tuple[Figure, pd.DataFrame]:
    """The region R0 < 1. For three parameters, its boundary in 3-D and slices along the last one.

    `point` is marked only on a slice that holds it. `cube` outlines the values up to 1.
    """
    # What is interpolated is near to linear along the axes as they are drawn.
    logarithmic = any(is_log(r0[dim]) for dim in r0.dims)
    excess = r0.copy(data=np.log(np.maximum(r0, 1e-300)) if logarithmic else r0 - 1)
    if r0.ndim == 2:
        figure, axes = panels(1)
        _slice(axes[0], excess, point, style, cube)
    else:
        z = r0[r0.dims[2]]
        own = point[str(z.name)]
        slices = slices or np.quantile(z, [0.1, 0.5, 0.9]).tolist()
        if not all(z[0] <= value <= z[-1] for value in slices):
            raise InputError(f"the slices must lie within the run's range of {z.name}")
        figure, axes = panels(1 + len(slices), columns=2, height=3.0)
        place = axes[0].get_subplotspec()
        axes[0].remove()
        axes[0] = figure.add_subplot(place, projection="3d", computed_zorder=False)
        _boundary(axes[0], excess, point, cube)
        titles = ["The boundary $R_0 = 1$"]
        for ax, value in zip(axes[1:], slices, strict=True):
            marked = point if np.isclose(value, own, atol=0) else None
            share = _slice(ax, excess.interp({z.name: value}), marked, style, cube)
            titles.append(f"{symbol(str(z.name))} = {value:g}: {share:.1%} of the panel is stable")
        letter(axes, titles)
    entries = {
        "$R_0 < 1$": Patch(color=_STABLE, alpha=0.45, lw=0),
        "$R_0 = 1$": Line2D([], [], color=THRESHOLD),
        **({"Values up to 1": Line2D([], [], **_BOX)} if cube else {}),
        "The model's values": Line2D([], [], **_STAR),
    }
    legend(figure, entries)
    return figure, r0.to_dataframe().reset_index()


def _slice(
    ax: Any, excess: xr.DataArray, point: Mapping[str, float] | None, style: Style, cube: bool
) -> float:
    """Draw one plane, and return the share of it in which R0 < 1."""
    (x, y), values = (excess[dim] for dim in excess.dims), excess.to_numpy()
    ax.contourf(x, y, values.T, **_FILL)
    if np.nanmin(values) < 0 < np.nanmax(values):
        ax.contour(x, y, values.T, [0], colors=THRESHOLD)
    if cube:
        corner = float(x[0]), float(y[0])
        ax.add_patch(Rectangle(corner, 1 - corner[0], 1 - corner[1], fill=False, **_BOX))
    if point and all(axis[0] <= point[str(axis.name)] <= axis[-1] for axis in (x, y)):
        ax.plot(point[str(x.name)], point[str(y.name)], **_STAR)
    label_plane(ax, x, y, style)
    # Each edge of the grid counts by the part of it below the boundary, so that small shifts show.
    low, high = np.minimum(values[:, 1:], values[:, :-1]), np.maximum(values[:, 1:], values[:, :-1])
    with np.errstate(all="ignore"):
        return float(np.nan_to_num(np.clip(-low / (high - low), 0, 1)).mean())


def _boundary(ax: Any, excess: xr.DataArray, point: Mapping[str, float], cube: bool) -> None:
    """The boundary as a stack of contours, between the region's floor and its lid."""
    axes, values = [excess[dim] for dim in excess.dims], excess.to_numpy()
    px, py, pz = map(placed, axes)
    mesh = np.meshgrid(px, py, indexing="ij")
    ax.contourf(*mesh, values[..., 0], offset=pz[0], zorder=0, **_FILL)
    kept = np.unique(np.linspace(0, len(pz) - 1, 11).round().astype(int))
    levels: list[Any] = [contour_generator(px, py, values[..., k].T).lines(0) for k in kept]
    for lines, height in zip(levels, pz[kept], strict=True):
        for line in lines:
            ax.plot(*line.T, height, color=THRESHOLD, lw=0.7)
    if all(len(lines) == 1 for lines in levels):  # a single sheet
        sheet = np.array([_evenly(line) for [line] in levels])
        heights = np.broadcast_to(pz[kept, None], sheet.shape[:2])
        ax.plot_surface(
            sheet[..., 0], sheet[..., 1], heights, color=THRESHOLD, alpha=0.3, lw=0, rasterized=True
        )
    ax.contourf(*mesh, values[..., -1], offset=pz[-1], zorder=3, **_FILL)
    if cube:
        ends = [placed(axis, np.clip([-np.inf, 1.0], float(axis[0]), float(axis[-1]))) for axis in axes]
        for one, other in combinations(product(*ends), 2):
            if np.count_nonzero(np.subtract(one, other)) == 1:
                ax.plot(*zip(one, other, strict=True), **_BOX)
    ax.plot(*(placed(axis, [point[str(axis.name)]]) for axis in axes), **_STAR | {"clip_on": True})
    ax.set(xlim=(px[0], px[-1]), ylim=(py[0], py[-1]), zlim=(pz[0], pz[-1]))
    label_3d(ax, axes, [symbol(str(axis.name)) for axis in axes], (22, -62))


def _evenly(line: Array) -> Array:
    """A fixed number of points along the line."""
    at = np.linspace(0, len(line) - 1, 30)
    return np.column_stack([np.interp(at, np.arange(len(line)), column) for column in line.T])
