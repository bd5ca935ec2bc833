"""The reaction terms over the whole grid, and the sizes against which errors in the states are measured."""

import numpy as np

from hbvrep.model.expression import names
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, compile_function
from hbvrep.solvers.diffusion.grid import mesh, sizes
from hbvrep.solvers.diffusion.record import Record


class Reaction:
    """f(t, fields), with fields over (state, x) or (state, x, y)."""

    def __init__(self, model: Model, record: Record) -> None:
        nodes, constants, used = mesh(model), model.constants, names(*model.rates)
        self._rates = compile_function(model.rates, ("t",), model.states, tuple(constants), tuple(nodes))
        self._values = tuple(np.array(list(constants.values()))), tuple(nodes.values())
        self.feeds_back = any(state in used for state in model.states)
        # Forcing in time can hide a pulse between two evaluations that are far apart.
        self.longest_gap = record.times[-1] / 200 if "t" in used else np.inf
        # A state is followed down to a millionth of the least one at the start.
        start = sizes(record.start)
        self._floor = max(1e-6 * start[start > 0].min(initial=1.0), 1e-100)

    def __call__(self, t: float, fields: Array) -> Array:
        rates = np.empty_like(fields)
        for k, rate in enumerate(self._rates((np.float64(t),), fields, *self._values)):
            rates[k] = rate
        return rates

    def scales(self, fields: Array) -> Array:
        """The size to which each state's error is relative."""
        return np.maximum(sizes(fields), self._floor)

    def jacobian(self, t: float, fields: Array) -> Array:
        """∂f_i/∂u_j at each node by forward differences, over (node, i, j). Where undefined, it is 0."""
        base, columns = self(t, fields), []
        for j, scale in enumerate(self.scales(fields)):
            moved = fields.copy()
            moved[j] += 1.5e-8 * np.maximum(np.abs(fields[j]), 1e-4 * scale)
            columns.append(((self(t, moved) - base) / (moved[j] - fields[j])).reshape(len(fields), -1))
        return np.nan_to_num(np.transpose(columns), nan=0.0, posinf=0.0, neginf=0.0)
