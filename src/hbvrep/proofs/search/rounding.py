"""From a point in floating point to a witness in short numbers, as near the model's own values as may be."""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from hbvrep.model.numeric import Array
from hbvrep.proofs.checker.judge import Plan
from hbvrep.proofs.search.points import Landscape


def _short(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def _unknowns(land: Landscape, point: Array) -> list[int]:
    """Variables that the equations determine. Parameters are taken last."""
    chosen: list[int] = []
    for slot in sorted(
        land.used if land.equations else (), key=lambda slot: (slot in land.s.parameters, -slot)
    ):
        if np.linalg.matrix_rank(land.linearized(point, [*chosen, slot])[1][0], tol=1e-9) > len(chosen):
            chosen.append(slot)
    return chosen


def _options(value: float, own: float, last: bool) -> list[float]:
    """Values to try for one variable, the best first."""
    options = [own]
    if own * value > 0:
        options += [_short(own ** (1 - share) * value**share, 1) for share in (0.2, 0.4, 0.6, 0.8)]
    if value:
        unit = 10 ** math.floor(math.log10(abs(value)))
        options += [
            _short(value, 1),
            *(_short(whole(value / unit) * unit, 1) for whole in (math.floor, math.ceil)),
        ]
    return options + [_short(value, digits) for digits in (2, 3, 4, 6, 9, 12) if last]


def _tidied(land: Landscape, point: Array, unknown: list[int]) -> Array:
    own, least = land.own, min(land.score(point)[0] / 2, 0.005)
    slots = [slot for slot in land.used if slot not in unknown and point[slot, 0]]

    def first_fit(trials: Array) -> Array | None:
        trials = land.settle(trials, unknown)
        fits = np.flatnonzero(land.score(trials) >= least)
        return trials[:, fits[:1]] if fits.size else None

    # The model's own values come first, and then those with one parameter moved.
    moves = [
        (slot, _short(own[slot] * factor, 1)) for factor in (2, 0.5, 10, 0.1, 100, 0.01) for slot in slots
    ]
    trials = np.repeat(point, len(moves) + 1, axis=1)
    for slot in (slot for slot in slots if slot in land.s.parameters):
        trials[slot] = own[slot]
    for k, (slot, value) in enumerate(moves):
        trials[slot, k + 1] = value
    point = point if (found := first_fit(trials)) is None else found
    for last in (False, False, True):
        for slot in (slot for slot in slots if point[slot, 0] != own[slot]):
            options = _options(point[slot, 0], own[slot], last)
            trials = np.repeat(point, len(options), axis=1)
            trials[slot] = options
            point = point if (found := first_fit(trials)) is None else found
    return point


def _simple(value: float) -> str:
    """A fraction that is `value` up to rounding, with a small denominator if there is one."""
    simple = Fraction(value).limit_denominator(10_000)
    return str(simple if math.isclose(simple, value, rel_tol=1e-11) else Fraction(repr(value)))


def plans(land: Landscape, point: Array, polished: bool) -> Iterator[Plan]:
    """Witnesses by `point`, of which the checker may accept one."""
    ring, names = land.s.ring, land.s.ring.names
    unknown = _unknowns(land, point)
    for one in (_tidied(land, point, unknown), point) if polished else (point,):
        values = {slot: float(one[slot, 0]) for slot in land.used}
        exact = {
            names[slot]: str(Fraction(repr(value))) for slot, value in values.items() if slot not in unknown
        }
        yield {"exact": exact | {names[slot]: _simple(values[slot]) for slot in unknown}, "near": {}}
        yield {"exact": exact, "near": {names[slot]: values[slot] for slot in unknown}}
    # Where the equations are singular, as on a line of equilibria, the point has to be rational.
    for digits in () if ring.calls else (1, 2, 4, 8):
        free = {slot: ring.one * Fraction(repr(_short(point[slot, 0], digits))) for slot in land.free}
        solved = {slot: ring.at(land.facts.apply(ring.variable(slot)), free) for slot in land.solved}
        yield {
            "exact": {names[slot]: str(v).replace(" : ", "/") for slot, v in (free | solved).items()},
            "near": {},
        }
