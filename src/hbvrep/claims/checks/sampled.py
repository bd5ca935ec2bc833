"""A search among samples for a counterexample, or an example."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from hbvrep.claims.check import Check, Data, Measure, Relation, Relations, Resolver
from hbvrep.claims.checks.comparison import compare
from hbvrep.claims.part import Basis, Estimate, Part, Undecided, listed, shown
from hbvrep.errors import ComputationError, InputError
from hbvrep.model.parser import NAME
from hbvrep.model.ranges import within
from hbvrep.model.validation import Interval, Real, Symbol

if TYPE_CHECKING:
    from hbvrep.claims.trial import Spec, Trial


class SampledCheck(Check):
    """A search for a counterexample, or with `exists` for an example. If it finds none, the claim is open."""

    kind: Literal["sampled"]
    vary: dict[str, Interval] = Field(default_factory=dict)
    """The range of each value to draw, on a Latin hypercube."""
    examples: list[dict[str, Real]] = Field(default_factory=list)
    """Values to try before those that are drawn."""
    let: dict[Symbol, Measure]
    """Named measures, taken anew at each sample."""
    given: Relations = Field(default_factory=list)
    """Conditions that a sample must meet to count."""
    holds: Relation
    """The property."""
    exists: bool = False
    """The claim is that some values have the property, not that all do."""
    samples: Annotated[int, Field(ge=2, le=100_000)] = 50
    """How many samples are drawn."""
    seed: Annotated[int, Field(ge=0)] = 0
    """Their seed."""

    @model_validator(mode="after")
    def _has_samples(self) -> Self:
        if not (self.vary or self.examples):
            raise InputError("give 'vary' or 'examples'")
        return self

    def resolve(self, spec: Data, resolver: Resolver) -> Data:
        scope, setup = resolver.scope, resolver.setup
        spec["let"] = resolver.measures(spec)
        models = [setup.models[setup.runs[run]["model"]] for run in resolver.uses["runs"]]
        settable = [*resolver.assumed, *(name for model in models for name in model.settable)]

        def checked(values: Data, *key: str | int) -> Data:
            return dict(zip(scope(*key).picks("name", values, settable), values.values(), strict=True))

        spec["vary"] = checked(spec["vary"], "vary")
        spec["examples"] = [checked(one, "examples", i) for i, one in enumerate(spec["examples"])]
        first, *others = filter(None, [spec["vary"], *spec["examples"]])
        resolver.uses["varies"] += [name for name in first if all(name in other for other in others)]
        known = [*spec["let"], *filter(NAME.fullmatch, resolver.uses["varies"])]
        spec["given"] = [
            resolver.relation(text, scope("given", i), known) for i, text in enumerate(spec["given"])
        ]
        return spec | {"holds": resolver.relation(spec["holds"], scope("holds"), known)}


def draw(spec: Spec) -> list[dict[str, float]]:
    """A Latin hypercube, rounded to four digits so that a reported sample is exactly the one tried."""
    import numpy as np

    rng, count = np.random.default_rng(spec["seed"]), spec["samples"]
    columns = [
        within(bounds, (rng.permutation(count) + rng.random(count)) / count)
        for bounds in spec["vary"].values()
    ]
    return [
        {name: float(f"{v:.4g}") for name, v in zip(spec["vary"], row, strict=True)}
        for row in zip(*columns, strict=True)
    ]


def _try(spec: Spec, trial: Trial) -> tuple[bool | None, dict[str, Estimate]] | None:
    """Whether the property holds, and the measures behind that. None unless the conditions are met."""
    numbers: dict[str, Estimate] = {}
    try:
        # One at a time, since a later measure may be undefined where a condition fails.
        for relation in spec["given"]:
            if not (condition := compare(relation, spec["let"], trial)).holds:
                return None
            numbers |= condition.numbers
        ruling = compare(spec["holds"], spec["let"], trial)
    except Undecided:
        return None, {}
    return ruling.holds, numbers | ruling.numbers


def check(spec: Spec, trial: Trial) -> list[Part]:
    samples, exists, counted = [*spec["examples"], *draw(spec)], spec["exists"], 0
    ranges = ", ".join(f"{name} in [{low:g}, {high:g}]" for name, (low, high) in spec["vary"].items())
    conditions = "".join(f", given {relation}" for relation in spec["given"])
    claimed = f"{spec['holds']} for {'some' if exists else 'all'} {ranges or 'values'}{conditions}"
    for sample in samples:
        found = _try(spec, replace(trial.changed(sample), rough=True))
        counted += found is not None
        if found and found[0] == exists:
            found = _try(spec, replace(trial.changed(sample), rough=False))
        if found and found[0] == exists:
            basis: Basis = "numeric" if exists else "counterexample"
            values = ", ".join(f"{name} = {shown(value, 12)}" for name, value in sample.items())
            text = f"{'holds' if exists else 'fails'} at {values}, where {listed(found[1])}"
            return [Part(spec["label"], exists, basis, claimed, text, numbers=found[1])]
    if not counted and spec["vary"] and not trial.reading:
        raise ComputationError(f"none of the {len(samples)} samples meets the conditions; widen the ranges")
    text = (
        f"no {'example' if exists else 'counterexample'} among {counted} sample{'' if counted == 1 else 's'}"
    )
    return [Part(spec["label"], None, "sampled", claimed, text)]
