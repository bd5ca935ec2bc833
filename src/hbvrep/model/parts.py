"""The parts of a model that are more than an expression: controls, space, events and constraints."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

from hbvrep import limits
from hbvrep.errors import InputError
from hbvrep.model.expression import Expr, to_text

Key = tuple[str | int, ...]
CONSTRAINT_KINDS = ("integral", "always", "final")
# Makes the tree of a text, given its key within the part.
Reader = Callable[[Key, str], Expr]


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
class Event:
    """A sudden change of states or parameters: `at` given times, or `when` a condition turns true."""

    set: Mapping[str, Expr]
    at: tuple[Expr, ...] = ()
    every: Expr | None = None
    when: Expr | None = None
    at_start: bool = False
    simultaneous: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "set", MappingProxyType(dict(self.set)))

    def expressions(self) -> dict[Key, Expr]:
        found: dict[Key, Expr | None] = {("at", i): time for i, time in enumerate(self.at)}
        found |= {("every",): self.every, ("when",): self.when}
        found |= {("set", name): value for name, value in self.set.items()}
        return {key: expr for key, expr in found.items() if expr is not None}

    def to_dict(self) -> dict[str, Any]:
        times = [to_text(time) for time in self.at]
        data = {
            "at": times,
            "every": self.every and to_text(self.every),
            "when": self.when and to_text(self.when),
            "set": {name: to_text(value) for name, value in self.set.items()},
            "at_start": self.at_start,
            "simultaneous": self.simultaneous,
        }
        return {key: value for key, value in data.items() if value}

    @staticmethod
    def from_dict(data: Mapping[str, Any], read: Reader) -> Event:
        every, when = (data.get(key) and read((key,), data[key]) for key in ("every", "when"))
        return Event(
            {name: read(("set", name), text) for name, text in data["set"].items()},
            tuple(read(("at", i), text) for i, text in enumerate(data.get("at", ()))),
            every,
            when,
            data.get("at_start", False),
            data.get("simultaneous", False),
        )


@dataclass(frozen=True)
class Constraint:
    """Bounds on the integral of `expr`, on its value at every time, or on its final value."""

    kind: str  # one of CONSTRAINT_KINDS
    expr: Expr
    min: Expr | None = None
    max: Expr | None = None

    def expressions(self) -> dict[Key, Expr]:
        found = {self.kind: self.expr, "min": self.min, "max": self.max}
        return {(key,): expr for key, expr in found.items() if expr is not None}

    def to_dict(self) -> dict[str, Any]:
        return {str(key[0]): to_text(expr) for key, expr in self.expressions().items()}

    @staticmethod
    def from_dict(data: Mapping[str, Any], read: Reader) -> Constraint:
        found = {key: read((key,), text) for key, text in data.items() if text is not None}
        kind = next(kind for kind in CONSTRAINT_KINDS if kind in found)
        return Constraint(kind, found[kind], found.get("min"), found.get("max"))
