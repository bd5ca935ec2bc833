"""One solve: the kernel steps while all is smooth, and hands back at each event, switch or singularity."""

import math
from collections.abc import Iterator

import numpy as np

from hbvrep.model.expression import to_text
from hbvrep.model.model import Model
from hbvrep.model.numeric import Array, initial_state
from hbvrep.solvers.diagnosis import why_undefined
from hbvrep.solvers.integrator import depths
from hbvrep.solvers.integrator.events import Events, Stopped, present
from hbvrep.solvers.integrator.gradients import gradients
from hbvrep.solvers.integrator.kernel import work
from hbvrep.solvers.integrator.kernel.work import Rows
from hbvrep.solvers.integrator.native import kernel
from hbvrep.solvers.integrator.system import system_of

STEPS = 2_000_000
_PATIENCE = 1000  # switches or hops in a row that gain no time
_NO_STOPS = np.array([math.inf])


class Integration:
    """Iterating gives the recorded steps in batches, each valid until the next is asked for.

    Afterwards, `outcome` is empty or says why it stopped, and `reached` is the time up to which the steps hold.
    Each variable has a `least` and a `greatest` value, which it takes at `extreme_times`.
    """

    def __init__(
        self, model: Model, end: float, tolerance: float, by: tuple[str, ...] = (), noise_factor: float = 8.0
    ) -> None:
        self.model, self.end, self.outcome, self.reached = model, end, "", end
        self.tolerance, start = tolerance, initial_state(model)
        self.system = system_of(model, by)
        self.space = space = self.system.workspace()
        self.constants = {"pi": math.pi, **model.constants}
        space.registers[self.system.constant_at] = self._constant_values()
        space.progress[:] = 0.0
        space.y[: len(start)] = start
        if model.events or by:
            self._start_the_rest()
        space.least[:] = space.greatest[:] = space.y
        space.may_sink[:] = 0 if by else depths.CROSSINGS
        w = space.fields
        w.t, w.h, w.count, w.switched = 0.0, 0.0, 0, 0
        w.tolerance, w.noise_factor, w.onset = tolerance, noise_factor, 1e-7 * end
        w.change_tolerance = min(tolerance**0.4, 0.01)
        self._find_stops()

    def _constant_values(self) -> Array:
        return np.array([self.constants[name] for name in self.space.system.constants])[:, None]

    def _start_the_rest(self) -> None:
        """The parameters that events set, and the derivatives. By a state, they are by its initial value."""
        model, names, by = self.model, self.system.names, self.system.by
        rows = self.space.y.reshape(-1, len(names))
        rows[0, len(model.states) :] = [model.parameters[name] for name in names[len(model.states) :]]
        if by:
            initial = [model.inline(model.initial[state]) for state in model.states]
            rows[1:, : len(initial)] = gradients(initial, by, model.parameters).T
            rows[1:] += [[name == p for name in names] for p in by]

    def _find_stops(self) -> None:
        self.stops = _NO_STOPS
        if self.system.terms:
            now = present(self.space)
            states = {name: now.pop(name) for name in self.model.states}
            del now["t"]
            self.stops = np.append(
                self.system.terms.breaks(self.constants | now, states, self.end).times, math.inf
            )
        self.space.fields.stops, self.space.fields.next_stop = self.stops.ctypes.data, 0

    def __iter__(self) -> Iterator[Rows]:
        try:
            yield from self._run()
        except Stopped as stop:
            self.outcome = str(stop)
            self.reached = self.space.fields.t * (
                1 - 1e-4
            )  # nearer to a singularity, values are not accurate
        kernel().hold(self.space.address)
        yield self._taken()
        self.least, self.greatest, *self.extreme_times = self.space.progress[3:].copy()
        self.space.system.spare.append(self.space)

    def _taken(self) -> Rows:
        records, self.space.fields.count = self.space.records[: self.space.fields.count], 0
        return records

    def _run(self) -> Iterator[Rows]:
        events = Events(self.model, self.end) if self.model.events or self.system.by else None
        status, steps, idle = work.PAUSED, 0, 0
        while True:
            w = self.space.fields
            if events is None:
                kernel().settle(self.space.address)
            elif events.happen(self.space) and self.model.changed_by_events:
                self._find_stops()
            if w.t >= self.end:
                return
            moves = self.space.system.deep != depths.suits_deep(self.space, status == work.RESCALE)
            if w.count and (moves or w.count >= w.capacity):
                steps += w.count
                yield self._taken()
            if steps > STEPS:
                raise Stopped(f"after {STEPS} steps, the solver is only at t = {w.t:.6g}: shorten time.end")
            if moves:
                self._change_system()
                w = self.space.fields
            if self.space.system.deep:
                depths.feed(self.space, self._instant())

            before, w.until = w.t, events.next_time if events else self.end
            status = kernel().advance(self.space.address)
            if status == work.UNDEFINED and not self._fed():
                raise Stopped(
                    why_undefined(self.model, present(self.space)) or self._blown_up(self._speeds())
                )
            if status == work.BLOWN_UP:
                raise Stopped(
                    self._blown_up(np.nan_to_num(abs(self.space.y), nan=math.inf) * (self.space.sign == 0))
                )
            if status == work.COLLAPSED:
                self._hop()
            idle = idle + 1 if (w.switched or status) and w.t - before < 1e-10 * self.end else 0
            if idle > _PATIENCE:
                raise Stopped(self._stuck())

    def _change_system(self) -> None:
        old = self.space
        self.space = system_of(self.model, deep=not old.system.deep).workspace()
        self.space.registers[self.space.system.constant_at] = self._constant_values()
        self.space.progress[:] = old.progress
        for name in (
            "t",
            "h",
            "count",
            "tolerance",
            "change_tolerance",
            "noise_factor",
            "onset",
            "stops",
            "next_stop",
        ):
            setattr(self.space.fields, name, getattr(old.fields, name))
        old.system.spare.append(old)
        depths.announce(self.space)
        kernel().settle(self.space.address)

    def _instant(self) -> float:
        """A time too short to matter, but far longer than the shortest step."""
        return 1e-11 * max(self.space.fields.t, 1e-9 * self.end)

    def _fed(self) -> bool:
        return self.space.system.deep and depths.feed(self.space, self._instant(), ahead=True)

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
        hop, w.h = min(self._instant(), w.until - w.t), 0.0
        if self._fed():
            return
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
