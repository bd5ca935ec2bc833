"""A model's control problem in numbers, and the form that every solver's answer takes."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import casadi
import numpy as np
import xarray as xr

from hbvrep.errors import InputError, unknown
from hbvrep.model.expression import names
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, initial_state, require_uniform
from hbvrep.solvers.control.graphs import call, graph


@dataclass(frozen=True)
class Problem:
    """Minimize ∫ L(t, x, u) dt subject to x' = f(t, x, u) and lower ≤ u ≤ upper.

    An idle control has both bounds at its default, so that every subset shares one set of graphs.
    """

    model: Model
    dynamics: casadi.Function  # (t, x, u, parameters) -> (f, L) as one vector
    parameters: Array
    initial: Array
    lower: Array
    upper: Array
    default: Array
    forced: bool  # whether f or L holds t

    @property
    def free(self) -> Any:
        """Which controls can move."""
        return self.lower < self.upper

    def guesses(self) -> list[Array]:
        """Constant controls to start from: the defaults, the middle of the bounds, and each bound."""
        candidates = (self.default, (self.lower + self.upper) / 2, self.upper, self.lower)
        return [np.array(guess) for guess in dict.fromkeys(map(tuple, candidates))]

    def running_cost(self, t: Array, x: Array, u: Array) -> Array:
        return call(self.dynamics, t.size, t[:, None], x, u, self.parameters)[0][:, -1]


@dataclass(frozen=True)
class Solution:
    """States and controls with a row per time, and how the solver ended."""

    t: Array
    x: Array
    u: Array
    objective: float
    converged: bool
    iterations: int
    outcome: str

    def to_dataset(self, model: Model, method: str) -> xr.Dataset:
        columns = zip((*model.states, *model.controls), np.hstack([self.x, self.u]).T, strict=True)
        variables: dict[str, Any] = {name: ("t", column) for name, column in columns}
        return xr.Dataset(
            variables | {"objective": float(self.objective), "converged": bool(self.converged)},
            coords={"t": self.t},
            attrs={"method": method, "iterations": self.iterations, "outcome": self.outcome},
        )


def pose(model: Model, controls: Collection[str] | None) -> Problem:
    """The problem in which only `controls` move. None stands for all of them."""
    if not model.controls or model.objective is None:
        raise InputError("optimal control needs a model with `controls` and an `objective`")
    chosen = model.controls if controls is None else controls
    for name in chosen:
        if name not in model.controls:
            raise InputError(unknown("control", name, model.controls))
    expressions = (*model.rates, model.inline(model.objective))
    require_uniform(model, expressions)
    lower, upper, default = np.array(
        [
            (c.min, c.max, c.default) if name in chosen else (c.default,) * 3
            for name, c in model.controls.items()
        ],
        dtype=float,
    ).T
    return Problem(
        model=model,
        dynamics=graph(expressions, ("t",), model.states, tuple(model.controls), tuple(model.parameters)),
        parameters=np.array(list(model.parameters.values()), dtype=float),
        initial=initial_state(model).astype(float),
        lower=lower,
        upper=upper,
        default=np.clip(default, lower, upper),
        forced="t" in names(*expressions),
    )
