"""What every kind of check has in common. Each kind is one file in `checks/`."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from hbvrep.errors import InputError
from hbvrep.model.expression import Name
from hbvrep.model.parser import NAME
from hbvrep.model.relation import parse_relation
from hbvrep.model.validation import ONE_OR_MORE, Formula, Section, Symbols
from hbvrep.papers.premises import model_names
from hbvrep.papers.scope import Scope
from hbvrep.papers.types import Id, Text
from hbvrep.runs.setup import Setup

Data = dict[str, Any]
_LABELLED = ("state", "by", "parameter", "scheme", "strategy")  # dimensions that are selected by name


def _relation(text: str) -> str:
    parse_relation(text)
    return text


Relation = Annotated[str, AfterValidator(_relation)]
Relations = Annotated[list[Relation], ONE_OR_MORE]


class Measure(Section):
    """One number from a run's solution. Its steps apply in the order of these keys."""

    run: Id
    """The run."""
    of: Formula
    """An expression in the run's results, its model's names, formulas and assumptions."""
    where: dict[str, Text] = Field(default_factory=dict)
    """A label or a value for any dimension. A value may use assumptions, and lie between the stored ones."""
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
    """Repeats the check with `X` standing for each of these names or formulas."""
    sufficient: bool = False
    """It tests more than the statement needs, so that a failure leaves the claim open."""

    def resolve(self, spec: Data, resolver: Resolver) -> Data:
        """`spec`, which is this check as plain data, with each name checked and each formula written out."""
        raise NotImplementedError


@dataclass(frozen=True)
class Resolver:
    """Checks the names in one check, and notes in `uses` all that its outcome can turn on.

    That is the `runs` and `models` that it reads, the names that its `measures` and `thresholds` hold, and those
    that it `varies` itself.
    """

    scope: Scope
    setup: Setup
    main_model: str
    stand_ins: Mapping[str, str] = field(default_factory=dict)  # a reading's runs
    each: str = ""
    uses: dict[str, list[str]] = field(
        init=False,
        default_factory=lambda: {use: [] for use in ("runs", "models", "measures", "thresholds", "varies")},
    )

    def at(self, scope: Scope, each: str = "") -> Resolver:
        """A new one for the check at `scope`, in which `X` stands for `each`."""
        formulas = dict(self.scope.formulas)
        if each:
            declared = any(each in model_names(model) for model in self.setup.models.values())
            formulas["X"] = Name(each) if declared else formulas.get(each, Name(each))
        return replace(self, scope=replace(scope, formulas=formulas), each=each)

    @property
    def assumed(self) -> list[str]:
        return list(self.setup.values({}))

    def note(self, use: str, *texts: str) -> None:
        """Add the assumptions that `texts` name to `uses`. A state in one is a course, and no initial value."""
        states = {state for model in self.setup.models.values() for state in model.states}
        self.uses[use] += self.setup.among({name for text in texts for name in NAME.findall(text)} - states)

    def run(self, name: str, scope: Scope) -> str:
        name = scope.pick("run", name, self.setup.runs)
        return self.stand_ins.get(name, name)

    def model(self, name: str | None, scope: Scope) -> str:
        self.uses["models"].append(scope.pick("model", name or self.main_model, self.setup.models))
        return self.uses["models"][-1]

    def names_in(self, run: str) -> list[str]:
        entry = self.setup.runs[run]
        return [*entry["gives"], *model_names(self.setup.models[entry["model"]]), *self.assumed]

    def selection(self, spec: Data, scope: Scope) -> Data:
        run = self.run(spec["run"], scope("run"))
        self.uses["runs"].append(run)
        entry, where = self.setup.runs[run], {}
        for dim, text in spec["where"].items():
            here = scope("where", dim)
            dim = here.pick("dimension", dim, [*_LABELLED, "branch", *entry["gives"]])
            where[dim] = self.each if text == "X" and self.each else text
            if dim not in _LABELLED:
                # Only the result tells whether a dimension of another kind has labels or numbers.
                with suppress(*(() if dim in ("t", "x", "y", "branch", *entry["grid"]) else (InputError,))):
                    where[dim] = here.expression(text, self.assumed)
                self.note("measures", where[dim])
        return spec | {"run": run, "where": where}

    def measure(self, spec: Data, scope: Scope) -> Data:
        spec = self.selection(spec, scope)
        spec["of"] = scope("of").expression(spec["of"], self.names_in(spec["run"]))
        spec["band"] = scope("band").expression(spec["band"], self.assumed)
        self.note("measures", spec["of"], spec["band"])
        return spec

    def measures(self, spec: Data) -> Data:
        return {name: self.measure(one, self.scope("let", name)) for name, one in spec["let"].items()}

    def threshold(self, text: str, known: list[str]) -> str:
        """`text`, once the assumptions in it that are not among the `known` names are noted."""
        self.note("thresholds", *(name for name in NAME.findall(text) if name not in known))
        return text

    def relation(self, text: str, scope: Scope, known: list[str]) -> str:
        return self.threshold(scope.relation(text, [*known, *self.assumed]), known)
