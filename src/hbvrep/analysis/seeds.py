"""Where curves of equilibria start: the equilibria at some values of the parameter, and their equations."""

from dataclasses import dataclass

import numpy as np

from hbvrep.analysis.equilibria import Equilibrium, disease_free, equilibria, grouped
from hbvrep.analysis.free_state import free_state
from hbvrep.analysis.roots import roots
from hbvrep.analysis.system import scale_of, start_of
from hbvrep.analysis.totals import conserved, weighted
from hbvrep.model.expression import Chain, Expr, Number
from hbvrep.model.model import Model
from hbvrep.model.numeric import evaluate_array


@dataclass(frozen=True)
class Conditions:
    """Equations that isolate an equilibrium, and how many of its eigenvalues conserved totals hold at 0."""

    equations: tuple[Expr, ...]
    neutral: int


def conditions(model: Model, *, infection: bool = True) -> Conditions:
    """The rates and the conserved totals, in terms of the parameters so that they hold along a curve."""
    sizes = start_of(model)
    if model.infected:
        free = free_state(model)
        if not infection:
            return Conditions(free.equations, sum(expr not in model.rates for expr in free.equations))
        if not free.chosen:
            return Conditions(model.rates, 0)
        sizes = disease_free(model)[1] or {state: Number(value) for state, value in free.point.items()}
    totals = conserved(model, model.states, {}, scale_of(model)) if sizes else []
    kept = (Chain("-", (weighted(total), weighted(total, sizes))) for total in totals)
    return Conditions((*model.rates, *kept), len(totals))


def turns_negative(model: Model) -> bool:
    """Whether the states are no populations: one starts below 0, or is seen to fall from 0."""
    if model.infected:
        return False
    count = len(model.states)
    sizes = scale_of(model) * 10 ** np.random.default_rng(0).uniform(-3, 1, (count, 200))
    values = model.constants | dict(zip(model.states, sizes, strict=True))
    rates = (
        evaluate_array(rate, values | {s: 0.0}) for s, rate in zip(model.states, model.rates, strict=True)
    )
    return any(np.any(rate < 0) for rate in rates) or any(
        model.value(e) < 0 for e in start_of(model).values()
    )


def steady_states(model: Model, *, signed: bool) -> list[Equilibrium]:
    """`equilibria`, and for a model without infected states whatever Newton's method finds."""
    if model.infected:
        return equilibria(model)
    system = conditions(model)
    found = roots(system.equations, model.states, model.constants, scale_of(model), signed=signed)
    return grouped(model, system.equations, sorted(found, key=sum), system.neutral)
