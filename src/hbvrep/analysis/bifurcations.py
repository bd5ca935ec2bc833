"""Folds, Hopf points and branch points: where an eigenvalue crosses the imaginary axis along a parameter."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from hbvrep.analysis.continuation import Curve, Node, Span
from hbvrep.analysis.linear import slopes
from hbvrep.analysis.seeds import conditions, steady_states, turns_negative
from hbvrep.analysis.system import Point, require_autonomous
from hbvrep.errors import ComputationError, InputError, unknown
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.model.parser import constant
from hbvrep.model.ranges import within
from hbvrep.model.spelling import declared_as

_SEEDS, _CURVES = 11, 100


@dataclass(frozen=True)
class Bifurcation:
    """`frequency` is the angular one of the oscillation that starts at a Hopf point, and else 0."""

    kind: Literal["fold", "hopf", "branch"]
    value: float
    state: Point
    frequency: float


@dataclass(frozen=True)
class Branch:
    """A curve of equilibria: at each of its nodes the parameter's value, the states, and their stability."""

    values: Array
    states: dict[str, Array]
    stable: np.ndarray


@dataclass(frozen=True)
class Branches:
    """`points` are in rising order of the parameter. `notes` say what could not be followed."""

    parameter: str
    points: list[Bifurcation]
    curves: list[Branch]
    notes: list[str]


def branches(model: Model, over: Mapping[str, Sequence[float | str]]) -> Branches:
    """Follow the equilibria along one parameter or constant control, as in `over={"beta": (0.1, 2)}`."""
    model, name, low, high = _checked(model, over)
    # Odd shares, since round values of a parameter are often the special ones.
    shares = (np.arange(_SEEDS) + 0.4713) / _SEEDS
    values = [*within((low, high), shares), low + 0.0013 * (high - low), high - 0.0017 * (high - low)]
    models = [model.with_values({name: value}) for value in values]
    signed, notes, seeds = any(map(turns_negative, models[-2:])), list[str](), list[Array]()
    for one in models:
        try:
            found = steady_states(one, signed=signed)
        except ComputationError as error:
            notes.append(f"At some values of {name}: {error}.")
            continue
        notes += [f"Equilibria that form a {e.family} are not followed." for e in found if e.family]
        seeds += [np.array([*e.state.values(), one.constants[name]]) for e in found if not e.family]
    if not seeds:
        raise ComputationError(
            " ".join([f"found no equilibrium to follow along {name}.", *dict.fromkeys(notes)])
        )
    reach = np.abs(seeds)[:, :-1].max(axis=0)
    span = Span(model, name, low, high, np.where(reach > 0, reach, reach.max() or 1.0), signed)
    curves, points = _explore(span, seeds, notes)
    return Branches(
        name, sorted(points, key=lambda p: p.value), [*map(_branch, curves)], [*dict.fromkeys(notes)]
    )


def _checked(model: Model, over: Mapping[str, Sequence[float | str]]) -> tuple[Model, str, float, float]:
    if len(over) != 1 or any(len(bounds) != 2 for bounds in over.values()):
        raise InputError("expected one name, with its lowest and its highest value")
    [(given, bounds)], known = over.items(), (*model.constants, *model.definitions)
    if (name := declared_as(given, known)) is None:
        raise InputError(unknown("parameter", given, known))
    low, high = map(constant, bounds)
    if low >= high:
        raise InputError(f"the bounds of {name} are reversed or equal: {low:g} is not below {high:g}")
    if name in model.controls:
        model.with_values({name: low}).with_values({name: high})
    require_autonomous(model := model.with_values({name: low + 0.4713 * (high - low)}))
    return model, name, low, high


def _explore(span: Span, seeds: list[Array], notes: list[str]) -> tuple[list[Curve], list[Bifurcation]]:
    """Trace a curve from each seed that none holds yet. Each branch point gives seeds for the curves it meets."""
    curves: list[Curve] = []
    points: list[Bifurcation] = []
    queue = [(seed, -1) for seed in seeds]  # with the entry that Newton's method keeps fixed
    for seed, fixed in queue:
        curve = _curve(span, seed)
        normal = np.eye(len(seed))[fixed][curve.moving]
        start = curve.corrected(curve.coordinates(seed), normal)
        if start is None or not span.low <= start.vector[-1] <= span.high:
            continue
        if (not span.signed and (start.u[:-1] < 1).any()) or any(
            other.holds(start.vector) for other in curves
        ):
            continue
        if len(curves) == _CURVES:
            notes.append(f"Only the first {_CURVES} curves are followed.")
            break
        curve.trace(start)
        curves.append(curve)
        stalls = list(curve.stalls)
        for point in _crossings(curve, stalls):
            if not any(_same(point, other, span) for other in points):
                points.append(point)
                queue += _beside(span, point) if point.kind == "branch" else []
        where = (f"{span.parameter} = {value:.6g}" for value in stalls)
        notes += [
            f"A curve has a corner or an end at {one}, where its stability may change." for one in where
        ]
    return curves, points


