"""The memory of one solve."""

from __future__ import annotations

import ctypes
import math
from typing import Any

import numpy as np

from hbvrep.solvers.integrator.kernel.work import Rows
from hbvrep.solvers.integrator.native import Record, kernel
from hbvrep.solvers.integrator.system import System

_PROGRESS = ("y", "sign", "may_sink", "clear", "least", "greatest", "least_at", "greatest_at")


def _rows(count: int) -> Rows:
    """Aligned with the processor's cache lines."""
    memory = np.zeros(8 * count + 8)
    return memory[-memory.ctypes.data // 8 % 8 :][: 8 * count].reshape(count, 8)


class Workspace:
    """The arrays behind one `kernel.work.Work`, which is `fields`."""

    def __init__(self, system: System) -> None:
        n, layout, numbers = len(system.variables), system.layout, system.graph.numbers
        entries, width = len(layout["columns"]), 1 + n + (n + 7) // 8
        capacity = max(64, 2**14 // width)
        self.system = system
        self.progress, self.constants = np.zeros((len(_PROGRESS), n)), np.zeros(len(system.constants))
        self.y, self.sign, self.may_sink, _, self.least, self.greatest = self.progress[:6]
        self.registers = _rows(len(system.graph.nodes))
        self.registers[list(numbers)] = np.array(list(numbers.values()))[:, None]
        self.records = _rows((capacity + 1) * width).reshape(-1, width, 8)  # one more holds the final values
        self._arrays: dict[str, Any] = {
            **layout,
            **dict(zip(_PROGRESS, self.progress, strict=True)),
            **{name: getattr(self, name) for name in ("constants", "registers", "records")},
            **{name: np.zeros(n) for name in ("f", "noise", "floor", "defect")},
            **{name: _rows(n) for name in ("z", "last", "x")},
            "jacobian": np.zeros(entries),
            "factors": _rows(entries),
            "basis": _rows(8),
            "margins": _rows(len(system.switches)),
        }
        self.fields = Record(
            n=n,
            constant_count=len(system.constants),
            switches=len(system.switches),
            phases=len(layout["phase_at"]),
            width=width,
            capacity=capacity,
            **{name: array.ctypes.data for name, array in self._arrays.items()},
        )
        self.address = ctypes.addressof(self.fields)

    @staticmethod
    def take(system: System) -> Workspace:
        """One that no solve is using. `release` it afterwards."""
        try:
            return system.spare.pop()
        except IndexError:
            return Workspace(system)

    def release(self) -> None:
        self.system.spare.append(self)

    def evaluate(self, *, settle: bool = True) -> Any:
        """The rates, the flows, and the events' effects at the present values, by node."""
        if settle:
            kernel().settle(self.address)
        else:
            self.registers[0], self.registers[1 : 1 + len(self.y)] = self.fields.t, self.y[:, None]
        kernel().run(self.fields.registers, self.system.asked.ctypes.data, 1)
        return self.registers[:, 0]

    def present(self) -> dict[str, float]:
        """The time, the states and the parameters that events set."""
        pairs = zip(self.system.names, self.y.tolist(), self.sign.tolist(), strict=False)
        return {"t": self.fields.t, **{name: sign * math.exp(y) if sign else y for name, y, sign in pairs}}
