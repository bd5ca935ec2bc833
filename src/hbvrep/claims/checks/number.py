"""A printed number against a computed one, to the digits printed or within a stated share."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from hbvrep.claims.check import Check, Data, Measure, Resolver
from hbvrep.claims.part import Part
from hbvrep.claims.precision import Gap, settle
from hbvrep.errors import ComputationError, InputError
from hbvrep.model.parser import constant
from hbvrep.model.spelling import plain
from hbvrep.model.validation import ARITHMETIC, Formula, Symbol

if TYPE_CHECKING:
    from hbvrep.claims.trial import Spec, Trial


def _digits(text: str) -> str:
    constant(text)
    if not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", digits := plain(text)):
        raise InputError("expected the number just as it is printed, such as 0.203 or 1.5e-3")
    return digits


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

    def resolve(self, spec: Data, resolver: Resolver) -> Data:
        spec["let"] = resolver.measures(spec)
        if measure := spec.pop("measure"):
            spec |= {
                "let": {"computed": resolver.measure(measure, resolver.scope("measure"))},
                "value": "computed",
            }
        for key in ("value", "within"):
            if spec[key]:
                text = resolver.scope(key).expression(spec[key], [*spec["let"], *resolver.assumed])
                spec[key] = resolver.threshold(text, list(spec["let"]))
        return spec


def computed(spec: Spec, trial: Trial) -> float:
    value = trial.number(spec["value"], trial.measures(spec))
    if not math.isfinite(value):
        raise ComputationError(f"{spec['value']} is undefined")
    return value


def allowance(spec: Spec, trial: Trial) -> float:
    """How far off the computed number may be: half a unit in the last printed place, or the stated share."""
    rounding = 0.5 * 10.0 ** int(Decimal(spec["printed"]).as_tuple().exponent)
    return max(rounding, abs(float(spec["printed"])) * trial.number(spec["within"] or "0"))


def check(spec: Spec, trial: Trial) -> list[Part]:
    printed, allowed = float(spec["printed"]), allowance(spec, trial)

    def gap(trial: Trial) -> Gap:
        value = computed(spec, trial)
        return Gap(
            abs(value - printed), allowed, False, {"computed": value}, max(abs(value), abs(printed), allowed)
        )

    ruling = settle(gap, trial)
    found = ruling.numbers["computed"]
    found = replace(found, digits=max(found.digits, len(Decimal(spec["printed"]).as_tuple().digits) + 1))
    return [
        Part(
            spec["label"],
            None if ruling.holds and found.error > allowed else ruling.holds,
            "numeric",
            printed,
            found.value,
            margin=ruling.margin,
            offset=found.value - printed,
            allowance=allowed,
            numbers={"computed": found},
        )
    ]
