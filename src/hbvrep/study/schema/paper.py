"""The keys of config.yaml, paper.yaml and figures.yaml."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from hbvrep.errors import InputError
from hbvrep.model.validation import Formula, Interval, Real, Section, Symbol, Symbols, Version
from hbvrep.study.schema.common import Id, Ids, Text


class Config(Section):
    """The workflow's settings. `--config KEY=VALUE` and `--configfile FILE` override them for one run."""

    version: Version = 1
    """The format version of everything under config/."""
    order: Ids = Field(default_factory=list)
    """The order in which papers are shown. Other folders of config/papers follow, by name."""
    only: Ids = Field(default_factory=list)
    """Build these papers alone."""
    results: Annotated[str, Field(pattern=r"^results[A-Za-z0-9_-]*$")] = "results"
    """The folder for results. Its name starts with `results`."""
    set: dict[Id, dict[str, Real]] = Field(default_factory=dict)
    """For each paper, values that replace those in its models and assumptions."""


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


class Figure(Section):
    """A figure or a table. Its key is its id, and the name of its files."""

    caption: Text
    """What it shows."""
    notebook: Id | None = None
    """The kind of figure: a file in notebooks/, without `.ipynb`."""
    runs: dict[Text, Id] | Ids = Field(default_factory=list)
    """The runs that it reads: a list, or a label for each."""
    models: Ids = Field(default_factory=list)
    """The models that it reads, for a figure that needs no run."""
    options: dict[str, Any] = Field(default_factory=dict)
    """Values for the notebook's parameters cell."""
    readings: Ids = Field(default_factory=list)
    """Readings under which it is drawn again, as `<id>-<reading>`."""
    assumes: Symbols = Field(default_factory=list)
    """Assumptions that it rests on, beyond those that its runs use."""
    not_reproducible: Text | None = None
    """Why it cannot be rebuilt. Nothing is drawn."""

    @model_validator(mode="after")
    def _drawn_or_not(self) -> Self:
        if (self.notebook is None) == (self.not_reproducible is None):
            raise InputError("give either 'notebook' or 'not_reproducible'")
        return self
