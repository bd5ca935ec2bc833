"""An inequality between two expressions."""

import re

from hbvrep.errors import InputError
from hbvrep.model.expression import Expr
from hbvrep.model.parser import parse
from hbvrep.model.spelling import plain


def parse_relation(text: str) -> tuple[Expr, str, Expr]:
    """The left side, one of <, <=, > and >=, and the right side."""
    pieces = re.split(r"(<=|>=|<|>)", plain(text))
    if len(pieces) != 3:
        raise InputError("expected two expressions with one of <, <=, > and >= between them")
    return parse(pieces[0]), pieces[1], parse(pieces[2])
