"""States and controls against time."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from hbvrep.plots.style import DASHES, GREY, INK, Style, legend, letter, literal, panels


@dataclass(frozen=True)
class _Curve:
    label: str
    run: xr.Dataset
    dashes: Any
    alpha: float

    @property
    def trusted(self) -> bool:
        return bool(self.run.get("converged", self.run.attrs.get("outcome", "completed") == "completed"))


def _curves(runs: Mapping[str, xr.Dataset]) -> Iterator[_Curve]:
    """The last run is the solid line. A run from several starts is a family of shades."""
    for i, (label, run) in enumerate(runs.items()):
        dashes = DASHES[(len(runs) - 1 - i) % len(DASHES)]
        if "start" not in run.dims:
            yield _Curve(_with_outcome(label, run), run, dashes, 1.0)
            continue
        starts = run["start"].to_numpy()
        for k, start in enumerate(starts, start=1):
            name = f"{label}, " * (len(runs) > 1) + f"{start:g} × initial sizes"
            yield _Curve(name, run.sel(start=start), dashes, 0.15 + 0.85 * k / len(starts))


def _with_outcome(label: str, run: xr.Dataset) -> str:
    notes = []
    if "converged" in run and not run["converged"]:
        notes.append("not converged")
    elif "converged" not in run and run.attrs.get("outcome", "completed") != "completed":
        notes.append(f"blows up after t = {float(run['t'][-1]):g}")
    if "objective" in run and np.isfinite(run["objective"]):
        notes.append(f"true cost {float(run['objective']):.6g}")
    return f"{label} ({', '.join(notes)})" if notes else label


def draw_courses(
    runs: Mapping[str, xr.Dataset],
    show: Sequence[str],
    style: Style,
    *,
    together: bool = False,
    inset: float = 0,
    log_time: bool = False,
    log_values: bool = False,
) -> tuple[Figure, pd.DataFrame]:
    """A panel for each name in `show`, or with `together`, a panel for each run."""
    curves = list(_curves(runs))
    if together:
        groups = [[(_Curve(c.label, c.run, "-", 1.0), name) for name in show] for c in curves]
    else:
        groups = [[(curve, name) for curve in curves] for name in show]
    figure, axes = panels(len(groups))
    for ax, group in zip(axes, groups, strict=True):
        group = [(curve, name) for curve, name in group if name in curve.run]
        _draw(ax, group, style, log_values)
        ax.set(xlabel=style.label("t"), ylabel="Size" if together else style.label(group[0][1]))
        end = max(float(curve.run["t"][-1]) for curve, _ in group)
        if log_time:
            first = 10.0 ** np.floor(np.log10(end) - (5 if end > 500 else 3))
            ax.set_xscale("symlog", linthresh=first, linscale=0.6)
            ax.xaxis.get_major_locator().set_params(numticks=6)
        ax.set_xlim(0, end)
        if inset and _is_early(group, inset):
            _inset(ax, group, style, inset)
    letter(axes, [literal(curve.label) for curve in curves] if together and len(curves) > 1 else ())
    if together:
        entries = {style.label(name): Line2D([], [], color=style.colour(name)) for name in show}
    else:
        colour = style.colour(show[0]) if len(show) == 1 else INK
        entries = {literal(c.label): Line2D([], [], color=colour, ls=c.dashes, alpha=c.alpha) for c in curves}
    for run in runs.values():
        if "equilibrium" in run and np.isfinite(run["equilibrium"]).all():
            entries[f"{run.attrs['equilibrium'].capitalize()} equilibrium"] = Line2D(
                [], [], color=GREY, lw=1, ls=DASHES[1]
            )
    if len(entries) > 1 or "objective" in curves[0].run:
        legend(figure, entries)
    frames = (
        pd.DataFrame({"run": c.label, **{n: c.run[n].to_numpy() for n in ("t", *show) if n in c.run}})
        for c in curves
    )
    return figure, pd.concat(frames, ignore_index=True)


def _draw(
    ax: Any, group: list[tuple[_Curve, str]], style: Style, log_values: bool = False, end: float = np.inf
) -> None:
    for curve, name in group:
        t, values = curve.run["t"].to_numpy(), curve.run[name].to_numpy()
        kept = slice(np.searchsorted(t, end) + 1)
        ax.plot(t[kept], values[kept], color=style.colour(name), ls=curve.dashes, alpha=curve.alpha)
        if "equilibrium" in curve.run and name in curve.run["state"] and end == np.inf:
            ax.axhline(
                float(curve.run["equilibrium"].sel(state=name)), color=GREY, lw=1, ls=DASHES[1], zorder=1
            )
    trusted = np.concatenate([[], *(curve.run[name].to_numpy() for curve, name in group if curve.trusted)])
    if log_values:
        # Linear near 0, so that a negative value still shows.
        ax.set_yscale("symlog", linthresh=10.0 ** np.ceil(np.log10(np.abs(trusted).max(initial=1e-300)) - 5))
        ax.yaxis.get_major_locator().set_params(numticks=7)
        ax.autoscale(axis="y")
    elif trusted.size and (span := np.ptp(trusted)):
        # A run that blows up leaves the frame, rather than flatten the others.
        bottom, top = ax.get_ylim()
        ax.set_ylim(max(bottom, trusted.min() - span), min(top, trusted.max() + span))
    if not log_values and ax.get_ylim()[0] < -0.1 * np.ptp(ax.get_ylim()):
        ax.axhline(0, color=GREY, lw=0.5, zorder=0)


def _is_early(group: list[tuple[_Curve, str]], window: float) -> bool:
    """Whether some curve has all but finished changing by the end of `window`."""
    for curve, name in group:
        values = curve.run[name].to_numpy()
        later = values[curve.run["t"].to_numpy() >= window]
        if later.size and np.ptp(later) < 0.15 * np.ptp(values):
            return True
    return False


def _inset(ax: Any, group: list[tuple[_Curve, str]], style: Style, window: float) -> None:
    """Enlarge the start, in the corner that the curves leave free. If there is none, make room above them."""
    (_, end), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    late = np.concatenate(
        [curve.run[name].to_numpy()[curve.run["t"].to_numpy() > 0.3 * end] for curve, name in group]
    )
    heights = (late - bottom) / (top - bottom)
    low = heights.min(initial=1) > 0.68
    if not low and (highest := np.clip(heights, 0, 1).max(initial=0)) > 0.38:
        ax.set_ylim(top=bottom + (top - bottom) * highest / 0.38)
    small = ax.inset_axes((0.5, 0.16 if low else 0.53, 0.47, 0.42))
    small.set_in_layout(False)
    _draw(small, group, style, end=window)
    small.set_xlim(0, window)
    small.tick_params(labelsize=6.5, length=2, pad=1.5)
    small.locator_params(nbins=3)
    small.yaxis.get_offset_text().set_size(6.5)
