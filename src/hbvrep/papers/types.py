"""Types that several config files use."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema

from hbvrep import limits
from hbvrep.errors import InputError
from hbvrep.model.ranges import within
from hbvrep.model.validation import ONE_OR_MORE, Interval, Real, Section


def check_id(value: str) -> str:
    """Ids become file names and Snakemake targets, so they can hold nothing that a path or a shell reads."""
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,79}", value):
        raise InputError(f"{value!r} is not an id: use up to 80 ASCII letters, digits, '-' and '_'")
    return value


Id = Annotated[str, AfterValidator(check_id)]
Ids = Annotated[list[Id], ONE_OR_MORE]
Text = Annotated[
    str,
    Field(min_length=1),
    AfterValidator(lambda text: " ".join(text.split())),
    WithJsonSchema({"type": ["string", "number"]}),
]


class Spaced(Section):
    """Evenly spaced values. A positive range of two decades or more is even in the logarithm."""

    range: Interval
    """The first and last value."""
    points: Annotated[int, Field(ge=2, le=limits.SWEEP_POINTS)] = 41
    """How many values."""


def _values(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    spaced = Spaced.model_validate(value)
    return [float(f"{within(spaced.range, i / (spaced.points - 1)):.12g}") for i in range(spaced.points)]


def _distinct(values: list[float]) -> list[float]:
    if len(set(values)) < len(values):
        raise InputError("a value is repeated")
    return sorted(values)


Axis = Annotated[
    list[Real],
    Field(min_length=1, max_length=limits.SWEEP_POINTS),
    BeforeValidator(_values, json_schema_input_type=list[Real] | Spaced),
    AfterValidator(_distinct),
]
