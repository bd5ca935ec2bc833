"""The sweep as a paper prints it: with its own adjoint equations, control laws and stepping scheme."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
import xarray as xr

from hbvrep.errors import ComputationError, InputError
from hbvrep.model.expression import Expr
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.breaks import breaks
from hbvrep.solvers.control.graphs import call
from hbvrep.solvers.control.hamiltonian import ending
from hbvrep.solvers.control.integrate import replay
from hbvrep.solvers.control.mesh import interpolate, staircase
from hbvrep.solvers.control.problem import Problem, pose
from hbvrep.solvers.control.recipe import Recipe, build_recipe
from hbvrep.solvers.control.solution import courses
from hbvrep.solvers.control.survey import surveyed
from hbvrep.solvers.ode import BLOW_UP, step_times
from hbvrep.solvers.results import warned

_SWEEPS = 500
_RETREATS = 10
_NEAR = 0.01  # of each control's range: within this, there are as many sweeps again
_LEAST_SHARE = 0.03  # in those
TOLERANCE = 1e-6


@dataclass(frozen=True)
class _Sweep:
    """A control, its states as far as they go, and either the control that the laws give or a failure."""

    u: Array
    x: Array
    law: Array
    failure: str = ""
    largest_adjoint: float = np.nan


def follow_procedure(
    model: Model,
    *,
    adjoint: Mapping[str, Expr],
    laws: Mapping[str, Expr],
    scheme: str,
    step: float,
    controls: Collection[str] | None = None,
    explicit: Collection[str] = (),
    tolerance: float = TOLERANCE,
) -> xr.Dataset:
    """Seek a fixed point of printed equations, and give the true cost of the controls that result.

    `adjoint` holds λ' = g(λ, x, u) in state order, with λ(T) = ∂φ/∂x, and `laws` each control before clipping.
    `rk4` steps both ways by RK4. `euler` and `semi-implicit` step the states so, and solve
    λ[m+1] = λ[m] + step·g(λ[m], x[m], u[m]) for λ[m]; the equations in `explicit` take g at λ[m+1].
    It has converged when the laws move no control by more than `tolerance` of its range.

    Returns what `optimize` does, on the recipe's own grid. A failure is told in `outcome`, never raised.
    `objective` is NaN if the states stop short of the end, or the model blows up under the controls.
    """
    if model.constraints:
        raise InputError("a printed procedure has no way to meet `constraints`")
    problem = pose(model, controls)
    recipe = build_recipe(problem, adjoint, laws, scheme, explicit)
    # with_values holds the number of steps to its limit.
    t = step_times(model.with_values({"time.step": step}).end, step)
    with np.errstate(all="ignore"):
        last, sweeps, failure = _iterate(problem, recipe, t, tuple(adjoint), tolerance)
        outcome, cost, reached = failure or f"converged after {sweeps} sweeps", np.nan, len(last.x)
        if reached == t.size:
            try:
                nodes, u = (t, last.u) if scheme == "rk4" else staircase(t, last.u[:-1])
                marked = np.union1d(nodes, problem.marks)
                cost = replay(surveyed(problem), marked, interpolate(marked, nodes, u), tolerance).cost
            except ComputationError as error:
                outcome += f"; under these controls, {error}"
    run = courses(model, t[:reached], last.x, last.u[:reached]).assign(objective=cost, converged=not failure)
    run.attrs = {"method": scheme, "iterations": sweeps, "outcome": outcome}
    return warned(run, breaks(model).leapt_by(step))


def _iterate(
    problem: Problem, recipe: Recipe, t: Array, adjoints: tuple[str, ...], tolerance: float
) -> tuple[_Sweep, int, str]:
    """Average old and new controls, with less of the new at the times where they swing back and forth."""
    last = _sweep(problem, recipe, t, np.tile(problem.default, (t.size, 1)), adjoints)
    if last.failure:
        return last, 1, f"{last.failure} in the first sweep"
    span = np.where(problem.free, problem.upper - problem.lower, 1)
    share, before, retreats = np.full_like(last.u, 0.5), np.zeros_like(last.u), 0
    for sweeps in range(1, 2 * _SWEEPS + 1):
        move = last.law - last.u
        if (largest := np.abs(move / span).max()) <= tolerance:
            # Averaging only ever approaches a bound, and the laws land on it.
            final = _sweep(problem, recipe, t, last.law, adjoints)
            return last if final.failure else final, sweeps + 1, ""
        # Swings elsewhere can damp a time that needs none, until it no longer moves.
        least = _LEAST_SHARE if sweeps >= _SWEEPS else 0
        if sweeps == 2 * _SWEEPS or (sweeps == _SWEEPS and largest > _NEAR):
            break
        share = np.clip(share * np.where(move * before < 0, 0.5, 1.1), least, 0.5)
        trial = _sweep(problem, recipe, t, last.u + share * move, adjoints)
        if not trial.failure:
            last, before = trial, move
        elif (retreats := retreats + 1) > _RETREATS:
            return last, sweeps + 1, f"{trial.failure} in sweep {sweeps + 1}, however much it is damped"
        else:
            share /= 4
    distance = np.abs(last.law - last.u)
    node, control = np.unravel_index(np.argmax(distance / span), distance.shape)
    where = f"{tuple(problem.model.controls)[control]} by {distance[node, control]:.2g} at t = {t[node]:.6g}"
    detail = f"the laws still move {where}, and the adjoints reach {last.largest_adjoint:.1g}"
    return last, sweeps, f"no fixed point was found in {sweeps} sweeps: {detail}"


def _sweep(problem: Problem, recipe: Recipe, t: Array, u: Array, adjoints: tuple[str, ...]) -> _Sweep:
    model, parameters, count = problem.model, problem.parameters, t.size - 1
    intervals = (u[:-1], u[1:], t[:-1, None], np.diff(t)[:, None])
    (x,) = call(recipe.forward, count, problem.initial, *intervals, parameters, chained=True)
    x = np.vstack([problem.initial, x])
    if bad := _first_blow_up(x):
        return _Sweep(u, x[: bad[0]], u, f"the state {model.states[bad[1]]} blows up at t = {t[bad[0]]:.6g}")
    rows = [array[::-1] for array in (x[1:], x[:-1], *intervals)]
    final, _ = call(ending(problem.gauges), 1, t[-1], x[-1], u[-1], parameters)
    (backward,) = call(recipe.backward, count, final, *rows, parameters, chained=True)
    if bad := _first_blow_up(backward):
        return _Sweep(u, x, u, f"the adjoint {adjoints[bad[1]]} blows up at t = {t[-2 - bad[0]]:.6g}")
    adjoint = np.vstack([backward[::-1], final])
    (law,) = call(recipe.laws, t.size, t[:, None], x, u, parameters, adjoint)
    law = np.where(problem.free, np.clip(law, problem.lower, problem.upper), u)
    if bad := _first_blow_up(law):
        return _Sweep(
            u, x, u, f"the law of {tuple(model.controls)[bad[1]]} is undefined at t = {t[bad[0]]:.6g}"
        )
    return _Sweep(u, x, law, largest_adjoint=np.abs(adjoint).max())


def _first_blow_up(values: Array) -> list[int]:
    """The row and column of the first value that is huge or undefined, if there is one."""
    return np.argwhere(~(np.abs(values) < BLOW_UP))[:1].ravel().tolist()
