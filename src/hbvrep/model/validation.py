"""The types that every config schema shares, and pydantic's errors restated with their lines."""

from collections.abc import Callable
from functools import cache
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    TypeAdapter,
    ValidationError,
    WithJsonSchema,
    model_validator,
)
from pydantic_core import PydanticCustomError

from hbvrep.errors import InputError, unknown
from hbvrep.model.document import Document, Key
from hbvrep.model.expression import to_text
from hbvrep.model.parser import NAME, constant, parse, parse_condition
from hbvrep.model.spelling import bare
from hbvrep.model.unsupported import refuse_name, unsupported

T = TypeVar("T")
FORMAT_VERSION = 1
ARITHMETIC = WithJsonSchema({"type": ["string", "number"]})


def _formula(value: Any) -> str:
    if value is None:
        raise InputError("the value is missing")
    if not isinstance(value, str | int | float):
        raise InputError("expected a number or an expression; put one that starts with a bracket in quotes")
    return to_text(parse(str(value)))


def _condition(value: Any) -> str:
    if not isinstance(value, str):
        raise InputError("expected a condition such as t < 20")
    return to_text(parse_condition(value))


def _name(value: str) -> str:
    if not NAME.fullmatch(name := bare(value)):
        refuse_name(name)
        raise InputError(f"{value!r} is not a name: use letters, digits and '_', and start with a letter")
    return name


def _pair(value: Any) -> Any:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise InputError("expected two numbers, as in [0, 1.5] (a decimal comma splits a number in two)")
    return value


def _ordered(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] >= pair[1]:
        raise InputError(f"the bounds are reversed or equal: {pair[0]:g} is not below {pair[1]:g}")
    return pair


def _known_version(version: int) -> int:
    if version != FORMAT_VERSION:
        raise InputError(f"this is format version {version}, and this hbvrep reads version {FORMAT_VERSION}")
    return version


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


# On a list of texts: one alone may stand without brackets.
ONE_OR_MORE = BeforeValidator(_listed, json_schema_input_type=str | list[str])


Formula = Annotated[str, BeforeValidator(_formula), ARITHMETIC]
Condition = Annotated[str, BeforeValidator(_condition)]
Real = Annotated[float, BeforeValidator(constant), ARITHMETIC]
Positive = Annotated[float, Field(gt=0), BeforeValidator(constant), ARITHMETIC]
Symbol = Annotated[str, AfterValidator(_name)]
Symbols = Annotated[list[Symbol], ONE_OR_MORE]
Interval = Annotated[tuple[Real, Real], BeforeValidator(_pair), AfterValidator(_ordered)]
Version = Annotated[int, AfterValidator(_known_version)]


class Section(BaseModel):
    """A mapping with fixed keys, in which a misspelled key is an error that names the right one."""

    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _check_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        for key in data:
            if key not in cls.model_fields:
                why = unsupported(str(key)) if "equations" in cls.model_fields else None
                context = {"key": key, "cause": why or unknown("key", key, cls.model_fields)}
                raise PydanticCustomError("unknown_key", "{cause}", context)
        return {key: value for key, value in data.items() if value is not None}


_adapter: Callable[[Any], TypeAdapter[Any]] = cache(TypeAdapter)


def validate(document: Document, schema: type[T]) -> T:
    try:
        return _adapter(schema).validate_python(document.data)
    except ValidationError as errors:
        found = [str(_restate(document, error)) for error in errors.errors()[:10]]
        raise InputError("\n".join(found)) from None


def _restate(document: Document, error: Any) -> InputError:
    kind, context, key = error["type"], error.get("ctx", {}), _key_in(document.data, error["loc"])
    cause = error["msg"].removeprefix("Value error, ")
    if kind == "unknown_key":
        key = (*key, context["key"])
    elif kind == "missing":
        cause = f"the key {error['loc'][-1]!r} is missing"
    elif kind == "union_tag_not_found":
        cause = f"the key {context['discriminator']} is missing"
    elif kind == "union_tag_invalid":
        key = (*key, context["discriminator"].strip("'"))
        cause = unknown("choice", context["tag"], context["expected_tags"].replace("'", "").split(", "))
    elif kind == "literal_error":
        cause = unknown("choice", str(error["input"]), context["expected"].split("'")[1::2])
    elif kind in ("dict_type", "model_type", "model_attributes_type"):
        cause = "expected entries of the form 'key: value'"
    return document.error(key, cause)


def _key_in(data: Any, location: tuple[Any, ...]) -> Key:
    """`location` without the steps that pydantic adds for unions, which are not in the file."""
    key = []
    for step in location:
        if (isinstance(data, dict) and step in data) or (isinstance(data, list) and isinstance(step, int)):
            key.append(step)
            data = data[step]
    return tuple(key)
