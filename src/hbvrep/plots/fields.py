"""Fields in space: surfaces, maps, and the comparison of two runs."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure
from PIL import Image

from hbvrep.errors import InputError
from hbvrep.plots.spread import mark_negative
from hbvrep.plots.style import INK, WIDTH, Style, legend, letter, literal, panels, symbol
from hbvrep.plots.surfaces import best_azimuth, draw_surface, is_negative, negative_key, scale_of
from hbvrep.solvers.diffusion.grid import spatial_mean

_ZERO: dict[str, Any] = {"colors": INK, "linewidths": 0.6, "linestyles": "dashed"}


def _map(ax: Any, field: xr.DataArray, scale: ScalarMappable) -> Any:
    extent = [float(field[axis][end]) for axis in "xy" for end in (0, -1)]
    ax.spines[:].set_visible(True)
    return ax.imshow(
        field.transpose("y", "x"),
        origin="lower",
        extent=extent,
        cmap=scale.get_cmap(),
        norm=scale.norm,
        interpolation="bilinear",
    )


def _require_plane(runs: Mapping[str, xr.Dataset]) -> None:
    if not all("y" in run.dims for run in runs.values()):
        raise InputError(
            "this kind of figure needs runs in two dimensions; for one, use the notebook 'surfaces'"
        )


def draw_surfaces(
    run: xr.Dataset, show: Sequence[str], style: Style, *, shared: bool = False
) -> tuple[Figure, pd.DataFrame]:
    """Each state over (x, t) in one dimension, or over (x, y) at the last time in two, all from one side."""
    plane = "y" in run.dims
    data = run[list(show)].isel(t=-1) if plane else run[list(show)].transpose("x", "t")
    fields = [data[state] for state in show]
    scales = [scale_of(fields if shared else [field]) for field in fields]
    figure, axes = panels(len(show), height=2.8 if len(show) < 5 else 2.2, projection="3d")
    azimuth = best_azimuth(fields)
    for ax, field, scale in zip(axes, fields, scales, strict=True):
        draw_surface(ax, field, azimuth, scale)
    when = f" at $t$ = {float(run['t'][-1]):g}" if plane else ""
    letter(axes, [style.label(state) + when for state in show], y=1.0)
    if shared:
        figure.colorbar(scales[0], ax=axes, shrink=0.5, aspect=25, label="Population")
    if key := negative_key(*scales):
        legend(figure, key)
    return figure, data.to_dataframe().reset_index()


def draw_views(runs: Mapping[str, xr.Dataset], state: str, style: Style) -> tuple[Figure, pd.DataFrame]:
    """A column for each run: the mean against time, and the last time as a map and a surface. Rows share scales."""
    _require_plane(runs)
    count = len(runs)
    figure = Figure(figsize=(WIDTH, 8.0))
    grid = figure.add_gridspec(3, count, height_ratios=(0.9, 1.25, 1.45))
    courses, maps, solids = (
        [figure.add_subplot(grid[r, c], projection="3d" if r == 2 else None) for c in range(count)]
        for r in range(3)
    )
    lasts = [run[state].isel(t=-1) for run in runs.values()]
    scale, azimuth, frames = scale_of(lasts), best_azimuth(lasts), []
    for column, ((label, run), last) in enumerate(zip(runs.items(), lasts, strict=True)):
        field, ax = run[state], courses[column]
        course = xr.Dataset(
            {"mean": spatial_mean(field), "min": field.min(["x", "y"]), "max": field.max(["x", "y"])}
        )
        ax.plot(course["t"], course["mean"], color=style.colour(state))
        ax.set(xlabel=style.label("t"), ylabel=f"Mean of {symbol(state)}", xlim=(0, float(last["t"])))
        ax.sharey(courses[0])
        _map(maps[column], last, scale)
        if is_negative(float(last.min()), float(last.max())) and last.max() > 0:
            maps[column].contour(last["x"], last["y"], last.transpose("y", "x"), [0], **_ZERO)
        maps[column].set(xlabel="$x$", ylabel="$y$")
        draw_surface(solids[column], last, azimuth, scale)
        frames += [part.to_dataframe().reset_index().assign(run=label) for part in (course, last)]
    courses[0].autoscale(axis="y")
    key = mark_negative(courses) | negative_key(scale)
    figure.colorbar(scale, cax=maps[-1].inset_axes((1.06, 0, 0.05, 1)), label=style.label(state))
    names = [literal(label) for label in runs]
    ends = [f"{name}, $t$ = {float(last['t']):g}" for name, last in zip(names, lasts, strict=True)]
    letter([*courses, *maps, *solids], [*names, *ends, *ends], y=1.0)
    if key:
        legend(figure, key)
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
    scales, images = {state: scale_of([run[state] for run in runs.values()]) for state in show}, {}
    for column, state in enumerate(show):
        for row, (label, run) in enumerate(runs.items()):
            images[label, state] = _map(axes[row, column], run[state].isel(t=0), scales[state])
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
    if key := negative_key(*scales.values()):
        legend(figure, key)
    times, frames = next(iter(runs.values()))["t"].to_numpy(), []
    for t in times:
        now = {label: run.sel(t=t, method="nearest") for label, run in runs.items()}
        for state in show:
            scale = scale_of([run[state] for run in now.values()])
            for label, run in now.items():
                image = images[label, state]
                image.set(data=run[state].transpose("y", "x"), cmap=scale.get_cmap(), clim=scale.get_clim())
        figure.suptitle(f"$t$ = {t:g}", size=10)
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
