"""A property at seeded samples."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from hbvrep.claims.check import Check, Measure, Relation, Relations
from hbvrep.claims.checks.comparison import judge, used
from hbvrep.claims.part import Basis, Part, listed
from hbvrep.errors import ComputationError
from hbvrep.model.ranges import within
from hbvrep.model.validation import Interval, Symbol

if TYPE_CHECKING:
    from hbvrep.claims.trial import Spec, Trial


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


def _try(spec: Spec, trial: Trial, sample: dict[str, float]) -> tuple[bool, dict[str, float]] | None:
    """Whether the property holds, and the measures behind that. None if the sample fails a condition."""
    trial = trial.changed(sample)
    measured: dict[str, float] = {}
    for relation in (*spec["given"], spec["holds"]):
        # Measures are taken only as they are needed, since a later one may be undefined if a condition fails.
        for name in used(relation):
            if name in spec["let"] and name not in measured:
                measured[name] = trial.measure(spec["let"][name])
        holds, _ = judge(relation, trial.assumed | sample | measured)
        if not holds and relation is not spec["holds"]:
            return None
    return holds, measured


def check(spec: Spec, trial: Trial) -> list[Part]:
    samples, exists = draw(spec), spec["exists"]
    tried = [(sample, *result) for sample in samples if (result := _try(spec, trial, sample))]
    if not tried:
        raise ComputationError(f"none of the {len(samples)} samples meets the conditions; widen the ranges")
    decisive = [(sample, measured) for sample, holds, measured in tried if holds == exists]
    ranges = ", ".join(f"{name} in [{low:g}, {high:g}]" for name, (low, high) in spec["vary"].items())
    conditions = "".join(f", given {relation}" for relation in spec["given"])
    claimed = f"{spec['holds']} for {'some' if exists else 'all'} {ranges}{conditions}"
    basis: Basis = "sampled"
    if decisive:
        sample, measured = decisive[0]
        verb, basis = ("holds", "numeric") if exists else ("fails", "counterexample")
        found = f"{verb} at {len(decisive)} of {len(tried)} samples, as at {listed(sample)}, where {listed(measured)}"
    else:
        found = f"no such case among {len(tried)} samples" if exists else f"holds at all {len(tried)} samples"
    return [Part(spec["label"], bool(decisive) == exists, basis, claimed, found)]
