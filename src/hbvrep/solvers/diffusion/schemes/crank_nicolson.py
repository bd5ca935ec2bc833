"""Crank-Nicolson splitting: an explicit reaction step, then a Crank-Nicolson step along each axis.

    w = u + τ·f(t, u),    then for each axis    (1 − τA/2) w⁺ = (1 + τA/2) w

A is diffusion along that axis. The reaction step makes the whole first order, and limits τ.
"""

import numpy as np

from hbvrep.model.numeric import Array
from hbvrep.solvers.diffusion.grid import varies
from hbvrep.solvers.diffusion.scheme import Scheme
from hbvrep.solvers.diffusion.source import Source


def _factor(loss: Array, ratio: Array, wave: Array, axes: int) -> Array:
    return (1 - loss) * ((1 - 2 * ratio * wave) / (1 + 2 * ratio * wave)) ** axes


def factorize(link: Array, half: float, width: int, pivot: Array) -> None:
    """The reciprocal pivots of 1 − half·A, for diffusion down each column."""
    for p in range(width, pivot.size - width):
        below = half * link[0, p]
        eliminated = below * half * link[1, p - width] * pivot[p - width]
        pivot[p] = 1.0 / (1.0 + below + half * link[1, p] - eliminated)


def sweep(w: Array, link: Array, half: float, width: int, pivot: Array, z: Array, alike: bool) -> None:
    """Replace w by 2·(1 − half·A)⁻¹w − w, which is the Crank-Nicolson step down each column.

    The columns go side by side, in vectors. If they are `alike`, one's coefficients serve for all. Each `min`
    hides the stride from LLVM, which would otherwise test the whole array for overlap, and not vectorize.
    """
    rows, row, inside = w.size // width, np.uint64(width), np.uint64(width > 1)
    for i in range(1, rows - 1):
        first = np.uint64(min(i * width, w.size))
        below, scale = half * link[0, first + inside], pivot[first + inside]
        for p in range(first, first + row):
            if not alike:
                below, scale = half * link[0, p], pivot[p]
            z[p] = (w[p] + below * z[p - row]) * scale
    for i in range(rows - 2, 0, -1):
        first = np.uint64(min(i * width, w.size))
        above = half * link[1, first + inside] * pivot[first + inside]
        for p in range(first, first + row):
            if not alike:
                above = half * link[1, p] * pivot[p]
            solved = z[p] + above * z[p + row]
            z[p], w[p] = solved, 2.0 * solved - w[p]


def transpose(w: Array, width: int, out: Array) -> None:
    """A field too large for the cache goes in strips, so that each cache line is read once."""
    columns, rows, strip = np.uint64(width), np.uint64(w.size // width), np.uint64(8)
    in_strips = np.uint64(width - width % 8 if w.size > 30_000 else 0)
    for first in range(np.uint64(0), in_strips, strip):
        for i in range(rows):
            for j in range(strip):
                out[(first + j) * rows + i] = w[i * columns + first + j]
    for j in range(in_strips, columns):
        for i in range(rows):
            out[j * rows + i] = w[i * columns + j]


def _kernel(source: Source) -> None:
    source.include(factorize, sweep, transpose)
    z, turned = source.scratch(), source.scratch()
    source.once("height = size // width")

    def sweep_down(w: str, link: str, width: str, alike: bool) -> None:
        pivot = source.scratch()
        source.once(f"factorize({link}, tau/2, {width}, {pivot})")
        source.each_step(f"sweep({w}, {link}, tau/2, {width}, {pivot}, {z}, {alike})")

    for k, (state, rate) in enumerate(zip(source.model.states, source.model.rates, strict=True)):
        alike = not varies(source.model, state)
        source.update(k, f"v[{k}, p] = u[{k}, p] + tau*{source.python(rate)}")
        sweep_down(f"v[{k}]", f"{source.links}[{k}, 0]", "width", alike)
        if source.axes == 2:
            link = source.scratch(2)
            for side in (0, 1):
                source.once(f"transpose({source.links}[{k}, 1, {side}], width, {link}[{side}])")
            source.each_step(f"transpose(v[{k}], width, {turned})")
            sweep_down(turned, link, "height", alike)
            source.each_step(f"transpose({turned}, height, v[{k}])")


SCHEME = Scheme(
    title="Crank-Nicolson",
    step="u + τf, then Crank-Nicolson along x and along y",
    error="τ + h²",
    time_order=1,
    space_order=2,
    conservative=True,
    factor=_factor,
    kernel=_kernel,
)
