"""What every kind of run has in common. Each kind is one file in `kinds/`."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from hbvrep import limits
from hbvrep.errors import InputError
from hbvrep.model.expression import names
from hbvrep.model.model import Model
from hbvrep.model.validation import Formula, Section, Symbols
from hbvrep.papers.kinds import kind_in
from hbvrep.papers.premises import Premises
from hbvrep.papers.scope import Scope
from hbvrep.papers.types import Axis, Id

KINDS = "hbvrep.runs.kinds"
Settings = dict[str, Any]


@dataclass(frozen=True)
class Standard:
    """A run and its figure, which every paper gets by itself. The figure's notebook has the figure's id."""

    run: str
    figure: str
    caption: str


class Run(Section):
    """Keys that every run takes."""

    gives: ClassVar[tuple[str, ...]] = ()  # the result's variables, beside any states and controls
    needs: ClassVar[tuple[str, ...]] = ()  # keys that the model must have
    uses: ClassVar[tuple[Literal["time", "space", "control"], ...]] = ()  # beside the equations
    standard: ClassVar[Standard | None] = None

    model: Id | None = None
    """A file in models/, without `.yaml`. Without it, the paper's main model."""
    set: dict[str, Formula] = Field(default_factory=dict)
    """Parameters, control defaults, initial states, `time.end`, `time.step` or `space.step`. May use assumptions."""
    assumes: Symbols = Field(default_factory=list)
    """Assumptions without a value that the run rests on. Those with one are found by themselves."""
    grid: dict[str, Axis] = Field(default_factory=dict)
    """Makes the run a sweep over every combination: for each name a list, or `range` and `points`."""
    jobs: Annotated[int, Field(ge=1, le=1000)] = 4
    """How many jobs a sweep is split into."""

    @model_validator(mode="after")
    def _check_size(self) -> Self:
        if math.prod(map(len, self.grid.values())) > limits.SWEEP_POINTS:
            raise InputError(f"the grid is past the limit of {limits.SWEEP_POINTS} points")
        return self

    def resolve(self, scope: Scope, model: Model, premises: Premises) -> Settings:
        """Check the kind's own keys against the model, and return those that `compute` gets in another form."""
        return {}

    def results(self, model: Model, settings: Settings) -> list[str]:
        """`gives`, and any names that depend on the settings."""
        return [*self.gives, *settings.get("over", ())]

    @classmethod
    def suits(cls, model: Model) -> bool:
        """Whether a paper with this main model gets the `standard` run: by default, if it has an R0 to vary."""
        varying = {"t", *(model.space.axes if model.space else ())} & set(names(*model.rates))
        return bool(model.infected and model.parameters and not varying)

    @classmethod
    def stepped(cls, settings: Settings) -> bool:
        """Whether it needs the model's `time.step`."""
        return settings.get("method", settings.get("scheme", "accurate")) != "accurate"

    @classmethod
    def narrowed(cls, model: Model, settings: Settings) -> Model:
        """`model` without the parts that the run does not read, so that an edit to them does not rerun it."""
        if "control" not in cls.uses:
            model = replace(model, objective=None, terminal_cost=None, constraints={})
        if "time" not in cls.uses:
            model = replace(model, initial={}, end=model.step or 1.0)
        if "space" not in cls.uses:
            model = replace(model, diffusion={})
        return replace(model, name="model", step=model.step if cls.stepped(settings) else None)

    @classmethod
    def keeps(cls, settings: Settings) -> Iterable[str]:
        """Names that the settings use, which stay in the model even if no equation does."""
        return settings.get("over", ())

    @classmethod
    def varies(cls, model: Model, settings: Settings) -> Iterable[str]:
        """Names whose values the run chooses itself, so that it rests on no assumption about them."""
        if "control" in cls.uses:
            return model.controls if settings.get("controls") is None else settings["controls"]
        return settings.get("over", ())


@cache
def kind_named(name: str) -> type[Run]:
    return kind_in(KINDS, name)


def checked_axes(
    axes: Mapping[str, list[float]], scope: Scope, model: Model, known: tuple[str, ...]
) -> dict[str, list[float]]:
    found = dict(zip(scope.picks("name", dict(axes), known), axes.values(), strict=True))
    for name, values in found.items():
        with scope(name).here():
            for value in values if name == "space.step" else (min(values), max(values)):
                model.with_values({name: value})
    return found
