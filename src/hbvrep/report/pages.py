"""The templates, and the filters that they may use. Every other value is escaped."""

import re
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from hbvrep.claims.part import digits_to_tell_apart
from hbvrep.report.mathml import formula, number, symbol, typeset

TEMPLATES = Path(__file__).with_name("templates")


def _sentence(text: str) -> str:
    """With a full stop, and with a capital if it starts with a word and not a symbol."""
    start = text[0].upper() + text[1:] if re.match(r"(?:a|[a-z]{2,})[ ,]", text) else text
    return start if start.endswith((".", "?", "!")) else f"{start}."


_ENVIRONMENT = Environment(
    loader=FileSystemLoader(TEMPLATES),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_ENVIRONMENT.filters |= {
    "formula": formula,
    "number": number,
    "symbol": symbol,
    "typeset": typeset,
    "sentence": _sentence,
    "counted": lambda n, noun: f"{n} {noun}{'s' * (n != 1)}",
    "digits": lambda values: digits_to_tell_apart(*values),
}


def render(template: str, **context: Any) -> str:
    return _ENVIRONMENT.get_template(template).render(context)


def write_page(path: Path, template: str, **context: Any) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(render(template, **context), encoding="utf-8", newline="")
