"""A model's structure as tapes for the kernel. Its values are data, so one `System` serves them all."""

from __future__ import annotations

import ctypes
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from hbvrep.model.model import Model
from hbvrep.solvers.breaks import TimeTerms
from hbvrep.solvers.integrator.graph import Graph, Node
from hbvrep.solvers.integrator.kernel import tape as op
from hbvrep.solvers.integrator.kernel.work import Ints, Rows
from hbvrep.solvers.integrator.lowering import Lowering, Scaled
from hbvrep.solvers.integrator.native import Record, kernel
from hbvrep.solvers.integrator.pattern import eliminate

_PROGRESS = ("y", "sign", "may_sink", "least", "greatest", "least_at", "greatest_at")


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
        self.layout = {name: np.array(value, dtype=np.int64) for name, value in layout.items()}
        self.asked: Ints = g.tape(asked, varying=True)
        used = set(g.needed(everything)) - set(range(len(self.variables) + 1))
        self.constants = [name for name, node in g.inputs.items() if isinstance(name, str) and node in used]
        self.constant_at = np.array([g.inputs[name] for name in self.constants], dtype=np.int64)
        self.spare: list[Workspace] = []

    def workspace(self) -> Workspace:
        """One that no solve is using. Put it back in `spare` afterwards."""
        try:
            return self.spare.pop()
        except IndexError:
            return Workspace(self)


def _rows(count: int) -> Rows:
    """Aligned with the processor's cache lines."""
    memory = np.zeros(8 * count + 8)
    return memory[-memory.ctypes.data // 8 % 8 :][: 8 * count].reshape(count, 8)


class Workspace:
    """The arrays behind one `kernel.work.Work`, which is `fields`."""

    def __init__(self, system: System) -> None:
        n, entries, switches = len(system.variables), len(system.layout["columns"]), len(system.switches)
        width = 1 + n + (n + 7) // 8
        capacity = max(64, 2**14 // width)
        self.system = system
        self.progress = np.zeros((len(_PROGRESS), n))
        self.y, self.sign, self.may_sink, self.least, self.greatest = self.progress[:5]
        self.registers = _rows(len(system.graph.nodes))
        self.registers[list(system.graph.numbers)] = np.array(list(system.graph.numbers.values()))[:, None]
        self.records = _rows((capacity + 2) * width).reshape(-1, width, 8)  # Python may add a record or two
        self.arrays: dict[str, Any] = {
            **system.layout,
            **dict(zip(_PROGRESS, self.progress, strict=True)),
            **{name: np.zeros(n) for name in ("f", "noise", "floor", "defect")},
            **{name: _rows(n) for name in ("z", "last", "x")},
            "registers": self.registers,
            "records": self.records,
            "jacobian": np.zeros(entries),
            "factors": _rows(entries),
            "basis": _rows(8),
            "margins": _rows(switches),
        }
        addresses = {name: array.ctypes.data for name, array in self.arrays.items()}
        self.fields = Record(
            n=n,
            switches=switches,
            phases=len(system.layout["phase_at"]),
            width=width,
            capacity=capacity,
            **addresses,
        )
        self.address = ctypes.addressof(self.fields)

    def put(self, inputs: Iterable[Hashable], values: Iterable[float]) -> None:
        for name, value in zip(inputs, values, strict=True):
            self.registers[self.system.graph.inputs[name]] = value

    def evaluate(self, *, settle: bool = True) -> Any:
        """The rates, the flows, and the events' effects at the present values, by node."""
        if settle:
            kernel().settle(self.address)
        self.registers[0], self.registers[1 : 1 + len(self.y)] = self.fields.t, self.y[:, None]
        kernel().run(self.fields.registers, self.system.asked.ctypes.data, 8)
        return self.registers[:, 0]
