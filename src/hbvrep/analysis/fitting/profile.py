"""Profile intervals: how far one value can move, with the others fitted anew, before the fit is too poor."""

import math
from itertools import product
from typing import NamedTuple

import numpy as np

from hbvrep.analysis.fitting.problem import Point, Problem
from hbvrep.analysis.fitting.search import descend, newton_step
from hbvrep.model.numeric import Array

_FAR = math.log(1e4)  # a value that fits as well this far from its estimate and its start has no limit


class Better(Exception):
    """A profile has come upon a better fit than the optimum."""

    def __init__(self, point: Point) -> None:
        self.point = point


class Limits(NamedTuple):
    low: float | None  # in x, and None if the fit never turns poor
    high: float | None
    split: bool  # whether they span separate optima


def limits(problem: Problem, optima: list[Point], errors: float) -> list[Limits]:
    """Those of each estimate, at `errors` standard errors from the first of `optima`."""
    best, count = optima[0], len(problem.names)
    poor = best.value + errors**2 * problem.variance(best)
    ends = {
        (j, side): _limit(problem, best, best, j, side, errors) for j, side in product(range(count), (-1, 1))
    }

    def beyond(points: list[Point], j: int, side: int) -> list[Point]:
        end = ends[j, side]
        return (
            []
            if end is None
            else [p for p in points if p.value < poor and side * (p.x[j] - end) > 1e-3 * abs(end - best.x[j])]
        )

    split = [bool(beyond(optima, j, -1) or beyond(optima, j, 1)) for j in range(count)]
    # A profile follows one valley. Any good fit that turned up outside its limits shows another.
    for _, (j, side) in product(range(3), ends):
        if outside := beyond(problem.visited, j, side):
            ends[j, side] = _limit(problem, best, max(outside, key=lambda p: side * p.x[j]), j, side, errors)
    return [Limits(ends[j, -1], ends[j, 1], split[j]) for j in range(count)]


def _valley(problem: Problem, point: Point, j: int) -> Array:
    """The direction in which x[j] rises by 1 while the others keep fitting best."""
    free = (point.x > problem.low) & (point.x < problem.high)
    free[j] = False
    direction = -np.linalg.lstsq(point.hessian * np.outer(free, free), point.hessian[j] * free, rcond=1e-13)[
        0
    ]
    direction[j] = 1.0
    return direction


def _limit(problem: Problem, best: Point, start: Point, j: int, side: int, errors: float) -> float | None:
    """The x[j] beyond `start`, on `side`, at which the profile has risen by `errors` standard errors, if any."""
    unit = problem.variance(best)
    outer = side * max(side * best.x[j], side * problem.start[j])
    far = outer + side * (_FAR if problem.logged[j] else math.exp(_FAR))
    edge = min(max(far, problem.low[j]), problem.high[j])
    direction = _valley(problem, start, j)
    curvature = max(float(direction @ start.hessian @ direction), 1e-300)
    # Distances are from `start`. The limit lies between `inside` and `outside`.
    inside, outside, retried, solved = 0.0, math.inf, 0.0, True
    point, most = start, side * (edge - start.x[j])
    distance = min(errors * math.sqrt(unit / curvature), 0.5, most)
    for _ in range(200):
        if inside >= most:
            return None
        if outside - inside < 1e-6 * inside + 1e-14:
            if retried == outside:
                break
            # The profile seems to jump. That may be a search that went astray from afar, so it is made again.
            retried, distance, outside = outside, outside, math.inf
        x = point.x + np.clip(direction * (start.x[j] + side * distance - point.x[j]), -5, 5)
        x[j] = start.x[j] + side * distance
        guess = math.inf
        if trial := problem.at(np.clip(x, problem.low, problem.high)):
            trial = descend(problem, trial, 1e-3, fixed=j)[0]
            step, fall = newton_step(problem, trial, 0.1, j)
            if trial.value < best.value - 1e-3 * unit:
                raise Better(trial)
            # The root of the rise is nearly straight in x[j], which suits Newton's method.
            root = math.sqrt(max(trial.value - fall - best.value, 0) / unit)
            slope = side * (trial.gradient + trial.hessian @ step)[j] / unit
            if root and slope > 0:
                guess = distance + (errors - root) * root / slope
            if abs(root - errors) < 1e-3 and abs(guess - distance) < 1e-2 * distance and guess < most:
                return start.x[j] + side * guess
            if root < 2 * errors:
                point, direction = trial._replace(x=trial.x + step), _valley(problem, trial, j)
        if trial and root < errors:
            inside = distance
        else:
            outside, solved = distance, trial is not None
        top = min(outside, 2 * distance + 0.1, most)
        distance = guess if inside < guess < top else top if outside == math.inf else (inside + outside) / 2
    return start.x[j] + side * inside if solved and outside < math.inf else None
