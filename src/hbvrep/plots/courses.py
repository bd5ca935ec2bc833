"""States and controls against time."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FixedLocator, FuncFormatter, NullLocator

from hbvrep.model.numeric import Array
from hbvrep.plots.style import DASHES, GREY, INK, Style, legend, letter, literal, panels

_ROUNDING = 1e-12  # a curve that never leaves this band is 0


@dataclass(frozen=True)
class _Curve:
    """One line. `rank` 0 is solid and in the variable's colour. The others are dark and dashed, and lie on top."""

    label: str
    run: xr.Dataset
    name: str = ""
    rank: int = 0
    alpha: float = 1.0

    @property
    def blew_up(self) -> bool:
        return "converged" not in self.run and self.run.attrs.get("outcome", "completed") != "completed"

    @property
    def points(self) -> tuple[Array, Array]:
        return self.run["t"].to_numpy(), self.run[self.name].to_numpy()

    def look(self, colour: str) -> dict[str, Any]:
        if not self.rank:
            return {"color": colour, "lw": 1.9, "alpha": self.alpha}
        return {
            "color": INK,
            "lw": 0.9,
            "ls": DASHES[self.rank % len(DASHES)],
            "alpha": self.alpha,
            "zorder": 2.5,
        }

    def notes(self) -> str:
        notes = ["not converged"] if "converged" in self.run and not self.run["converged"] else []
        if self.blew_up:
            notes.append(f"blows up after t = {float(self.run['t'][-1]):g}")
        if "objective" in self.run and np.isfinite(self.run["objective"]):
            notes.append(f"true cost {float(self.run['objective']):.6g}")
        return f"({', '.join(notes)})" if notes else ""


def _curves(runs: Mapping[str, xr.Dataset]) -> Iterator[_Curve]:
    """The last run has rank 0. A run from several starts is a family of shades."""
    for i, (label, run) in enumerate(runs.items(), start=1):
        starts = run["start"].to_numpy() if "start" in run.dims else ()
        if not len(starts):
            yield _Curve(label, run, rank=len(runs) - i)
        for k, start in enumerate(starts, start=1):
            name = f"{label}, " * (len(runs) > 1) + f"{start:g} × initial sizes"
            yield _Curve(name, run.sel(start=start), rank=len(runs) - i, alpha=0.15 + 0.85 * k / len(starts))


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
) -> tuple[Figure, pd.DataFrame]:
    """A panel for each name in `show`, or with `together`, a panel for each run."""
    curves = list(_curves(runs))
    if together:
        groups = [[replace(curve, name=name, rank=0, alpha=1.0) for name in show] for curve in curves]
        entries = {style.label(name): Line2D([], [], color=style.colour(name), lw=1.9) for name in show}
        titles = [literal(f"{c.label}\n{c.notes()}".strip()) for c in curves] if curves[1:] else []
    else:
        groups = [[replace(curve, name=name) for curve in curves] for name in show]
        colour, titles = style.colour(show[0]) if len(show) == 1 else GREY, []
        entries = {
            literal(f"{c.label} {c.notes()}".strip()): Line2D([], [], **c.look(colour)) for c in curves
        }
    figure, axes = panels(len(groups))
    for ax, group in zip(axes, groups, strict=True):
        group = [curve for curve in group if curve.name in curve.run]
        label = literal(y_label) if together else style.label(group[0].name)
        _panel(ax, group, style, label, inset, log_time, any(curve.name in log_values for curve in group))
    letter(axes, titles, y=1.0)
    for run in runs.values():
        if "equilibrium" in run and np.isfinite(run["equilibrium"]).all():
            kind = run.attrs["equilibrium"].capitalize()
            entries[f"{kind} equilibrium"] = Line2D([], [], color=INK, lw=0.7, ls=DASHES[1])
    if len(entries) > 1 or curves[0].notes():
        legend(figure, entries)
    columns = ({name: c.run[name].to_numpy() for name in ("t", *show) if name in c.run} for c in curves)
    frames = (pd.DataFrame({"run": c.label, **some}) for c, some in zip(curves, columns, strict=True))
    return figure, pd.concat(frames, ignore_index=True)


