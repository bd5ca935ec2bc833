"""Crank-Nicolson splitting: an explicit reaction step, then a Crank-Nicolson step along each axis.

    w = u + τ·f(t, u),    then for each axis    (1 − τA/2) w⁺ = (1 + τA/2) w

A is diffusion along that axis. The reaction step makes the whole first order, and limits τ.
"""

import numpy as np

from hbvrep.model.numeric import Array
from hbvrep.solvers.diffusion.scheme import Scheme
from hbvrep.solvers.diffusion.source import Source


def _factor(loss: Array, ratio: Array, wave: Array, axes: int) -> Array:
    return (1 - loss) * ((1 - 2 * ratio * wave) / (1 + 2 * ratio * wave)) ** axes


def factorize(link: Array, half: float, along: int, pivot: Array) -> None:
    """The reciprocal pivots of 1 − half·A, for every line at once. Ghost nodes keep those lines apart."""
    for p in range(along, pivot.size - along):
        below = half * link[0, p]
        pivot[p] = 1.0 / (
            1.0 + below + half * link[1, p] - below * half * link[1, p - along] * pivot[p - along]
        )


def sweep(
    w: Array, link: Array, half: float, pivot: Array, z: Array, along: int, across: int, lines: int
) -> None:
    """Replace w by 2·(1 − half·A)⁻¹w − w, which is the Crank-Nicolson step.

    The inner loops go across the lines, so that no pass waits for its own last result.
    """
    count = w.size // lines
    step, gap = np.uint64(along), np.uint64(across)
    for i in range(1, count - 1):
        first = np.uint64(i * along)
        for j in range(np.uint64(lines)):
            p = first + j * gap
            z[p] = (w[p] + half * link[0, p] * z[p - step]) * pivot[p]
    for i in range(count - 2, 0, -1):
        first = np.uint64(i * along)
        for j in range(np.uint64(lines)):
            p = first + j * gap
            z[p] += half * link[1, p] * pivot[p] * z[p + step]
            w[p] = 2.0 * z[p] - w[p]


def _kernel(source: Source) -> None:
    source.include(factorize, sweep)
    z = source.scratch()
    walks = ["width, 1, width", "1, width, size // width"][: source.axes]
    for k, rate in enumerate(source.model.rates):
        source.each_node(f"v[{k}, p] = u[{k}, p] + tau*{source.python(rate)}")
        for axis, walk in enumerate(walks):
            link, pivot = f"{source.links}[{k}, {axis}]", source.scratch()
            source.once(f"factorize({link}, tau/2, {('width', '1')[axis]}, {pivot})")
            source.each_step(f"sweep(v[{k}], {link}, tau/2, {pivot}, {z}, {walk})")


CRANK_NICOLSON = Scheme(
    "crank-nicolson", time_order=1, space_order=2, conservative=True, factor=_factor, kernel=_kernel
)
