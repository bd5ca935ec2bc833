"""The least misfit: Gauss–Newton steps in a trust region, from several starts."""

import math
from typing import Any

import numpy as np

from hbvrep.analysis.fitting.problem import Point, Problem
from hbvrep.errors import ComputationError
from hbvrep.model.numeric import Array

_ITERATIONS = 200
_REACH = math.log(30)  # the factor by which a start may differ from the model's own value
_TRIALS = 4  # points looked at, for each further start and each estimated value


def newton_step(
    problem: Problem, point: Point, radius: float, fixed: int | None = None
) -> tuple[Array, float]:
    """The best step within `radius` and the bounds, by the quadratic model, and the fall that it predicts."""
    x, _, gradient, hessian, _ = point
    at_low, at_high = x <= problem.low + 1e-9, x >= problem.high - 1e-9
    free = ~np.where(gradient > 0, at_low, at_high)
    if fixed is not None:
        free[fixed] = False
    step = _within(gradient, hessian, free, radius)
    while (blocked := free & np.where(step < 0, at_low, at_high)).any():
        step = _within(gradient, hessian, free := free & ~blocked, radius)
    # It is shortened, and not clipped, at a bound, so that it still leads down.
    room = np.where(step < 0, problem.low, problem.high) - x
    if (past := abs(step) > abs(room)).any():
        step = np.where(past & (room / step <= (share := (room / step)[past].min())), room, share * step)
    return step, -float(step @ (2 * gradient + hessian @ step))


def _within(gradient: Array, hessian: Array, free: Any, radius: float) -> Array:
    curvatures, axes = np.linalg.eigh(hessian * np.outer(free, free))
    # A direction that the data do not see at all is left alone.
    seen = curvatures > 1e-15 * curvatures[-1]
    curvatures, axes = curvatures[seen], axes[:, seen]
    slopes, damping = gradient @ axes, 0.0
    while (length := math.sqrt((parts := slopes / (curvatures + damping)) @ parts)) > 1.1 * radius:
        damping += (length / radius - 1) / float((parts / length) ** 2 @ (1 / (curvatures + damping)))
    return free * (axes @ -parts)


def descend(
    problem: Problem, point: Point, enough: float, fixed: int | None = None, known: Point | None = None
) -> tuple[Point, bool]:
    """Until the misfit can fall by less than `enough` variances, or the way leads to a `known` optimum."""
    radius = 1.0
    for _ in range(_ITERATIONS):
        step, fall = newton_step(problem, point, radius, fixed)
        unit = problem.variance(point)
        if 0 <= fall <= enough * unit or radius < 1e-14:
            return point, True
        if known and point.value > known.value:
            gap = point.x + step - known.x
            if gap @ known.hessian @ gap < 4 * problem.variance(known) and gap @ gap < 0.01:
                return known, True
        trial = problem.at(point.x + step) if fall > 0 else None
        share = (point.value - trial.value) / fall if trial else -1.0
        if trial and fall < 1e-6 * unit and abs(point.value - trial.value) < 1e-6 * unit:
            # The solver's error hides so small a fall, but the gradient is exact, and still shows it.
            share = -float(step @ (point.gradient + trial.gradient)) / fall
        length = math.sqrt(step @ step) or radius
        radius = length / 4 if share < 0.25 else max(radius, 2 * length) if share > 0.75 else radius
        point = trial if trial and share > 0 else point
    return point, False


def optima(problem: Problem, starts: int, enough: float) -> list[tuple[Point, bool]]:
    """Where each start leads, best first, and whether it converged. The first is the model's own values."""
    first = problem.at(problem.start)
    failure, found = problem.failure, [descend(problem, first, enough)] if first else []
    bounded = np.isfinite(problem.bounds).all(axis=0)
    low = np.where(
        bounded & ~(problem.logged & (problem.bounds[0] == 0)), problem.low, problem.start - _REACH
    )
    low, high = (
        np.maximum(low, problem.low),
        np.where(bounded, problem.high, np.minimum(problem.start + _REACH, problem.high)),
    )
    # A Latin hypercube, of which the points that fit best become starts.
    count, random = _TRIALS * low.size * (starts - 1), np.random.default_rng(0)
    shares = (np.argsort(random.random((count, low.size)), axis=0) + 0.5) / max(count, 1)
    for x in sorted(low + (high - low) * shares, key=problem.rough)[: starts - 1]:
        if point := problem.at(x):
            best = min((one for one, _ in found), key=lambda one: one.value, default=None)
            if (end := descend(problem, point, enough, known=best))[0] is not best:
                found.append(end)
    if not found:
        raise ComputationError(f"the model cannot be solved from any start. At its own values, {failure}")
    return sorted(found, key=lambda one: one[0].value)
