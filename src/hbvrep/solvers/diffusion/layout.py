"""How a kernel holds a field: flat, with a ghost node beyond each wall, so that a step is one long loop."""

import math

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


def mirror(u: Array, k: int, width: int, columns: int) -> None:
    """Set state `k`'s ghost nodes to the nodes just inside their walls. This is compiled with every kernel."""
    row, size, two = np.uint64(width), np.uint64(u.shape[1]), np.uint64(2)
    last, inside = size - row, np.uint64(max(columns - 1, 0))
    if columns:
        for p in range(row, last, row):
            u[k, p], wall = u[k, p + two], u[k, p + inside]
            for ghost in range(p + inside + two, p + row):
                u[k, ghost] = wall
    for p in range(row):
        u[k, p] = u[k, p + two * row]
    for p in range(last, size):
        u[k, p] = u[k, p - two * row]
