"""One step of Radau IIA. `z[i]` holds the change in variable i at each stage."""

import math

import numpy as np

from hbvrep.solvers.integrator.kernel import tables as T
from hbvrep.solvers.integrator.kernel.tape import run
from hbvrep.solvers.integrator.kernel.work import Lanes, Rows, Work

ROUNDING = 2.0**-53
ITERATIONS = 12


def weights(theta: float) -> Lanes:
    """Its product with a recorded row sums to the value at the share `theta` of the step."""
    product = np.full(8, 1.0)
    for j in range(8):
        product *= (theta - T.KNOTS[j]) * T.SCALE[j] + T.UNIT[j]
    return product


def aim(w: Work, theta: Lanes) -> None:
    """Make `basis` the matrix that takes a step's row to its values at `theta`."""
    before = theta
    for j in range(7):
        w.basis[j] = before * T.LAGRANGE[j]
        before = before * (theta - T.KNOTS[j])
    after = theta - 1
    for j in range(6):
        w.basis[5 - j] *= after
        after = after * (theta - T.KNOTS[5 - j])


def apply(matrix: Rows, vector: Lanes, columns: int) -> Lanes:
    total = matrix[0] * vector[0]
    for j in range(1, columns):
        total += matrix[j] * vector[j]
    return total


def product(a: Lanes, b: Lanes) -> Lanes:
    """Of four complex numbers with four others."""
    return a[T.REAL] * b + a[T.IMAGINARY] * b[T.SWAP] * T.TURN


def finite(value: float) -> float:
    return value if abs(value) < math.inf else 0.0


def linearize(w: Work, reach: float) -> bool:
    """Take the rates, their Jacobian and their rounding errors at the step's start, if the rates are finite."""
    r = w.registers
    r[0] = np.full(8, w.t * (1 + 4 * ROUNDING))  # abs(t − c)/(t − c) is undefined only at c itself
    r[0, 1] = w.t + reach / 2  # and the bound on its rounding is vast only near c
    for i in range(w.n):
        r[1 + i] = np.full(8, w.y[i])
    run(r, w.slopes, 2)
    for i in range(w.n):
        w.f[i] = r[w.rate_at[i], 0]
        if not abs(w.f[i]) < math.inf:
            return False
        noise = finite(min(r[w.noise_at[i], 1], r[w.noise_at[i], 0]))
        for e in range(w.starts[i], w.starts[i + 1]):
            w.jacobian[e] = finite(r[w.slope_at[e], 0])
            noise += abs(w.jacobian[e] * w.y[w.columns[e]])
        w.noise[i] = noise * ROUNDING * w.noise_factor
    return True


def factor(w: Work, h: float) -> None:
    """LU of λ/h − J. With no exchange of rows, a tiny variable is never mixed with a large one."""
    row = w.x
    for place in range(w.n):
        i = w.order[place]
        for e in range(w.starts[i], w.starts[i + 1]):
            row[w.columns[e]] = -w.jacobian[e] * T.ONE
        row[i] += T.EIGENVALUES * (1 / h)
        for e in range(w.starts[i], w.diagonal[i]):
            k = w.columns[e]
            multiple = product(row[k], w.factors[w.diagonal[k]])
            row[k] = multiple
            for above in range(w.diagonal[k] + 1, w.starts[k + 1]):
                row[w.columns[above]] -= product(multiple, w.factors[above])
        scaled = row[i] * h
        square = scaled * scaled
        row[i] = -h * scaled * T.TURN / (square + square[T.SWAP])
        for e in range(w.starts[i], w.starts[i + 1]):
            w.factors[e] = row[w.columns[e]]


def solve(w: Work) -> None:
    for place in range(w.n):
        i = w.order[place]
        value = w.x[i]
        for e in range(w.starts[i], w.diagonal[i]):
            value -= product(w.factors[e], w.x[w.columns[e]])
        w.x[i] = value
    for place in range(w.n):
        i = w.order[w.n - 1 - place]
        value = w.x[i]
        for e in range(w.diagonal[i] + 1, w.starts[i + 1]):
            value -= product(w.factors[e], w.x[w.columns[e]])
        w.x[i] = product(w.factors[w.diagonal[i]], value)


