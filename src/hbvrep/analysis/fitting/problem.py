"""The misfit as a function of the estimated values, with its exact gradient."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hbvrep.analysis.fitting.data import Data, estimable
from hbvrep.analysis.fitting.losses import LOSSES, misfit, variance
from hbvrep.errors import ComputationError, InputError, unknown
from hbvrep.model.expression import Name
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, evaluate_array, initial_state, require_uniform
from hbvrep.model.spelling import declared_as
from hbvrep.solvers.diagnosis import why_undefined
from hbvrep.solvers.integrator.drive import Integration
from hbvrep.solvers.integrator.gradients import gradients
from hbvrep.solvers.solution import sampled

Bounds = Mapping[str, Sequence[float]]
_SPAN = 1e12  # how far from its start a value without bounds is searched for
_STEPS = 20_000  # for a trial far off, which the solver could otherwise follow for a long time


class Point(NamedTuple):
    x: Array
    value: float
    gradient: Array  # half of it, and half of the Gauss–Newton Hessian
    hessian: Array
    fitted: Array


class Problem:
    """A value that starts above 0 and cannot fall below is searched by its logarithm. `x` holds them so."""

    def __init__(
        self, model: Model, data: Data, estimate: Sequence[str], bounds: Bounds, loss: str, tolerance: float
    ) -> None:
        if loss not in LOSSES:
            raise InputError(unknown("loss", loss, LOSSES))
        self.loss, self.tolerance, self.failure = loss, tolerance, ""
        self.visited: list[Point] = []
        self.names = tuple(_known(name, estimable(model)) for name in estimate)
        if not self.names or len({*self.names}) < len(self.names):
            raise InputError("name each value to estimate, and only once")
        initial = dict(zip(model.states, initial_state(model).tolist(), strict=True))
        start = np.array(
            [initial[name] if name in initial else model.value(Name(name)) for name in self.names]
        )
        given = {_known(name, self.names): pair for name, pair in bounds.items()}
        self.bounds = np.array(
            [_bounds(model, *pair, given) for pair in zip(self.names, start, strict=True)]
        ).T
        start = np.clip(start, *self.bounds)
        self.model = model.with_values(dict(zip(self.names, start.tolist(), strict=True)))
        self.logged = (start > 0) & (self.bounds[0] >= 0)
        self.scale = np.where(start, abs(start), np.fmin(np.ptp(self.bounds, axis=0), 1.0))
        with np.errstate(all="ignore"):
            self.low, self.high = np.where(
                self.logged,
                np.log(np.clip(self.bounds / self.scale, 1 / _SPAN, _SPAN)),
                np.clip(self.bounds / self.scale, -_SPAN, _SPAN),
            )
        self.start = np.where(self.logged, 0.0, start / self.scale)

        self.times, self.series = np.array(data.times), tuple(data.series)
        table = np.array(list(data.series.values()), dtype=float)
        self.present = ~np.isnan(table)
        self.observed, self.steps = table[self.present], math.inf
        self.expressions = tuple(self.model.inline(Name(name)) for name in self.series)
        require_uniform(model, self.expressions)
        if self.observed.size <= len(self.names):
            raise InputError(f"{self.observed.size} data are too few to estimate {len(self.names)} values")
        if loss != "squares" and self.observed.min() < 0:
            raise InputError(f"the loss {loss!r} is for counts, but the data hold {self.observed.min():g}")

    def values(self, x: Array) -> dict[str, float]:
        values = self.scale * np.where(self.logged, np.exp(x * self.logged), x)
        return dict(
            zip(
                self.names,
                np.minimum(np.maximum(values, self.bounds[0]), self.bounds[1]).tolist(),
                strict=True,
            )
        )

    def variance(self, point: Point) -> float:
        return variance(self.loss, point.value, self.observed, len(self.names))

    def rough(self, x: Array) -> float:
        """The misfit alone, to a few digits."""
        found = self._solved(self.values(x), 1e-3, ())
        return math.inf if found is None else misfit(self.loss, self.observed, found[0]).value

    def at(self, x: Array) -> Point | None:
        """None where the model cannot be solved, for the reason in `failure`."""
        if (found := self._solved(values := self.values(x), self.tolerance, self.names)) is None:
            return None
        fitted, slopes = (
            found[0],
            found[1:] * np.where(self.logged, list(values.values()), self.scale)[:, None],
        )
        value, weights, _ = misfit(self.loss, self.observed, fitted)
        weighted = slopes * weights
        point = Point(x, value, weighted @ (fitted - self.observed), weighted @ slopes.T, fitted)
        if not math.isfinite(value + point.hessian.trace()):
            return None
        self.visited.append(point._replace(fitted=np.empty(0)))
        return point

    def _solved(self, values: dict[str, float], tolerance: float, by: tuple[str, ...]) -> Array | None:
        """The fitted values, and then their derivatives by each of `by`."""
        try:
            model = self.model.with_values(values)
            run = Integration(model, self.times.max(), tolerance, by, most_steps=self.steps)
            rows = sampled(run, self.times).reshape(1 + len(by), -1, self.times.size)
        except (InputError, ComputationError) as error:
            self.failure = str(error)
            return None
        variables = run.system.names
        if all(name in variables for name in self.series):
            found = rows[:, [variables.index(name) for name in self.series]]
        else:
            known = {**model.constants, "t": self.times, **dict(zip(variables, rows[0], strict=True))}
            found = np.zeros((len(rows), *self.present.shape))
            for row, expr in zip(found[0], self.expressions, strict=True):
                row[:] = evaluate_array(expr, known)
            if by:
                # A variable acts only through its course, so its direct part is taken by a name that none has.
                direct = (f"{p}(0)" if p in variables else p for p in by)
                slopes = gradients(self.expressions, (*variables, *direct), known)
                through = np.einsum("svt,pvt->pst", np.nan_to_num(slopes[:, : len(variables)]), rows[1:])
                found[1:] = through + slopes[:, len(variables) :].swapaxes(0, 1)
        if run.outcome or not np.isfinite(found[:, self.present]).all():
            first = (~np.isfinite(found[0]) & self.present).any(axis=0).argmax()
            there = dict(zip(variables, rows[0, :, first], strict=True), t=self.times[first])
            undefined = why_undefined(model, there, {name: Name(name) for name in self.series})
            self.failure = run.outcome or undefined or "the fitted values have no finite derivative"
            return None
        if by and self.steps == math.inf:
            self.steps = _STEPS + 20 * run.steps
        return found[:, self.present]


def _known(name: str, known: Sequence[str]) -> str:
    if (found := declared_as(name, known)) is None:
        raise InputError(unknown("value to estimate", name, known))
    return found


def _bounds(model: Model, name: str, start: float, given: Bounds) -> tuple[float, float]:
    """Without any given, a value that is not negative stays so, and a control keeps its own."""
    control = model.controls.get(name)
    usual = (control.min, control.max) if control else (-math.inf if start < 0 else 0.0, math.inf)
    low, high = given.get(name, usual)
    if not low < high:
        raise InputError(f"the bounds of {name} must rise, but are {low:g} and {high:g}")
    return low, high
