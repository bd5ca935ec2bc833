"""The immutable `Model`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from functools import cached_property
from types import MappingProxyType
from typing import Any

from hbvrep import limits
from hbvrep.errors import InputError, unknown
from hbvrep.model.expression import Expr, Number, names, substitute, to_text
from hbvrep.model.guards import check_constants
from hbvrep.model.parser import constant, parse
from hbvrep.model.spelling import declared_as

EXPRESSION_SECTIONS = ("definitions", "equations", "initial", "new_infections", "disease_free", "diffusion")
SETTINGS = ("time.end", "time.step", "space.step")


@dataclass(frozen=True)
class Control:
    """The bounds of a control, and the constant that it keeps while it is not optimized."""

    min: float = 0.0
    max: float = 1.0
    default: float = 0.0


@dataclass(frozen=True)
class Space:
    """A line or a rectangle with zero-flux walls. The grid includes the walls."""

    x: tuple[float, float]
    step: float
    y: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        cells = 1.0
        for axis, (low, high) in self.axes.items():
            intervals = (high - low) / self.step
            cells *= intervals + 1
            if cells > limits.GRID_CELLS:
                raise InputError(
                    f"at step {self.step:g}, the grid is past the limit of {limits.GRID_CELLS} cells"
                )
            if round(intervals) < 1 or abs(intervals - round(intervals)) > 1e-6:
                raise InputError(f"the step {self.step:g} does not divide {axis} from {low:g} to {high:g}")

    @property
    def axes(self) -> dict[str, tuple[float, float]]:
        return {"x": self.x} if self.y is None else {"x": self.x, "y": self.y}

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(round((high - low) / self.step) + 1 for low, high in self.axes.values())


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

    def __post_init__(self) -> None:
        for section in fields(self):
            if isinstance(value := getattr(self, section.name), dict):
                object.__setattr__(self, section.name, MappingProxyType(dict(value)))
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

    def expressions(self) -> dict[tuple[str, ...], Expr]:
        """Every expression, under its key in the model file."""
        found: dict[tuple[str, ...], Expr] = {
            (section, name): expr
            for section in EXPRESSION_SECTIONS
            for name, expr in getattr(self, section).items()
        }
        return found if self.objective is None else found | {("objective",): self.objective}

    @property
    def settable(self) -> tuple[str, ...]:
        """The names that `with_values` takes."""
        settings = SETTINGS if self.space else SETTINGS[:2]
        return (*self.parameters, *self.controls, *self.states, *self.definitions, *settings)

    def with_values(self, values: Mapping[str, float | str]) -> Model:
        """A copy with new parameters, control defaults, initial states, or any of `SETTINGS`."""
        model = self
        for given, value in values.items():
            if (name := declared_as(given, self.settable)) is None:
                raise InputError(unknown("name", given, self.settable))
            try:
                model = model._with_value(name, constant(value))
            except InputError as error:
                raise InputError(f"{given}: {error}") from None
        for expr in model.expressions().values() if values else ():
            check_constants(model.inline(expr), model.parameters)
        return model

    def _with_value(self, name: str, value: float) -> Model:
        if name in SETTINGS and value <= 0:
            raise InputError("the value must be above 0")
        if name == "time.end":
            return replace(self, end=value)
        if name == "time.step":
            return replace(self, step=value)
        if name == "space.step" and self.space:
            return replace(self, space=replace(self.space, step=value))
        if name in self.equations:
            return replace(self, initial={**self.initial, name: Number(value)})
        if control := self.controls.get(name):
            if not control.min <= value <= control.max:
                raise InputError(f"{value:g} is outside the bounds {control.min:g} to {control.max:g}")
            return replace(self, controls={**self.controls, name: replace(control, default=value)})
        definitions = {key: expr for key, expr in self.definitions.items() if key != name}
        return replace(self, parameters={**self.parameters, name: value}, definitions=definitions)

    def pruned(self, *, keep: tuple[str, ...] = ()) -> Model:
        """A copy without the parameters and definitions that neither it nor `keep` uses."""
        used = set(keep) | set(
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
            "objective": self.objective and to_text(self.objective),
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
        return Model(
            name=data.get("name", "model"),
            end=data["time"]["end"],
            step=data["time"].get("step"),
            parameters=data.get("parameters", {}),
            infected=tuple(data.get("infected", ())),
            controls={name: Control(**control) for name, control in data.get("controls", {}).items()},
            objective=parse(data["objective"]) if data.get("objective") else None,
            space=space and Space(tuple(space["x"]), space["step"], space.get("y") and tuple(space["y"])),
            **sections,
        )
