"""One panel of curves against time: its scales, its inset, and what is marked on it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.ticker import FixedLocator, FuncFormatter, NullLocator

from hbvrep.model.numeric import Array
from hbvrep.plots.series import Curve
from hbvrep.plots.style import DASHES, GREY, NEGATIVE, symbol
from hbvrep.runs.names import result_name

Look = dict[str, Any]

_ROUNDING = 1e-12  # a curve that never leaves this band is 0
_MARKS = 5  # on each curve whose look has a marker


@dataclass(frozen=True)
class Panel:
    ax: Any
    curves: list[Curve]
    looks: list[Look]
    end: float

    def draw(self, x_label: str, y_label: str, log_time: bool, log: bool, inset: float) -> None:
        ax, end = self.ax, self.end
        whole = [curve for curve in self.curves if not curve.blew_up] or self.curves
        sound = np.concatenate([_until(*curve.points, end)[1] for curve in whole])
        sound = sound[np.isfinite(sound)]
        peak = float(np.abs(sound).max(initial=0))
        # Straight steps of a coarse scheme must bend on a logarithmic axis.
        extra = np.geomspace(1e-6 * end, end, 300) if log_time or log else np.empty(0)
        for place, (curve, look) in enumerate(zip(self.curves, self.looks, strict=True)):
            t, values = _until(*(_within(*curve.points, 3 * peak) if curve.blew_up else curve.points), end)
            fine = np.union1d(t, extra[extra < t[-1]])
            ax.plot(fine, np.interp(fine, t, values), **look | {"marker": ""})
            if "marker" in look:
                # Each curve has its marks at times of its own, so that it shows where others cover it.
                shares = (np.arange(_MARKS) + (place + 0.5) / len(self.curves)) / _MARKS
                at = t[-1] * (1e-3 ** (1 - shares) if log_time else shares)
                ax.plot(at, np.interp(at, t, values), ls="", zorder=3, **look)
        if log_time:
            _logarithmic(ax, "x", end, 5 if end > 500 else 3)
        if log and peak:
            _logarithmic(ax, "y", peak, 4)
        elif peak < _ROUNDING:
            ax.set_ylim(-0.05, 1.05)
        elif any(curve.blew_up for curve in self.curves):
            # Such a run leaves the frame, rather than flatten the others.
            ax.set_ylim(sound.min() - 0.4 * np.ptp(sound), sound.max() + 0.4 * np.ptp(sound))
        power = 0 if peak < _ROUNDING or log or 1e-2 <= peak < 1e5 else int(np.floor(np.log10(peak)))
        ax.set(
            xlim=(0 if log_time else -0.015 * end, end),  # a steep start must not hide in the axis
            xlabel=x_label,
            ylabel=f"{y_label} ($\\times 10^{{{power}}}$)" if power else y_label,
        )
        for scaled in (ax, *self._inset(inset)):
            if power:
                scaled.yaxis.set_major_formatter(
                    FuncFormatter(lambda v, _: f"{round(v / 10.0**power, 9) + 0:g}".replace("-", "−"))
                )

    def mark_equilibrium(self) -> dict[str, Line2D]:
        levels = set()
        for run, name in ((curve.run, curve.name) for curve in self.curves):
            if "equilibrium" in run.attrs and name in (states := run["state"].to_numpy()):
                level = float(run[result_name("equilibrium", states)].sel(state=name))
                levels |= {(run.attrs["equilibrium"], level)} if np.isfinite(level) else set()
        return {
            f"{kind.capitalize()} equilibrium": self.ax.axhline(level, c=GREY, lw=0.8, ls=DASHES[3], zorder=1)
            for kind, level in sorted(levels)
        }

    def mark_negative(self) -> dict[str, Line2D]:
        """Point at the lowest value of a population below 0, which is often too small to see."""
        dips = [(*_until(*c.points, self.end), c.name) for c in self.curves if c.turns_negative]
        value, time, name = min(((y.min(), t[y.argmin()], name) for t, y, name in dips), default=(0, 0, ""))
        if value >= 0:
            return {}
        [mark] = self.ax.plot(time, value, "v", color=NEGATIVE, ms=5, zorder=4)
        across = (self.ax.transScale + self.ax.transLimits).transform((time, value))[0]
        self.ax.annotate(
            f"{symbol(name)} = " + f"{value:.2g}".replace("-", "−"),
            (time, value),
            (0, 8),
            textcoords="offset points",
            ha="right" if across > 0.6 else "left",
            color=NEGATIVE,
            size=7.5,
            bbox={"fc": "white", "ec": "none", "pad": 0.6, "alpha": 0.85},
            in_layout=False,
        )
        return {"Lowest value below 0": mark}

    def _inset(self, window: float) -> list[Any]:
        """Enlarge the start, if some curve has all but finished changing by the end of `window`."""
        ax, points = self.ax, [curve.points for curve in self.curves]
        if not any(t[-1] > window > 0 and np.ptp(y[t >= window]) < 0.15 * np.ptp(y) for t, y in points):
            return []
        # It goes below curves that stay high. Otherwise it goes above them, where room is made if need be.
        bottom, top = ax.get_ylim()
        heights = (np.concatenate([y[t > 0.3 * self.end] for t, y in points]) - bottom) / (top - bottom)
        low = heights.min(initial=1) > 0.68
        if not low and (highest := np.clip(heights, 0, 1).max(initial=0)) > 0.38:
            ax.set_ylim(top=bottom + (top - bottom) * highest / 0.38)
        small = ax.inset_axes((0.44, 0.16 if low else 0.52, 0.53, 0.45), xlim=(0, window))
        small.set_in_layout(False)
        for look, (t, y) in zip(self.looks, points, strict=True):
            small.plot(*_until(t, y, window), **look | {"marker": ""})
        small.tick_params(labelsize=6.5, length=2, pad=1.5)
        small.locator_params(nbins=4)
        return [small]


def _until(t: Array, values: Array, end: float) -> tuple[Array, Array]:
    kept = slice(np.searchsorted(t, end) + 1)
    return t[kept], values[kept]


def _within(t: Array, values: Array, bound: float) -> tuple[Array, Array]:
    """A run up to its first step past `bound`, beyond which it only streaks across the frame."""
    outside = np.flatnonzero(np.abs(values) > bound)
    return _until(t, values, t[outside[0]]) if outside.size else (t, values)


def _logarithmic(ax: Any, axis: str, largest: float, decades: int) -> None:
    """A scale that turns smoothly linear near 0, so that the start and any negative value still show."""
    top = int(np.floor(np.log10(largest)))
    getattr(ax, f"set_{axis}scale")("asinh", linear_width=10.0 ** (top - decades) / 4)
    ax.autoscale(axis=axis)
    powers = range(top - decades, top + 2)
    ticks = {0.0: "0"}
    for power in powers:
        # Plain digits are laid out much faster than mathematics.
        text = f"{10.0**power:g}" if powers[0] >= -3 and top <= 3 else f"$10^{{{power}}}$"
        ticks |= {10.0**power: text, -(10.0**power): f"−{text}"}
    getattr(ax, f"{axis}axis").set(
        major_locator=FixedLocator(sorted(ticks)),
        major_formatter=FuncFormatter(lambda value, _: ticks.get(value, "")),
        minor_locator=NullLocator(),
    )
