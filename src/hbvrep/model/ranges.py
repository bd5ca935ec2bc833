"""How a range of values is covered, by samples and by scans alike."""

import math
from collections.abc import Sequence
from typing import Any


def is_logarithmic(bounds: Sequence[float]) -> bool:
    """A positive range of two decades or more is covered evenly in its logarithm."""
    return bounds[0] > 0 and bounds[1] / bounds[0] >= 100


def within(bounds: Sequence[float], share: Any) -> Any:
    """The value at `share`, from 0 to 1, of the way through a range."""
    low, high = bounds
    return low ** (1 - share) * high**share if is_logarithmic(bounds) else low * (1 - share) + high * share


def share_of(bounds: Sequence[float], value: float) -> float:
    """The inverse of `within`."""
    if is_logarithmic(bounds) and value > 0:
        return math.log(value / bounds[0]) / math.log(bounds[1] / bounds[0])
    return (value - bounds[0]) / (bounds[1] - bounds[0])
