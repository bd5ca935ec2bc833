"""The disease-free state, and what picks it where the equations leave it open."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hbvrep.analysis.linear import jacobian, linearize, vanish
from hbvrep.analysis.roots import affine_root, roots
from hbvrep.analysis.system import (
    Point,
    System,
    at,
    pins_of,
    remembered,
    require_epidemic,
    scale_of,
    start_of,
)
from hbvrep.analysis.totals import Weights, conserved, dependencies, weighted
from hbvrep.errors import ComputationError, InputError
from hbvrep.model.expression import Chain, Expr, Name, Number, names, to_text
from hbvrep.model.model import Model


@dataclass(frozen=True)
class FreeState:
    """A disease-free `point`, and `equations` that pin it down: one for each uninfected state."""

    point: Point
    equations: tuple[Expr, ...]
    chosen: bool = False  # whether the model's own equations leave it open
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()  # notes on what is probably not meant


@remembered
def free_state(model: Model) -> FreeState:
    """The equilibrium without infection. docs/methods/analysis.md says which one, if there are several."""
    require_epidemic(model)
    found = _solved(model, []) or _chosen(model)
    if len(model.infected) < len(model.states) and not any(found.point.values()):
        return _doubted(found, "Every state is 0 at the disease-free state, so R0 is that of no population.")
    return found


def _doubted(found: FreeState, text: str) -> FreeState:
    return replace(found, doubts=(*found.doubts, text))


def _others(model: Model) -> list[str]:
    return [state for state in model.states if state not in model.infected]


def _somewhere(model: Model) -> Point:
    """The constants, and a state without infection that is special in no other way."""
    sizes = scale_of(model) * (0.1 + np.sqrt(np.arange(len(model.states)) + 0.3) % 1)
    return model.constants | dict(zip(model.states, sizes, strict=True)) | dict.fromkeys(model.infected, 0.0)


def _solved(model: Model, further: Sequence[Expr]) -> FreeState | None:
    """The state under as many `further` equations as it takes, in order. None if it is open even so."""
    others, values = _others(model), model.constants | dict.fromkeys(model.infected, 0.0)
    offered = [*(model.rates[model.states.index(state)] for state in others), *further]
    equations: tuple[Expr, ...] = ()
    candidates = [np.empty(0)]
    if others:
        rows = linearize(offered, others, _somewhere(model))[1]
        if not np.isfinite(rows).all():
            raise ComputationError("the equations are undefined where the infected states are 0")
        idle = dependencies(rows.tolist(), np.abs(rows).max(axis=1).tolist())
        equations = tuple(expr for i, expr in enumerate(offered) if i not in idle)
        if len(equations) < len(others):
            return None
        candidates = _candidates(model, equations, values)
    empty = dict.fromkeys(model.states, 0.0)
    points = [empty | dict(zip(others, root.tolist(), strict=True)) for root in candidates]
    points = [p for p in points if min(p.values()) >= 0 and vanish(model.rates, values | p)]
    if not points:
        raise ComputationError(
            "found no non-negative equilibrium at which the infected states are 0. An inflow of infected people "
            "rules one out, and so does a state that never stops growing, such as cumulative births"
        )
    best = min(points, key=lambda point: _preference(model, point)) if points[1:] else points[0]
    return FreeState(best, equations, bool(further))


def _candidates(model: Model, equations: tuple[Expr, ...], values: Point) -> list[np.ndarray]:
    others = _others(model)
    if (root := affine_root(equations, others, values, scale_of(model))) is not None:
        return [root]
    from hbvrep.analysis.closed_form import disease_free_states

    solutions = [at(one, model) for one in disease_free_states(System.of(model), equations)]
    if steady := [one for one in solutions if min(one.values()) >= 0 and vanish(equations, values | one)]:
        return [np.array([one[state] for state in others]) for one in steady]
    pins = dict.fromkeys(others, 0.0) | at(pins_of(model), model)
    widest = max([scale_of(model), *model.constants.values()])
    return [np.array([pins[state] for state in others]), *roots(equations, others, values, widest)]


def _preference(model: Model, point: Point) -> float:
    if model.disease_free:
        return sum(abs(point[name] - value) for name, value in at(pins_of(model), model).items())
    others = [i for i, name in enumerate(model.states) if name not in model.infected]
    return float(np.linalg.eigvals(np.nan_to_num(jacobian(model, point)[np.ix_(others, others)])).real.max())


def _equal(left: Expr, right: Expr) -> Expr:
    return Chain("-", (left, right))


def _chosen(model: Model) -> FreeState:
    """One of a family: by the model's `disease_free`, or else by the totals of the initial state."""
    start, (totals, counters) = start_of(model), _totals(model)
    pins = [_equal(Name(state), value) for state, value in pins_of(model).items()]
    if pins and (found := _as_given(model, pins, totals)):
        return found
    if start:
        totals = totals or _population(model, counters)
        kept = [_equal(weighted(total), weighted(total, start)) for total in totals]
        empty = [*counters, *_never_filled(model)]
        if found := _solved(model, [*pins, *map(Name, empty), *kept]):
            sums = [f"{to_text(weighted(t))} = {model.value(weighted(t, start)):.7g}" for t in totals]
            zeros = [f"{state} = 0" for state in dict.fromkeys(empty) if Name(state) in found.equations]
            how = f"{', '.join(sums)}, as in the initial state" if sums else ", ".join(zeros)
            return replace(found, notes=(f"The disease-free states form a family. This one has {how}.",))
    raise InputError("the disease-free state is not unique: give it under the key 'disease_free'")


