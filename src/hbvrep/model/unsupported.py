"""Recognizing what papers have and model files do not: delays, fractional orders, noise and indexed groups."""

import re
from collections.abc import Sequence
from itertools import accumulate

from hbvrep.errors import InputError

DELAYS = "delays are not supported"
FRACTIONAL = "fractional orders are not supported: each equation gives a first derivative"
NOISE = "noise is not supported: the equations are deterministic"
INDEXED = "indexed groups are not supported: write each group out, as S1, S2 and so on"

# Each pattern is of a word that is not declared: a key, a function or a symbol.
_WORDS = {
    r"(time_?)?(delay|lag)(s|ed)?|history|past": DELAYS,
    r"(fractional|derivative)(_\w+)?|orders?|caputo\w*|riemann\w*|atangana\w*": FRACTIONAL,
    r"(?-i:d[WB])_?[\dt]?|(white_?)?noise\w*|stochastic\w*|wiener|brownian|r?norm(al)?|rand(n|om)?|uniform": NOISE,
    r"sum|prod|Σ|(age_?)?groups|ind(ex|ices)|patches|strata": INDEXED,
}


def unsupported(word: str) -> str | None:
    """Why an unknown key, function or symbol is refused, if it belongs to one of these kinds of model."""
    return next((why for pattern, why in _WORDS.items() if re.fullmatch(pattern, word, re.IGNORECASE)), None)


def refuse_call(name: str, following: Sequence[str]) -> None:
    """Refuse `name(...)`, given the tokens after its bracket, if it is a delay, an index or the like."""
    depths = accumulate((token == "(") - (token == ")") for token in following)
    inside = "".join(
        token + " " for token in following[: next((i for i, d in enumerate(depths) if d < 0), None)]
    )
    shown, compact = f"{name}({inside.strip()})", inside.replace(" ", "")
    if why := unsupported(name):
        raise InputError(f"{name}(...): {why}")
    if re.match(r"(x,(y,)?)?(t\+?-|-[^()]*\+t$)", compact):
        raise InputError(f"{shown} reads an earlier time, and {DELAYS}. For a product, write {name}*(...)")
    if re.fullmatch(r"([ijk]([-+]1)?|[1-9]\d*)(,([ijk]|\d+))*", compact):
        raise InputError(f"{shown} has an index, and {INDEXED}. For a product, write {name}*(...)")


def refuse_name(key: str) -> None:
    """Refuse a key that is no name if it is a fractional derivative, such as D^alpha S, or has an index."""
    if re.search(r"(?i)caputo|[dD](_\w+|_\(.*\))?\s*(\^|\*\*)", key):
        raise InputError(f"{key!r}: {FRACTIONAL}")
    if re.fullmatch(r"\w+\s*\((?!0\))[\w\s,.:+-]+\)", key):
        raise InputError(f"{key!r}: {INDEXED}")
