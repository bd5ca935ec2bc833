"""What maps and surfaces of fields share: their colours, and a view from which none is edge-on."""

from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
import xarray as xr
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.patches import Patch

from hbvrep.plots.style import COLOUR_MAP, style_3d, symbol

_FACETS = 50  # to a side, which is smooth in print
_MESHED = 20  # a grid with a side this coarse is drawn with its lines
_ELEVATION = 30.0
_AZIMUTHS = (-55, -35, 35, 55, 125, 145, -145, -125, -70, -20, 20, 70, 110, 160, -160, -110)
_SIGNED = mpl.colormaps["coolwarm_r"]


def scale_of(fields: Sequence[xr.DataArray]) -> ScalarMappable:
    """One colour scale for the fields. If any is negative, the scale diverges at 0, with reds below it."""
    low, high = min(float(one.min()) for one in fields), max(float(one.max()) for one in fields)
    if low == high:
        low, high = min(low, 0.0), max(high, 0.0) if high else 1.0
    if not is_negative(low, high):
        return ScalarMappable(Normalize(low, high), COLOUR_MAP)
    shades = 0.5 + 0.5 * np.linspace(low, high, 256) / max(-low, high)
    return ScalarMappable(Normalize(low, high), ListedColormap(_SIGNED(shades)))


def is_negative(low: float, high: float) -> bool:
    """Whether a range goes below 0 by more than rounding."""
    return low < -1e-9 * abs(high)


def negative_key(*scales: ScalarMappable) -> dict[str, Patch]:
    """The legend's entry for the reds, if any of these scales has them."""
    reds = any(is_negative(*scale.get_clim()) for scale in scales)
    return {"Negative values": Patch(color=_SIGNED(0.2), lw=0)} if reds else {}


def best_azimuth(fields: Sequence[xr.DataArray]) -> float:
    """The one view in which the worst of these surfaces best faces the viewer."""
    slopes = []
    for field in map(_thinned, fields):
        height = np.nan_to_num(field.to_numpy())
        slopes.append(
            np.gradient(0.72 * height / (np.ptp(height) or 1), *(1 / (n - 1) for n in height.shape))
        )

    def facing(azimuth: float) -> float:
        turn, tilt = np.radians([azimuth, _ELEVATION])
        # Each facet's area on the page. One that faces away hides as much, and nothing is gained past face-on.
        areas = (np.sin(tilt) - np.cos(tilt) * (np.cos(turn) * a + np.sin(turn) * b) for a, b in slopes)
        return min(float(np.minimum(area, np.sin(tilt) / 2).mean()) for area in areas)

    return max(_AZIMUTHS, key=facing)


def draw_surface(ax: Any, field: xr.DataArray, azimuth: float, scale: ScalarMappable) -> None:
    """The field over its two dimensions, with the limits of `scale` as those of its height."""
    field = _thinned(field)
    a, b = map(str, field.dims)
    ax.plot_surface(
        *np.meshgrid(field[a], field[b], indexing="ij"),
        field.to_numpy(),
        cmap=scale.get_cmap(),
        norm=scale.norm,
        rstride=1,
        cstride=1,
        rasterized=True,
        **(
            {"edgecolor": (1, 1, 1, 0.45), "lw": 0.15}
            if min(field.shape) <= _MESHED
            else {"antialiased": False}
        ),
    )
    style_3d(ax, symbol(a), symbol(b), symbol(str(field.name)), (_ELEVATION, azimuth), zoom=1.0)
    ax.texts[-1].set_y(0.84)  # the name of z, above an axis that stands higher in this view
    ax.set_zlim(scale.get_clim())
    ax.margins(x=0.06, y=0.06)  # keeps the two labels at the front corner apart
    for axis, dim in ((ax.xaxis, a), (ax.yaxis, b)):
        axis.set_ticks(np.linspace(float(field[dim][0]), float(field[dim][-1]), 3))


def _thinned(field: xr.DataArray) -> xr.DataArray:
    """Evenly fewer grid lines, with the edges and the lines through the extremes kept."""
    values = np.nan_to_num(field.to_numpy())
    extremes = np.unravel_index([values.argmin(), values.argmax()], values.shape)
    kept = (
        np.union1d(np.linspace(0, n - 1, min(n, _FACETS + 1)).round().astype(int), lines)
        for n, lines in zip(values.shape, extremes, strict=True)
    )
    return field.isel(dict(zip(field.dims, kept, strict=True)))
