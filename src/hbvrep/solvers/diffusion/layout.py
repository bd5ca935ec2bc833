"""How a kernel holds a field: flat, with a ghost node beyond each wall, so that a step is one long loop."""

import math
from typing import Any

import numpy as np

from hbvrep.model.numeric import Array

_LINE = 8  # values to a cache line. Rows that start on one are read and written faster.


class Layout:
    """A node's neighbours are `width` away along x, and 1 away along y."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        self.shape = shape
        self.columns = shape[1] if len(shape) > 1 else 0
        self._padded = (shape[0] + 2, *(math.ceil((n + 2) / _LINE) * _LINE for n in shape[1:]))
        self.width, self.size = math.prod(self._padded[1:]), math.prod(self._padded)

    def zeros(self, *leading: int) -> Array:
        count = math.prod(leading) * self.size
        memory = np.zeros(count + _LINE)
        start = -(memory.ctypes.data // memory.itemsize) % _LINE
        return memory[start : start + count].reshape(*leading, self.size)

    def nodes(self, flat: Array) -> Array:
        """A view of `flat` in the shape of the grid, without the ghost nodes."""
        inside = [slice(None)] * (flat.ndim - 1) + [slice(1, n + 1) for n in self.shape]
        return flat.reshape(*flat.shape[:-1], *self._padded)[tuple(inside)]

    def flat(self, values: Array) -> Array:
        """`values` in this layout, with 0 at the ghost nodes."""
        flat = self.zeros(*values.shape[: -len(self.shape)])
        self.nodes(flat)[...] = values
        return flat


def mirror(u: Array, width: int, columns: int) -> None:
    """Set each ghost node to the node just inside its wall. This is compiled with every kernel."""
    size = u.shape[1]
    for k in range(u.shape[0]):
        if columns:
            for row in range(width, size - width, width):
                u[k, row] = u[k, row + 2]
                for p in range(row + columns + 1, row + width):
                    u[k, p] = u[k, row + columns - 1]
        for p in range(width):
            u[k, p] = u[k, p + 2 * width]
            u[k, size - width + p] = u[k, size - 3 * width + p]


def rank(bits: Any) -> Any:
    """Map a float's bits to an integer in the same order, or back. NaN lies beyond the infinities.

    Minima of integers vectorize, and those of floats do only if NaN is assumed away.
    """
    return bits ^ ((bits >> 63) & 0x7FFFFFFFFFFFFFFF)
