"""States and controls against time."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from hbvrep.errors import InputError, unknown
from hbvrep.plots.panel import Look, Panel
from hbvrep.plots.series import Curve, curves_of
from hbvrep.plots.style import DASHES, GREY, INK, MARKERS, PALETTE, Style, legend, letter, literal, panels


def draw_courses(
    runs: Mapping[str, xr.Dataset],
    show: Sequence[str],
    style: Style,
    *,
    together: bool = False,
    y_label: str = "Population",
    inset: float = 0,
    log_time: bool = False,
    log_values: Collection[str] = (),
    until: Mapping[str, float] | None = None,
    by_run: bool = False,
    costs: bool = True,
) -> tuple[Figure, pd.DataFrame]:
    """A panel for each name in `show`, or with `together`, a panel for each run.

    `until` ends the time axis of a name early. `by_run` gives each run a colour, in place of each name.
    `costs` adds each run's cost to its label.
    """
    curves, until = curves_of(runs, show), _checked(until or {}, show)

    def look(curve: Curve, colour: str) -> Look:
        if together:
            marker = MARKERS[show.index(curve.name) % len(MARKERS)]
            return {"color": colour, "lw": 1.7, "marker": marker, "ms": 4}
        return _of_run(len(runs) - 1 - curve.rank, curve) if by_run else _of_name(colour, curve)

    titles = [literal(f"{c.label} {c.notes(costs)}".strip()) for c in curves]
    if together:
        groups = [[replace(curve, name=name) for name in show] for curve in curves]
        keys = {style.label(c.name): look(c, style.colour(c.name)) for c in groups[0]}
    else:
        groups = [[replace(curve, name=name) for curve in curves] for name in show]
        colour = GREY if show[1:] else style.colour(show[0])
        named = curves if curves[1:] or curves[0].notes(costs) else []
        keys = {title: look(curve, colour) for title, curve in zip(titles, named, strict=False)}
    entries = {text: Line2D([], [], **one) for text, one in keys.items()}
    figure, axes = panels(len(groups))
    for ax, group in zip(axes, groups, strict=True):
        group = [curve for curve in group if curve.name in curve.run]
        end = max(min(float(c.run["t"][-1]), until.get(c.name, np.inf)) for c in group)
        panel = Panel(ax, group, [look(c, style.colour(c.name)) for c in group], end)
        label = literal(y_label) if together else style.label(group[0].name)
        panel.draw(style.label("t"), label, log_time, any(c.name in log_values for c in group), inset)
        entries |= panel.mark_equilibrium() | panel.mark_negative()
    letter(axes, [t.replace(" (", "\n(") for t in titles] if together and curves[1:] else [], y=1.0)
    if entries:
        legend(figure, entries)
    columns = ({name: c.run[name].to_numpy() for name in ("t", *show) if name in c.run} for c in curves)
    frames = (pd.DataFrame({"run": c.label, **some}) for c, some in zip(curves, columns, strict=True))
    return figure, pd.concat(frames, ignore_index=True)


def _checked(until: Mapping[str, Any], show: Sequence[str]) -> Mapping[str, float]:
    for name, end in until.items():
        if name not in show:
            raise InputError(f"until: {unknown('name', name, show)}")
        if not (isinstance(end, int | float) and end > 0):
            raise InputError(f"until: the time for {name} must be a positive number, not {end!r}")
    return until


def _dashes(place: int) -> Any:
    return DASHES[1 + (place - 1) % (len(DASHES) - 1)]


def _of_name(colour: str, curve: Curve) -> Look:
    """The last run is solid and in the name's colour. The others are dark and dashed, and lie on top."""
    if not curve.rank:
        return {"color": colour, "lw": 1.9, "alpha": curve.shade}
    return {"color": INK, "lw": 0.9, "ls": _dashes(curve.rank), "alpha": curve.shade, "zorder": 2.5}


def _of_run(place: int, curve: Curve) -> Look:
    """The first run is solid, and shows through the dashes of the others."""
    line = {"lw": 1.5, "ls": _dashes(place)} if place else {"lw": 1.9}
    return {"color": PALETTE[place % len(PALETTE)], "alpha": curve.shade, **line}
