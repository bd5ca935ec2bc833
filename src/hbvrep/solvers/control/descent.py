"""Sweeps on one mesh. Each moves toward the control law, and none raises the cost."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from hbvrep.model.numeric import Array
from hbvrep.solvers.control.hamiltonian import Iterate, Passes, Slopes

_MEMORY = 12
_PATIENCE = 10


@dataclass(frozen=True)
class Descent:
    """Where the sweeps ended. `size` is ∫ |L| dt, and `gap` what the control law still promises."""

    passes: Passes
    at: Iterate
    slopes: Slopes
    size: float
    gap: float
    sweeps: int
    stalled: bool


def descend(passes: Passes, u: Array, *, tolerance: float, floor: float, limit: int) -> Descent:
    """Sweep from `u` until the gap, or the gain of several sweeps, is below tolerance·(size + floor)."""
    at = passes.forward(u)
    slopes = passes.backward(at)
    history: deque[tuple[Array, Array]] = deque(maxlen=_MEMORY)
    costs, stalled = [at.cost], False
    while True:
        size, gap = float(np.abs(at.costs).sum()) + floor, float(passes.gaps(at, slopes).sum())
        stalled |= len(costs) > _PATIENCE and costs[-1 - _PATIENCE] - at.cost <= tolerance * size
        if stalled or len(costs) > limit or not gap > tolerance * size:
            return Descent(passes, at, slopes, size, gap, len(costs), stalled)
        found = _search(passes, at, slopes, _direction(passes, at, slopes, size, history))
        if found is None:
            stalled = not history
            history.clear()
            continue
        history.append((found[0].u - at.u, found[1].gradient - slopes.gradient))
        at, slopes = found
        costs.append(at.cost)


def _direction(
    passes: Passes, at: Iterate, slopes: Slopes, size: float, history: deque[tuple[Array, Array]]
) -> Array:
    """The move to the control law, corrected by L-BFGS for how the states answer to the control."""
    problem, gradient = passes.problem, slopes.gradient
    span = np.where(problem.free, problem.upper - problem.lower, 1)
    flat = passes.weights * size / (passes.t[-1] * span**2)
    metric = np.maximum(
        np.where(slopes.curvature > 0, slopes.curvature, 1e-2 * flat), np.abs(gradient) / span
    )
    margin = 1e-6 * span
    held = np.where(gradient > 0, at.u <= problem.lower + margin, at.u >= problem.upper - margin)
    inside = ~held & problem.free
    pairs = []
    for s, y in history:
        s, y = s * inside, y * inside
        if (product := np.vdot(s, y)) > 1e-8 * np.vdot(np.abs(s), np.abs(y)):
            pairs.append((s, y, product))
    if not pairs:
        return -gradient / metric
    q, shares = gradient * inside, []
    for s, y, product in reversed(pairs):
        shares.append(np.vdot(s, q) / product)
        q -= shares[-1] * y
    _, y, product = pairs[-1]
    q *= product / np.vdot(y, y / metric) / metric
    for (s, y, product), share in zip(pairs, reversed(shares), strict=True):
        q += (share - np.vdot(y, q) / product) * s
    return -np.where(inside, q, gradient / metric)


def _search(passes: Passes, at: Iterate, slopes: Slopes, direction: Array) -> tuple[Iterate, Slopes] | None:
    """Shorten the move until it lowers the cost by a share of what it promises (Armijo's rule)."""
    length = 1.0
    for _ in range(40):
        u = np.clip(at.u + length * direction, passes.problem.lower, passes.problem.upper)
        promised = np.vdot(slopes.gradient, at.u - u)
        shrink = 0.25
        if promised > 0:
            trial = passes.forward(u)
            gained = at.cost - trial.cost
            if gained < 1e-4 * promised:
                shrink = max(0.1, promised / (2 * (promised - gained)))
            elif np.isfinite((found := passes.backward(trial)).gradient).all():
                return trial, found
        length *= shrink
    return None
