"""Totals that the equations conserve. Plain Python, since planning a workflow asks about them too."""

import random
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache

from hbvrep.model.expression import Call, Chain, Expr, Name, Number, evaluate
from hbvrep.model.model import Model

Weights = dict[str, float]
_ROUNDING = 1e-13


@lru_cache(maxsize=4096)
def gross(expr: Expr) -> Expr:
    """The size that `expr` would have if none of its terms cancelled. Its rounding error is a share of that."""
    if isinstance(expr, Call) and expr.function == "neg":
        return gross(expr.arguments[0])
    if not isinstance(expr, Chain):
        return Call("abs", (expr,))
    signed = zip("+" + expr.operators, expr.arguments, strict=True)
    parts = (Call("abs", (part,)) if sign == "/" else gross(part) for sign, part in signed)
    return Chain(expr.operators.replace("-", "+"), tuple(parts))


def dependencies(vectors: Sequence[Sequence[float]], sizes: Sequence[float]) -> dict[int, list[float]]:
    """For each vector that earlier ones give, the weights under which it and they add up to 0.

    `sizes` are what each vector's rounding error is a share of.
    """
    found, pivots = {}, list[tuple[int, list[float]]]()
    for i, vector in enumerate(vectors):
        width = len(vector)
        row = [*vector, *(float(i == j) for j in range(len(vectors)))]
        for column, pivot in pivots:
            if share := row[column] / pivot[column]:
                row = [a - share * b for a, b in zip(row, pivot, strict=True)]
        column = max(range(width), key=lambda j: abs(row[j]))
        if abs(row[column]) <= _ROUNDING * _dot(map(abs, row[width:]), sizes):
            found[i] = row[width:]
        else:
            pivots.append((column, row))
    return found


def conserved(model: Model, states: Sequence[str], fixed: Mapping[str, float], scale: float) -> list[Weights]:
    """A basis of the weighted sums of `states` that stay constant while the other states are `fixed`."""
    draw, rates = random.Random(0), dict(zip(model.states, model.rates, strict=True))
    points = [
        model.constants | dict(fixed) | {state: scale * 10 ** draw.uniform(-1.5, 0.5) for state in states}
        for _ in range(len(states) + 6)
    ]
    try:
        samples = [[evaluate(rates[state], point) for point in points] for state in states]
        sizes = [max(evaluate(gross(rates[state]), point) for point in points) for state in states]
    except (ArithmeticError, ValueError):
        return []
    totals = []
    for weights in dependencies(samples, sizes).values():
        # Weights are nearly always small fractions, which elimination has blurred.
        neat = [float(Fraction(weight).limit_denominator(100)) for weight in weights]
        error = max(abs(_dot(neat, sample)) for sample in zip(*samples, strict=True))
        exact = error <= _ROUNDING * _dot(map(abs, neat), sizes)
        totals.append({s: w for s, w in zip(states, neat if exact else weights, strict=True) if w})
    return totals


def weighted(weights: Weights, values: Mapping[str, Expr] | None = None) -> Expr:
    """The sum of the states, or of their `values`, under `weights`."""
    terms = []
    for state, weight in weights.items():
        value = Name(state) if values is None else values[state]
        terms.append(value if weight == 1 else Chain("*", (Number(weight), value)))
    return Chain("+" * (len(terms) - 1), tuple(terms)) if terms[1:] else terms[0]


def is_closed(model: Model) -> bool:
    """Whether some total is conserved while nobody is infected, so that equilibria depend on the start."""
    others = [state for state in model.states if state not in model.infected]
    return bool(conserved(model, others, dict.fromkeys(model.infected, 0.0), 1.0))


def _dot(left: Iterable[float], right: Iterable[float]) -> float:
    return sum(a * b for a, b in zip(left, right, strict=True))
