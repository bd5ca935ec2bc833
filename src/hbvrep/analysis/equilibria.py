"""Disease-free and endemic equilibria, with their stability."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from hbvrep.analysis.closed_form import State, System, disease_free_states, endemic_state
from hbvrep.analysis.linear import jacobian, linearize, require_epidemic
from hbvrep.analysis.roots import roots
from hbvrep.errors import ComputationError, InputError
from hbvrep.model.expression import Chain, Expr, Name, Number
from hbvrep.model.model import Model
from hbvrep.model.numeric import evaluate_array

Point = dict[str, float]


@dataclass(frozen=True)
class Equilibrium:
    """A steady state. It is `stable` if no eigenvalue of the Jacobian has a positive real part."""

    kind: Literal["disease-free", "endemic"]
    state: Point
    stable: bool
    growth: float  # the largest real part


def equilibria(model: Model) -> list[Equilibrium]:
    """The disease-free state, then the non-negative endemic states by rising infection."""
    free, _ = disease_free(model)
    endemic = sorted(_endemic(model, free), key=lambda state: sum(state[name] for name in model.infected))
    return [_judged(model, "disease-free", free), *(_judged(model, "endemic", state) for state in endemic)]


def _judged(model: Model, kind: Literal["disease-free", "endemic"], state: Point) -> Equilibrium:
    slopes = jacobian(model, state)
    if not np.isfinite(slopes).all():
        raise ComputationError(f"the equations have no derivative at the {kind} state")
    eigenvalues = np.linalg.eigvals(slopes)
    growth = float(eigenvalues.real.max())
    return Equilibrium(kind, state, bool(growth <= 1e-12 * np.abs(eigenvalues).max()), growth)


def _at(formulas: State, model: Model) -> Point:
    return {state: float(evaluate_array(expr, model.constants)) + 0.0 for state, expr in formulas.items()}


def _is_steady(model: Model, state: Point) -> bool:
    residual, slopes = linearize(model.rates, model.states, model.constants | state)
    size = np.abs(slopes) @ np.abs(list(state.values()))
    return bool(np.all(np.abs(residual) <= 1e-8 * size + 1e-300))


def disease_free(model: Model) -> tuple[Point, State | None]:
    """The disease-free state, and its formulas if it has any.

    Among several, it is the one nearest the model's `disease_free`, or else the stablest without infection.
    """
    require_epidemic(model)
    system = System.of(model)
    zeros = tuple(name for name, value in model.constants.items() if value == 0)
    for formulas in (disease_free_states(system, absent) for absent in dict.fromkeys([(), zeros])):
        if formulas == []:
            raise InputError("the disease-free state is not unique: give it under the key 'disease_free'")
        pairs: list[tuple[Point, State | None]] = [(_at(one, model), one) for one in formulas or ()]
        if formulas is None:
            pairs = [(state, None) for state in _numeric_disease_free(model)]
        if valid := [pair for pair in pairs if min(pair[0].values()) >= 0 and _is_steady(model, pair[0])]:
            return min(valid, key=lambda pair: _preference(model, pair[0])) if valid[1:] else valid[0]
    raise ComputationError("found no non-negative equilibrium at which the infected states are 0")


def _preference(model: Model, state: Point) -> float:
    if model.disease_free:
        pins = _at({name: model.inline(expr) for name, expr in model.disease_free.items()}, model)
        return sum(abs(state[name] - value) for name, value in pins.items())
    others = [i for i, name in enumerate(model.states) if name not in model.infected]
    return float(np.linalg.eigvals(jacobian(model, state)[np.ix_(others, others)]).real.max())


def _numeric_disease_free(model: Model) -> list[Point]:
    fixed = dict.fromkeys(model.infected, 0.0)
    pins = _at({name: model.inline(expr) for name, expr in model.disease_free.items()}, model)
    others = [state for state in model.states if state not in fixed]
    rates = [rate for state, rate in zip(model.states, model.rates, strict=True) if state in others]
    sizes = [e.value for e in model.initial.values() if isinstance(e, Number)]
    found = roots(rates, others, model.constants | fixed, max([1.0, *sizes]))
    states = [fixed | dict(zip(others, root.tolist(), strict=True)) for root in found]
    if pins:
        states.insert(0, dict.fromkeys(model.states, 0.0) | pins)
    return [{name: state[name] for name in model.states} for state in states]


def _endemic(model: Model, free: Point) -> list[Point]:
    scale = sum(free.values()) or 1.0
    formulas = endemic_state(System.of(model))
    states = [_at(formulas, model)] if formulas else []
    if not (states and _is_steady(model, states[0])):
        # Dividing by the total infected removes the disease-free root, which draws most starts.
        infected = Chain("+" * len(model.infected), (Number(0.0), *map(Name, model.infected)))
        rates = [
            Chain("/", (rate, infected)) if state in model.infected else rate
            for state, rate in zip(model.states, model.rates, strict=True)
        ]
        found = roots([*rates, *_conserved(model, free, scale)], model.states, model.constants, scale)
        states = [dict(zip(model.states, root.tolist(), strict=True)) for root in found]
    return [
        s for s in states if min(s.values()) >= 0 and sum(s[name] for name in model.infected) > 1e-11 * scale
    ]


def _conserved(model: Model, free: Point, scale: float) -> list[Expr]:
    """For each total that the equations conserve, its departure from the disease-free one."""
    points = scale * np.random.default_rng(0).uniform(0.1, 1, (len(model.states), 3 * len(model.states)))
    rates, _ = linearize(
        model.rates, model.states, model.constants | dict(zip(model.states, points, strict=True))
    )
    if not np.isfinite(rates).all():
        return []
    _, singular, directions = np.linalg.svd(rates)
    totals: list[Expr] = []
    for weights in directions[singular <= 1e-13 * singular[0]]:
        terms = [
            Chain("*", (Number(w), Name(s))) for w, s in zip(weights.tolist(), model.states, strict=True)
        ]
        totals.append(Chain("+" * len(terms), (Number(-float(weights @ list(free.values()))), *terms)))
    return totals