def _as_given(model: Model, pins: list[Expr], totals: list[Weights]) -> FreeState | None:
    """The state that `disease_free` gives, with the states that it omits at 0.

    That may be no equilibrium, as with S: N beside a vaccine. Then it fixes either its states or its totals,
    whichever is nearer the initial totals. None if it leaves nobody to infect.
    """
    given = {state: Number(0.0) for state in model.states} | pins_of(model)
    omitted = [Name(state) for state in _others(model) if state not in model.disease_free]
    kept = [_equal(weighted(total), weighted(total, given)) for total in totals]
    ways = [_solved(model, [*pins, *omitted])]
    if ways[0] and not vanish(model.rates, model.constants | at(given, model)):
        ways.append(_solved(model, [*kept, *pins, *omitted]))
    new, seeded = System.of(model).new_infections, dict.fromkeys(model.infected, 1e-3 * scale_of(model))
    usable = [way for way in ways if way and not vanish(new, model.constants | way.point | seeded)]
    if vanish(new, _somewhere(model) | seeded) or len(pins) == len(_others(model)):
        usable = [way for way in ways if way]
    if not usable or not (totals and (start := at(start_of(model), model))):
        return usable[0] if usable else None

    def sums(point: Point) -> np.ndarray:
        return np.array([sum(weight * point[state] for state, weight in t.items()) for t in totals])

    found = min(usable, key=lambda way: float(np.abs(sums(way.point) - sums(start)).sum().round(12)))
    for total, ours, initial in zip(totals, sums(found.point), sums(start), strict=True):
        if abs(ours - initial) > 0.02 * abs(initial):
            text = f"'disease_free' puts {to_text(weighted(total))} at {ours:.7g}"
            found = _doubted(found, f"{text}, but the equations keep it at its initial {initial:.7g}.")
    if found is not ways[0]:
        return replace(found, notes=("'disease_free' is no equilibrium, so only its totals are kept.",))
    return found


def _totals(model: Model) -> tuple[list[Weights], list[str]]:
    """The conserved totals, and the states that only count, such as cumulative cases, which are in none."""

    def among(states: list[str]) -> list[Weights]:
        return conserved(model, states, dict.fromkeys(model.states, 0.0), scale_of(model))

    states, counters, used = list(model.states), list[str](), names(*model.rates)
    totals = among(states)
    for sink in (state for state in reversed(_others(model)) if state not in used):
        without = among([state for state in states if state != sink])
        if {s for total in without for s in total} >= {s for total in totals for s in total} - {sink}:
            states.remove(sink)
            totals, counters = without, [*counters, sink]
    return totals, counters


def _never_filled(model: Model) -> list[str]:
    """The states that start empty, and stay so without infection."""
    start, rates = at(start_of(model), model), dict(zip(model.states, model.rates, strict=True))
    empty = [state for state in _others(model) if start[state] == 0]
    while True:
        values = _somewhere(model) | dict.fromkeys(empty, 0.0)
        if (still := [state for state in empty if vanish([rates[state]], values)]) == empty:
            return empty
        empty = still


def _population(model: Model, counters: list[str]) -> list[Weights]:
    """The sum of all states, if nothing but infection changes it, and that never makes it grow."""
    everyone = {state: 1.0 for state in model.states if state not in counters}
    change = weighted(everyone, dict(zip(model.states, model.rates, strict=True)))
    start, values = at(start_of(model), model), _somewhere(model)
    rise = linearize([change], model.infected, values)[1].max()
    people = vanish([change], values) and rise <= 1e-12 and not any(start[state] for state in counters)
    return [everyone] if people else []
