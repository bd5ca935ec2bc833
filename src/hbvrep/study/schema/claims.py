"""The keys of claims.yaml: what a paper says and how to test it, never the outcome."""

import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from hbvrep.errors import InputError
from hbvrep.model.parser import constant
from hbvrep.model.relation import parse_relation
from hbvrep.model.spelling import plain
from hbvrep.model.validation import ARITHMETIC, ONE_OR_MORE, Formula, Interval, Section, Symbol, Symbols
from hbvrep.study.schema.common import Id, Ids, Text


def _relation(text: str) -> str:
    parse_relation(text)
    return text


def _digits(text: str) -> str:
    constant(text)
    if not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", digits := plain(text)):
        raise InputError("expected the number just as it is printed, such as 0.203 or 1.5e-3")
    return digits


Relation = Annotated[str, AfterValidator(_relation)]
Relations = Annotated[list[Relation], ONE_OR_MORE]


class Measure(Section):
    """One number from a run. Its steps apply in the order of these keys."""

    run: Id
    """The run."""
    of: Formula
    """An expression in the run's results, its model's names, formulas and assumptions."""
    where: dict[str, Text] = Field(default_factory=dict)
    """A label or a value for any dimension. Values may use assumptions, and are interpolated."""
    space: Literal["mean", "min", "max", "deviation"] | None = None
    """Reduces x and y: the trapezoidal mean, an extreme, or the standard deviation about the mean."""
    take: (
        Literal["initial", "final", "integral", "min", "max", "peak-time", "settling-time", "fall-time"]
        | None
    ) = None
    """Reduces time. `min` and `max` reduce every dimension that is left."""
    band: Formula = "0.05"
    """Settling ends within this share of the largest departure from the final value; a fall, of its depth."""


class Check(Section):
    """Keys that every check takes."""

    label: Text | None = None
    """A name for this part of the claim."""
    each: Symbols = Field(default_factory=list)
    """Repeats the check with `X` standing for each of these names."""


class NumberCheck(Check):
    """A printed number against a computed one."""

    kind: Literal["number"]
    printed: Annotated[str, AfterValidator(_digits), ARITHMETIC]
    """The number as printed. The computed one must round to these digits."""
    measure: Measure | None = None
    """The computed number."""
    let: dict[Symbol, Measure] = Field(default_factory=dict)
    """Named measures, in place of `measure`."""
    value: Formula | None = None
    """The computed number, as an expression in those names."""
    within: Formula | None = None
    """For a number given as approximate: the share by which it may be off, usually an assumption."""

    @model_validator(mode="after")
    def _one_value(self) -> Self:
        if (self.measure is None) == (self.value is None):
            raise InputError("give either 'measure', or 'let' and 'value'")
        return self


class IdentityCheck(Check):
    """Printed formulas against derived ones, for all values of the symbols. Each is reported singly."""

    kind: Literal["identity"]
    derive: Literal[
        "r0", "disease-free", "endemic", "rate", "sensitivity", "adjoint", "control-laws", "model"
    ]
    """What is derived from the model."""
    model: Id | None = None
    """The model. Without it, that of `run`, or the paper's main model."""
    printed: Formula | dict[Symbol, Formula] | None = None
    """One formula for `r0` and `rate`; one per state for equilibria; one per parameter for `sensitivity`."""
    of: Formula | None = None
    """For `rate`, the expression whose time derivative is printed. For `sensitivity`, a formula in place of R0."""
    run: Id | None = None
    """For `adjoint` and `control-laws`, the `procedure` run that holds the printed equations."""
    only: Symbols = Field(default_factory=list)
    """Judge these equations alone."""
    maximized: bool = False
    """The paper's Hamiltonian is −cost + λ·f, not cost + λ·f."""
    same_as: Id | None = None
    """For `model`, the model whose equations this one should have."""
    at: dict[Symbol, Formula] = Field(default_factory=dict)
    """Substitutions made on both sides, such as constant controls."""
    for_some: Symbols = Field(default_factory=list)
    """For `model`, constants that may take whichever values make the equations agree."""

    @model_validator(mode="after")
    def _has_its_keys(self) -> Self:
        needed = {
            "adjoint": ["run"],
            "control-laws": ["run"],
            "model": ["same_as"],
            "rate": ["of", "printed"],
        }
        for key in needed.get(self.derive, ["printed"]):
            if getattr(self, key) is None:
                raise InputError(f"to derive {self.derive!r}, the key {key!r} is needed")
        if self.printed is not None and isinstance(self.printed, str) != (self.derive in ("r0", "rate")):
            shape = "a formula for each name" if isinstance(self.printed, str) else "a single formula"
            raise InputError(f"to derive {self.derive!r}, 'printed' must be {shape}")
        return self


class InequalityCheck(Check):
    """An inequality at every stored point of a run."""

    kind: Literal["inequality"]
    run: Id
    """The run."""
    holds: Relation
    """The inequality, in the names that a measure's `of` may use."""
    where: dict[str, Text] = Field(default_factory=dict)
    """Restricts the run, as in a measure."""


class ComparisonCheck(Check):
    """An inequality between measures of one run or several."""

    kind: Literal["comparison"]
    let: dict[Symbol, Measure]
    """Named measures."""
    holds: Relation
    """The inequality, in those names and assumptions."""
    words: Text | None = None
    """The measures in a neutral sentence, with `{name}` for each value. Without it they are listed."""


class SampledCheck(Check):
    """A property at seeded samples. One failure refutes it, while passing proves nothing."""

    kind: Literal["sampled"]
    vary: Annotated[dict[str, Interval], Field(min_length=1)]
    """The range of each value to draw, on a Latin hypercube."""
    let: dict[Symbol, Measure]
    """Named measures, taken anew at each sample."""
    given: Relations = Field(default_factory=list)
    """Conditions that a sample must meet to count."""
    holds: Relation
    """The property."""
    exists: bool = False
    """The claim is that some sample has the property, not that all do."""
    samples: Annotated[int, Field(ge=2, le=100_000)] = 50
    """How many samples are drawn."""
    seed: Annotated[int, Field(ge=0)] = 0
    """Their seed."""


AnyCheck = Annotated[
    NumberCheck | IdentityCheck | InequalityCheck | ComparisonCheck | SampledCheck,
    Field(discriminator="kind"),
]


class Claim(Section):
    """A statement of the paper. Its key is its id. It holds if all of its checks do."""

    where: Text
    """The equation, figure or section."""
    statement: Text
    """What the paper says, in our own words."""
    checks: list[AnyCheck] = Field(default_factory=list)
    """How it is tested."""
    untestable: Text | None = None
    """Why it cannot be tested, in place of `checks`."""
    implied: bool = False
    """The paper relies on it without stating it."""
    headline: bool = False
    """It is among the few that matter most, which the front page and the README show."""
    note: Text | None = None
    """How the test reads the statement, and anything that fairness to the authors calls for."""
    figures: Ids = Field(default_factory=list)
    """Figures that show the evidence."""
    assumes: Symbols = Field(default_factory=list)
    """Assumptions without a value that it rests on."""

    @model_validator(mode="after")
    def _tested_or_not(self) -> Self:
        if bool(self.checks) == bool(self.untestable):
            raise InputError("give either 'checks' or 'untestable'")
        return self
