"""The keys of paper.yaml."""

from typing import Annotated

from pydantic import Field

from hbvrep.model.validation import Formula, Interval, Real, Section, Symbol, Symbols
from hbvrep.papers.types import Id, Ids, Text


class Assumption(Section):
    """Something that the paper leaves open. Its key is the name of the value."""

    reason: Text
    """What is missing, and why this choice was made."""
    value: Real | None = None
    """The value, for a threshold or another quantity that no model file holds."""
    range: Interval | None = None
    """The plausible values. Each claim that rests on the assumption is tried across them."""
    names: Symbols = Field(default_factory=list)
    """Several values of the models that share this reason and range. Each is varied by itself."""


class Reading(Section):
    """A suspected misprint and its repair. Every claim is judged under it as well as under the print."""

    reason: Text
    """What differs from the print, and why."""
    set: dict[str, Real] = Field(default_factory=dict)
    """Values that differ, in each model that has them."""
    models: dict[Id, Id] = Field(default_factory=dict)
    """Models, and the ones that stand in for them."""
    formulas: dict[Symbol, Formula] = Field(default_factory=dict)
    """Named formulas that differ. Claims use them, and so do the formulas built on them. Runs do not."""
    runs: dict[Id, Id] = Field(default_factory=dict)
    """Runs, and the ones that stand in for them in claims. This repairs a procedure's printed equations."""
    includes: Ids = Field(default_factory=list)
    """Readings above this one whose differences it has too."""


class PaperFile(Section):
    """What a paper is, and what had to be assumed to replicate it."""

    title: Text
    """The paper's title."""
    short: Text | None = None
    """A short name, such as `Khan et al. 2023`. Without it, the folder's name."""
    citation: Text | None = None
    """The authors and where it appeared."""
    doi: Annotated[str, Field(pattern=r"^10\.[0-9]+/[A-Za-z0-9./_()-]+$")] | None = None
    """The DOI, without a prefix."""
    summary: Text | None = None
    """The model in a sentence or two."""
    model: Id = "model"
    """The main model, which runs and checks use unless they name another."""
    time_unit: Text | None = None
    """The unit on time axes."""
    labels: dict[Symbol, Text] = Field(default_factory=dict)
    """What each state, control and parameter means."""
    formulas: dict[Symbol, Formula] = Field(default_factory=dict)
    """Expressions that the paper prints, for use by name in runs and claims. Each may use those above it."""
    assumptions: dict[Symbol, Assumption] = Field(default_factory=dict)
    """The paper's gaps."""
    readings: dict[Id, Reading] = Field(default_factory=dict)
    """The paper's suspected misprints."""
    not_compared: list[Text] = Field(default_factory=list)
    """What could not be compared with the paper, and why."""
