"""The two passes of a sweep, and the control law, all derived from H = L + λ·f."""

from dataclasses import dataclass
from functools import lru_cache

import casadi
import numpy as np

from hbvrep.model.numeric import Array
from hbvrep.solvers.control.graphs import call, function, symbols
from hbvrep.solvers.control.problem import Problem
from hbvrep.solvers.control.steps import double_step, step_symbols


@lru_cache(maxsize=32)
def _adjoint_step(step: casadi.Function, dynamics: casadi.Function) -> casadi.Function:
    """λ' = −∂H/∂x across one step, as the transpose of that step, so that the gradient is exact."""
    x, before, after, t, _, parameters = inputs = step_symbols(step)
    (adjoint,) = symbols(x.numel())
    reached, cost = step(*inputs)
    gradient = casadi.gradient(cost + casadi.dot(adjoint, reached), casadi.vertcat(x, before, after))
    hamiltonian = casadi.dot(casadi.vertcat(adjoint, 1), dynamics(t, x, before, parameters))
    curvature = casadi.diag(casadi.hessian(hamiltonian, before)[0])
    parts = casadi.vertsplit(gradient, np.cumsum([0, x.numel(), before.numel(), after.numel()]).tolist())
    return function([adjoint, *inputs], [*parts, curvature])


@lru_cache(maxsize=32)
def ending(gauges: casadi.Function) -> casadi.Function:
    """∂φ/∂x, from which the adjoints start, and ∂φ/∂u."""
    _, x, u, _ = inputs = step_symbols(gauges)
    return function(inputs, [casadi.gradient(gauges(*inputs)[0], part) for part in (x, u)])


@dataclass(frozen=True)
class Iterate:
    """A control at the nodes, with its states, its cost on each interval and at the end, and the total."""

    u: Array
    x: Array
    costs: Array
    cost: float


@dataclass(frozen=True)
class Slopes:
    """The adjoints after each interval, and ∂H/∂u and ∂²H/∂u² times each node's share of the time."""

    adjoint: Array
    gradient: Array
    curvature: Array
    idle: Array  # the gradient, in the controls that cannot move too


class Passes:
    """The states forward and the adjoints backward on the mesh `t`. Controls are linear between nodes."""

    def __init__(self, problem: Problem, step: casadi.Function, t: Array) -> None:
        self.problem, self.step, self.t = problem, step, t
        self.h = np.diff(t)[:, None]
        self.weights = (np.pad(self.h, ((1, 0), (0, 0))) + np.pad(self.h, ((0, 1), (0, 0)))) / 2

    def _intervals(self, u: Array) -> tuple[Array, ...]:
        return u[:-1], u[1:], self.t[:-1, None], self.h

    def forward(self, u: Array) -> Iterate:
        """The cost is infinite where the states blow up."""
        start, parameters = self.problem.initial, self.problem.parameters
        x, costs = call(self.step, self.h.size, start, *self._intervals(u), parameters, chained=True)
        costs = np.append(costs, self.problem.terminal_cost(x[-1], u[-1]))
        cost = float(costs.sum())
        return Iterate(u, np.vstack([start, x]), costs, cost if np.isfinite(cost + x[-1].sum()) else np.inf)

    def backward(self, at: Iterate) -> Slopes:
        step = _adjoint_step(self.step, self.problem.dynamics)
        # Just inside the bounds, abs(u) and sqrt(u) have the one-sided slope that matters.
        lower, upper = self.problem.lower, self.problem.upper
        inside = np.clip(at.u, lower + 1e-14 * (upper - lower), upper - 1e-14 * (upper - lower))
        rows = [array[::-1] for array in (at.x[:-1], *self._intervals(inside))]
        parameters = self.problem.parameters
        last, final = call(ending(self.problem.gauges), 1, self.t[-1], at.x[-1], inside[-1], parameters)
        results = call(step, self.h.size, last, *rows, parameters, chained=True)
        adjoint, left, right, curvature = (array[::-1] for array in results)
        gradient = np.vstack([left, final])
        gradient[1:] += right
        curvature = np.vstack([curvature, curvature[-1]]) * self.weights
        curvature[~((curvature > 0) & (curvature < np.inf))] = 0
        return Slopes(
            np.vstack([adjoint[1:], last]), np.where(self.problem.free, gradient, 0), curvature, gradient
        )

    def values(self, at: Iterate, slopes: Slopes, u: Array) -> Array:
        """H at each node, along the states and adjoints of `at` but with the controls `u`."""
        problem, adjoint = self.problem, np.vstack([slopes.adjoint[0], slopes.adjoint])
        (both,) = call(problem.dynamics, self.t.size, self.t[:, None], at.x, u, problem.parameters)
        return both[:, -1] + (adjoint * both[:, :-1]).sum(axis=1)

    def gaps(self, at: Iterate, slopes: Slopes) -> Array:
        """How far the control law would lower ∫ H dt at each node. All are 0 at an optimum.

        The law is u − H_u / H_uu within the bounds: a bound itself where H is not convex in u.
        """
        law = np.clip(
            at.u - slopes.gradient / (slopes.curvature + 1e-300), self.problem.lower, self.problem.upper
        )
        move = law - at.u
        return -(move * (slopes.gradient + slopes.curvature * move / 2)).sum(axis=1)

    def errors(self, at: Iterate, slopes: Slopes) -> Array:
        """What the integration error of each interval does to the cost: |δcost + λ·δx|."""
        x, costs = call(
            double_step(self.step), self.h.size, at.x[:-1], *self._intervals(at.u), self.problem.parameters
        )
        return np.abs(costs[:, 0] - at.costs[:-1] + (slopes.adjoint * (x - at.x[1:])).sum(axis=1))
