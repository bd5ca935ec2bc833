"""The reaction terms over the whole grid, and the sizes against which errors in the states are measured."""

import numpy as np

from hbvrep.model.expression import names
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, compile_function
from hbvrep.solvers.diagnosis import why_undefined
from hbvrep.solvers.diffusion.grid import mesh, per_state, sizes
from hbvrep.solvers.integrator.gradients import gradients
from hbvrep.solvers.regrowth import DEEPEST, can_regrow

_SMALL = 1e-2  # of a state's largest value


class Reaction:
    """f(t, fields), with fields over (state, x) or (state, x, y), in a run from `start` to the time `end`."""

    def __init__(self, model: Model, start: Array, end: float) -> None:
        self.model, self.end, self._nodes = model, end, mesh(model)
        constants, used = model.constants, names(*model.rates)
        self._rates = compile_function(
            model.rates, ("t",), model.states, tuple(constants), tuple(self._nodes)
        )
        self._values = tuple(np.array(list(constants.values()))), tuple(self._nodes.values())
        self.feeds_back = any(state in used for state in model.states)
        # Steps that are far apart could fall in step with a season.
        self.longest_gap = end / 200 if "t" in used else np.inf
        self.regrowing = can_regrow(model, start.reshape(len(start), -1).min(axis=1))
        # Any other state is followed down to a millionth of the least one at the start.
        self.floor = max(1e-6 * sizes(start)[sizes(start) > 0].min(initial=1.0), 1e-100)
        self._pace, self._uses = 0.0, 0

    def __call__(self, t: float, fields: Array) -> Array:
        rates = np.empty_like(fields)
        for k, rate in enumerate(self._rates((np.float64(t),), fields, *self._values)):
            rates[k] = rate
        return rates

    def jacobian(self, t: float, fields: Array) -> Array:
        """∂f_i/∂u_j over (i, j, *nodes). Where undefined, it is 0."""
        states = self.model.states
        values = {**self.model.constants, **self._nodes, "t": t, **dict(zip(states, fields, strict=True))}
        found = gradients(self.model.rates, states, values)
        found = found.reshape(*found.shape, *[1] * (fields.ndim + 1 - found.ndim))
        return np.broadcast_to(np.where(np.isfinite(found), found, 0), (len(states), *fields.shape))

    def scales(self, t: float, h: float, fields: Array, slope: Array | None = None) -> Array:
        """The sizes to which errors are relative, in a step of length `h` that ends at `fields`.

        That is each state's largest value. But where one that can regrow is small and changes no faster than
        reactions make it, it is in a trough or ahead of a front, and its own value counts. `slope` is ∂u/∂t.
        """
        size = sizes(fields)
        scales, chosen = per_state(np.maximum(size, self.floor), fields), self.regrowing
        # A state that really reaches 0 would take ever shorter steps.
        if not chosen.any() or h < 1e-10 * self.end:
            return scales
        values = np.abs(fields)
        if (values[chosen] >= _SMALL * scales[chosen]).all():
            return scales
        if self._uses % 16 == 0:
            self._pace = 4 * np.abs(self.jacobian(t, fields)[chosen][:, chosen]).sum(axis=1).max()
        self._uses += 1
        deep = chosen & (size > DEEPEST) & (sizes(self(t, fields)) <= self._pace * size)
        scales = np.where(per_state(deep, fields), per_state(size, fields), scales)
        if slope is None:
            return scales
        slow = per_state(chosen, fields) & (values > DEEPEST) & (np.abs(slope) <= self._pace * values)
        return np.where(slow, np.minimum(scales, values / _SMALL), scales)

    def undefined(self, t: float, fields: Array) -> str | None:
        """Why the rates are not finite at some node, if they are not."""
        for _, *node in np.argwhere(~np.isfinite(self(t, fields)))[:1].tolist():
            place = {axis: line.ravel()[i] for (axis, line), i in zip(self._nodes.items(), node, strict=True)}
            values = dict(zip(self.model.states, fields[:, *node], strict=True))
            cause = why_undefined(self.model, {"t": t, **place, **values})
            return cause and f"{cause} (at {', '.join(f'{axis} = {at:g}' for axis, at in place.items())})"
        return None
