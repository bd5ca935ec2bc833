"""Fields in space: surfaces, maps, and the comparison of two runs."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from PIL import Image

from hbvrep.errors import InputError
from hbvrep.plots.style import (
    GREY,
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
from hbvrep.solvers.diffusion.grid import spatial_mean


def _azimuth(field: xr.DataArray) -> float:
    """The view from the field's lowest corner, from which least of it is hidden."""
    values = field.to_numpy()
    a, b = (n // 2 for n in values.shape)
    corners = {-130: values[:a, :b], -50: values[a:, :b], 130: values[:a, b:], 50: values[a:, b:]}
    return min(corners, key=lambda angle: corners[angle].mean())


def _surface(ax: Any, field: xr.DataArray, azimuth: float, norm: Normalize | None = None) -> None:
    a, b = map(str, field.dims)
    mesh = np.meshgrid(field[a], field[b], indexing="ij")
    surface(ax, mesh, field.to_numpy(), norm)
    style_3d(ax, symbol(a), symbol(b), symbol(str(field.name)), (28, azimuth), zoom=0.9)
    if norm:
        ax.set_zlim(norm.vmin, norm.vmax)


def _map(ax: Any, field: xr.DataArray, norm: Normalize) -> Any:
    extent = [float(field[axis][end]) for axis in "xy" for end in (0, -1)]
    ax.spines[:].set_visible(True)
    return ax.imshow(
        field.transpose("y", "x"), origin="lower", extent=extent, norm=norm, interpolation="bilinear"
    )


def _shared(fields: Sequence[xr.DataArray]) -> Normalize:
    return Normalize(min(float(field.min()) for field in fields), max(float(field.max()) for field in fields))


def _require_plane(runs: Mapping[str, xr.Dataset]) -> None:
    if not all("y" in run.dims for run in runs.values()):
        raise InputError(
            "this kind of figure needs runs in two dimensions; for one, use the notebook 'surfaces'"
        )


def draw_surfaces(run: xr.Dataset, show: Sequence[str], style: Style) -> tuple[Figure, pd.DataFrame]:
    """Each state over (x, t) in one dimension, or over (x, y) at the last time in two."""
    plane = "y" in run.dims
    fields = run[list(show)].isel(t=-1) if plane else run[list(show)].transpose("x", "t")
    figure, axes = panels(len(show), height=2.8 if len(show) < 5 else 2.2, projection="3d")
    for ax, state in zip(axes, show, strict=True):
        _surface(ax, fields[state], _azimuth(fields[state]) if plane else 35)
    when = f" at $t$ = {float(run['t'][-1]):g}" if plane else ""
    letter(axes, [style.label(state) + when for state in show])
    return figure, fields.to_dataframe().reset_index()


def draw_views(runs: Mapping[str, xr.Dataset], state: str, style: Style) -> tuple[Figure, pd.DataFrame]:
    """A column for each run, with the time course, and the last time as a map and a surface. Rows share scales."""
    _require_plane(runs)
    count, colour = len(runs), style.colour(state)
    figure = Figure(figsize=(WIDTH, 8.2))
    grid = figure.add_gridspec(3, count, height_ratios=(1, 1.25, 1.45))
    courses, maps, solids = (
        [figure.add_subplot(grid[r, c], projection="3d" if r == 2 else None) for c in range(count)]
        for r in range(3)
    )
    norm, frames = _shared([run[state].isel(t=-1) for run in runs.values()]), []
    azimuth = _azimuth([*runs.values()][-1][state].isel(t=-1))
    for column, (label, run) in enumerate(runs.items()):
        field, last = run[state], run[state].isel(t=-1)
        course = xr.Dataset(
            {"mean": spatial_mean(field), "min": field.min(["x", "y"]), "max": field.max(["x", "y"])}
        )
        ax = courses[column]
        ax.fill_between(course["t"], course["min"], course["max"], color=colour, alpha=0.2, lw=0)
        ax.plot(course["t"], course["mean"], color=colour)
        ax.axhline(0, color=GREY, lw=0.5, zorder=0)
        ax.set(xlabel=style.label("t"), ylabel=style.label(state), xlim=(0, float(last["t"])))
        ax.sharey(courses[0])
        image = _map(maps[column], last, norm)
        maps[column].set(xlabel="$x$", ylabel="$y$")
        _surface(solids[column], last, azimuth, norm)
        frames += [part.to_dataframe().reset_index().assign(run=label) for part in (course, last)]
    courses[0].autoscale(axis="y")
    figure.colorbar(image, cax=maps[-1].inset_axes((1.06, 0, 0.05, 1)), label=symbol(state))
    names = [literal(label) for label in runs]
    ends = [f"{name}, $t$ = {float(run['t'][-1]):g}" for name, run in zip(names, runs.values(), strict=True)]
    letter([*courses, *maps, *solids], [*names, *ends, *ends])
    handles = [Line2D([], [], color=colour), Patch(color=colour, alpha=0.2, lw=0)]
    legend(figure, dict(zip(["Mean over space", "Range over space"], handles, strict=True)))
    return figure, pd.concat(frames, ignore_index=True)[["run", "t", "mean", "min", "max", "x", "y", state]]


def animate(
    runs: Mapping[str, xr.Dataset], show: Sequence[str], style: Style
) -> tuple[Figure, list[Image.Image], pd.DataFrame]:
    """Maps of each state in each run: the figure at the last time, and a frame for each snapshot.

    A state has one colour scale across the runs. It follows time, since the fields fall by orders of magnitude.
    """
    _require_plane(runs)
    figure = Figure(figsize=(WIDTH, 1.7 * len(runs) + 1.1), dpi=100)
    canvas, axes = (
        FigureCanvasAgg(figure),
        figure.subplots(len(runs), len(show), squeeze=False, sharex=True, sharey=True),
    )
    norms, images = {state: Normalize(0, 1) for state in show}, {}
    for column, state in enumerate(show):
        for row, (label, run) in enumerate(runs.items()):
            images[label, state] = _map(axes[row, column], run[state].isel(t=0), norms[state])
            axes[row, 0].set_ylabel(f"{literal(label)}\n$y$")
        axes[0, column].set_title(style.label(state))
        axes[-1, column].set_xlabel("$x$")
        axes[-1, column].locator_params(nbins=2)
        bar = figure.colorbar(
            images[label, state],
            ax=axes[:, column],
            location="bottom",
            aspect=12,
            shrink=0.85,
            pad=0.03,
            format="%.2g",
        )
        bar.ax.locator_params(nbins=3)
    times, frames = next(iter(runs.values()))["t"].to_numpy(), []
    for t in times:
        now = {label: run.sel(t=t, method="nearest") for label, run in runs.items()}
        for state in show:
            shared = _shared([run[state] for run in now.values()])
            for label, run in now.items():
                images[label, state].set(data=run[state].transpose("y", "x"), clim=(shared.vmin, shared.vmax))
        figure.suptitle(f"t = {t:g}", size=10)
        canvas.draw()
        figure.set_layout_engine("none")
        frames.append(Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"))
    # One palette for every frame keeps the colours from flickering.
    palette = frames[0].quantize(255, dither=Image.Dither.NONE)
    table = pd.concat(
        (run[list(show)].to_dataframe().reset_index().assign(run=label) for label, run in now.items()),
        ignore_index=True,
    )
    return figure, [frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames], table
