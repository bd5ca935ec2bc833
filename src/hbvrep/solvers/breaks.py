"""The times at which a step must end: the corners, jumps and narrow features of terms in t.

They are found from the expression tree. Interval arithmetic bounds a term over a whole stretch of time, so
no pulse can hide between two samples.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from hbvrep.errors import InputError
from hbvrep.model.expression import Call, Chain, Expr, Number, names, to_text, walk
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, evaluate_array
from hbvrep.solvers.intervals import enclose

_MOST = 500_000  # times, for one term
_DOUBTFUL = 50_000  # stretches that are followed on their bounds alone, which may be far too wide
_CAN_BE_NARROW = ("exp", "pow", "tanh", "atan")


@dataclass(frozen=True)
class Breaks:
    corners: Array  # each is the first floating-point time on the new branch
    features: Array  # a mesh that is graded towards each narrow bell or steep front

    @property
    def times(self) -> Array:
        return np.union1d(self.corners, self.features)

    def leapt_by(self, step: float) -> str | None:
        """A warning, if a fixed `step` is longer than a pulse."""
        for times, widths in ((self.corners, 1), (self.features, 2)):
            gaps = np.diff(times) * widths
            short = np.flatnonzero((gaps < step * (1 - 1e-9)) & (gaps > 1e-14 * times[1:]))
            if short.size:
                i = short[gaps[short].argmin()]
                return (
                    f"a term in t changes within {gaps[i]:.3g} near t = {times[i]:.6g}, "
                    f"which the step {step:g} may leap over"
                )
        return None


class TimeTerms:
    """The parts of some expressions that can break in t. They are picked once, for any values."""

    def __init__(self, expressions: Iterable[Expr]) -> None:
        nodes = [node for expr in expressions if "t" in names(expr) for node in walk(expr)]
        self.branches = _in_time(branch for node in nodes for branch in _branches(node))
        self.shapes = _in_time(shape for node in nodes for shape in _shapes(node))

    def __bool__(self) -> bool:
        return bool(self.branches or self.shapes)

    def breaks(self, constants: Mapping[str, float], varying: Mapping[str, float], end: float) -> Breaks:
        """A term that also holds one of `varying` is searched at that value, and gives no sure corner."""
        values = {**{name: value or 1.0 for name, value in varying.items()}, **constants}
        corners, features = [np.empty(0)], [np.empty(0)]
        for terms, search in ((self.branches, _changes), (self.shapes, _features)):
            for term, used in terms.items():
                found = search(term, tuple((name, values[name]) for name in used if name in values), end)
                sure = search is _changes and not any(name in varying for name in used)
                (corners if sure else features).append(found[found < end])
        return Breaks(np.unique(np.concatenate(corners)), np.unique(np.concatenate(features)))


def breaks(
    model: Model, expressions: Iterable[Expr] | None = None, end: float | None = None, **place: float
) -> Breaks:
    """The breaks of `expressions` (the model's rates) between 0 and `end` (the model's), at any given x and y."""
    terms = TimeTerms(model.rates if expressions is None else map(model.inline, expressions))
    middle = {axis: (low + high) / 2 for axis, (low, high) in model.space.axes.items()} if model.space else {}
    start = {
        state: float(evaluate_array(model.inline(expr), model.constants | middle | place))
        for state, expr in (model.initial.items() if terms else ())
    }
    varying = {name: value for name, value in (middle | start).items() if name not in place}
    return terms.breaks(model.constants | place, varying, model.end if end is None else end)


def _in_time(terms: Iterable[Expr]) -> dict[Expr, tuple[str, ...]]:
    return {term: used for term in terms if "t" in (used := names(term))}


def _branches(node: Expr) -> Iterator[Expr]:
    """Expressions with whole values, which change where `node` passes to another formula."""
    if not isinstance(node, Call):
        return
    if node.function in ("<", "<=", ">", ">=", "floor", "ceil"):
        yield node
    elif node.function in ("==", "!="):
        yield from (Call("<=", node.arguments), Call(">=", node.arguments))
    elif node.function == "abs":
        yield Call("<", (*node.arguments, Number(0.0)))
    elif node.function in ("min", "max"):
        for i, argument in enumerate(node.arguments[1:], 1):
            yield Call(
                "<", (Call(node.function, node.arguments[:i]) if i > 1 else node.arguments[0], argument)
            )


def _shapes(node: Expr) -> Iterator[Expr]:
    """The parts of `node` that can make a narrow feature out of broad ones."""
    if isinstance(node, Call) and node.function in _CAN_BE_NARROW:
        yield node
    elif isinstance(node, Chain):
        for symbol, argument in zip(node.operators, node.arguments[1:], strict=True):
            if symbol == "/":
                yield Chain("/", (Number(1.0), argument))


def _cut(low: Array, high: Array, parts: int) -> Array:
    """A row of `parts` + 1 times across each stretch."""
    times = low[:, None] + (high - low)[:, None] * np.linspace(0, 1, parts + 1)
    times[:, -1] = high
    return times


def _followed(sure: Any, doubtful: Any) -> Any:
    return sure | doubtful if doubtful.sum() < _DOUBTFUL + 10 * sure.sum() else sure


def _within_limit(count: int, term: Expr) -> None:
    if count > _MOST:
        raise InputError(
            f"{to_text(term)} turns or jumps more than {_MOST} times in the run: shorten time.end"
        )


@lru_cache(maxsize=512)
def _changes(term: Expr, values: tuple[tuple[str, float], ...], end: float) -> Array:
    """The first time of each new value of `term`."""
    boxes = {name: (value, value) for name, value in values}
    low, high, found = np.array([end * 1e-15]), np.array([end]), []
    while low.size:
        times = _cut(low, high, 32 if low.size < 1000 else 2)
        at = np.nan_to_num(1.0 * evaluate_array(term, dict(values, t=times)))
        low, high, changes = times[:, :-1].ravel(), times[:, 1:].ravel(), (at[:, :-1] != at[:, 1:]).ravel()
        least, greatest = enclose(term, boxes | {"t": (low, high)})
        wide = high > np.nextafter(low, np.inf)
        found.append(high[changes & ~wide])
        kept = wide & _followed(changes, least != greatest)
        low, high = low[kept], high[kept]
        _within_limit(low.size, term)
    return np.concatenate(found)


@lru_cache(maxsize=512)
def _features(term: Expr, values: tuple[tuple[str, float], ...], end: float) -> Array:
    """Halve each stretch over which `term` covers half its range, or may leave the range of its samples."""
    boxes = {name: (value, value) for name, value in values}
    edges = np.linspace(0, end, 33)
    low, high, found = edges[:-1], edges[1:], []
    bottom, top = np.inf, -np.inf
    expected: tuple[Any, Any] = (-np.inf, np.inf)
    with np.errstate(all="ignore"):
        while low.size:
            times = _cut(low, high, 4)
            at = evaluate_array(term, dict(values, t=times))
            at = np.where(np.isfinite(at), at, np.nan)
            least, greatest = np.fmin.reduce(at, axis=1), np.fmax.reduce(at, axis=1)
            bottom, top = np.fmin.reduce(least, initial=bottom), np.fmax.reduce(greatest, initial=top)
            steep = greatest - least > (top - bottom) / 2 + 1e-9 * abs(top)
            seen = steep | (least < expected[0]) | (greatest > expected[1])
            # With the stretches on both sides, the mesh is graded whichever way the halving falls.
            found.append((low[seen, None] + (high - low)[seen, None] * np.array([-1, 0, 0.5, 1, 2])).ravel())
            _within_limit(sum(map(len, found)) // 5, term)

            slack = greatest - least + 0.01 * np.minimum(abs(least), abs(greatest)) + 1e-9 * (top - bottom)
            below, above = enclose(term, boxes | {"t": (low, high)})
            doubtful = (below < least - slack) | (above > greatest + slack)
            split = _followed(steep, doubtful) & ~np.isnan(at).any(axis=1) & (high - low > 1e-13 * end)
            low, high = times[split][:, 0:3:2].ravel(), times[split][:, 2::2].ravel()
            expected = ((least - slack)[split].repeat(2), (greatest + slack)[split].repeat(2))
    # On a binary grid, a time that is reached by two sums is one time.
    shares = np.unique(np.round(np.concatenate(found) / end * 2**48)) / 2**48
    return end * shares[shares > 0]
