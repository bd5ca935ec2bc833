"""The general route of `accurate`: backward differences of orders 1 to 5, at steps of any lengths.

SciPy's BDF takes neither a linear solver nor error weights that follow the solution, and both are needed here.
"""

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from hbvrep.model.numeric import Array
from hbvrep.solvers.diffusion.grid import per_state, sizes
from hbvrep.solvers.diffusion.linear import Diffusion, Solver
from hbvrep.solvers.diffusion.reaction import Reaction
from hbvrep.solvers.diffusion.record import Step, landing
from hbvrep.solvers.ode import BLOW_UP
from hbvrep.solvers.regrowth import DEEPEST

Point = tuple[float, Array]
_HIGHEST = 5
_NEWTON_STEPS = 4
_REUSES = 20  # steps, of one factorization


class StiffRoute:
    def __init__(self, reaction: Reaction, tolerance: float) -> None:
        # Many more steps add their errors up than on the cosine route.
        self.reaction, self.tolerance = reaction, max(tolerance / 20, 1e-14)
        self.diffusion = Diffusion(reaction.model)
        self._solve: Solver | None = None
        self._gamma, self._age, self._peaks = 0.0, 0, np.zeros(1)

    def steps(self, t: float, fields: Array, stops: Sequence[float]) -> Iterator[Step]:
        """Steps that land on each of `stops` in turn. They end early where no step is short enough."""
        slope = self.diffusion(fields) + self.reaction(t, fields)
        pace = np.max(np.abs(slope) / self.reaction.scales(t, 0, fields)) + 1 / (stops[-1] - t)
        h = max(math.sqrt(self.tolerance) / pace, 1e-13 * t) if np.isfinite(pace) else 0.0
        # The latest point comes first. At the start, the tangent stands in for the past.
        past, order, held, refused = [(t, fields), (t - h, fields - h * slope)], 1, 0, 0
        for stop in stops:
            while t < stop:
                h, after = landing(t, min(h, self.reaction.longest_gap), stop)
                if after < stop and h <= 1e-15 * t + 1e-40 * stop:
                    return
                trend = self._trend(past, h)
                level = _levelled(past, after, trend)
                new, scales = self._corrected(after, level, order, trend)
                orders = (
                    [order]
                    if held < order
                    else range(max(1, order - 1), min(order + 2, len(past), _HIGHEST + 1))
                )
                errors = {k: self._error(after, new, level[: k + 1], scales) for k in orders}
                if not errors[order] <= 1:
                    h *= (
                        max(0.2, 0.9 * errors[order] ** (-1 / (order + 1)))
                        if errors[order] < np.inf
                        else 0.25
                    )
                    order, held, refused = max(1, order - (refused > 2)), 0, refused + 1
                    continue
                if not np.abs(new).max() < BLOW_UP:
                    return
                past, held = [(after, new), *past[: _HIGHEST + 1]], held + 1
                yield Step(t, after, new, partial(_within, past[: order + 1], trend))
                t, refused = after, 0
                if held > order:
                    gains = {k: 0.8 * (error + 1e-300) ** (-1 / (k + 1)) for k, error in errors.items()}
                    best = max(gains, key=gains.__getitem__)
                    if best != order or not 1 <= gains[best] < 1.25:
                        order, held, h = best, 0, h * min(gains[best], 2 if best > order else 10 / best + 1)

    def _trend(self, past: list[Point], h: float) -> Array:
        """The rate c at which each state falls or grows in a trough, or else 0.

        The step is taken in u·exp(−ct), which needs far fewer steps than the powers of ten of u would.
        """
        (t, fields), (before, earlier) = past[:2]
        size = sizes(fields)
        self._peaks = np.maximum(self._peaks, size)
        deep = self.reaction.regrowing & (size < 1e-2 * self._peaks) & (size > DEEPEST)
        rates = np.clip(np.log(size / sizes(earlier)) / (t - before), -4 / h, 4 / h) if deep.any() else 0.0
        return per_state(np.where(deep, rates, 0), fields)

    def _error(self, t: float, new: Array, past: list[Point], scales: Array) -> float:
        """In units of the tolerance, for the order at which `past` would have predicted `new`."""
        share = (t - past[0][0]) / (t - past[-1][0])
        return share * float(np.max(np.abs(new - _through(past, t)) / scales)) / self.tolerance

    def _corrected(self, t: float, past: list[Point], order: int, trend: Array) -> tuple[Array, Array]:
        """The fields whose polynomial through the past has the right slope at `t`, or NaN, and their scales."""
        h, guess = t - past[0][0], _through(past[: order + 1], t)
        times = [time for time, _ in past[:order]]
        gamma = 1 / sum(1 / (t - time) for time in times)
        shares = (
            gamma * weight / (t - time) for weight, time in zip(_lagrange(times, t), times, strict=True)
        )
        known = sum(share * fields for share, (_, fields) in zip(shares, past, strict=False))
        first = self.diffusion(guess) + self.reaction(t, guess)
        scales, units = self.reaction.scales(t, h, guess, first), self.reaction.scales(t, h, guess)
        self._age += 1
        stale = self._solve is None or self._age > _REUSES or not 0.8 < gamma / self._gamma < 1.25
        for fresh in (True,) if stale else (False, True):
            if fresh or self._solve is None:
                self._solve = self.diffusion.solver(gamma, self.reaction.jacobian(t, guess), trend)
                self._gamma, self._age = gamma, 0
            new, slope, before = guess, first, np.inf
            for _ in range(_NEWTON_STEPS):
                change = self._solve(known + gamma * (slope - trend * new) - new, units)
                new, size = new + change, np.max(np.abs(change) / scales) / self.tolerance
                if not size < before:
                    break
                if size * (size / (before - size) if before < np.inf else 10) < 0.2:
                    return new, scales
                slope, before = self.diffusion(new) + self.reaction(t, new), size
        return guess * np.nan, scales


def _levelled(points: list[Point], t: float, trend: Array) -> list[Point]:
    """Each point carried to `t` at the rate `trend`."""
    return [(time, fields * np.exp(trend * (t - time))) for time, fields in points] if trend.any() else points


def _within(points: list[Point], trend: Array, t: float) -> Array:
    return _through(_levelled(points, t, trend), t)


def _lagrange(times: list[float], t: float) -> list[float]:
    return [math.prod((t - other) / (time - other) for other in times if other != time) for time in times]


def _through(points: list[Point], t: float) -> Array:
    """The polynomial through `points`, at `t`."""
    weights, latest = _lagrange([time for time, _ in points], t), points[0][1]
    return latest + sum(w * (fields - latest) for w, (_, fields) in zip(weights[1:], points[1:], strict=True))
