"""A model's control problem in numbers."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import casadi
import numpy as np

from hbvrep.errors import InputError, unknown
from hbvrep.model.expression import Expr, Name, Number, names, steps, to_text
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, initial_state, require_uniform
from hbvrep.solvers.breaks import breaks
from hbvrep.solvers.control.graphs import call, graph
from hbvrep.solvers.regrowth import can_regrow

Mask = Any


@dataclass(frozen=True)
class Limits:
    """The bounds of each constraint, whether it holds at every time or at the end, and its scale."""

    low: Array
    high: Array
    always: Mask
    unit: Array

    def excess(self, values: Array) -> Array:
        """How far `values` lie past the bounds, in units. It is negative within them."""
        return np.maximum(self.low - values, values - self.high) / self.unit


@dataclass(frozen=True)
class Problem:
    """Minimize ∫ L(t, x, u) dt + φ(x(T)) subject to x' = f(t, x, u), lower ≤ u ≤ upper, and the limits.

    After the model's states, x holds the integral of each constraint on an integral.
    An idle control has both bounds at its default, so that every subset shares one set of graphs.
    """

    model: Model
    dynamics: casadi.Function  # (t, x, u, parameters) -> (f, L) as one vector
    gauges: casadi.Function  # the same arguments -> (φ, what each constraint bounds)
    parameters: Array
    initial: Array
    lower: Array
    upper: Array
    default: Array
    free: Mask  # the controls that can move
    limits: Limits
    forced: bool  # whether any of it holds t
    marks: Array  # times that every mesh must hold: corners, and the flanks of pulses
    regrowing: Mask  # the states that could have a trough
    troughs: Mask  # those that are known to have one
    logs: Mask  # those for which x holds the logarithm
    replayed: "Problem | None" = (
        None  # the same in more logarithms, for a state that falls far and stays down
    )

    @property
    def constrained(self) -> bool:
        return bool(self.limits.low.size)

    def guesses(self) -> list[Array]:
        """Constant controls to start from: the defaults, the middle of the bounds, and each bound."""
        candidates = (self.default, (self.lower + self.upper) / 2, self.upper, self.lower)
        return [np.array(guess) for guess in dict.fromkeys(map(tuple, candidates))]

    def running_cost(self, t: Array, x: Array, u: Array) -> Array:
        return call(self.dynamics, t.size, t[:, None], x, u, self.parameters)[0][:, -1]

    def terminal_cost(self, x: Array, u: Array) -> float:
        return float(call(self.gauges, 1, self.model.end, x, u, self.parameters)[0][0, 0])

    def gauged(self, t: Array, x: Array, u: Array) -> Array:
        """What each constraint bounds, with a row per time."""
        return call(self.gauges, t.size, t[:, None], x, u, self.parameters)[0][:, 1:]

    def worst(self, t: Array, x: Array, u: Array) -> Array:
        """Each constraint's final value or, if it holds at every time, its value where it is tightest."""
        values = self.gauged(t, x, u)
        rows = np.where(self.limits.always, self.limits.excess(values).argmax(axis=0), -1)
        return values[rows, np.arange(rows.size)]

    def plain(self, x: Array) -> Array:
        """The states that `x` stands for."""
        return np.exp(x, out=x.copy(), where=self.logs)


def posed_expressions(model: Model) -> dict[str, Expr]:
    """What a problem evaluates, by the names that messages use."""
    found = {f"the rate of {state}": rate for state, rate in model.equations.items()}
    found |= {"the objective": model.objective or Number(0.0)}
    found |= {f"the constraint {name}": constraint.expr for name, constraint in model.constraints.items()}
    return found | {"the terminal cost": model.terminal_cost or Number(0.0)}


def pose(model: Model, controls: Collection[str] | None) -> Problem:
    """The problem in which only `controls` move. None stands for all of them."""
    chosen = model.controls if controls is None else controls
    written_out = tuple(map(model.inline, posed_expressions(model).values()))
    _check(model, chosen, written_out)
    lower, upper, default = np.array(
        [
            (c.min, c.max, c.default) if name in chosen else (c.default,) * 3
            for name, c in model.controls.items()
        ],
        dtype=float,
    ).T
    running, *bounded, terminal = written_out[len(model.states) :]
    integrals = {}
    for k, constraint in enumerate(model.constraints.values()):
        if constraint.kind == "integral":
            integrals[f"integral {k}"], bounded[k] = bounded[k], Name(f"integral {k}")
    groups = (("t",), (*model.states, *integrals), tuple(model.controls), tuple(model.parameters))
    initial = np.append(initial_state(model), np.zeros(len(integrals)))
    regrowing = np.append(can_regrow(model, initial[: len(model.states)]), np.zeros(len(integrals), bool))
    return Problem(
        model=model,
        dynamics=graph((*model.rates, *integrals.values(), running), *groups),
        gauges=graph((terminal, *bounded), *groups),
        parameters=np.array(list(model.parameters.values()), dtype=float),
        initial=initial,
        lower=lower,
        upper=upper,
        default=np.clip(default, lower, upper),
        free=lower < upper,
        limits=_limits(model),
        forced="t" in names(*written_out[:-1]),
        marks=breaks(model, written_out[:-1]).times,
        regrowing=regrowing,
        troughs=np.zeros_like(regrowing),
        logs=np.zeros_like(regrowing),
    )


def _check(model: Model, chosen: Collection[str], expressions: tuple[Expr, ...]) -> None:
    if not model.controls or (model.objective is None and model.terminal_cost is None):
        raise InputError(
            "optimal control needs a model with `controls`, and an `objective` or a `terminal_cost`"
        )
    for name in chosen:
        if name not in model.controls:
            raise InputError(unknown("control", name, model.controls))
    model.require_no_events("optimal control")
    require_uniform(model, expressions)
    # Derivatives do not see a jump move, so both methods would agree on a wrong optimum.
    for step in steps(*expressions):
        if moving := [name for name in names(step) if name in model.states or name in chosen]:
            raise InputError(
                f"optimal control cannot follow the jump at {to_text(step)}, which moves with {moving[0]}: "
                "write a corner with min or max, and smooth a jump with tanh"
            )


def _limits(model: Model) -> Limits:
    constraints = model.constraints.values()
    low = np.array([-np.inf if c.min is None else model.value(c.min) for c in constraints])
    high = np.array([np.inf if c.max is None else model.value(c.max) for c in constraints])
    for name, least, most in zip(model.constraints, low, high, strict=True):
        if least > most:
            raise InputError(f"the constraint {name} has its min {least:g} above its max {most:g}")
    return Limits(low, high, np.array([c.kind == "always" for c in constraints], bool), np.ones_like(low))
