"""Krogstad's exponential Runge-Kutta step ETDRK4, for u' = z·u + f(t, u) with z diagonal."""

from collections.abc import Callable
from dataclasses import dataclass
from math import factorial

import numpy as np

from hbvrep.model.numeric import Array

Phi = tuple[Array, Array, Array, Array]


@dataclass(frozen=True)
class ExponentialStep:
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


def exponential_step(
    rate: Callable[[float, Array], Array],
    t: float,
    after: float,
    start: Array,
    slope: Array,
    half: Phi,
    whole: Phi,
) -> ExponentialStep:
    h = after - t
    guess = half[0] * start + h / 2 * half[1] * slope
    a = rate(t + h / 2, guess) - slope
    b = rate(t + h / 2, guess + h * half[2] * a) - slope
    c = rate(after, whole[0] * start + h * (whole[1] * slope + 2 * whole[2] * b)) - slope
    a += b
    return ExponentialStep(t, h, start, slope, 2 * a - c, 4 * (c - a))


def phi_functions(z: Array) -> Phi:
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


def doubled(phi: Phi) -> Phi:
    """The φ functions of 2z from those of z."""
    exp, first, second, third = phi
    grown = exp + 1
    return (
        exp * exp,
        grown * first / 2,
        (grown * second + first) / 4,
        (grown * third + second + first / 2) / 8,
    )
