"""The arrows of a flow diagram, read from the model's own terms."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import sympy

from hbvrep.model.expression import Chain, Expr, Name, names
from hbvrep.model.model import Model
from hbvrep.model.symbolic import from_sympy, symbol, to_sympy


@dataclass(frozen=True)
class Flow:
    """A rate from one state to another. None stands for the world outside the model."""

    source: str | None
    target: str | None
    rate: Expr


def flows(model: Model) -> list[Flow]:
    """A term that one equation loses and another gains is a transfer. The rest enter or leave the model."""
    gains: dict[Any, list[str]] = defaultdict(list)
    losses: dict[Any, list[str]] = defaultdict(list)
    for state, rate in zip(model.states, model.rates, strict=True):
        for term in sympy.expand(to_sympy(rate, model.settable), power_base=False).as_ordered_terms():
            if term.could_extract_minus_sign():
                losses[-term].append(state)
            elif term != 0:
                gains[term].append(state)
    arrows: dict[tuple[str | None, str | None], Any] = defaultdict(int)
    for term in dict.fromkeys([*losses, *gains]):
        sources, targets = losses[term], gains[term]
        for i in range(max(len(sources), len(targets))):
            arrows[sources[i] if i < len(sources) else None, targets[i] if i < len(targets) else None] += term
    # In γ·I − p·γ·I, the second term is a share of the first that goes elsewhere, not a flow onwards.
    for (source, target), rate in list(arrows.items()):
        for origin, middle in list(arrows):
            if origin and middle and middle == source and target not in (None, origin):
                share = sympy.cancel(rate / symbol(origin))
                if not share.has(*map(symbol, model.states)):
                    arrows[origin, middle] -= rate
                    arrows[origin, target] += arrows.pop((source, target))
                    break
    rates = {ends: from_sympy(sympy.factor(rate)) for ends, rate in arrows.items() if rate != 0}
    return [Flow(*ends, _states_last(rate, model.states)) for ends, rate in rates.items()]


def _states_last(expr: Expr, states: tuple[str, ...]) -> Expr:
    """β·A rather than A·β, as papers write it."""
    if not isinstance(expr, Chain):
        return expr
    arguments = [_states_last(argument, states) for argument in expr.arguments]
    if set(expr.operators) == {"*"}:
        arguments.sort(key=lambda factor: (bool(set(names(factor)) & set(states)), isinstance(factor, Name)))
    return Chain(expr.operators, tuple(arguments))
