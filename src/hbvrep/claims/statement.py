"""The relations in which theorems are stated."""

import re
from collections.abc import Callable
from typing import Annotated

from pydantic import AfterValidator

from hbvrep.errors import InputError
from hbvrep.model.parser import parse
from hbvrep.model.spelling import plain
from hbvrep.model.validation import ONE_OR_MORE

RELATIONS = ("holds", "invariant", "given", "region")  # the keys that hold them


def sides_of(text: str) -> list[str]:
    """Two expressions and the sign between them, or nothing for the words `stable` and `unstable`."""
    if text in ("stable", "unstable"):
        return []
    if len(pieces := re.split(r"(<=|>=|==|!=|<|>|=)", plain(text))) != 3:
        raise InputError("expected two expressions with one of <, <=, >, >=, == and != between them")
    return [pieces[0], pieces[1].replace("==", "="), pieces[2]]


def _statement(text: str) -> str:
    for side in sides_of(text)[::2]:
        parse(side)
    return text


Statements = Annotated[list[Annotated[str, AfterValidator(_statement)]], ONE_OR_MORE]


def each_side(text: str, change: Callable[[str], str]) -> str:
    if not (sides := sides_of(text)):
        return text
    return f"{change(sides[0])} {sides[1]} {change(sides[2])}"
