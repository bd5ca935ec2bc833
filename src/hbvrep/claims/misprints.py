"""What would make a printed number true? The usual misprints, and the value that each parameter would need."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import combinations, pairwise
from typing import Any

from hbvrep.claims.checks.number import allowance, computed
from hbvrep.claims.part import Undecided
from hbvrep.claims.trial import Spec, Trial
from hbvrep.errors import ComputationError, InputError
from hbvrep.runs.kind import kind_named

POWERS = (-3, -2, -1, 1, 2, 3)
_NEAR = 1e-3  # the share by which a loose solve may miss a number that the usual one meets


def misprints_of(spec: Spec, trial: Trial) -> dict[str, Any]:
    """Only printed values can be misprinted, so assumed ones are left to their ranges."""
    values: dict[str, float] = {}
    for run in spec["uses"]["runs"]:
        own = trial.run(run)[1]
        chosen = {*own.grid, *kind_named(own.kind).varies(own.model, own.settings)}
        values = {name: value for name, value in own.model.parameters.items() if name not in chosen} | values
    values = {name: value for name, value in values.items() if name not in trial.setup.assumptions}
    printed, allowed = float(spec["printed"]), allowance(spec, trial)

    def at(changes: Mapping[str, float]) -> float:
        value = computed(spec, replace(trial.changed(changes), tighter=-1))
        doubtful = not changes or abs(abs(value - printed) - allowed) < _NEAR * abs(printed)
        return computed(spec, trial.changed(changes)) if doubtful else value

    return search(at, values, printed, allowed)


def search(
    compute: Callable[[Mapping[str, float]], float],
    values: Mapping[str, float],
    printed: float,
    allowance: float,
) -> dict[str, Any]:
    """Vary `values` until `compute` gives `printed` to within `allowance`.

    `candidates` are matches among the `tried` misprints: one value, or the printed number itself, off by a
    power of ten, and two values exchanged. `needed` is the nearest value of each single parameter that gives
    the number, within a factor of 1000, or None.
    """
    seen: dict[tuple[tuple[str, float], ...], float] = {}

    def at(changes: Mapping[str, float]) -> float:
        if (key := tuple(changes.items())) not in seen:
            try:
                seen[key] = compute(changes)
            except (ComputationError, InputError, Undecided):
                seen[key] = math.nan  # a variation that makes no valid model is no match
        return seen[key]

    variations = {
        f"{name} = {_shifted(value, power):g} in place of {value:g}": {name: _shifted(value, power)}
        for name, value in values.items()
        for power in POWERS
        if value
    } | {
        f"{a} and {b} exchanged": {a: values[b], b: values[a]}
        for a, b in combinations(values, 2)
        if values[a] != values[b]
    }
    candidates = [
        {"change": text, "values": changes, "gives": at(changes)}
        for text, changes in variations.items()
        if abs(at(changes) - printed) <= allowance
    ]
    candidates += [
        {"change": f"the number itself is {_shifted(printed, power):g}", "values": {}, "gives": at({})}
        for power in POWERS
        if abs(at({}) / 10.0**power - printed) <= allowance
    ]
    needed = {name: _needed(at, name, value, printed, allowance) for name, value in values.items() if value}
    return {"tried": len(variations) + len(POWERS), "candidates": candidates, "needed": needed}


def _shifted(value: float, power: float) -> float:
    return float(f"{value * 10.0**power:.12g}")


def _needed(
    at: Callable[[Mapping[str, float]], float], name: str, value: float, printed: float, allowance: float
) -> float | None:
    from scipy.optimize import brentq

    def offset(power: float) -> float:
        return (at({name: _shifted(value, power)}) if power else at({})) - printed

    for low, high in sorted(pairwise(sorted((0, *POWERS))), key=lambda pair: abs(sum(pair))):
        if offset(low) * offset(high) <= 0:
            try:
                power = brentq(offset, low, high, xtol=1e-6, maxiter=20, disp=False)
            except ValueError:  # undefined in between
                continue
            if abs(offset(power)) <= allowance:  # and not a jump across it
                return float(f"{_shifted(value, power):.5g}")
    return None
