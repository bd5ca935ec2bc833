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


def factorize(link: Array, half: float, along: int, pivot: Array) -> None:
    """The reciprocal pivots of 1 − half·A, for every line at once. Ghost nodes keep those lines apart."""
    for p in range(along, pivot.size - along):
        below = half * link[0, p]
        pivot[p] = 1.0 / (
            1.0 + below + half * link[1, p] - below * half * link[1, p - along] * pivot[p - along]
        )


def sweep(
    w: Array,
    link: Array,
    half: float,
    pivot: Array,
    z: Array,
    along: int,
    across: int,
    lines: int,
    alike: bool,
) -> None:
    """Replace w by 2·(1 − half·A)⁻¹w − w, which is the Crank-Nicolson step.

    The inner loops go across lines, so that none waits for its own last result. Lines that lie side by side
    are taken all at once, in vectors. Others are taken a few at a time, which stay in the nearest cache.
    If the lines are all `alike`, the coefficients of the first serve for the rest.
    """
    count, step, gap = w.size // lines, np.uint64(along), np.uint64(across)
    batch, sample = lines if across == 1 else 8, across if lines > 1 else 0
    for line in range(0, lines, batch):
        some = np.uint64(min(batch, lines - line))
        for i in range(1, count - 1):
            first, shared = np.uint64(i * along + line * across), np.uint64(i * along + sample)
            below, scale = half * link[0, shared], pivot[shared]
            for j in range(some):
                p = first + j * gap
                if not alike:
                    below, scale = half * link[0, p], pivot[p]
                z[p] = (w[p] + below * z[p - step]) * scale
        for i in range(count - 2, 0, -1):
            first, shared = np.uint64(i * along + line * across), np.uint64(i * along + sample)
            above = half * link[1, shared] * pivot[shared]
            for j in range(some):
                p = first + j * gap
                if not alike:
                    above = half * link[1, p] * pivot[p]
                solved = z[p] + above * z[p + step]
                z[p], w[p] = solved, 2.0 * solved - w[p]


def _kernel(source: Source) -> None:
    source.include(factorize, sweep)
    source.once("unit = np.int64(1)")  # a literal would have the helpers compiled once more
    z = source.scratch()
    walks = ["width, unit, width", "unit, width, size // width"][: source.axes]
    for k, rate in enumerate(source.model.rates):
        source.update(k, f"v[{k}, p] = u[{k}, p] + tau*{source.python(rate)}")
        alike = not varies(source.model, source.model.states[k])
        for axis, walk in enumerate(walks):
            link, pivot = f"{source.links}[{k}, {axis}]", source.scratch()
            source.once(f"factorize({link}, tau/2, {('width', 'unit')[axis]}, {pivot})")
            source.each_step(f"sweep(v[{k}], {link}, tau/2, {pivot}, {z}, {walk}, np.bool_({alike}))")


CRANK_NICOLSON = Scheme(
    "crank-nicolson", time_order=1, space_order=2, conservative=True, factor=_factor, kernel=_kernel
)
