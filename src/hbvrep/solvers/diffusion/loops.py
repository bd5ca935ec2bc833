"""The loops that end every step of every kernel. They are compiled as part of its source."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from hbvrep.model.numeric import Array

Ranks = NDArray[np.int64]


def rank(bits: Any) -> Any:
    """Map a float's bits to an integer in the same order, or back. NaN lies beyond the infinities.

    Minima of integers vectorize, and those of floats do only if NaN is assumed away.
    """
    return bits ^ ((bits >> 63) & 0x7FFFFFFFFFFFFFFF)


def mirror(u: Array, width: int) -> None:
    """Set each ghost node to the node just inside its wall."""
    size = u.shape[1]
    for k in range(u.shape[0]):
        if width > 1:
            for p in range(width, size - width, width):
                u[k, p] = u[k, p + 2]
                u[k, p + width - 1] = u[k, p + width - 3]
        for p in range(width):
            u[k, p] = u[k, p + 2 * width]
            u[k, size - width + p] = u[k, size - 3 * width + p]


def track(bits: Ranks, extremes: Ranks, limit: int) -> int:
    """Widen each state's `extremes`. Returns the first state whose rank reaches `limit` in size, or −1."""
    for k in range(bits.shape[0]):
        low, high = extremes[k, 0], extremes[k, 1]
        for p in range(bits.shape[1]):
            value = rank(bits[k, p])
            low, high = min(low, value), max(high, value)
        if low < -limit or high >= limit:
            return k
        extremes[k, 0], extremes[k, 1] = low, high
    return -1
