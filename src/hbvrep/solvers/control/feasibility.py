"""The search for any control that meets the constraints, to tell an infeasible problem from a hard one."""

import numpy as np

from hbvrep.errors import ComputationError
from hbvrep.solvers.control.integrate import Path, integrate
from hbvrep.solvers.control.problem import Problem
from hbvrep.solvers.control.sweep import first_trials

_CLEAR = 1e-3  # of a constraint's unit: a smaller miss may be the coarse mesh's


class InfeasibleError(ComputationError):
    """No control was found that meets the constraints."""


def require_feasible(problem: Problem) -> None:
    """Minimize the violations alone from each guess, and raise if the least that is left is clear."""
    trials, _ = first_trials(problem, 1e-8, costed=False)
    paths = []
    for trial in trials:
        try:
            paths.append(integrate(problem, trial.passes.t, trial.at.u[:, : problem.free.size]))
        except ComputationError:
            continue
    if paths and (nearest := min(paths, key=Path.violation)).violation() > _CLEAR:
        raise InfeasibleError(
            f"the problem appears infeasible: the control that comes nearest leaves {broken(nearest, _CLEAR)}"
        )


def broken(path: Path, slack: float) -> str:
    """The constraints that `path` misses by more than `slack`, in words."""
    limits, values = path.problem.limits, path.worst()
    told = [
        f"{name} at {value:.6g}, "
        + (f"above its max of {high:g}" if value > high else f"below its min of {low:g}")
        for name, value, low, high in zip(
            path.problem.model.constraints, values, limits.low, limits.high, strict=True
        )
    ]
    return " and ".join(np.array(told)[limits.excess(values) > slack])
