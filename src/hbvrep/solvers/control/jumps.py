"""The minimum principle asks for the least H over all admissible controls, and slopes only see nearby."""

import numpy as np

from hbvrep.model.numeric import Array
from hbvrep.solvers.control.descent import Descent

_LEVELS = 9


def jump(descent: Descent, worth: float) -> Array | None:
    """A control that costs `worth` less, with nodes moved to distant values of lower H, or None."""
    passes, at, problem = descent.passes, descent.at, descent.passes.problem
    law, now = at.u.copy(), passes.values(at, descent.slopes, at.u)
    least = now.copy()
    for j in np.flatnonzero(problem.free):
        for level in np.linspace(problem.lower[j], problem.upper[j], _LEVELS):
            trial = law.copy()
            trial[:, j] = level
            lower = (values := passes.values(at, descent.slopes, trial)) < least
            law[lower], least[lower] = trial[lower], values[lower]
    gains = np.nan_to_num(now - least) * passes.weights[:, 0]
    # Moving every node at once can overshoot, so ever fewer of the most promising are tried.
    nodes = np.argsort(least - now, kind="stable")[: np.count_nonzero(gains)]
    while gains[nodes].sum() > worth:
        u = at.u.copy()
        u[nodes] = law[nodes]
        if passes.forward(u).cost < at.cost - worth:
            return u
        nodes = nodes[: nodes.size // 2]
    return None
