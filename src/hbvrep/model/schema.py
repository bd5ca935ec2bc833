"""The keys of a model file."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from hbvrep import limits
from hbvrep.errors import InputError
from hbvrep.model.validation import (
    ONE_OR_MORE,
    Condition,
    Formula,
    Interval,
    Positive,
    Real,
    Section,
    Symbol,
    Symbols,
    Version,
)


class TimeSection(Section):
    end: Positive
    """The last time. Every run starts at 0."""
    step: Positive | None = None
    """The step of fixed-step schemes."""


class ControlSection(Section):
    min: Real = 0
    """The lower bound."""
    max: Real = 1
    """The upper bound."""
    default: Real | None = None
    """The constant value outside optimization. Without it, the value nearest 0 within the bounds."""

    @model_validator(mode="after")
    def _check_bounds(self) -> Self:
        if self.min > self.max:
            raise InputError(f"the bounds are reversed: min {self.min:g} is above max {self.max:g}")
        if self.default is not None and not self.min <= self.default <= self.max:
            raise InputError(
                f"the default {self.default:g} is outside the bounds {self.min:g} to {self.max:g}"
            )
        return self


class SpaceSection(Section):
    x: Interval
    """The two walls along x."""
    y: Interval | None = None
    """The two walls along y, in two dimensions."""
    step: Positive
    """The grid spacing, which must divide each side."""


_TIMES = BeforeValidator(
    lambda value: value if isinstance(value, list | tuple) else [value],
    json_schema_input_type=str | float | list[str | float],
)


class EventSection(Section):
    at: Annotated[list[Formula], _TIMES] = Field(default_factory=list)
    """A time, or a list of times. May use parameters."""
    every: Formula | None = None
    """The interval at which the event repeats after each time in `at`."""
    when: Condition | None = None
    """A condition, in place of `at`. The event happens each time that it turns true."""
    set: Annotated[dict[Symbol, Formula], Field(min_length=1)]
    """New values of states and parameters. The right-hand sides are all read first."""
    at_start: bool = False
    """Whether a `when` that already holds at time 0 counts as turning true."""
    simultaneous: bool = False
    """Whether `set` reads the values from before the other events of the same instant, not after them."""

    @model_validator(mode="after")
    def _check_timing(self) -> Self:
        if self.every is not None and not self.at:
            raise InputError("'every' needs 'at', the first time")
        if bool(self.at) == (self.when is not None):
            raise InputError("an event needs one of 'at' and 'when', and not both")
        if self.at_start and self.at:
            raise InputError("'at_start' goes with 'when'; add 0 to the times in 'at'")
        return self


class ConstraintSection(Section):
    integral: Formula | None = None
    """An expression whose integral over the time span is bounded."""
    always: Formula | None = None
    """An expression that is bounded at every time."""
    final: Formula | None = None
    """An expression that is bounded at the last time."""
    min: Formula | None = None
    """The lower bound. May use parameters."""
    max: Formula | None = None
    """The upper bound. May use parameters."""

    @model_validator(mode="after")
    def _check_parts(self) -> Self:
        if [self.integral, self.always, self.final].count(None) != 2:
            raise InputError("a constraint needs exactly one of 'integral', 'always' and 'final'")
        if self.min is None and self.max is None:
            raise InputError("a constraint needs 'min', 'max' or both")
        return self


class ModelFile(Section):
    """A model, written once as its paper prints it."""

    version: Version = 1
    """The format version."""
    extends: str | None = None
    """Another model file, relative to this one. Entries here replace its entries, and `null` removes one."""
    name: str | None = None
    """A name for messages and exports. Without it, the file's name."""
    parameters: dict[Symbol, Formula] = Field(default_factory=dict)
    """Numbers. One that is written in terms of other names counts as a definition."""
    domain: Annotated[list[Condition], ONE_OR_MORE] = Field(default_factory=list)
    """What theorems assume of the parameters besides being positive, such as `sigma <= 1`."""
    definitions: dict[Symbol, Formula] = Field(default_factory=dict)
    """Named expressions, in any order."""
    equations: Annotated[dict[Symbol, Formula], Field(min_length=1, max_length=limits.STATES)]
    """d(state)/dt for each state, in order. May use `t`, and `x` and `y` with `space`."""
    initial: dict[Symbol, Formula]
    """Each state at time 0. May use parameters, and `x` and `y` with `space`."""
    time: TimeSection
    """The time span."""
    events: dict[str, EventSection] = Field(default_factory=dict)
    """Sudden changes, by name. Those of one instant happen in this order."""
    infected: Symbols = Field(default_factory=list)
    """The infected states, for R0."""
    new_infections: dict[Symbol, Formula] = Field(default_factory=dict)
    """The part of each infected state's equation that is new infection, for R0."""
    disease_free: dict[Symbol, Formula] = Field(default_factory=dict)
    """Values at the disease-free state, where the equations leave it open."""
    controls: Annotated[dict[Symbol, ControlSection], Field(max_length=limits.CONTROLS)] = Field(
        default_factory=dict
    )
    """The controls and their bounds."""
    objective: Formula | None = None
    """The running cost, whose integral optimal control minimizes."""
    terminal_cost: Formula | None = None
    """A cost at the last time, added to the integral of `objective`. Either may stand alone."""
    constraints: dict[str, ConstraintSection] = Field(default_factory=dict)
    """What optimal control must keep to, by name."""
    space: SpaceSection | None = None
    """A line or a rectangle with zero-flux walls."""
    diffusion: dict[Symbol, Formula] = Field(default_factory=dict)
    """Each state's diffusion coefficient, 0 where left out. May use parameters, `x` and `y`."""
