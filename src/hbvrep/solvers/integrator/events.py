"""What happens at one instant: switches turn, and events change states and parameters."""

import math
from collections import deque
from typing import Any

import numpy as np

from hbvrep import limits
from hbvrep.model.expression import Number
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array
from hbvrep.solvers.diagnosis import why_undefined
from hbvrep.solvers.integrator import depths
from hbvrep.solvers.integrator.gradients import gradients
from hbvrep.solvers.integrator.workspace import Workspace


class Stopped(Exception):
    """Carries the reason why a solve cannot go on."""


class Events:
    def __init__(self, model: Model, end: float) -> None:
        self.model, self.count = model, 0
        self.timed: dict[float, list[str]] = {}
        for name, event in model.events.items():
            for time in model.event_times(name, end) if event.at else ():
                self.timed.setdefault(time, []).append(name)
        self.last: dict[
            str, tuple[float, int]
        ] = {}  # when each last happened, and how often hard on the one before
        self.times = deque([*sorted(self.timed), end])
        self.held = {name: not event.at_start for name, event in model.events.items()}

    @property
    def next_time(self) -> float:
        return self.times[0]

    def happen(self, space: Workspace) -> bool:
        """Run all that is due, and say whether any event was."""
        t, system = space.fields.t, space.system
        timed = self.timed.pop(t, [])
        if timed:
            self.times.popleft()
        if not system.by:
            return self._run(space, timed)
        # A derivative jumps too, by the change in the rates times the derivative of this instant.
        n = len(system.names)
        values = space.evaluate(settle=t == 0)
        delays = self._delays_of(timed[0], t, system.by) if timed else _delays_of_switch(space, values)
        if self.model.events:
            space.registers[[system.graph.inputs["delay", p] for p in system.by]] = delays[:, None]
        space.y[n:] += np.outer(delays, values[system.rates[:n]]).ravel()
        happened = self._run(space, timed)
        space.y[n:] -= np.outer(delays, space.evaluate()[system.rates[:n]]).ravel()
        return happened

    def _delays_of(self, name: str, t: float, by: tuple[str, ...]) -> Array:
        model, event = self.model, self.model.events[name]
        every = event.every or Number(math.inf)
        repeats = [
            (t - model.value(first)) / (model.value(every) if event.every else 1.0) for first in event.at
        ]
        misses = [abs(k - max(round(k), 0)) if event.every else abs(k) for k in repeats]
        i = int(np.argmin(misses))
        first, interval = gradients([model.inline(event.at[i]), model.inline(every)], by, model.constants)
        return first + round(repeats[i]) * interval

    def _run(self, space: Workspace, timed: list[str]) -> bool:
        """Events run in the order in which they fall due, and those due at once in the file's order."""
        queue: deque[tuple[str, Any]] = deque()
        before = self.count
        while True:
            values = space.evaluate()
            for name, event in self.model.events.items():
                holds = name in space.system.triggers and values[space.system.triggers[name]] > 0
                if name in timed or (holds and not self.held[name]):
                    queue.append((name, self._effect(space, name, values) if event.simultaneous else None))
                self.held[name] = holds
            if not queue:
                return self.count > before
            timed, (name, effect) = [], queue.popleft()
            self._count(name, space.fields.t)
            for i, m, e in effect or self._effect(space, name, values):
                depths.put(space, i, m, e)

    def _count(self, name: str, t: float) -> None:
        self.count += 1
        time, hasty = self.last.get(name, (-math.inf, 0))
        hasty = 0 if t - time > 1e-10 * t else hasty + (t > time)
        self.last[name] = t, hasty
        if hasty > 5:
            raise Stopped(f"the event {name!r} happens ever more often, and without end at t = {t:.6g}")
        if self.count > limits.EVENTS:
            raise Stopped(f"with {name!r} at t = {t:.6g}, events are past the limit of {limits.EVENTS} times")

    def _effect(self, space: Workspace, name: str, values: Array) -> list[tuple[int, float, float]]:
        effect = [(i, values[m], values[e]) for i, (m, e) in space.system.effects[name].items()]
        if not all(math.isfinite(m) for _, m, _ in effect):
            labelled = {
                f"{target} in the event {name!r}": value
                for target, value in self.model.events[name].set.items()
            }
            raise Stopped(
                why_undefined(self.model, space.present(), labelled) or f"the event {name!r} is undefined"
            )
        return effect


def _delays_of_switch(space: Workspace, values: Array) -> Array:
    for switch, nodes in zip(
        space.system.switches if space.fields.switched else (), space.system.approaches, strict=False
    ):
        if space.registers[switch.live, 7] != values[switch.mode] and values[nodes[0]]:
            return -values[nodes[1:]] / values[nodes[0]]
    return np.zeros(len(space.system.by))
