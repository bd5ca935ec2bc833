"""One solve: the kernel steps while all is smooth, and hands back at each event, switch or singularity."""

import math
from collections.abc import Iterator

import numpy as np

from hbvrep.model.expression import Name, to_text
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, initial_state, require_uniform
from hbvrep.solvers.diagnosis import why_undefined
from hbvrep.solvers.integrator import depths
from hbvrep.solvers.integrator.events import Events, Stopped
from hbvrep.solvers.integrator.gradients import gradients
from hbvrep.solvers.integrator.kernel import work
from hbvrep.solvers.integrator.kernel.work import Rows
from hbvrep.solvers.integrator.native import kernel
from hbvrep.solvers.integrator.system import System, system_of
from hbvrep.solvers.integrator.workspace import Workspace

STEPS = 2_000_000
_PATIENCE = 1000  # switches or hops in a row that gain no time
_NO_STOPS = np.array([math.inf])


class Integration:
    """Iterating gives the recorded steps in batches, each valid until the next is asked for.

    Afterwards, `outcome` is empty or says why it stopped, and `reached` is the time up to which the steps hold.
    Each variable has a `least` and a `greatest` value, which it takes at `extreme_times`.
    """

    def __init__(
        self,
        model: Model,
        end: float,
        tolerance: float,
        by: tuple[str, ...] = (),
        *,
        noise_factor: float = 8.0,
        most_steps: float = STEPS,
    ) -> None:
        self.model, self.end, self.outcome, self.reached = model, end, "", end
        self.tolerance, self._noise_factor = tolerance, noise_factor
        self.steps, self._most_steps = 0, min(most_steps, STEPS)
        self._constants, self._stops = {"pi": math.pi, **model.constants}, _NO_STOPS
        self.system = system_of(model, by)
        require_uniform(model, [Name(name) for name in self.system.constants if model.space])
        self.space = self._workspace(self.system)
        self.space.y[:] = _start(model, self.system)
        kernel().begin(self.space.address, not by)
        self._find_stops()

    def _workspace(self, system: System) -> Workspace:
        space = Workspace.take(system)
        space.constants[:] = [self._constants[name] for name in system.constants]
        w = space.fields
        w.tolerance, w.change_tolerance = self.tolerance, min(self.tolerance**0.4, 0.01)
        w.noise_factor, w.onset, w.count, w.strain = self._noise_factor, 1e-7 * self.end, 0, 0
        w.stops, w.next_stop = self._stops.ctypes.data, 0
        return space

    def _find_stops(self) -> None:
        if self.system.terms:
            now = self.space.present()
            states = {name: now.pop(name) for name in self.model.states}
            del now["t"]
            found = self.system.terms.breaks(self._constants | now, states, self.end)
            self._stops = np.append(found.times, math.inf)
            self.space.fields.stops, self.space.fields.next_stop = self._stops.ctypes.data, 0

    def __iter__(self) -> Iterator[Rows]:
        try:
            yield from self._run()
        except Stopped as stop:
            # Nearer than this to a singularity, values are not accurate.
            self.outcome, self.reached = str(stop), self.space.fields.t * (1 - 1e-4)
        kernel().hold(self.space.address)
        yield self._taken()
        extremes = self.space.progress[4:].copy()
        self.least, self.greatest, self.extreme_times = extremes[0], extremes[1], extremes[2:]
        self.space.release()

    def _taken(self) -> Rows:
        records, self.space.fields.count = self.space.records[: self.space.fields.count], 0
        self.steps += len(records)
        return records

    def _run(self) -> Iterator[Rows]:
        jumps = self.model.events or (self.system.by and self.system.switches)
        events = Events(self.model, self.end) if jumps else None
        idle, w = 0, self.space.fields
        while True:
            if events is None:
                kernel().settle(self.space.address)
            elif events.happen(self.space) and self.model.changed_by_events:
                self._find_stops()
            if w.t >= self.end:
                return
            moves = self.space.system.deep != bool(w.sunken)
            if w.count and (moves or w.count >= w.capacity):
                yield self._taken()
            if self.steps > self._most_steps:
                raise Stopped(
                    f"after {self.steps} steps, the solver is only at t = {w.t:.6g}: shorten time.end"
                )
            if moves:
                self._change_system()
                w = self.space.fields
            if w.sunken and (events or self.system.switches):
                depths.feed(self.space, self._instant())

            before, w.until = w.t, events.next_time if events else self.end
            if (status := kernel().advance(self.space.address)) > work.RESCALED:
                self._recover(status)
            idle = idle + 1 if (w.switched or status) and w.t - before < 1e-10 * self.end else 0
            if idle > _PATIENCE:
                raise Stopped(self._stuck())

    def _change_system(self) -> None:
        old = self.space
        self.space = self._workspace(system_of(self.model, deep=not old.system.deep))
        self.space.progress[:] = old.progress
        self.space.fields.t, self.space.fields.h = old.fields.t, old.fields.h
        old.release()
        kernel().settle(self.space.address)

    def _recover(self, status: int) -> None:
        space, w = self.space, self.space.fields
        if status == work.BLOWN_UP:
            raise Stopped(self._blown_up(np.nan_to_num(abs(space.y), nan=math.inf) * (space.sign == 0)))
        if status == work.SWAMPED:
            i, names = w.swamped, self.system.names
            raise Stopped(
                f"the solution blows up, or loses all accuracy, in {names[i % len(names)]} at t = {w.t:.6g}: "
                f"it is {space.y[i]:.2g}, and its rate is a difference of terms so large that rounding swamps it"
            )
        w.h = 0.0
        if space.system.deep and depths.feed(space, self._instant(), ahead=True):
            return
        if status == work.UNDEFINED:
            raise Stopped(why_undefined(self.model, space.present()) or self._blown_up(self._speeds()))
        self._hop()

    def _instant(self) -> float:
        """A time too short to matter, but far longer than the shortest step."""
        return 1e-11 * max(self.space.fields.t, 1e-9 * self.end)

    def _speeds(self) -> Array:
        """Each variable's rate, as a share of the largest size that it has had."""
        space = self.space
        sizes = np.where(space.sign == 0, np.maximum(space.greatest, -space.least), math.inf)
        with np.errstate(all="ignore"):
            return np.nan_to_num(
                abs(space.evaluate()[space.system.rates]) / np.where(sizes, sizes, math.inf), nan=math.inf
            )

    def _hop(self) -> None:
        """Cross a point that no step can, as where S^0.9 takes S to 0, by one instant of Euler's method."""
        space, w = self.space, self.space.fields
        hop = min(self._instant(), w.until - w.t)
        ahead = space.y + hop * space.evaluate()[space.system.rates]
        emptied = (space.sign == 0) & (np.sign(ahead) * np.sign(space.y) < 0)
        speeds = np.where(emptied, 0.0, self._speeds())
        if speeds.max() * hop > 1e-7:
            raise Stopped(self._blown_up(speeds))
        kernel().hold(space.address)
        space.y[:], w.t = np.where(emptied, 0.0, ahead), min(w.t + hop, w.until)

    def _blown_up(self, sizes: Array) -> str:
        name = self.system.names[int(np.argmax(sizes)) % len(self.system.names)]
        return f"the solution blows up in {name} at t = {self.space.fields.t:.6g}"

    def _stuck(self) -> str:
        r, t = self.space.registers, self.space.fields.t
        for switch in self.space.system.switches if self.space.fields.switched else ():
            if r[switch.live, 7] != r[switch.mode, 7]:
                return (
                    f"from t = {t:.6g}, {to_text(switch.source)} switches back and forth without end. Smooth the "
                    "step with tanh, or switch on and off at two different levels with events"
                )
        return f"the solver makes no progress at t = {t:.6g}: the equations jump there, or change too fast"


def _start(model: Model, system: System) -> Array:
    """The variables at t = 0. A derivative by a state is one by its initial value."""
    states, names, by = initial_state(model), system.names, system.by
    if len(system.variables) == len(states):
        return states
    rows = np.zeros((1 + len(by), len(names)))
    rows[0] = [*states, *(model.parameters[name] for name in names[len(states) :])]
    if by:
        rows[1:] = [[name == p for name in names] for p in by]
        initial = [model.inline(model.initial[state]) for state in model.states]
        rows[1:, : len(states)] += gradients(initial, by, model.parameters).T
    return rows.ravel()
