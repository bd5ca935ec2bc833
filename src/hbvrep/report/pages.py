"""The templates, and the filters that they may use. Every other value is escaped."""

from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from hbvrep.claims.part import digits_to_tell_apart
from hbvrep.report.mathml import formula, number, symbol, typeset

TEMPLATES = Path(__file__).with_name("templates")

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
    "digits": lambda values: digits_to_tell_apart(*values),
}


def write_page(path: Path, template: str, **context: Any) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(_ENVIRONMENT.get_template(template).render(context), encoding="utf-8", newline="")
