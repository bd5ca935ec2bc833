"""The entry point to optimal control."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Self

import numpy as np
import xarray as xr

from hbvrep.errors import ComputationError, InputError, unknown
from hbvrep.model.model import Model
from hbvrep.solvers.control.bang_bang import sharpened
from hbvrep.solvers.control.collocation import collocation
from hbvrep.solvers.control.feasibility import InfeasibleError, broken, require_feasible
from hbvrep.solvers.control.integrate import replay
from hbvrep.solvers.control.mesh import even_mesh
from hbvrep.solvers.control.problem import Problem, pose
from hbvrep.solvers.control.solution import Solution
from hbvrep.solvers.control.survey import surveyed, with_troughs
from hbvrep.solvers.control.sweep import sweep
from hbvrep.solvers.results import warned

METHODS = {"sweep": sweep, "collocation": collocation}
TOLERANCE = 1e-5
_ROUGH = 1e-4


def optimize(
    model: Model,
    *,
    method: str | None = None,
    controls: Collection[str] | None = None,
    tolerance: float = TOLERANCE,
) -> xr.Dataset:
    """Minimize J = ∫ objective dt + terminal_cost over `controls` (all, if None), within the constraints.

    The other controls keep their defaults. `method` is `sweep`, `collocation` or `both`, which checks one
    against the other. Without it, a problem with constraints gets both, and any other the first to converge.

    Returns each state and control over `t`, with the scalars `objective` and `converged`. The attribute
    `outcome` says how the method ended. `tolerance` is the error sought in J, relative to the size of its terms.
    A model that cannot be integrated from any starting guess, or is infeasible, raises `ComputationError`.
    """
    if method == "both" or (method is None and model.constraints):
        found = cross_checked(model, controls, tolerance)
        return found.noted(found.best.dataset())
    return solve(model, controls, tolerance, method).dataset()


def solve(
    model: Model, controls: Collection[str] | None, tolerance: float, method: str | None = None
) -> Solution:
    """The solution by `method`, or by the first method that converges."""
    if method not in (None, *METHODS):
        raise InputError(unknown("method", str(method), [*METHODS, "both"]))
    found = _attempts(model, controls, tolerance, method, every=False)
    return found[-1] if found[-1].converged else found[0]


@dataclass(frozen=True)
class Checked:
    """The better of both methods' solutions, the other, and any doubt that the other casts."""

    best: Solution
    other: Solution
    gap: float
    doubt: str

    @property
    def checks(self) -> dict[str, float]:
        costs = {
            f"objective_{m}": (self.best if m == self.best.method else self.other).objective for m in METHODS
        }
        return costs | {"method_gap": self.gap}

    def noted(self, run: xr.Dataset) -> xr.Dataset:
        """`run` with both costs and outcomes, and a warning of the doubt."""
        outcomes = {one.method: one.outcome for one in (self.best, self.other)}
        return warned(run.assign(self.checks).assign_attrs(outcomes), self.doubt)

    def required(self) -> Self:
        if not self.best.converged:
            outcomes = (f"{one.method.capitalize()}: {one.outcome}." for one in (self.best, self.other))
            raise ComputationError(f"neither method converged. {' '.join(outcomes)}")
        return self


def cross_checked(
    model: Model, controls: Collection[str] | None, tolerance: float, *, every: bool = True
) -> Checked:
    """Solve by both methods, and doubt an optimum that only one of them finds.

    Without `every`, a first method that converges stands for both.
    """
    attempts = _attempts(model, controls, tolerance, None, every=every)
    first, second = found = attempts[0], attempts[-1]
    gap = abs(first.objective - second.objective) / (max(abs(one.objective) for one in found) or 1.0)
    margin = 10 * max(tolerance, _ROUGH if model.constraints else TOLERANCE)
    lower = second.objective < first.objective and gap > margin
    best, other = (second, first) if second.converged and (lower or not first.converged) else found
    if best is not first and first.converged and tolerance < TOLERANCE:
        best = solve(model, controls, tolerance, second.method)
    doubt = ""
    if best.converged and not abs(best.objective - other.objective) <= max(margin, 10 * _ROUGH) * best.size:
        doubt = (
            f"the optimum {best.objective:.7g} by {best.method} is not borne out by the second method: "
            f"{other.method} gives {other.objective:.7g} ({other.outcome})"
        )
    return Checked(best, other, gap, doubt)


def _attempts(
    model: Model, controls: Collection[str] | None, tolerance: float, only: str | None, *, every: bool
) -> list[Solution]:
    if not 0 < tolerance < 1:
        raise InputError("the tolerance must lie between 0 and 1")
    found: list[Solution] = []
    with np.errstate(all="ignore"):
        problem = surveyed(pose(model, controls))
        for method in [only] if only else list(METHODS)[:: -1 if problem.constrained else 1]:
            # A mere check need not be tight, least of all on constraints, which the sweep is slow to meet.
            loosest = (_ROUGH if problem.constrained else TOLERANCE) if found and found[0].converged else 0
            found.append(_attempt(problem, method, max(tolerance, loosest)))
            if found[-1].converged and not every:
                break
            if problem.constrained and len(found) == 1 and not found[0].converged:
                require_feasible(problem)
    return found


def _attempt(problem: Problem, method: str, tolerance: float) -> Solution:
    if not problem.free.any():
        return _priced(problem, method, tolerance)
    solution = METHODS[method](problem, tolerance)
    # The optimum can have a trough where no guess had one.
    if solution.replay and (deeper := with_troughs(problem, [solution.replay])) is not problem:
        solution = METHODS[method](deeper, tolerance)
    return sharpened(solution, tolerance)


def _priced(problem: Problem, method: str, tolerance: float) -> Solution:
    t = even_mesh(problem, 64)
    u = np.tile(problem.default, (t.size, 1))
    path = replay(problem, t, u, tolerance / 100)
    if path.violation() > tolerance:
        raise InfeasibleError(f"no control is free to move, and the defaults leave {broken(path, tolerance)}")
    outcome = "no control is free to move, so this is the cost of the defaults"
    return Solution(path.problem, method, t, u, path.states, path.cost, path.size, path, True, 0, outcome)
