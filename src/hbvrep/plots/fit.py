"""Data, the fitted curves, and the residuals under them."""

import json
from collections.abc import Sequence

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

from hbvrep.errors import InputError, unknown
from hbvrep.model.expression import Name
from hbvrep.model.numeric import evaluate_array
from hbvrep.plots.style import GREY, INK, PALETTE, WIDTH, Style, legend, letter, symbol
from hbvrep.runs.kinds.fit import taken
from hbvrep.runs.names import result_name
from hbvrep.runs.store import model_of

_LOSSES = {
    "squares": "least squares",
    "poisson": "Poisson likelihood",
    "negative-binomial": "negative binomial likelihood",
}


def _result(run: xr.Dataset, name: str) -> np.ndarray:
    settings = json.loads(run.attrs["settings"])
    if settings["kind"] != "fit":
        raise InputError(f"this figure needs a run of the kind 'fit', and not {settings['kind']!r}")
    return run[result_name(name, taken(model_of(run), settings["estimate"]))].to_numpy()


def estimates(run: xr.Dataset) -> pd.DataFrame:
    columns = {name: _result(run, name) for name in ("estimated", "estimate", "lower", "upper", "identified")}
    return pd.DataFrame(columns).astype({"identified": bool})


def draw_fit(
    run: xr.Dataset, show: Sequence[str], style: Style, log: bool = False
) -> tuple[Figure, pd.DataFrame]:
    """A column of two panels for each series in `show`, or else in the data."""
    series, times, table = _result(run, "series").tolist(), _result(run, "observed_at"), estimates(run)
    settings, model = json.loads(run.attrs["settings"]), model_of(run)
    model = model.with_values(dict(zip(table["estimated"], table["estimate"], strict=True)))
    values = model.constants | {name: run[name].to_numpy() for name in ("t", *taken(model, ()))}
    names = list(show or series)
    columns = min(len(names), 3)
    rows = -(-len(names) // columns)
    figure = Figure(figsize=(WIDTH if columns > 1 else 5.2, 3.5 * rows + 0.5 + 0.18 * len(table)))
    grid, tops, frames = figure.add_gridspec(2 * rows, columns, height_ratios=[3, 1] * rows), [], []
    for place, name in enumerate(names):
        if name not in series:
            raise InputError(unknown("series", name, series))
        data = {key: _result(run, key)[series.index(name)] for key in ("observed", "fitted", "residual")}
        top = figure.add_subplot(grid[2 * (place // columns), place % columns])
        low = figure.add_subplot(grid[2 * (place // columns) + 1, place % columns], sharex=top)
        colour = style.colour(name) if name in style.names else PALETTE[0]
        curve = np.broadcast_to(evaluate_array(model.inline(Name(name)), values), run["t"].shape)
        size = 3.5 if times.size < 100 else 1.5
        (line,) = top.plot(values["t"], curve, color=colour)
        (dots,) = top.plot(times, data["observed"], "o", color=INK, ms=size, mew=0)
        top.set(ylabel=style.label(name), yscale="log" if log else "linear")
        top.tick_params(labelbottom=False)
        low.axhline(0, color=GREY, lw=0.7)
        low.plot(times, data["residual"], "o", color=INK, ms=size, mew=0)
        reach = 1.2 * np.nanmax(abs(data["residual"])) or 1.0
        residual = "Residual" if settings["loss"] == "squares" else "Pearson\nresidual"
        low.set(xlabel=style.label("t"), ylabel=residual, ylim=(-reach, reach))
        tops.append(top)
        frames.append(pd.DataFrame({"series": name, "t": times, **data}).dropna())
    letter(tops)
    figure.align_ylabels()
    lines = [
        f"{symbol(one.estimated)}{'(0)' * (one.estimated in model.states)} = {one.estimate:.4g} "
        + (
            f"({settings['level']:.0%}: {one.lower:.4g} to {one.upper:.4g})"
            if one.identified
            else "(not identified)"
        )
        for one in table.itertuples()
    ]
    legend(figure, {"Data": dots, "\n".join([f"Fit by {_LOSSES[settings['loss']]}", *lines]): line}, 2)
    return figure, pd.concat(frames, ignore_index=True)
