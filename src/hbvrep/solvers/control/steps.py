"""One step of the states and the cost, under a control that is linear across the step."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import casadi

from hbvrep.solvers.control.graphs import factorize, function, substitute_back, symbols

Rate = Callable[[Any], Any]
# Steps keep this share of the time clear of their ends, so that a jump at a node is seen from one side.
INSET = 1e-15


def rk4(rate: Rate, y: casadi.SX) -> casadi.SX:
    """The classical Runge-Kutta step of y' = rate(y), of length 1."""
    k1 = rate(y)
    k2 = rate(y + k1 / 2)
    k3 = rate(y + k2 / 2)
    return y + (k1 + 2 * k2 + 2 * k3 + rate(y + k3)) / 6


def rosenbrock(rate: Rate, y: casadi.SX) -> casadi.SX:
    """The L-stable Rosenbrock step RODAS3, of order 3 and length 1."""
    point = casadi.SX.sym("y", y.numel())
    jacobian = casadi.substitute(casadi.jacobian(rate(point), point), point, y)
    # An infinite slope, as sqrt(x) has at 0, would freeze the state. Without it the step is explicit there.
    entries = [casadi.if_else(casadi.fabs(entry) < math.inf, entry, 0) for entry in jacobian.nonzeros()]
    jacobian = casadi.SX(jacobian.sparsity(), casadi.vertcat(*entries))
    factors = factorize(2 * casadi.SX.eye(y.numel()) - jacobian)
    k1 = substitute_back(factors, rate(y))
    k2 = substitute_back(factors, rate(y) + 4 * k1)
    k3 = substitute_back(factors, rate(y + 2 * k1) + k1 - k2)
    k4 = substitute_back(factors, rate(y + 2 * k1 + k3) + k1 - k2 - 8 / 3 * k3)
    # The determinant changes sign where the step would leap across a blow-up.
    sign = math.prod(casadi.vertsplit(casadi.sign(casadi.diag(factors[1]))))
    return y + (2 * k1 + k3 + k4) * casadi.if_else(sign > 0, 1, math.nan)


def step_symbols(step: casadi.Function) -> list[casadi.SX]:
    return symbols(*(step.nnz_in(i) for i in range(step.n_in())))


@lru_cache(maxsize=32)
def single_step(dynamics: casadi.Function, stiff: bool) -> casadi.Function:
    """(x, u before, u after, t, h, parameters) -> (x after, the step's cost)."""
    _, x, u, parameters = step_symbols(dynamics)
    after, t, h = symbols(u.numel(), 1, 1)

    inset = INSET * (t + h)

    def rate(y: casadi.SX) -> casadi.SX:
        # y is the states, the cost, and the share of the step that has passed.
        share = y[-1]
        now, control = t + inset + share * (h - 2 * inset), (1 - share) * u + share * after
        return casadi.vertcat(h * dynamics(now, y[:-2], control, parameters), 1)

    y = (rosenbrock if stiff else rk4)(rate, casadi.vertcat(x, 0, 0))
    return function([x, u, after, t, h, parameters], [y[:-2], y[-2]])


@lru_cache(maxsize=32)
def double_step(step: casadi.Function) -> casadi.Function:
    """The same step as two halves. The difference between the two estimates its error."""
    x, before, after, t, h, parameters = inputs = step_symbols(step)
    middle = (before + after) / 2
    half, first = step(x, before, middle, t, h / 2, parameters)
    end, second = step(half, middle, after, t + h / 2, h / 2, parameters)
    return function(inputs, [end, first + second])