def _panel(
    ax: Any, group: list[_Curve], style: Style, label: str, inset: float, log_time: bool, log: bool
) -> None:
    end = max(float(curve.run["t"][-1]) for curve in group)
    sound = np.concatenate([curve.points[1] for curve in [c for c in group if not c.blew_up] or group])
    peak = float(np.abs(sound).max())
    # Straight steps of a coarse scheme must bend on a logarithmic axis.
    extra = np.geomspace(1e-6 * end, end, 300) if log_time or log else np.empty(0)
    for curve in group:
        t, values = _within(*curve.points, 3 * peak) if curve.blew_up else curve.points
        fine = np.union1d(t, extra[extra < t[-1]])
        ax.plot(fine, np.interp(fine, t, values), **curve.look(style.colour(curve.name)))
    first = group[0]
    if "equilibrium" in first.run and first.name in first.run["state"]:
        ax.axhline(float(first.run["equilibrium"].sel(state=first.name)), color=INK, lw=0.7, ls=DASHES[1])
    if log_time:
        _logarithmic(ax, "x", end, 5 if end > 500 else 3)
    if log and peak:
        _logarithmic(ax, "y", peak, 4)
    elif peak < _ROUNDING:
        ax.set_ylim(-0.05, 1.05)
    elif any(curve.blew_up for curve in group):
        # Such a run leaves the frame, rather than flatten the others.
        ax.set_ylim(sound.min() - 0.4 * np.ptp(sound), sound.max() + 0.4 * np.ptp(sound))
    power = int(np.floor(np.log10(peak))) if peak >= _ROUNDING and not (log or 1e-2 <= peak < 1e5) else 0
    ax.set(
        xlim=(0, end),
        xlabel=style.label("t"),
        ylabel=f"{label} ($\\times 10^{{{power}}}$)" if power else label,
    )
    for scaled in (ax, *_inset(ax, group, style, inset)):
        if power:
            scaled.yaxis.set_major_formatter(
                FuncFormatter(lambda v, _: f"{round(v / 10.0**power, 9) + 0:g}".replace("-", "−"))
            )


def _logarithmic(ax: Any, axis: str, largest: float, decades: int) -> None:
    """A scale that turns smoothly linear near 0, so that the start and any negative value still show."""
    top = int(np.floor(np.log10(largest)))
    getattr(ax, f"set_{axis}scale")("asinh", linear_width=10.0 ** (top - decades) / 4)
    ax.autoscale(axis=axis)
    ticks = {0.0: "0"}
    for power in range(top - decades, top + 2):
        ticks |= {10.0**power: f"$10^{{{power}}}$", -(10.0**power): f"$-10^{{{power}}}$"}
    getattr(ax, f"{axis}axis").set(
        major_locator=FixedLocator(sorted(ticks)),
        major_formatter=FuncFormatter(lambda value, _: ticks.get(value, "")),
        minor_locator=NullLocator(),
    )


def _within(t: Array, values: Array, bound: float) -> tuple[Array, Array]:
    """A run up to its first step past `bound`, beyond which it only streaks across the frame."""
    outside = np.flatnonzero(np.abs(values) > bound)
    kept = slice(outside[0] + 1 if outside.size else None)
    return t[kept], values[kept]


def _inset(ax: Any, group: list[_Curve], style: Style, window: float) -> list[Any]:
    """Enlarge the start, if some curve has all but finished changing by the end of `window`."""
    points = [curve.points for curve in group]
    if not any(t[-1] > window > 0 and np.ptp(y[t >= window]) < 0.15 * np.ptp(y) for t, y in points):
        return []
    # It goes below curves that stay high. Otherwise it goes above them, where room is made if need be.
    (_, end), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    heights = (np.concatenate([y[t > 0.3 * end] for t, y in points]) - bottom) / (top - bottom)
    low = heights.min(initial=1) > 0.68
    if not low and (highest := np.clip(heights, 0, 1).max(initial=0)) > 0.38:
        ax.set_ylim(top=bottom + (top - bottom) * highest / 0.38)
    small = ax.inset_axes((0.44, 0.16 if low else 0.52, 0.53, 0.45), xlim=(0, window))
    small.set_in_layout(False)
    for curve, (t, y) in zip(group, points, strict=True):
        kept = slice(np.searchsorted(t, window) + 1)
        small.plot(t[kept], y[kept], **curve.look(style.colour(curve.name)))
    small.tick_params(labelsize=6.5, length=2, pad=1.5)
    small.locator_params(nbins=4)
    return [small]
