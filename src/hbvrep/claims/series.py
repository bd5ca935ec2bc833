"""One quantity over time: its integral, extremes and crossings, as accurately as the solve behind it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from hbvrep.model.numeric import Array

# The four-point Lobatto rule and its Kronrod extension, on [0, 1] (Gander and Gautschi, 2000).
_NODES = (1 + np.array([-1, -((2 / 3) ** 0.5), -(0.2**0.5), 0, 0.2**0.5, (2 / 3) ** 0.5, 1])) / 2
_KRONROD = np.array([77, 432, 625, 672, 625, 432, 77]) / 2940
_LOBATTO = np.array([1, 0, 5, 0, 5, 0, 1]) / 12
_HALVINGS, _ZOOMS, _CROSSING_ZOOMS, _ZOOM_POINTS = 40, 6, 3, 41
_FLANK = 3e-11  # how far below a top, as a share of it, a parabola's own error equals that from rounding


@dataclass(frozen=True)
class Series:
    """`at` gives the quantity at any times. Its samples (`t`, `y`) are close enough to show every turn."""

    at: Callable[[Array], Array]
    t: Array
    y: Array
    integral: float
    smooth: bool = True

    @staticmethod
    def of_steps(t: Array, y: Array) -> Series:
        return Series(lambda times: np.interp(times, t, y), t, y, float(np.trapezoid(y, t)), smooth=False)

    @staticmethod
    def resolving(at: Callable[[Array], Array], knots: Array, tolerance: float, budget: int) -> Series:
        """Sample between the knots, and halve up to `budget` intervals on which two rules disagree."""
        low, high = knots[:-1], knots[1:]
        times, values, integral, scale = [], [], 0.0, 0.0
        for halving in range(_HALVINGS + 1):
            t = low[:, None] + (high - low)[:, None] * _NODES
            t[:, -1] = np.nextafter(high, low)  # the value before a jump
            found = at(np.append(t, knots[-1]))
            y = found[:-1].reshape(t.shape)
            scale = scale or float((high - low) @ np.abs(y) @ _KRONROD) / (knots[-1] - knots[0])
            rough = np.abs(y @ (_KRONROD - _LOBATTO)) > tolerance * np.maximum(scale, np.abs(y).max(axis=1))
            budget -= int(rough.sum())
            rough &= budget >= 0 and halving < _HALVINGS
            times.append(t[~rough].ravel())
            values.append(y[~rough].ravel())
            integral += float((high - low)[~rough] @ y[~rough] @ _KRONROD)
            if not rough.any():
                break
            middle = (low[rough] + high[rough]) / 2
            low, high = np.append(low[rough], middle), np.append(middle, high[rough])
        t, first = np.unique(np.concatenate([*times, knots[-1:]]), return_index=True)
        return Series(at, t, np.concatenate([*values, found[-1:]])[first], integral)

    def interpolated(self, degree: int) -> Series:
        """The same, read from polynomials through the nearest samples, for when `at` is costly."""
        apart = np.r_[True, np.diff(self.t) > 1e-12 * self.t[-1]]  # one of the two samples at each knot
        t, y = self.t[apart], self.y[apart]

        def at(times: Array) -> Array:
            first = np.clip(np.searchsorted(t, times) - (degree + 1) // 2, 0, t.size - degree - 1)
            near = first[:, None] + np.arange(degree + 1)
            gaps = t[near][:, :, None] - t[near][:, None, :]
            factors = np.divide(
                (times[:, None] - t[near])[:, None, :], gaps, np.ones(gaps.shape), where=gaps != 0
            )
            return (factors.prod(axis=2) * y[near]).sum(axis=1)

        return replace(self, at=at)

    def mapped(self, function: Callable[[Array], Array]) -> Series:
        """A function of the quantity, whose integral is not known."""
        return Series(lambda times: function(self.at(times)), self.t, function(self.y), np.nan, self.smooth)

    def peak(self) -> tuple[float, float]:
        """The first time of the greatest value, and that value."""
        t, y = self._with_crests(np.inf)
        best = np.argmax(y)
        return float(t[best]), float(y[best])

    def peak_time(self) -> float:
        """A round top is flat to rounding over 1e-8 of its width, so a parabola through its flanks places it."""
        time, top = self.peak()
        if np.isnan(top):
            return np.nan
        room = min(time - self.t[0], self.t[-1] - time)
        if not (self.smooth and room > 0 and np.isfinite(top)):
            return time
        widths = room * 2.0 ** np.arange(-40, 0)
        left, right = (top - self.at(time + side * widths) for side in (-1, 1))
        i = np.argmax(np.maximum(left, right) > _FLANK * abs(top))
        if not left[i] / 2 < right[i] < 2 * left[i]:  # a plateau, a corner or a jump
            return time
        return float(time + widths[i] * (left[i] - right[i]) / (2 * (left[i] + right[i])))

    def crossing(self, level: float, *, last: bool) -> float:
        """When it first reaches `level`, or else when it `last` is above it. The start, if it never is."""
        t, y = self._with_crests(level)
        if np.isnan(y).any():
            return np.nan
        for zoom in range(_CROSSING_ZOOMS + 1 if self.smooth else 1):
            above = np.flatnonzero(y > level if last else y >= level)
            i = 0 if not above.size else above[-1] if last else above[0] - 1
            if not (above.size and 0 <= i < t.size - 1):
                return float(t[-1] if i > 0 else t[0])
            (early, late), (before, after) = t[i : i + 2], y[i : i + 2]
            if zoom < _CROSSING_ZOOMS and self.smooth:
                t = np.linspace(early, late, _ZOOM_POINTS)
                y = np.r_[before, self.at(t[1:-1]), after]
        return float(early + (late - early) * (before - level) / (before - after))

    def _with_crests(self, level: float) -> tuple[Array, Array]:
        """The samples, and the top of each crest between them that may reach `level` or be the highest."""
        t, y = self.t, self.y
        if not (self.smooth and np.isfinite(y).all()):
            return t, y
        padded = np.pad(y, 1, constant_values=-np.inf)
        crests = np.flatnonzero((y > padded[:-2]) & (y >= padded[2:]))
        # Two neighbours on each side, since the samples on both sides of a knot are at one time.
        around = np.clip(crests[:, None] + np.arange(-2, 3), 0, t.size - 1)
        times, values, found = t[around], y[around], [(t, y)]
        best = y.max()
        for zoom in range(_ZOOMS + 1):
            rows, top = np.arange(len(values)), values.argmax(axis=1)
            tops = values[rows, top]
            found.append((times[rows, top], tops))
            best = max(best, tops.max())
            sides = np.clip(top[:, None] + np.array([-1, 1]) * (1 if zoom else 2), 0, times.shape[1] - 1)
            sag = tops - values[rows[:, None], sides].min(axis=1)
            wanted = (tops + sag >= min(level, best)) & (tops <= level) & (sag > 1e-16 * np.abs(tops))
            if zoom:  # a top that stays at an end of its bracket is at the start, the end or a jump
                wanted &= (top > 0) & (top < _ZOOM_POINTS - 1) | (zoom < 2)
            if zoom == _ZOOMS or not wanted.any():
                break
            brackets = times[rows[:, None], sides][wanted]
            times = np.linspace(brackets[:, 0], brackets[:, 1], _ZOOM_POINTS, axis=1)
            values = self.at(times.ravel()).reshape(times.shape)
        t, first = np.unique(np.concatenate([times for times, _ in found]), return_index=True)
        return t, np.concatenate([values for _, values in found])[first]


def over_time(series: Series, take: str, band: float) -> float:
    """One of a measure's `take`, other than a value at one time."""
    if take == "integral":
        return series.integral
    if take == "max":
        return series.peak()[1]
    if take == "peak-time":
        return series.peak_time()
    if take == "settling-time":
        departure = series.mapped(lambda y: np.abs(y - series.y[-1]))
        return departure.crossing(band * departure.peak()[1], last=True)
    depth = series.mapped(np.negative)
    deepest = depth.peak()[1]
    return -deepest if take == "min" else depth.crossing(deepest - band * (deepest - depth.y[0]), last=False)
