"""The immutable `Model`."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from types import MappingProxyType
from typing import Any

from hbvrep import limits
from hbvrep.errors import InputError, unknown
from hbvrep.model.expression import Expr, Number, evaluate, names, substitute, to_text
from hbvrep.model.guards import check_constants, fragile
from hbvrep.model.parser import constant, parse, parse_condition
from hbvrep.model.parts import Constraint, Control, Event, Key, Space
from hbvrep.model.spelling import declared_as

EXPRESSION_SECTIONS = ("definitions", "equations", "initial", "new_infections", "disease_free", "diffusion")
# Result files keep their own variables beside the states and controls.
RESULT_NAMES = ("objective", "converged", "state", "least", "greatest", "start")
COSTS = ("objective", "terminal_cost")
SETTINGS = ("time.end", "time.step", "space.step")


@dataclass(frozen=True)
class Model:
    """The equations d(state)/dt, with everything needed to solve and analyse them.

    Build one with `load_model`. `with_values` gives a changed copy.
    """

    name: str
    equations: Mapping[str, Expr]
    initial: Mapping[str, Expr]
    end: float
    step: float | None = None
    parameters: Mapping[str, float] = field(default_factory=dict)
    definitions: Mapping[str, Expr] = field(default_factory=dict)  # each after those that it uses
    infected: tuple[str, ...] = ()
    new_infections: Mapping[str, Expr] = field(default_factory=dict)
    disease_free: Mapping[str, Expr] = field(default_factory=dict)
    controls: Mapping[str, Control] = field(default_factory=dict)
    objective: Expr | None = None
    space: Space | None = None
    diffusion: Mapping[str, Expr] = field(default_factory=dict)
    domain: tuple[Expr, ...] = ()
    events: Mapping[str, Event] = field(default_factory=dict)
    terminal_cost: Expr | None = None
    constraints: Mapping[str, Constraint] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for section, value in vars(self).items():
            if isinstance(value, dict):
                object.__setattr__(self, section, MappingProxyType(dict(value)))
        if self.step and self.end / self.step > limits.STEPS:
            raise InputError(f"at step {self.step:g}, the run is past the limit of {limits.STEPS} steps")

    def __reduce__(self) -> tuple[Any, ...]:
        return Model.from_dict, (self.to_dict(),)

    @property
    def states(self) -> tuple[str, ...]:
        return tuple(self.equations)

    @property
    def constants(self) -> dict[str, float]:
        """The parameters, and each control at its default."""
        return {**self.parameters, **{name: control.default for name, control in self.controls.items()}}

    @cached_property
    def _written_out(self) -> dict[str, Expr]:
        done: dict[str, Expr] = {}
        for name, expr in self.definitions.items():
            done[name] = substitute(expr, done)
        return done

    def inline(self, expr: Expr) -> Expr:
        """`expr` with the model's definitions written out."""
        return substitute(expr, self._written_out)

    @cached_property
    def rates(self) -> tuple[Expr, ...]:
        """The right-hand sides in state order, with definitions written out."""
        return tuple(map(self.inline, self.equations.values()))

    def value(self, expr: Expr) -> float:
        """The value of an expression in the parameters."""
        check_constants(written_out := self.inline(expr), self.constants)
        return float(evaluate(written_out, self.constants))

    @property
    def changed_by_events(self) -> tuple[str, ...]:
        """The parameters that some event sets."""
        return tuple(name for name in self.parameters if any(name in e.set for e in self.events.values()))

    def event_times(self, name: str, end: float) -> list[float]:
        """The times from 0 to `end` at which an event with `at` happens."""
        event = self.events[name]
        times = [self.value(time) for time in event.at]
        if event.every is not None:
            if (every := self.value(event.every)) <= 0:
                raise InputError(f"the interval of the event {name!r} must be above 0")
            if sum(max(0, end - first) for first in times) / every > limits.EVENTS:
                raise InputError(f"the event {name!r} happens past the limit of {limits.EVENTS} times")
            repeats = (f + n * every for f in times for n in range(math.floor((end - f) / every) + 2))
            # Rounding makes 3*0.1 the time that a user calls 0.3.
            times = [float(f"{time:.15g}") for time in repeats]
        return sorted({time for time in times if 0 <= time <= end})

    def require_no_events(self, what: str) -> None:
        if self.events:
            raise InputError(f"{what} does not apply to a model with events ({', '.join(self.events)})")

    def expressions(self) -> dict[Key, Expr]:
        """Every expression, under its key in the model file."""
        found: dict[Key, Expr] = {
            (section, name): expr
            for section in EXPRESSION_SECTIONS
            for name, expr in getattr(self, section).items()
        }
        found |= {(key,): cost for key in COSTS if (cost := getattr(self, key)) is not None}
        found |= {("domain", i): condition for i, condition in enumerate(self.domain)}
        for section in ("events", "constraints"):
            for name, part in getattr(self, section).items():
                found |= {(section, name, *key): expr for key, expr in part.expressions().items()}
        return found

    def check_values(self, key: Key, expr: Expr) -> None:
        """Refuse the expression at `key` if the parameters make it undefined."""
        later = self.changed_by_events if key[0] in ("events", "definitions") else ()
        check_constants(self.inline(expr), {k: v for k, v in self.parameters.items() if k not in later})

    @property
    def settable(self) -> tuple[str, ...]:
        """The names that `with_values` takes."""
        settings = SETTINGS if self.space else SETTINGS[:2]
        return (*self.parameters, *self.controls, *self.states, *self.definitions, *settings)

    def with_values(self, values: Mapping[str, float | str]) -> Model:
        """A copy with new parameters, control defaults, initial states, or any of `SETTINGS`."""
        changes: dict[str, Any] = {}
        changed = set()
        for given, value in values.items():
            if (name := given if given in self.parameters else declared_as(given, self.settable)) is None:
                raise InputError(unknown("name", given, self.settable))
            try:
                changes |= self._changes(name, constant(value), vars(self) | changes)
            except InputError as error:
                raise InputError(f"{given}: {error}") from None
            changed.add(name)
        model = replace(self, **changes)
        if "definitions" not in changes:
            # What follows from the expressions alone is shared. A new initial value is a plain number.
            vars(model).update({key: getattr(self, key) for key in ("_written_out", "rates", "_fragile")})
        try:
            for part, used in model._fragile:
                if "definitions" in changes or not changed.isdisjoint(used):
                    check_constants(part, model.parameters)
        except InputError:
            for key, expr in model.expressions().items():
                model.check_values(key, expr)
        return model

    @cached_property
    def _fragile(self) -> list[tuple[Expr, tuple[str, ...]]]:
        """The parts that a new value could make undefined, with the names in each."""
        parts = (
            part for e in self.expressions().values() for part in fragile(self.inline(e), self.parameters)
        )
        return [(part, names(part)) for part in dict.fromkeys(parts)]

    def _changes(self, name: str, value: float, now: Mapping[str, Any]) -> dict[str, Any]:
        """The fields that a value changes, from what they are `now`."""
        if name in SETTINGS and value <= 0:
            raise InputError("the value must be above 0")
        if name in ("time.end", "time.step"):
            return {name.removeprefix("time."): value}
        if name == "space.step" and self.space:
            return {"space": replace(self.space, step=value)}
        if name in self.equations:
            return {"initial": {**now["initial"], name: Number(value)}}
        if control := self.controls.get(name):
            if not control.min <= value <= control.max:
                raise InputError(f"{value:g} is outside the bounds {control.min:g} to {control.max:g}")
            return {"controls": {**now["controls"], name: replace(control, default=value)}}
        changes = {"parameters": {**now["parameters"], name: value}}
        if name in self.definitions:
            changes["definitions"] = {key: expr for key, expr in now["definitions"].items() if key != name}
        return changes

    def pruned(self, *, keep: tuple[str, ...] = ()) -> Model:
        """A copy without the parameters and definitions that neither it nor `keep` uses."""
        used = {*keep, *self.changed_by_events} | set(
            names(*(e for key, e in self.expressions().items() if key[0] != "definitions"))
        )
        for name in reversed(tuple(self.definitions)):
            if name in used:
                used.update(names(self.definitions[name]))
        return replace(
            self,
            parameters={name: value for name, value in self.parameters.items() if name in used},
            definitions={name: expr for name, expr in self.definitions.items() if name in used},
        )

    def to_dict(self) -> dict[str, Any]:
        """The model as the plain data of a model file that extends nothing."""
        data = {
            "name": self.name,
            "parameters": dict(self.parameters),
            **{
                key: {name: to_text(e) for name, e in getattr(self, key).items()}
                for key in EXPRESSION_SECTIONS
            },
            "time": {"end": self.end} | ({"step": self.step} if self.step else {}),
            "infected": list(self.infected),
            "controls": {name: asdict(control) for name, control in self.controls.items()},
            **{key: to_text(cost) for key in COSTS if (cost := getattr(self, key))},
            "domain": [to_text(condition) for condition in self.domain],
            "events": {name: event.to_dict() for name, event in self.events.items()},
            "constraints": {name: constraint.to_dict() for name, constraint in self.constraints.items()},
            "space": self.space
            and {**{k: list(v) for k, v in self.space.axes.items()}, "step": self.space.step},
        }
        return {key: value for key, value in data.items() if value}

    @staticmethod
    def from_dict(data: Mapping[str, Any]) -> Model:
        """The inverse of `to_dict`. It checks nothing: users' data goes through `load_model`."""
        space = data.get("space")
        sections: dict[str, Any] = {
            key: {name: parse(text) for name, text in data.get(key, {}).items()}
            for key in EXPRESSION_SECTIONS
        }
        sections |= {key: parse(data[key]) for key in COSTS if data.get(key)}

        def read(key: Key, text: str) -> Expr:
            return parse_condition(text) if key == ("when",) else parse(text)

        return Model(
            name=data.get("name", "model"),
            end=data["time"]["end"],
            step=data["time"].get("step"),
            parameters=data.get("parameters", {}),
            infected=tuple(data.get("infected", ())),
            controls={name: Control(**control) for name, control in data.get("controls", {}).items()},
            domain=tuple(map(parse_condition, data.get("domain", ()))),
            events={name: Event.from_dict(e, read) for name, e in data.get("events", {}).items()},
            constraints={n: Constraint.from_dict(c, read) for n, c in data.get("constraints", {}).items()},
            space=space and Space(tuple(space["x"]), space["step"], space.get("y") and tuple(space["y"])),
            **sections,
        )
