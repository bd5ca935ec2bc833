"""The keys of a model file."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from hbvrep import limits
from hbvrep.errors import InputError
from hbvrep.model.validation import Formula, Interval, Positive, Real, Section, Symbol, Symbols, Version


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
    definitions: dict[Symbol, Formula] = Field(default_factory=dict)
    """Named expressions, in any order."""
    equations: Annotated[dict[Symbol, Formula], Field(min_length=1, max_length=limits.STATES)]
    """d(state)/dt for each state, in order. May use `t`, and `x` and `y` with `space`."""
    initial: dict[Symbol, Formula]
    """Each state at time 0. May use parameters, and `x` and `y` with `space`."""
    time: TimeSection
    """The time span."""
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
    space: SpaceSection | None = None
    """A line or a rectangle with zero-flux walls."""
    diffusion: dict[Symbol, Formula] = Field(default_factory=dict)
    """Each state's diffusion coefficient, 0 where left out. May use parameters, `x` and `y`."""
