"""Trying a claim across its assumptions' ranges, one at a time and all together."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import Any

from hbvrep.claims.design import Point, importance, spread
from hbvrep.claims.part import Part, Undecided, all_hold
from hbvrep.errors import ComputationError
from hbvrep.model.ranges import share_of, within

LINE_POINTS, JOINT_POINTS, SHARE_POINTS = 5, 32, 64
_WINDOWS = 4  # lines on which a narrow match is sought
_PRECISION = 5e-4  # of the distance between two points


@dataclass(frozen=True)
class Ranges:
    """What was found. The outcome changes within the ranges if there is a `decisive` assumption."""

    share: float | None = None
    tried: int = 0
    unsettled: int = 0
    decisive: str | None = None
    contrary: dict[str, float] | None = None
    turns: list[dict[str, Any]] = field(default_factory=list)


class Survey:
    """`judge(values, rough)` gives the parts at other values of the `assumptions`, and `base` is them as assumed.

    The first `costly` assumptions need a slow solve for each value, so fewer values of them are tried.
    """

    def __init__(
        self,
        judge: Callable[[Mapping[str, float], bool], list[Part]],
        base: list[Part],
        assumptions: Mapping[str, Any],
        costly: int,
    ) -> None:
        self.judge, self.base, self.assumptions, self.costly = judge, base, assumptions, costly
        self.names = list(assumptions)
        self.own = tuple(share_of(one["range"], one["value"]) for one in assumptions.values())
        self.found: dict[tuple[Point, bool], list[Part]] = {(self.own, False): base}

    def values(self, point: Point) -> dict[str, float]:
        return {
            name: one["value"] if share == own else float(within(one["range"], share))
            for (name, one), share, own in zip(self.assumptions.items(), point, self.own, strict=True)
        }

    def parts(self, point: Point, rough: bool) -> list[Part]:
        """Nothing, where a solver fails."""
        if (point, rough) not in self.found:
            self.found[point, rough] = []
            with suppress(ComputationError):
                self.found[point, rough] = self.judge(self.values(point), rough)
        return self.found[point, rough]

    def best(self, point: Point) -> list[Part]:
        return self.parts(point, rough=(point, False) not in self.found)

    def outcome(self, point: Point) -> bool | None:
        return all_hold([part.holds for part in self.best(point)] or [None])

    def margin(self, point: Point) -> float:
        if self.outcome(point) is None:
            raise Undecided
        decided = (part for part in self.best(point) if part.holds is not None)
        return min(
            (1 if p.holds else -1) * max(abs(p.margin or float(p.margin is None)), 1e-300) for p in decided
        )

    def moved(self, point: Point, i: int, share: float) -> Point:
        return (*point[:i], share, *point[i + 1 :])

    def idle(self, candidates: list[str]) -> list[str]:
        """Those that move no number by more than a loose solve's error: at their ends, or with the others moved."""
        numbers = [e for part in self.base for e in part.numbers.values()]
        if not any(e.error and e.value for e in numbers):  # a count can stay as it is by chance
            return []

        def loose(point: Point) -> list[float]:
            return [e.value for part in self.parts(point, rough=True) for e in part.numbers.values()]

        def same(a: Point, b: Point) -> bool:
            return len(loose(a)) == len(loose(b)) == len(loose(self.own)) == len(numbers) and all(
                abs(x - y) <= (1e-9 + 10 * abs(own / (e.value or 1) - bool(e.value))) * abs(x)
                for x, y, own, e in zip(loose(a), loose(b), loose(self.own), numbers, strict=True)
            )

        places = map(self.names.index, candidates)
        still = [i for i in places if all(same(self.own, self.moved(self.own, i, end)) for end in (0, 1))]
        far = spread(1, len(self.own))[0]
        back = tuple(self.own[i] if i in still else share for i, share in enumerate(far))
        return [self.names[i] for i in still] if still and same(far, back) else []

    def survey(self, idle: list[str]) -> Ranges:
        active = [i for i, name in enumerate(self.names) if name not in idle]
        if not active:
            return Ranges()
        count = 2 if self.costly and active[1:] else LINE_POINTS
        lines = {
            i: [
                self.moved(self.own, i, s)
                for s in sorted({self.own[i], *(k / (count - 1) for k in range(count))})
            ]
            for i in active
        }
        for line in lines.values():
            line += [point for ends in list(pairwise(line)) for point in self.windows(*ends)]
            line.sort()
        joint = spread(JOINT_POINTS, len(self.own), self.costly) if active[1:] else []
        tried = list(
            dict.fromkeys([*(p for line in lines.values() for p in line), self.corner(lines), *joint])
        )
        if (contrary := self.contrary(tried, joint)) is None:
            outcomes = [self.outcome(point) for point in tried]
            return Ranges(float(bool(self.outcome(self.own))), len(tried), outcomes.count(None))
        turns = {i: self.turns(line) for i, line in lines.items()}
        if joint:
            tried = spread(SHARE_POINTS, len(self.own), self.costly)
            judged = [point for point in tried if self.outcome(point) is not None] or [contrary]
            share = sum(map(bool, map(self.outcome, judged))) / len(judged)
            scores = importance(judged, [self.margin(point) for point in judged])
        else:
            [line], [crossings] = lines.values(), turns.values()
            holding = next(one for one in map(self.outcome, line) if one is not None)
            share = holding + sum((1 - at[active[0]]) * (1 if above else -1) for at, above in crossings)
            scores = [0.0] * len(self.own)
        return Ranges(
            min(1.0, max(0.0, float(f"{share:.3g}"))),
            len(tried),
            [self.outcome(point) for point in tried].count(None),
            self.names[max(active, key=lambda i: (bool(turns[i]), scores[i]))],
            {n: float(f"{v:.6g}") for n, v in self.values(contrary).items() if n not in idle},
            [
                {
                    "assumption": self.names[i],
                    "at": float(f"{self.values(at)[self.names[i]]:.3g}"),
                    "holds": "above" if above else "below",
                }
                for i in active
                for at, above in turns[i]
            ],
        )

    def corner(self, lines: Mapping[int, list[Point]]) -> Point:
        """Each assumption at the value that by itself brings the outcome nearest to turning."""
        point, sign = self.own, 1 if self.outcome(self.own) else -1
        for i, line in lines.items():
            judged = [one for one in line if self.outcome(one) is not None]
            point = self.moved(point, i, min(judged, key=lambda one: sign * self.margin(one))[i])
        return point

    def contrary(self, points: list[Point], joint: list[Point]) -> Point | None:
        """A point at which the outcome differs from that as assumed, beyond the solvers' error."""
        wanted = not self.outcome(self.own)
        seeming = [point for point in points if self.outcome(point) is wanted]
        for point in sorted(seeming, key=lambda point: -abs(self.margin(point))):
            self.parts(point, rough=False)
            if self.outcome(point) is wanted:
                return point
        across = [far for far in joint if wanted and self._passed(self.own, far)][:_WINDOWS]
        return next(
            (point for far in across for point in self.windows(self.own, far) if self.outcome(point)), None
        )

    def _passed(self, start: Point, end: Point) -> list[int]:
        """The printed numbers that are missed at both points, on opposite sides."""
        pairs = enumerate(zip(self.best(start), self.best(end), strict=False))
        return [
            i for i, (a, b) in pairs if not (a.holds or b.holds) and (a.offset or 0) * (b.offset or 0) < 0
        ]

    def windows(self, start: Point, end: Point) -> Iterator[Point]:
        """Where a computed number passes through the printed one between two points."""

        def offset(point: Point, i: int) -> float:
            if not (parts := self.parts(point, rough=False)) or (found := parts[i].offset) is None:
                raise Undecided
            return 0.0 if parts[i].holds else found

        return (_root(partial(offset, i=i), start, end, 1e-9) for i in self._passed(start, end))

    def turns(self, line: list[Point]) -> list[tuple[Point, bool]]:
        """Each point of a line at which the outcome turns, and whether it holds above it."""
        found = []
        for low, high in pairwise(point for point in line if self.outcome(point) is not None):
            if self.outcome(low) != self.outcome(high):
                found.append((_root(self.margin, low, high, _PRECISION), bool(self.outcome(high))))
        return found


def _root(function: Callable[[Point], float], start: Point, end: Point, precision: float) -> Point:
    """The point between two at which `function` changes sign, or the first at which it cannot be told."""
    from scipy.optimize import brentq

    last = start

    def at(share: float) -> float:
        nonlocal last
        last = tuple(b if share == 1 else a + share * (b - a) for a, b in zip(start, end, strict=True))
        return function(last)

    with suppress(Undecided, ValueError):  # the second, where a tighter solve has moved an end across
        at(brentq(at, 0, 1, xtol=precision, maxiter=40, disp=False))
    return last
