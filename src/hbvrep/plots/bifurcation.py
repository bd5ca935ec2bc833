"""Curves of equilibria, with their folds, Hopf points and branch points."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from hbvrep.errors import InputError, unknown
from hbvrep.plots.style import DASHES, GREY, INK, Style, legend, letter, panels, symbol

# A fold is a dot on top, since a Hopf point often lies next to one.
_POINTS: dict[str, dict[str, Any]] = {
    "fold": {"label": "Fold", "marker": "o", "ms": 3, "zorder": 4},
    "hopf": {"label": "Hopf point", "marker": "D", "ms": 6, "mfc": "white", "zorder": 3},
    "branch_point": {"label": "Branch point", "marker": "s", "ms": 5, "mfc": "white", "zorder": 3},
}


def draw_branches(
    run: xr.Dataset, show: Sequence[str], style: Style, against: str | None = None
) -> tuple[Figure, pd.DataFrame]:
    """Each equilibrium, solid where it is stable and dashed where it is not.

    `against` is "R0" or "parameter". By default it is R0, if that rises or falls all along the parameter.
    """
    parameter = run.attrs["parameter"]
    by_r0 = _by_r0(run, against)
    curves, points = _curves(run, show), _points(run, show)
    x = "R0" if by_r0 else "value"
    figure, axes = panels(len(show))
    entries = {"Stable": Line2D([], [], color=INK), "Unstable": Line2D([], [], color=INK, ls=DASHES[1])}
    for ax, state in zip(axes, show, strict=True):
        for _, curve in curves.groupby("branch"):
            for stable, dashes in ((1, "-"), (0, DASHES[1])):
                # Each stretch reaches the first node of the next, so that no gap opens between them.
                drawn = (curve["stable"] == stable) | (curve["stable"].shift() == stable)
                ax.plot(curve[x], curve[state].where(drawn), color=style.colour(state), ls=dashes)
        for kind, mark in _POINTS.items():
            if len(some := points[points["point"] == kind]):
                [entries[mark["label"]]] = ax.plot(some[x], some[state], ls="", color=INK, **mark)
        if by_r0 and curves[x].min() <= 1 <= curves[x].max():
            ax.axvline(1, color=GREY, lw=0.6, zorder=0)
        ax.set_xlabel(f"$R_0$, as {symbol(parameter)} varies" if by_r0 else style.label(parameter))
        ax.set_ylabel(style.label(state))
        ax.locator_params(axis="x", nbins=4, steps=[1, 2, 5, 10])
    letter(axes)
    legend(figure, entries)
    table = pd.concat([curves, points], ignore_index=True) if len(points) else curves.assign(point=None)
    return figure, table.astype({"branch": "Int64"}).rename(columns={"value": parameter})


def _by_r0(run: xr.Dataset, against: str | None) -> bool:
    choices = ["R0", "parameter", run.attrs["parameter"]]
    if against not in (None, *choices):
        raise InputError(f"against: {unknown('axis', str(against), choices)}")
    change = np.diff(run["R0"].sortby("value"))
    monotonic = bool((change > 0).all() or (change < 0).all())
    if against == "R0" and not monotonic:
        raise InputError(
            f"against: R0 does not rise or fall all along {choices[2]}, so draw against the parameter"
        )
    return monotonic and against in (None, "R0")


def _curves(run: xr.Dataset, show: Sequence[str]) -> pd.DataFrame:
    columns = {"value": "curve_value", "branch": "curve", "R0": "curve_R0", "stable": "curve_stable"}
    data = {name: run[variable].to_numpy() for name, variable in columns.items()}
    return pd.DataFrame(data | {state: run["curve_state"].sel(state=state).to_numpy() for state in show})


def _points(run: xr.Dataset, show: Sequence[str]) -> pd.DataFrame:
    frames = []
    for kind in _POINTS:
        states = {state: run[f"{kind}_state"].sel(state=state).to_numpy() for state in show}
        data = {"value": run[kind].to_numpy(), "R0": run[f"{kind}_R0"].to_numpy(), **states, "point": kind}
        frames.append(pd.DataFrame(data))
    return pd.concat(frames).dropna(subset="value")