def _curve(span: Span, seed: Array) -> Curve:
    model = span.model
    infection = any(seed[model.states.index(state)] for state in model.infected)
    system = conditions(model.with_values({span.parameter: seed[-1]}), infection=infection)
    return Curve(span, system.equations, system.neutral, seed)


def _crossings(curve: Curve, corners: list[float]) -> Iterator[Bifurcation]:
    """The k-th real part in rising order is continuous, so each of its changes of sign holds a crossing."""
    for k in range(len(curve.nodes[0].growth)):
        clear = [(i, node) for i, node in enumerate(curve.nodes) if node.growth[k]]
        for (i, first), (j, second) in pairwise(clear):
            if j - i <= 2 and first.growth[k] * second.growth[k] < 0:
                point, smooth = _located(curve, first, second, k)
                if smooth:
                    yield point
                else:
                    corners.append(point.value)


def _located(curve: Curve, first: Node, second: Node, k: int) -> tuple[Bifurcation, bool]:
    """By bisection and a last secant, which keeps Newton's method off a point where it may be singular."""
    turns, gap = first.tangent[-1] * second.tangent[-1] < 0, abs(first.growth[k] - second.growth[k])
    normal = (second.u - first.u) / np.linalg.norm(second.u - first.u)
    for _ in range(10):
        if (middle := curve.corrected((first.u + second.u) / 2, normal)) is None:
            break
        first, second = (
            (middle, second) if middle.eigenvalues[k].real * first.growth[k] > 0 else (first, middle)
        )
    before, after = first.eigenvalues[k], second.eigenvalues[k]
    share = before.real / (before.real - after.real)
    *state, value = curve.vector(first.u + share * (second.u - first.u)).tolist()
    frequency = abs(before.imag) + share * (abs(after.imag) - abs(before.imag))
    change = abs(before.real - after.real)
    hopf = frequency > 10 * change
    kind: Literal["fold", "hopf", "branch"] = "hopf" if hopf else "fold" if turns else "branch"
    named = dict(zip(curve.span.model.states, state, strict=True))
    return Bifurcation(kind, value, named, float(frequency * hopf)), middle is None or change < gap / 4


def _same(first: Bifurcation, second: Bifurcation, span: Span) -> bool:
    one, other = np.array([list(first.state.values()), list(second.state.values())]) / span.reach
    slack = 1e-6 * abs(first.value) + 1e-10 * (span.high - span.low)
    near = np.allclose(one, other, rtol=1e-4, atol=1e-7) and abs(first.value - second.value) <= slack
    return first.kind == second.kind and near


def _beside(span: Span, point: Bifurcation) -> list[tuple[Array, int]]:
    """Guesses on either side of a branch point, along the direction in which its equations are singular."""
    model, vector = span.model, np.array([*point.state.values(), point.value])
    equations = conditions(model.with_values({span.parameter: point.value})).equations
    matrix = np.nan_to_num(
        slopes(equations, model.states, span.values(vector)) * span.reach, posinf=0, neginf=0
    )
    direction = np.linalg.svd(matrix)[2][-1]
    direction[np.abs(direction) < 1e-7] = 0
    new = (vector[:-1] == 0) & (direction != 0)
    fixed = int(np.argmax(np.abs(direction * new if new.any() else direction)))
    step = np.append(direction * span.reach, 0) * (1e-5 if new.any() and not span.signed else 1e-2)
    return [
        (guess, fixed) for guess in (vector + step, vector - step) if span.signed or guess[:-1].min() >= 0
    ]


def _branch(curve: Curve) -> Branch:
    *states, values = np.array([node.vector for node in curve.nodes]).T
    stable = np.array([(node.growth <= 0).all() for node in curve.nodes])
    return Branch(values, dict(zip(curve.span.model.states, states, strict=True)), stable)
