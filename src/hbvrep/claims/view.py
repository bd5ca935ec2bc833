"""Expressions over one solution, and the steps that reduce them to a number."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from hbvrep.claims.library import Solved
from hbvrep.claims.part import Undecided
from hbvrep.claims.series import Series, over_time
from hbvrep.errors import InputError, unknown
from hbvrep.model.expression import Expr, names, to_text
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, evaluate_array
from hbvrep.solvers.breaks import breaks

_VALUES_AT_ONCE = 1_000_000
_MOST_EXTRA_VALUES = 3_000_000  # spent on an expression that varies faster than the solution


@dataclass(frozen=True)
class View:
    """The part of a solution that `where` and `space` select."""

    solved: Solved
    model: Model  # whose parameters hold every name that the solution lacks
    where: Mapping[str, str | float]
    space: str | None
    tighter: int
    unfinished: str  # why the solution stops before its end, if it does

    def number(self, expr: Expr, take: str | None, band: float) -> float:
        knots = self.solved.course.knots
        if take not in (None, "min", "max") and (not knots.size or "t" in self.where):
            raise InputError(f"'take: {take}' needs a value that varies over t")
        extreme = take if take in ("min", "max") else None
        first = self.field(expr, self._times(0))
        moving = "t" in first.dims and "t" not in self.where
        left = [dim for dim in first.dims if dim != "t" or (moving and not take)]
        if left and not extreme:
            raise InputError(
                f"{to_text(expr)} still varies over {', '.join(map(str, left))}: add 'where', 'space' or 'take'"
            )
        if self.unfinished and "t" not in self.where and take != "initial" and names(expr) != ("t",):
            raise Undecided(self.unfinished)
        if take == "integral" or (take and take.endswith("-time")) or (extreme and moving):
            return over_time(self.series(expr, extreme or "max"), take or "", band)
        values = (self.field(expr, self._times(-1)) if take == "final" else first).to_numpy()
        return float(values.min() if take == "min" else values.max())

    def lowest(self, expr: Expr, *others: Expr) -> tuple[list[float], dict[str, Any]]:
        """The values of `expr` and the `others` where `expr` is least, and that place."""
        times = self._times(0)
        if "t" in self.field(expr, times).dims and "t" not in self.where:
            times = np.array([self.series(expr, "min").mapped(np.negative).peak()[0]])
        data = self.field(expr, times)
        at = dict(zip(data.dims, np.unravel_index(np.argmin(data.to_numpy()), data.shape), strict=True))
        values = [float(self.field(one, times).isel(at, missing_dims="ignore")) for one in (expr, *others)]
        place = {str(dim): self.solved.start[dim].to_numpy()[i] for dim, i in at.items() if dim != "t"}
        return values, ({"t": times[0]} if "t" in at and "t" not in self.where else {}) | place

    def series(self, expr: Expr, extreme: str) -> Series:
        """`expr` over time, at its `extreme` over any other dimension."""
        course, width, wide = self.solved.course, self.solved.width, self.solved.wide

        def some(times: Array) -> Array:
            data = self.field(expr, times)
            others = tuple(i for i, dim in enumerate(data.dims) if dim != "t")
            return np.broadcast_to(getattr(np, extreme)(data.to_numpy(), axis=others), times.shape)

        at = _in_chunks(some, max(1, _VALUES_AT_ONCE // width))
        if course.stepped or course.knots.size < 2:
            return Series.of_steps(course.knots, at(course.knots))
        budget = min(2000, _MOST_EXTRA_VALUES // (7 * width)) * 2 ** (self.tighter + 1)
        knots = course.knots
        if (
            {"t"} <= {*names(expr)} <= {"t", "x", "y", "pi", *self.model.settable}
        ):  # it may have corners of its own
            knots = np.union1d(knots, breaks(self.model, [expr], knots[-1]).times)
        with np.errstate(all="ignore"):
            series = Series.resolving(at, knots, (1e-4 if wide else 1e-6) / 30.0**self.tighter, budget)
        # Two degrees, so that the difference between two accuracies holds this error too.
        return series.interpolated(3 if self.tighter % 2 else 5) if wide and not self.model.events else series

    def field(self, expr: Expr, times: Array) -> xr.Variable:
        """`expr` at `times`. Plain variables are used, since aligning labels costs more than the arithmetic."""
        start, used = self.solved.start, names(expr)
        values: dict[str, Any] = {
            **self.model.constants,
            **{name: start[name] for name in used if name in start},
        }
        moving = [name for name in used if name in start and "t" in start[name].dims]
        if moving and not np.array_equal(times, self.solved.course.knots[:1]):
            values |= self.solved.read(moving, times)
        plain = {name: one for name, one in values.items() if isinstance(one, xr.Variable)}
        sizes = {dim: size for one in plain.values() for dim, size in one.sizes.items()}
        values |= {name: np.asarray(one.set_dims(tuple(sizes)), dtype=float) for name, one in plain.items()}
        data = xr.Variable(tuple(sizes), np.broadcast_to(evaluate_array(expr, values), tuple(sizes.values())))
        for dim, wanted in self.where.items():
            if dim not in self.solved.sizes:
                raise InputError(unknown("dimension", dim, map(str, self.solved.sizes)))
            if dim != "t" and dim in data.dims:
                data = self._selected(data, dim, wanted)
        return self._over_space(data) if self.space else data

    def _times(self, index: int) -> Array:
        """The time that `where` asks for, or else the knot at `index`."""
        knots = self.solved.course.knots
        if not knots.size or "t" not in self.where:
            return knots[[index]] if knots.size else knots
        time = float(self.where["t"])
        if time > knots[-1] * (1 + 1e-9) and self.unfinished:
            raise Undecided(self.unfinished)
        require_within("t", time, knots)
        return np.array([np.clip(time, knots[0], knots[-1])])

    def _selected(self, data: xr.Variable, dim: str, wanted: str | float) -> xr.Variable:
        have = self.solved.start[dim].to_numpy()
        if isinstance(wanted, str):
            if wanted not in have:
                raise InputError(unknown(dim, wanted, have.tolist()))
            return data.isel({dim: have.tolist().index(wanted)})
        if (same := np.flatnonzero(np.isclose(have, wanted, rtol=1e-9, atol=0))).size:
            return data.isel({dim: same[0]})
        require_within(dim, wanted, have)
        # A line at odd accuracies and a cubic at even ones, so that their difference holds this error too.
        order = np.argsort(have)
        above, reach = int(np.searchsorted(have[order], wanted)), 1 if self.tighter % 2 else 2
        near = order[max(0, above - reach) : above + reach]
        if np.isnan(data.isel({dim: near}).to_numpy()).any():
            near = order[above - 1 : above + 1]
        weights = [np.prod([(wanted - have[j]) / (have[i] - have[j]) for j in near if j != i]) for i in near]
        return (data.isel({dim: near}) * xr.Variable(dim, weights)).sum(dim, skipna=False)

    def _over_space(self, data: xr.Variable) -> xr.Variable:
        start, sizes = self.solved.start, self.solved.sizes
        if not (axes := {a: sizes[a] for a in "xy" if a in sizes and a not in self.where}):
            raise InputError("'space' needs a value that varies over x")
        data = data.set_dims({**data.sizes, **axes})
        if self.space in ("min", "max"):
            return getattr(data, self.space)(list(axes), skipna=False)

        def mean(field: xr.Variable) -> xr.Variable:
            for axis in axes:
                gaps = np.diff(start[axis])
                weights = (np.r_[gaps, 0] + np.r_[0, gaps]) / (2 * gaps.sum())
                rest = [dim for dim in field.dims if dim != axis]
                field = xr.Variable(rest, field.transpose(*rest, axis).to_numpy() @ weights)
            return field

        return mean(data) if self.space == "mean" else mean((data - mean(data)) ** 2) ** 0.5


def require_within(dim: str, value: float, have: Any) -> None:
    low, high = np.min(have), np.max(have)
    if not low - 1e-9 * abs(low) <= value <= high + 1e-9 * abs(high):
        raise InputError(f"{dim} = {value:g} is outside the run, which spans {low:g} to {high:g}")


def _in_chunks(function: Callable[[Array], Array], size: int) -> Callable[[Array], Array]:
    return lambda times: np.concatenate([function(times[i : i + size]) for i in range(0, times.size, size)])
