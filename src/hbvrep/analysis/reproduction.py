"""R0 by the next-generation matrix (van den Driessche and Watmough, 2002), and its local sensitivity."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hbvrep.analysis.closed_form import System, r0_formula
from hbvrep.analysis.equilibria import disease_free
from hbvrep.analysis.linear import linearize
from hbvrep.errors import ComputationError
from hbvrep.model.expression import Expr
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, evaluate_array


def formula(model: Model) -> Expr | None:
    """R0 in the parameters and the controls, taken as constants. None where it has no short formula."""
    _, state = disease_free(model)
    return r0_formula(System.of(model), tuple(state.values())) if state else None


def r0(model: Model) -> float:
    """ρ(F·V⁻¹) at the disease-free state, where F holds the new infections and V the other transfers."""
    value = float(r0_over(model, {}))
    if np.isnan(value):
        raise ComputationError(
            "R0 is undefined: the infected states do not die out even without the terms in 'new_infections'"
        )
    return value


def r0_over(model: Model, changes: Mapping[str, Any]) -> Array:
    """R0 for arrays of parameter or control values, broadcast together. It is NaN where undefined."""
    point, formulas = disease_free(model)
    values: dict[str, Any] = model.constants | dict(changes)
    if formulas:
        values |= {state: evaluate_array(expr, values) for state, expr in formulas.items()}
    elif changes:
        one = np.vectorize(lambda *v: r0_over(model.with_values(dict(zip(changes, v, strict=True))), {}))
        return one(*changes.values())
    else:
        values |= point
    infected_rates = [model.rates[model.states.index(state)] for state in model.infected]
    f = linearize(System.of(model).new_infections, model.infected, values)[1]
    v = f - linearize(infected_rates, model.infected, values)[1]
    defined = np.array(np.isfinite(v).all(axis=(-2, -1)))
    defined[defined] = np.linalg.eigvals(v[defined]).real.min(axis=-1) > 0
    result = np.full(defined.shape, np.nan)
    result[defined] = np.abs(np.linalg.eigvals(np.linalg.solve(v[defined], f[defined]))).max(axis=-1)
    return result


def sensitivity(model: Model) -> dict[str, float]:
    """The normalized index (p/R0)·∂R0/∂p of each parameter, and of each control whose default is not 0."""
    values = {name: value for name, value in model.constants.items() if value or name in model.parameters}
    base, expr = r0(model), formula(model)
    if not (base and values):
        return dict.fromkeys(values, 0.0)
    sizes = np.array(list(values.values()))
    if expr is not None:
        indices = linearize([expr], list(values), model.constants)[1][0] * sizes / base
    else:
        step = 1e-5
        factors = 1 + step * np.stack([np.eye(len(values)), -np.eye(len(values))], axis=1)
        above, below = r0_over(model, dict(zip(values, sizes[:, None, None] * factors, strict=True)))
        indices = (above - below) / (2 * step * base)
    return dict(zip(values, (indices + 0.0).tolist(), strict=True))
