"""A printed procedure's own steps: its states forward, its adjoints backward, and its control laws."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import casadi

from hbvrep.errors import InputError, unknown
from hbvrep.model.expression import Expr, Name, names
from hbvrep.model.terms import gain_and_loss
from hbvrep.solvers.control.graphs import factorize, function, graph, substitute_back, symbols
from hbvrep.solvers.control.problem import Problem
from hbvrep.solvers.control.steps import rk4, single_step, step_symbols
from hbvrep.solvers.ode import ORDERS

_NEWTON_STEPS = 8


@dataclass(frozen=True)
class Recipe:
    forward: casadi.Function  # (x, u, next u, t, h, parameters) -> next x
    backward: casadi.Function  # (next λ, next x, x, u, next u, t, h, parameters) -> λ
    laws: casadi.Function  # (t, x, u, parameters, λ) -> u before clipping


def build_recipe(
    problem: Problem,
    adjoint: Mapping[str, Expr],
    laws: Mapping[str, Expr],
    scheme: str,
    explicit: Collection[str],
) -> Recipe:
    model = problem.model
    groups = (("t",), model.states, tuple(model.controls), tuple(model.parameters))
    _check(problem, adjoint, laws, scheme, explicit)
    slope = graph(tuple(map(model.inline, adjoint.values())), *groups, tuple(adjoint))
    law = graph(
        tuple(model.inline(laws.get(name, Name(name))) for name in model.controls), *groups, tuple(adjoint)
    )
    step = single_step(problem.dynamics, False)
    x, u, next_u, t, h, parameters = inputs = step_symbols(step)
    later, next_x, earlier = symbols(*[x.numel()] * 3)

    if scheme == "rk4":
        reached = step(*inputs)[0]

        def rate(y: casadi.SX) -> casadi.SX:
            # The last entry of y runs from 0 to 1 as time runs backward across the step.
            between = [(1 - y[-1]) * new + y[-1] * old for old, new in ((t, t + h), (x, next_x), (u, next_u))]
            return casadi.vertcat(-h * slope(*between, parameters, y[:-1]), 1)

        solved = rk4(rate, casadi.vertcat(later, 0))[:-1]
    else:
        if scheme == "euler":
            reached = x + h * problem.dynamics(t, x, u, parameters)[:-1]
        else:
            gain, loss = (graph(part, *groups)(t, x, u, parameters) for part in gain_and_loss(model))
            reached = (x + h * gain) / (1 + h * loss)
        levels = {True: slope(t, x, u, parameters, later), False: slope(t, x, u, parameters, earlier)}
        slopes = casadi.vertcat(*(levels[name in explicit][i] for i, name in enumerate(adjoint)))
        solved = _root(earlier + h * slopes - later, earlier, later)
    return Recipe(function(inputs, [reached]), function([later, next_x, *inputs], [solved]), law)


def _root(residual: casadi.SX, unknowns: casadi.SX, guess: casadi.SX) -> casadi.SX:
    """Newton's method. One step is exact for adjoint equations, unless a misprint makes them nonlinear."""
    jacobian = casadi.jacobian(residual, unknowns)
    improved = unknowns - substitute_back(factorize(jacobian), residual)
    if not casadi.depends_on(jacobian, unknowns):
        return casadi.substitute(improved, unknowns, casadi.SX.zeros(unknowns.numel()))
    for _ in range(_NEWTON_STEPS):
        before, guess = guess, casadi.substitute(improved, unknowns, guess)
    return casadi.if_else(
        casadi.norm_inf(guess - before) <= 1e-6 * casadi.norm_inf(guess), guess, float("nan")
    )


def _check(
    problem: Problem,
    adjoint: Mapping[str, Expr],
    laws: Mapping[str, Expr],
    scheme: str,
    explicit: Collection[str],
) -> None:
    model = problem.model
    declared = ("t", *model.states, *model.controls, *model.parameters, *model.definitions)
    if len(adjoint) != len(model.states):
        raise InputError(f"{len(model.states)} states need as many adjoint equations, not {len(adjoint)}")
    for name in adjoint:
        if name in declared:
            raise InputError(f"the adjoint {name!r} has a name that the model already uses")
    for what, given, known in (
        ("scheme", [scheme], tuple(ORDERS)),
        ("control", laws, tuple(model.controls)),
        ("adjoint", explicit, tuple(adjoint)),
        ("name", names(*adjoint.values(), *laws.values()), (*declared, *adjoint, "pi")),
    ):
        for name in given:
            if name not in known:
                raise InputError(unknown(what, name, known))
    for name, free in zip(model.controls, problem.free, strict=True):
        if free and name not in laws:
            raise InputError(f"the control {name!r} has no law")
