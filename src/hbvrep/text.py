"""Users' text, kept as text in each format that we write."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence

_LATEX = {sign: f"\\{sign}" for sign in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "−": "$-$",
    "≤": r"$\leq$",
    "≥": r"$\geq$",
    "×": r"$\times$",
}
_LATEX |= {sign: f"\\textsuperscript{{{digit}}}" for digit, sign in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
_LATEX |= {sign: f"\\textsubscript{{{digit}}}" for digit, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")}
for _letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ":
    _name = unicodedata.name(_letter).split()[-1].replace("LAMDA", "LAMBDA")
    _LATEX[_letter] = f"$\\{_name.lower() if _letter.islower() else _name.capitalize()}$"


def for_latex(text: str) -> str:
    """Text that pdfLaTeX sets as it stands."""
    return "".join(_LATEX.get(letter, letter) for letter in " ".join(text.split()))


def for_markdown(text: str) -> str:
    """One line in which no character is markup, HTML or mathematics."""
    line = re.sub(r"([\\`*_\[\]<>|$&~#])", r"\\\1", " ".join(text.split()))
    return re.sub(r"^(\d*)([-+=.)])(?=\s|$|[-=])", r"\1\\\2", line)


def for_rst(text: str) -> str:
    return re.sub(r"([^\w\s]|_)", r"\\\1", " ".join(text.split()))


def _for_spreadsheet(cell: object) -> object:
    """A spreadsheet runs text that starts like a formula. An apostrophe in front keeps it text."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def to_csv(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    """Numbers get 12 significant digits, and NaN is an empty cell."""
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(_for_spreadsheet, header))
    writer.writerows(
        [("" if c != c else f"{c:.12g}") if isinstance(c, float) else _for_spreadsheet(c) for c in row]
        for row in rows
    )
    return out.getvalue()
