"""R0 by the next-generation matrix (van den Driessche and Watmough, 2002), and its local sensitivity."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from hbvrep.analysis.equilibria import disease_free
from hbvrep.analysis.free_state import free_state
from hbvrep.analysis.linear import is_rational, linearize, slopes, vanish
from hbvrep.analysis.system import System, at, remembered, with_constants
from hbvrep.errors import ComputationError, InputError
from hbvrep.model.expression import Call, Expr, Number, names, pieces, rebuild
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, evaluate_array

_CHUNK = 50_000  # points at a time, which bounds the memory


def _matrices(model: Model, values: Mapping[str, Any]) -> tuple[Array, Array, Any]:
    """F and V, and whether they say all that happens near the disease-free state."""
    system, count = System.of(model), len(model.infected)
    mixed = 1 + np.sqrt(np.arange(count) + 0.3) % 1
    directions = np.column_stack([np.eye(count), mixed])
    found = slopes((*system.new_infections, *system.infected_rates), model.infected, values, directions)
    with np.errstate(all="ignore"):
        axes, together = found[..., :count], found[..., count]
        linear = np.abs(axes @ mixed - together) <= 1e-8 * (np.abs(axes) @ mixed)
        f = axes[..., :count, :]
        return f, f - axes[..., count:, :], (linear & np.isfinite(together)).all(axis=-1)


def _radius(f: Array, v: Array, linear: Any) -> Array:
    defined = np.array(linear)
    defined[defined] = np.linalg.eigvals(v[defined]).real.min(axis=-1) > 0
    defined[defined] = np.linalg.slogdet(v[defined]).sign != 0
    result = np.full(defined.shape, np.nan)
    result[defined] = np.abs(np.linalg.eigvals(np.linalg.solve(v[defined], f[defined]))).max(axis=-1)
    return result


@remembered
def next_generation(model: Model) -> tuple[Array, Array]:
    """F and V at the disease-free state. F holds the new infections, and V the other transfers."""
    f, v, linear = _matrices(model, model.constants | free_state(model).point)
    if np.isposinf(f).any():
        raise ComputationError(
            "R0 is infinite: new infections rise with an infinite slope from the disease-free state, "
            "as a power below 1 does"
        )
    if not linear:
        raise ComputationError(
            "R0 does not apply: the infected states' equations have no linear approximation at the "
            "disease-free state, as with a jump, a power below 1, 0/0, or the least of two infected states"
        )
    return f, v


@remembered
def r0(model: Model) -> float:
    """ρ(F·V⁻¹), from numbers alone."""
    value = float(_radius(*next_generation(model), True))
    if np.isnan(value):
        raise ComputationError(
            "R0 is undefined: the infected states do not die out even without the terms in 'new_infections'"
        )
    return value


@remembered
def formula(model: Model) -> Expr | None:
    """R0 in the parameters and the controls. None unless it has a short formula that agrees with `r0`."""
    from hbvrep.analysis.closed_form import r0_formula

    point, state = disease_free(model)
    if state is None:
        return None
    expr = r0_formula(_smoothed(model, model.constants | point), tuple(state.values()))
    if expr is None:
        return None
    try:
        value = r0(model)
    except ComputationError:
        return None
    return expr if abs(at({"": expr}, model)[""] - value) <= 1e-7 * value else None


def _smoothed(model: Model, values: dict[str, float]) -> System:
    """The system with each corner and power at the disease-free state replaced by its side with infection."""
    inside = values | dict.fromkeys(model.infected, 1e-30)

    def smooth(node: Expr) -> Expr:
        if not isinstance(node, Call) or set(names(node)).isdisjoint(model.infected):
            return node
        first = node.arguments[0]
        if node.function == "piecewise":
            if all(set(names(holds)) & set(model.infected) for _, holds in pieces(node)):
                return next(
                    (v for v, holds in pieces(node) if evaluate_array(holds, inside)), node.arguments[-1]
                )
        elif node.function in ("abs", "min", "max") and any(
            evaluate_array(a, values) == 0 for a in node.arguments
        ):
            sides = (first, Call("neg", (first,))) if node.function == "abs" else node.arguments
            return (min if node.function == "min" else max)(sides, key=lambda a: evaluate_array(a, inside))
        elif node.function == "pow" and evaluate_array(first, values) == 0:
            return first if evaluate_array(node.arguments[1], values) == 1 else Number(0.0)
        return node

    system = System.of(model)
    if all(map(is_rational, (*system.rates, *system.new_infections))):
        return system
    rates, new = (tuple(rebuild(e, smooth) for e in part) for part in (system.rates, system.new_infections))
    return replace(system, rates=rates, new_infections=new)


def r0_over(model: Model, changes: Mapping[str, Any]) -> Array:
    """R0 for arrays of parameter or control values, broadcast together. It is NaN where undefined."""
    if turned := {name: np.ravel(changes[name])[0] for name in changes if name in model.definitions}:
        model = model.with_values(turned)
    shape = np.broadcast_shapes(*map(np.shape, changes.values()))
    flat = {name: np.broadcast_to(np.asarray(v, dtype=float), shape).ravel() for name, v in changes.items()}
    result, formulas = np.full(int(np.prod(shape)), np.nan), disease_free(model)[1]
    settled = np.zeros(result.size, dtype=bool)
    for first in range(0, result.size if formulas else 0, _CHUNK):
        part = slice(first, first + _CHUNK)
        values: dict[str, Any] = model.constants | {name: column[part] for name, column in flat.items()}
        values |= {state: evaluate_array(expr, values) for state, expr in (formulas or {}).items()}
        settled[part] = vanish(model.rates, values)
        for state in model.states:
            settled[part] &= values[state] >= 0
        result[part] = _radius(*_matrices(model, values))
    for i in np.flatnonzero(~settled):
        try:
            result[i] = r0(with_constants(model, {name: float(v[i]) for name, v in flat.items()}))
        except (ComputationError, InputError):
            result[i] = np.nan
    return result.reshape(shape)


def sensitivity(model: Model) -> dict[str, float]:
    """The normalized index (p/R0)·∂R0/∂p of each parameter, and of each control whose default is not 0.

    It is NaN where R0 has a corner or a jump, as when two strains tie.
    """
    values = {name: value for name, value in model.constants.items() if value or name in model.parameters}
    base, expr = r0(model), formula(model)
    if not (base and values):
        return dict.fromkeys(values, 0.0)
    sizes, step = np.array(list(values.values())), 1e-5
    factors = 1 + step * np.stack([np.eye(len(values)), -np.eye(len(values))], axis=1)
    changed = r0_over(model, dict(zip(values, sizes[:, None, None] * factors, strict=True)))
    above, below = (changed / base - 1) / [[step], [-step]]
    indices = (above + below) / 2
    indices[~(np.abs(above - below) <= 1e-2 * (np.abs(indices) + 1e-2))] = np.nan
    if expr is not None:
        exact = linearize([expr], list(values), model.constants)[1][0] * sizes / base
        indices = np.where(np.abs(exact - indices) <= np.abs(above - below) + 1e-6, exact, indices)
    return dict(zip(values, (indices + 0.0).tolist(), strict=True))
