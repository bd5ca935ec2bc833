"""Axes for a grid of parameters, which are logarithmic where the grid is."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.ticker import FuncFormatter, MaxNLocator

from hbvrep.model.numeric import Array
from hbvrep.model.ranges import is_logarithmic
from hbvrep.plots.style import PALETTE, Style, style_3d

THRESHOLD = PALETTE[1]
POWER = FuncFormatter(lambda exponent, _: f"$10^{{{exponent:g}}}$")


def is_log(axis: xr.DataArray) -> bool:
    """Logarithmic if the grid is."""
    steps = np.diff(axis.to_numpy())
    return is_logarithmic((float(axis[0]), float(axis[-1]))) and steps[-1] > 10 * steps[0]


def placed(axis: xr.DataArray, values: Any = None) -> Array:
    """Positions on a 3-D axis, which has no logarithmic scale of its own."""
    values = axis.to_numpy() if values is None else values
    return np.log10(values) if is_log(axis) else np.asarray(values)


def label_3d(ax: Any, axes: Sequence[xr.DataArray], labels: Sequence[str], view: tuple[float, float]) -> None:
    style_3d(ax, labels[0], labels[1], labels[2], view, zoom=0.95)
    for drawn, axis in zip((ax.xaxis, ax.yaxis, ax.zaxis), axes, strict=False):
        if is_log(axis):
            drawn.set(major_locator=MaxNLocator(4, integer=True), major_formatter=POWER)


def label_plane(ax: Any, x: xr.DataArray, y: xr.DataArray, style: Style) -> None:
    ax.set(xlabel=style.label(str(x.name)), xscale="log" if is_log(x) else "linear", xlim=(x[0], x[-1]))
    ax.set(ylabel=style.label(str(y.name)), yscale="log" if is_log(y) else "linear", ylim=(y[0], y[-1]))
