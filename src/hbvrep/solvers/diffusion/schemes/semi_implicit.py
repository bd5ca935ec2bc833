"""Diffusion and each state's own loss at the new time, and its gain at the old one.

    (1 + τ·loss − τ·div D grad) u⁺ = u + τ·gain

The system is tridiagonal on a line. On a rectangle it is solved unsplit, by conjugate gradients.
"""

import numpy as np

from hbvrep.model.numeric import Array
from hbvrep.model.terms import gain_and_loss
from hbvrep.solvers.diffusion.scheme import Scheme
from hbvrep.solvers.diffusion.source import Source


def _factor(loss: Array, ratio: Array, wave: Array, axes: int) -> Array:
    return 1 / (1 + loss + 4 * axes * ratio * wave)


def solve_line(v: Array, own: Array, link: Array, tau: float) -> None:
    """Replace v by (own − τA)⁻¹v. `own` is overwritten."""
    carried, ratio = 0.0, 0.0
    for p in range(1, v.size - 1):
        below, above = tau * link[0, 0, p], tau * link[0, 1, p]
        pivot = 1.0 / (own[p] + above + below * (1.0 - ratio))
        carried, ratio = (v[p] + below * carried) * pivot, above * pivot
        v[p], own[p] = carried, ratio
    for p in range(v.size - 3, 0, -1):
        v[p] += own[p] * v[p + 1]


def apply(d: Array, own: Array, link: Array, tau: float, width: int, out: Array) -> None:
    """out = (own − τA) d."""
    row, one = np.uint64(width), np.uint64(1)
    for p in range(row, np.uint64(d.size) - row):
        along_x = link[0, 0, p] * (d[p - row] - d[p]) + link[0, 1, p] * (d[p + row] - d[p])
        along_y = link[1, 0, p] * (d[p - one] - d[p]) + link[1, 1, p] * (d[p + one] - d[p])
        out[p] = own[p] * d[p] - tau * (along_x + along_y)


def solve_plane(
    v: Array, u: Array, own: Array, link: Array, tau: float, width: int, area: Array, work: Array
) -> None:
    """Replace v by (own − τA)⁻¹v to rounding error, from the guess u, or by NaN if that fails.

    A is symmetric in the inner product weighted by each node's `area`. The diagonal preconditions it.
    """
    residual, direction, image, scale = work[0], work[1], work[2], work[3]
    nodes = range(np.uint64(width), np.uint64(v.size - width))
    apply(u, own, link, tau, width, image)
    error, size = 0.0, 0.0
    for p in nodes:
        scale[p] = 1.0 / (abs(own[p]) + tau * (link[0, 0, p] + link[0, 1, p] + link[1, 0, p] + link[1, 1, p]))
    for p in nodes:
        inside = area[p] > 0
        scale[p] = scale[p] if inside else 0.0
        residual[p] = v[p] - image[p] if inside else 0.0
    for p in nodes:
        error += area[p] * scale[p] * residual[p] ** 2
        size += area[p] * scale[p] * v[p] ** 2
        v[p], direction[p] = u[p], scale[p] * residual[p]
    target = 1e-28 * (size + error)
    for _ in range(1000 + 2 * v.size):
        if not target < error < np.inf:
            break
        apply(direction, own, link, tau, width, image)
        curvature, before, error = 0.0, error, 0.0
        for p in nodes:
            curvature += area[p] * direction[p] * image[p]
        length = before / curvature
        for p in nodes:
            residual[p] -= length * image[p]
            error += area[p] * scale[p] * residual[p] ** 2
        turn = error / before
        for p in nodes:
            v[p] += length * direction[p]
            direction[p] = scale[p] * residual[p] + turn * direction[p]
    if not error <= target < np.inf:
        for p in nodes:
            v[p] = np.nan


def _kernel(source: Source) -> None:
    own = source.scratch()
    if source.axes == 1:
        source.include(solve_line)
        solve = f"solve_line(v[{{k}}], {own}, {source.links}[{{k}}], tau)"
    else:
        source.include(apply, solve_plane)
        rest = f"tau, width, area, {source.scratch(4)}"
        solve = f"solve_plane(v[{{k}}], u[{{k}}], {own}, {source.links}[{{k}}], {rest})"
    for k, (gain, loss) in enumerate(zip(*gain_and_loss(source.model), strict=True)):
        source.update(
            k,
            f"v[{k}, p] = u[{k}, p] + tau*{source.python(gain)}",
            f"{own}[p] = 1.0 + tau*{source.python(loss)}",
        )
        source.each_step(solve.format(k=k))


SCHEME = Scheme(
    title="Semi-implicit",
    step="(1 + τ·loss − τA) u⁺ = u + τ·gain",
    error="τ + h²",
    time_order=1,
    space_order=2,
    conservative=True,
    factor=_factor,
    kernel=_kernel,
    implicit_loss=True,
)
