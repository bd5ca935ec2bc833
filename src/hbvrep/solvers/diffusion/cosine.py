"""Exact diffusion in the cosine basis, with the reaction by exponential Runge-Kutta steps of order 4.

With mirrored ghost nodes and constant D, the type-I cosine transform makes the stencil diagonal, with the
eigenvalue −4(D/h²)·Σ sin²(angle/2). The method is Krogstad's ETDRK4. Its error is estimated by comparing
a step with its two halves, which unlike an embedded formula also sees errors in a source term.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from math import factorial

import numpy as np

from hbvrep.model.numeric import Array
from hbvrep.solvers.diffusion.grid import sizes
from hbvrep.solvers.diffusion.reaction import Reaction
from hbvrep.solvers.diffusion.record import Record
from hbvrep.solvers.ode import BLOW_UP

Phi = tuple[Array, Array, Array, Array]
_PATIENCE = 40  # attempts, in which steps may grow out of a fast start
_STEPS_AHEAD = 400  # beyond which an implicit method is cheaper
_EMPTY = 1e-10  # of a state's largest value


def cosine_route(reaction: Reaction, hops: Array, record: Record, tolerance: float) -> tuple[float, Array]:
    """Fill `record` from t = 0, and return the time and the fields reached.

    It stops early where steps stay short, as stiffness or a blow-up makes them. It also stops where a state
    is absent from a region: transforms spread rounding errors there, from which a false outbreak can grow.
    """
    from scipy.fft import dctn, idctn

    t, fields, end = 0.0, record.start, float(record.times[-1])
    axes = tuple(range(1, fields.ndim))
    waves = reduce(np.add.outer, [np.sin(np.linspace(0, np.pi / 2, n)) ** 2 for n in fields.shape[1:]])
    eigenvalues = np.multiply.outer(-4 * hops, waves)

    def to_nodes(modes: Array) -> Array:
        return idctn(modes, type=1, axes=axes)

    def to_modes(values: Array) -> Array:
        return dctn(values, type=1, axes=axes)

    def rate(t: float, modes: Array) -> Array:
        return to_modes(reaction(t, to_nodes(modes)))

    modes, slope = to_modes(fields), to_modes(reaction(t, fields))
    h, attempts = end / 100, 0
    while t < end and (attempts < _PATIENCE or end - t < _STEPS_AHEAD * h):
        attempts += 1
        h = min(h, 4 * reaction.longest_gap)
        h, after = (end - t, end) if t + 1.05 * h >= end else (h, t + h)
        quarter = _phi(h / 4 * eigenvalues)
        half = _doubled(quarter)
        whole = _doubled(half)
        coarse = _step(rate, t, h, modes, slope, half, whole).at(1.0, whole)
        first = _step(rate, t, h / 2, modes, slope, quarter, half)
        middle = first.at(1.0, half)
        second = _step(rate, t + h / 2, h / 2, middle, rate(t + h / 2, middle), quarter, half)
        fine = second.at(1.0, half)
        new = to_nodes(fine)
        scales = reaction.scales(new)
        # The halves are up to 15 times better than the difference. The rest allows for errors that add up.
        error = np.max(sizes(to_nodes(fine - coarse)) / scales) / (3 * tolerance)
        new_slope = to_modes(reaction(after, new))
        # At a jump in the reaction, both can agree on a wrong answer. Their last stage then misses its slope.
        missed = sizes(half[1] * (new_slope - second.last_slope)) * h / (2 ** len(axes) * waves.size)
        error = np.maximum(error, np.max(missed / scales) / np.sqrt(tolerance))
        if error <= 1:
            if not sizes(new).max() < BLOW_UP or (reaction.feeds_back and _has_empty_region(new)):
                break
            while record.due <= after:
                snapshot = new
                if record.due < after:
                    part = first if record.due <= second.t else second
                    span = record.due - part.t
                    snapshot = to_nodes(part.at(span / part.h, _phi(span * eigenvalues)))
                record.watch(snapshot)
                record.keep(snapshot)
            t, fields, modes, slope = after, new, fine, new_slope
            record.steps += 1
            record.watch(fields)
            record.report(t)
        h *= float(np.clip(0.9 * error**-0.2, 0.2, 4.0)) if np.isfinite(error) else 0.2
    return t, fields


@dataclass(frozen=True)
class _Step:
    """A step over which the reaction is slope + linear·θ + quadratic·θ²/2, for θ from 0 to 1."""

    t: float
    h: float
    start: Array
    slope: Array
    linear: Array
    quadratic: Array

    @property
    def last_slope(self) -> Array:
        return self.slope + self.linear + self.quadratic / 2

    def at(self, theta: float, phi: Phi) -> Array:
        """The modes at t + θh, given the φ functions of θh times the eigenvalues."""
        forced = phi[1] * self.slope + theta * (phi[2] * self.linear + theta * phi[3] * self.quadratic)
        return phi[0] * self.start + theta * self.h * forced


def _step(
    rate: Callable[[float, Array], Array],
    t: float,
    h: float,
    start: Array,
    slope: Array,
    half: Phi,
    whole: Phi,
) -> _Step:
    guess = half[0] * start + h / 2 * half[1] * slope
    a = rate(t + h / 2, guess) - slope
    b = rate(t + h / 2, guess + h * half[2] * a) - slope
    c = rate(t + h, whole[0] * start + h * (whole[1] * slope + 2 * whole[2] * b)) - slope
    a += b
    return _Step(t, h, start, slope, 2 * a - c, 4 * (c - a))


def _phi(z: Array) -> Phi:
    """φ₀ = exp(z), and φₖ₊₁ = (φₖ − 1/k!)/z. Near 0, where that cancels, they come from the series of φ₃."""
    exp = np.exp(np.maximum(z, -80.0))  # any smaller, and its powers are subnormal and slow
    first = (exp - 1) / z
    second = (first - 1) / z
    third = (second - 0.5) / z
    near = z > -0.2
    small = z[near]
    third[near] = series = np.polyval([1 / factorial(k) for k in range(12, 2, -1)], small)
    second[near] = series = 0.5 + small * series
    first[near] = 1 + small * series
    return exp, first, second, third


def _doubled(phi: Phi) -> Phi:
    """The φ functions of 2z from those of z."""
    exp, first, second, third = phi
    grown = exp + 1
    return (
        exp * exp,
        grown * first / 2,
        (grown * second + first) / 4,
        (grown * third + second + first / 2) / 8,
    )


def _has_empty_region(fields: Array) -> bool:
    """Whether some state all but vanishes on a whole cell, and not just where it changes sign."""
    empty = np.abs(fields) < _EMPTY * sizes(fields).reshape(-1, *[1] * (fields.ndim - 1))
    for axis in range(1, fields.ndim):
        lines = np.moveaxis(empty, axis, 0)
        empty = np.moveaxis(lines[1:] & lines[:-1], 0, axis)
    return bool(empty.any())