def set_floors(w: Work, h: float) -> None:
    """The error that rounding alone can leave in each variable, below which no step can get."""
    for i in range(w.n):
        w.x[i] = w.noise[i] * T.ONE
    solve(w)
    w.swamped = -1
    for i in range(w.n):
        own = w.noise[i] / (T.REAL_EIGENVALUE / h + abs(w.jacobian[w.diagonal[i]]))
        w.floor[i] = max(finite(abs(w.x[i]).max()), own) + 4 * ROUNDING * abs(w.y[i]) + 1e-290
        visible = 1e-6 * max(w.greatest[i], -w.least[i])
        if w.floor[i] < 1e-8 * abs(w.y[i]):
            w.clear[i] = 1.0
        elif w.floor[i] > visible > 1e-280 and w.clear[i] != 0 and w.sign[i] == 0:
            w.floor[i] = visible
            w.swamped = i
        # A variable that leaves 0 like a high or fractional power of time is relatively wrong at any step.
        if w.y[i] == 0 and w.f[i] == 0 and w.sign[i] == 0 and h <= w.onset:
            w.floor[i] = 1e300


def allowed(w: Work, i: int) -> float:
    """Relative to the variable, and to its change, so that a faint instability is not damped away."""
    size = 1.0 if w.sign[i] != 0 else max(abs(w.y[i]), abs(w.y[i] + w.z[i, T.LAST]))
    return min(w.tolerance * size, w.change_tolerance * abs(w.z[i]).max())


def iterate(w: Work, h: float, slack: float) -> float:
    """One Newton iteration. Returns the largest correction, as a multiple of what may be left."""
    r = w.registers
    for i in range(w.n):
        r[1 + i] = w.y[i] + w.z[i]
    run(r, w.rates, 8)
    for i in range(w.n):
        residual = r[w.rate_at[i]] - apply(T.SLOPES, w.z[i], 7) * (1 / h)
        w.defect[i] = residual[T.CHECK]
        w.x[i] = apply(T.TO_MODES, residual, 7)
    solve(w)
    worst = np.full(8, 0.0)
    undefined = np.full(8, 0.0)
    for i in range(w.n):
        change = apply(T.FROM_MODES, w.x[i], 8)
        w.z[i] += change
        undefined += 0 * change
        worst = np.maximum(worst, abs(change) * (1 / (0.01 * allowed(w, i) + slack * w.floor[i])))
    return worst.max() + undefined.sum()


def attempt(w: Work, h: float, stop: float) -> float:
    """Solve for `z`. Returns the error as a multiple of what is allowed, or NaN if there is no solution."""
    factor(w, h)
    set_floors(w, h)
    if h < 3 * w.previous:
        aim(w, 1 + T.THETA * (h / w.previous))
        for i in range(w.n):
            guess = apply(w.basis, w.last[i], 7) - w.last[i, T.LAST]
            w.z[i] = np.where(T.EVEN < 1, guess, (guess * T.AT_CHECK).sum())
    else:
        for i in range(w.n):
            w.z[i] = np.full(8, 0.0)
    w.registers[0] = np.minimum(w.t + h * T.THETA, stop * (1 - 2 * ROUNDING))
    before = 0.0
    for count in range(ITERATIONS):
        size = iterate(w, h, 0.01 if count < 3 else 1.0)  # the floors are bounds, and often far too high
        if size <= 1 or (size <= 20 and size * size <= before - size):
            return estimate(w, h)
        if not size < math.inf or (count > 2 and size > 0.7 * before):
            break
        before = size
    return math.nan


def estimate(w: Work, h: float) -> float:
    """The error between the stages, from how far the polynomial misses the equation mid-step and at the start.

    It thus bounds the error at any time, and not only at the step's end, where it is far smaller.
    """
    for i in range(w.n):
        at_start = w.f[i] - (w.z[i] * T.SLOPE_AT_START).sum() / h
        w.x[i] = np.where(T.ONE > 0, w.defect[i], 0.2 * at_start)
    solve(w)
    worst = 0.0
    for i in range(w.n):
        error = (abs(w.x[i, 0]) + abs(w.x[i, 4])) / (allowed(w, i) + w.floor[i])
        if error != error:
            return error
        worst = max(worst, error)
    return worst
