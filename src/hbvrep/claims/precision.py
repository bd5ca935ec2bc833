"""Deciding an inequality between computed numbers only where it is clear of their own error."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from hbvrep.claims.part import Estimate, Undecided, digits_for
from hbvrep.errors import ComputationError

if TYPE_CHECKING:
    from hbvrep.claims.trial import Trial

ROUNDING = 1e-13  # of a number's size
# Two solves can agree by chance, so a gap within this share of the numbers' size is always solved more tightly.
_CLOSE = 1e-4


@dataclass(frozen=True)
class Gap:
    """Both sides of `low < high` or `low <= high` at one accuracy, and the numbers behind them."""

    low: float
    high: float
    strict: bool
    numbers: dict[str, float]
    size: float = 0.0  # of the numbers, where the sides are differences of them
    given: bool = False  # no solver stands behind the sides, so a tie between them is real
    place: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if math.isnan(self.margin):
            raise ComputationError(f"the comparison of {', '.join(self.numbers)} is undefined (NaN)")
        object.__setattr__(self, "size", self.size or max(abs(self.low), abs(self.high)))

    @property
    def margin(self) -> float:
        return self.high - self.low


@dataclass(frozen=True)
class Ruling:
    holds: bool | None
    gap: Gap
    numbers: dict[str, Estimate]

    @property
    def margin(self) -> float:
        """As a share of the larger side, unless a side is 0 and that share would be 1 whatever the other."""
        gap = self.gap
        return gap.margin / gap.size if gap.low and gap.high and gap.size < math.inf else gap.margin


def settle(evaluate: Callable[[Trial], Gap], trial: Trial) -> Ruling:
    """Solve loosely and as usual, and where the gap is not clear of their difference, twice more tightly."""
    if trial.rough:
        gap = evaluate(replace(trial, tighter=-1))
        holds = gap.margin > 0 if gap.strict else gap.margin >= -ROUNDING * gap.size
        return Ruling(holds, gap, {name: Estimate(value) for name, value in gap.numbers.items()})

    def also(*levels: int) -> list[Gap]:
        found = []
        for tighter in levels:
            with suppress(ComputationError, Undecided):  # the accuracies that can be reached must do
                found.append(evaluate(replace(trial, tighter=tighter)))
        return found

    usual = evaluate(trial)
    gaps = [*also(-1), usual]
    clear = abs(usual.margin) > max(10 * _spread([gap.margin for gap in gaps]), _CLOSE * usual.size)
    if not (clear or math.isinf(usual.margin) or _tied(gaps)):
        gaps += also(1, 2)
    if len(gaps) < 2:
        raise Undecided("it could be solved at one accuracy alone, so its error is unknown")
    gap = gaps[-1]
    digits = max(4, digits_for(gap.margin, gap.size))
    numbers = {
        name: replace(estimate([one.numbers[name] for one in gaps]), digits=digits) for name in gap.numbers
    }
    return Ruling(_holds(gaps), gap, numbers)


def estimate(values: Sequence[float]) -> Estimate:
    """The last of several ever more accurate values. A whole number on which they all agree is exact."""
    exact = len(set(values)) == 1 and (math.isinf(values[0]) or float(values[0]).is_integer())
    return Estimate(values[-1], 0.0 if exact else _spread(values) + ROUNDING * abs(values[-1]))


def _spread(values: Sequence[float]) -> float:
    """The last change. The tightest solves share much of their rounding, so theirs counts tenfold."""
    if len(values) < 2:
        return math.inf
    changes = [abs(a - b) if a != b else 0.0 for a, b in pairwise(values)]
    return max(10 * changes[-1], changes[-2] / 30) if changes[1:] else changes[-1]


def _tied(gaps: Sequence[Gap]) -> bool:
    return len(gaps) > 1 and all(abs(gap.margin) <= ROUNDING * gap.size < math.inf for gap in gaps[-2:])


def _holds(gaps: Sequence[Gap]) -> bool | None:
    gap = gaps[-1]
    if _tied(gaps):
        # A solver's tie may be a difference that underflowed.
        return not gap.strict or (False if gap.given and gap.margin == 0 else None)
    error = _spread([one.margin for one in gaps]) + ROUNDING * gap.size
    return gap.margin > 0 if abs(gap.margin) > error or math.isinf(gap.margin) else None
