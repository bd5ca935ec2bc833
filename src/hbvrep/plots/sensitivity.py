"""Sensitivity indices as bars, and the spread of R0."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator, NullFormatter

from hbvrep.plots.style import GREY, INK, PALETTE, WIDTH, letter, symbol

_RAISES, _LOWERS = PALETTE[1], PALETTE[0]


def ranked(run: xr.Dataset) -> xr.Dataset:
    """The run with its parameters from the most influential down, by their local index."""
    return run.isel(parameter=np.argsort(-np.abs(run["index"].to_numpy()).round(9), kind="stable"))


def _bars(ax: Any, names: Sequence[str], values: Any, label: str) -> Any:
    bars = ax.barh(
        range(len(names)), values, color=[_RAISES if value > 0 else _LOWERS for value in values], height=0.7
    )
    ax.set_yticks(range(len(names)), map(symbol, names), size=10)
    ax.axvline(0, color=INK, lw=0.7)
    ax.set(xlabel=label, ylim=(len(names) - 0.4, -0.6))
    return bars


def _signed(value: float) -> str:
    digits, _, power = f"{value:+.3g}".partition("e")
    return digits.replace("-", "−") + (f"$\\times 10^{{{int(power)}}}$" if power else "")


def draw_local(run: xr.Dataset) -> Figure:
    run = ranked(run.isel(parameter=np.abs(run["index"].to_numpy()) > 1e-12))
    names, values = run["parameter"].to_numpy().tolist(), run["index"].to_numpy()
    figure = Figure(figsize=(5.2, 1.0 + 0.24 * len(names)))
    ax = figure.add_subplot()
    bars = _bars(ax, names, values, r"Sensitivity index $(p/R_0)\,\partial R_0/\partial p$")
    ax.bar_label(bars, [_signed(value) for value in values], padding=3, size=7.5)
    ax.margins(x=0.22)
    ax.use_sticky_edges = False
    ax.set_title(f"$R_0$ = {float(run['R0']):.4g}")
    return figure


def draw_global(run: xr.Dataset) -> tuple[Figure, pd.DataFrame]:
    run = ranked(run)
    names = run["parameter"].to_numpy().tolist()
    height = 0.8 + 0.22 * len(names)
    figure = Figure(figsize=(WIDTH, height + 1.9))
    grid = figure.add_gridspec(2, 3, height_ratios=(height, 1.4))
    local, prcc, sobol = (figure.add_subplot(grid[0, column]) for column in range(3))
    _bars(local, names, run["index"].to_numpy(), "Normalized index")
    _bars(prcc, names, run["prcc"].to_numpy(), "Partial rank correlation")
    prcc.set_xlim(-1, 1)
    _bars(sobol, names, np.zeros(len(names)), "Share of the variance")
    shades = {"Total": ("sobol_total", "#C9C9C9", 0.7), "First order": ("sobol_first", INK, 0.3)}
    for name, colour, thickness in shades.values():
        sobol.barh(range(len(names)), run[name], color=colour, height=thickness)
    sobol.legend(
        [Patch(color=colour) for _, colour, _ in shades.values()],
        list(shades),
        loc="lower right",
        handlelength=1,
    )
    spread, samples = figure.add_subplot(grid[1, :]), run["sampled"].to_numpy()
    positive = samples[samples > 0]
    counts, edges = np.histogram(positive, np.geomspace(positive.min(), positive.max() * 1.000001, 51))
    spread.stairs(counts, edges, fill=True, color=GREY)
    spread.axvline(1, color=_RAISES, label="$R_0 = 1$")
    spread.axvline(float(run["R0"]), color=INK, ls="--", lw=1, label="At the paper's values")
    spread.set(xscale="log", xlabel="$R_0$", ylabel="Samples")
    if max(edges[-1], 1) < 300 * min(edges[0], 1):
        spread.xaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), major_formatter="{x:g}")
    spread.xaxis.set_minor_formatter(NullFormatter())
    spread.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderpad=0, handlelength=1.6)
    share = f"$R_0 > 1$ in {float(run['share_above_one']):.1%} of {samples.size} samples"
    letter([local, prcc, sobol, spread], ["Local", "PRCC", "Sobol", share])
    indices = run[["index", "prcc", "sobol_first", "sobol_total"]].to_dataframe().reset_index()
    histogram = pd.DataFrame({"R0_from": edges[:-1], "R0_to": edges[1:], "samples": counts})
    return figure, pd.concat([indices, histogram], ignore_index=True)
