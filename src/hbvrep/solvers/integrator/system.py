"""A model's structure as tapes for the kernel. Its values are data, so one `System` serves them all."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from hbvrep.model.model import Model
from hbvrep.solvers.breaks import TimeTerms
from hbvrep.solvers.integrator.graph import Graph, Node
from hbvrep.solvers.integrator.kernel import tape as op
from hbvrep.solvers.integrator.kernel.work import Ints
from hbvrep.solvers.integrator.lowering import Lowering, Scaled
from hbvrep.solvers.integrator.pattern import eliminate


@dataclass(frozen=True)
class _Structure:
    key: Hashable
    model: Model = field(compare=False)


def system_of(model: Model, by: tuple[str, ...] = (), *, deep: bool = False) -> System:
    events = tuple((name, event.when, *event.set.items()) for name, event in model.events.items())
    key = (tuple(model.equations.items()), tuple(model.definitions.items()), events)
    return _system(_Structure(key, model), by, deep)


@lru_cache(maxsize=64)
def _system(structure: _Structure, by: tuple[str, ...], deep: bool) -> System:
    return System(structure.model, by, deep)


class System:
    """The variables are the states, the parameters that events set, and their derivatives by each of `by`.

    In a `deep` system, a variable whose input ("sign", name) is not 0 stands for its logarithm.
    """

    def __init__(self, model: Model, by: tuple[str, ...], deep: bool) -> None:
        self.names, self.by, self.deep = (*model.states, *model.changed_by_events), by, deep
        self.variables = [*self.names, *((name, p) for p in by for name in self.names)]
        g = self.graph = Graph(["t", *self.variables])
        known = {name: self._variable(name) for name in self.names}
        held = Lowering(g, known, model.definitions, deep=deep)
        live = Lowering(g, known, model.definitions if model.events else {}, deep=deep, held=False)
        self.seeds = {g.input(p): {p: g.one} for p in by}
        self.seeds |= {g.input(name): {p: g.input((name, p)) for p in by} for name in self.names}

        self.flows = [held.scaled(rate) for rate in model.equations.values()]
        self.flows += [(g.zero, g.zero)] * (len(self.names) - len(self.flows))
        self.rates = [
            held.plain(self._in_own_form(*pair)) for pair in zip(self.names, self.flows, strict=True)
        ]
        self.rates += self._derivatives(self.rates, self.seeds)
        self.triggers = {name: held.number(e.when) for name, e in model.events.items() if e.when is not None}
        self.effects = {
            name: self._effect(
                {self.names.index(target): live.scaled(value) for target, value in event.set.items()}
            )
            for name, event in model.events.items()
        }
        self.switches = held.switches_behind([*self.rates, *self.triggers.values()])
        self.terms = TimeTerms(
            [*model.rates, *(model.inline(e.when) for e in model.events.values() if e.when)]
        )

        # How fast each switch's margin moves with t, and then with each of `by`.
        moving = {g.input(name): {"t": rate} for name, rate in zip(self.names, self.rates, strict=False)}
        seeds = {node: self.seeds.get(node, {}) | moving.get(node, {}) for node in self.seeds} | {
            0: {"t": g.one}
        }
        margins = g.tangents([switch.margin for switch in self.switches] if by else [], seeds)
        self.approaches = [[tangent.get(key, g.zero) for key in ("t", *by)] for tangent in margins]
        self._lay_out()

    def _variable(self, name: str) -> Scaled:
        g, y = self.graph, self.graph.input(name)
        if not self.deep:
            return y, g.zero
        logged = g(op.ABS, sign := g.input(("sign", name)))
        return g(op.SELECT, logged, sign, y), g(op.SELECT, logged, y, g.zero)

    def _in_own_form(self, name: str, flow: Scaled) -> Scaled:
        if not self.deep:
            return flow
        g, sign = self.graph, self.graph.input(("sign", name))
        factor = g(op.SELECT, g(op.ABS, sign), sign, g.one)
        return g(op.MUL, factor, flow[0]), g(op.SUB, flow[1], self._variable(name)[1])

    def _derivatives(self, nodes: list[Node], seeds: dict[Node, Any]) -> list[Node]:
        tangents = self.graph.tangents(nodes, seeds) if self.by else []
        return [tangent.get(p, self.graph.zero) for p in self.by for tangent in tangents]

    def _effect(self, values: dict[int, Scaled]) -> dict[int, Scaled]:
        """What an event sets, with the derivatives. The input ("delay", p) is that of the event's time."""
        g, n = self.graph, len(self.names)
        seeds = self.seeds | {0: {p: g.input(("delay", p)) for p in self.by}}
        places = (n * (k + 1) + i for k in range(len(self.by)) for i in values)
        derivatives = self._derivatives([m for m, _ in values.values()], seeds)
        return values | {place: (node, g.zero) for place, node in zip(places, derivatives, strict=True)}

    def _lay_out(self) -> None:
        g = self.graph
        jacobian = g.tangents(self.rates, {1 + i: {i: g.one} for i in range(len(self.variables))})
        order, rows = eliminate(jacobian)
        starts = np.cumsum([0, *map(len, rows)])
        slopes = [jacobian[i].get(j, g.zero) for i, row in enumerate(rows) for j in row]
        noise = g.rounding(self.rates)
        watched = [node for switch in self.switches for node in (switch.margin, switch.live)]
        asked = [node for effect in self.effects.values() for value in effect.values() for node in value]
        asked += [*self.rates, *(node for nodes in (*self.flows, *self.approaches) for node in nodes)]
        everything = [*slopes, *noise, *watched, *asked, *self.triggers.values()]
        inner = [g.nodes[n] for n in g.needed(watched[1::2]) if g.varies[n] and len(g.nodes[n]) > 1]
        layout = {
            "setup": g.tape(everything, varying=False),
            "rates": g.tape(self.rates, varying=True),
            "slopes": g.tape([*self.rates, *slopes, *noise], varying=True),
            "watch": g.tape(watched, varying=True),
            "rate_at": self.rates,
            "noise_at": noise,
            "slope_at": slopes,
            "margin_at": watched[::2],
            "live_at": watched[1::2],
            "mode_at": [switch.mode for switch in self.switches],
            "phase_at": [a for code, a, *_ in inner if code in (op.SIN, op.COS, op.TAN)],
            "order": order,
            "starts": starts,
            "diagonal": starts[:-1] + [row.index(i) for i, row in enumerate(rows)],
            "columns": [j for row in rows for j in row],
        }
        used = set(g.needed(everything)) - set(range(len(self.variables) + 1))
        self.constants = [name for name, node in g.inputs.items() if isinstance(name, str) and node in used]
        layout["constant_at"] = [g.inputs[name] for name in self.constants]
        layout["sign_at"] = [g.input(("sign", name)) for name in self.variables]
        self.layout = {name: np.array(value, dtype=np.int64) for name, value in layout.items()}
        self.asked: Ints = g.tape(asked, varying=True)
        self.spare: list[Any] = []  # workspaces that no solve is using
