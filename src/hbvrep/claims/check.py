"""What every kind of check has in common. Each kind is one file in `checks/`."""

from __future__ import annotations

import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from hbvrep.claims.dependencies import LABELLED
from hbvrep.model.parser import NAME
from hbvrep.model.relation import parse_relation
from hbvrep.model.validation import ONE_OR_MORE, Formula, Section, Symbols
from hbvrep.papers.premises import model_names
from hbvrep.papers.scope import Scope
from hbvrep.papers.types import Id, Text
from hbvrep.runs.setup import Setup

Data = dict[str, Any]


def _relation(text: str) -> str:
    parse_relation(text)
    return text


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

    def resolve(self, spec: Data, resolver: Resolver) -> Data:
        """`spec`, which is this check as plain data, with each name checked and each formula written out."""
        return resolver.numeric(spec)


class Resolver:
    def __init__(self, scope: Scope, setup: Setup, each: str, main_model: str) -> None:
        self.scope, self.setup, self.each, self.main_model = scope, setup, each, main_model
        self.assumed = list(setup.values({}))

    def names_in(self, run: str) -> list[str]:
        entry = self.setup.runs[run]
        return [*entry["gives"], *model_names(self.setup.models[entry["model"]]), *self.assumed]

    def selection(self, spec: Data, scope: Scope) -> Data:
        run = scope("run").pick("run", spec["run"], self.setup.runs)
        where = {}
        for dim, text in spec["where"].items():
            here = scope("where", dim)
            dim = here.pick("dimension", dim, [*LABELLED, "branch", *self.setup.runs[run]["gives"]])
            label = self.each if text == "X" and self.each else text
            where[dim] = label if dim in LABELLED else here.expression(text, self.assumed)
        return spec | {"run": run, "where": where}

    def measure(self, spec: Data, scope: Scope) -> Data:
        spec = self.selection(spec, scope)
        return spec | {
            "of": scope("of").expression(spec["of"], self.names_in(spec["run"])),
            "band": scope("band").expression(spec["band"], self.assumed),
        }

    def numeric(self, spec: Data) -> Data:
        scope = self.scope
        spec["let"] = {name: self.measure(one, scope("let", name)) for name, one in spec["let"].items()}
        if measure := spec.pop("measure", None):
            spec |= {"let": {"computed": self.measure(measure, scope("measure"))}, "value": "computed"}
        known = [*spec["let"], *self.assumed]
        for name in re.findall(r"\{(\w+)\}", spec.get("words") or ""):
            scope("words").pick("measure", name, spec["let"])
        if "vary" in spec:
            models = [self.setup.models[self.setup.runs[one["run"]]["model"]] for one in spec["let"].values()]
            settable = [*self.assumed, *(name for model in models for name in model.settable)]
            spec["vary"] = dict(
                zip(scope("vary").picks("name", spec["vary"], settable), spec["vary"].values(), strict=True)
            )
            known += filter(NAME.fullmatch, spec["vary"])
            spec["given"] = [scope("given", i).relation(text, known) for i, text in enumerate(spec["given"])]
        for key in ("value", "within", "holds"):
            if spec.get(key):
                spec[key] = (scope(key).relation if key == "holds" else scope(key).expression)(
                    spec[key], known
                )
        return spec
