"""Text as people type and paste it: signs from a PDF, superscripts, and Greek letters."""

import re
import unicodedata
from collections.abc import Collection

from hbvrep.errors import InputError

_LETTERS = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho"
_LOWER = dict(
    zip("αβγδεζηθικλμνξοπρστυφχψω", f"{_LETTERS} sigma tau upsilon phi chi psi omega".split(), strict=True)
)
GREEK = _LOWER | {letter.upper(): name.capitalize() for letter, name in _LOWER.items()}

_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("×·⋅∙∗•", "*")
    | dict.fromkeys("÷∕", "/")
    | dict.fromkeys("[{", "(")
    | dict.fromkeys("]}", ")")
    | dict.fromkeys("“”‘’\u00ad\u200b\u200e\u200f\u2060\ufeff", "")
    | {"≤": "<=", "≥": ">=", "⩽": "<=", "⩾": ">=", "≠": "!=", "ˆ": "^"}
)
_SUPERSCRIPT = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+")
_FRACTION = re.compile("[¼-¾⅐-⅞]")
_LOST_SUPERSCRIPT = re.compile(r"\d\s*[×·⋅]\s*10[−–-]\d+")


def plain(text: str) -> str:
    """`text` with each typographic sign replaced by the one on a keyboard."""
    if text.isascii() and not re.search(r"[\[\]{}]", text):
        return text
    if lost := _LOST_SUPERSCRIPT.search(text):
        raise InputError(f"{lost[0]!r} looks like a power of ten that lost its superscript; write it as 1e-3")
    # NFKC alone would read S² as the name S2, and 1½ as 11/2.
    text = _SUPERSCRIPT.sub(lambda match: f"^({match[0]})", text)
    text = _FRACTION.sub(lambda match: f"({match[0]})", text)
    return unicodedata.normalize("NFKC", text).translate(_SIGNS).replace("⁄", "/")


def bare(key: str) -> str:
    """The name that a key gives, which papers may write as S(t)."""
    return re.sub(r"\s*\(t\)$", "", plain(key))


def latin(name: str) -> str:
    """`name` with its Greek letters spelled out, so that μ0 and mu0 compare equal."""
    return "".join(GREEK.get(letter, letter) for letter in name)


def declared_as(name: str, declared: Collection[str]) -> str | None:
    """The declared name that `name` means, whichever way its Greek letters are written."""
    if name in declared:
        return name
    wanted = latin(bare(name))
    return next((known for known in declared if latin(known) == wanted), None)
