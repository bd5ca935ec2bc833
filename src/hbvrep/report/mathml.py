"""LaTeX and expressions as MathML, which browsers set without a script or a download."""

import re
from collections.abc import Iterator
from functools import lru_cache
from html import escape, unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup

from hbvrep.errors import InputError
from hbvrep.model.parser import NAME, parse
from hbvrep.model.typeset import name_latex, number_latex, to_latex

_BREAKS = {"+", "−", "=", "≤", "≥", "<", ">"}
_RELATIONS = {"<=": r"\leq", ">=": r"\geq", "==": "=", "!=": r"\neq", "and": r"\quad\text{and}\quad"}
# Layout only: the converter would also pass on links and styles.
_ATTRIBUTES = {"accent", "columnalign", "form", "linethickness", "mathvariant", "stretchy", "width"}


@lru_cache(maxsize=4096)
def typeset(latex: str, display: bool = False) -> Markup:
    """One <math> per term of the outer sum, since browsers break lines only between such elements."""
    try:
        (row,) = convert_to_element(latex)
    except Exception:  # the converter's errors share no base class
        return Markup("<code>{}</code>").format(latex)
    _calm_brackets(row)
    start = '<math displaystyle="true">' if display else "<math>"
    terms = "<wbr>".join(f"{start}{term}</math>" for term in _terms(row))
    return Markup(f'<span class="equation">{terms}</span>' if display else terms)


def formula(text: str, left: str = "") -> Markup:
    """An expression, or several joined by relations, as a displayed formula after the LaTeX `left`."""
    try:
        return typeset(left + _latex(text), display=True)
    except InputError:  # a derived formula can be past the parser's limits
        return Markup("<code>{}</code>").format(text)


def _latex(text: str) -> str:
    try:
        return to_latex(parse(text))
    except InputError:
        pieces = re.split(r"\s*(<=|>=|==|!=|[<>=]|\band\b)\s*", text)
        if len(pieces) == 1:
            raise
        return " ".join(_RELATIONS.get(p, p) if i % 2 else to_latex(parse(p)) for i, p in enumerate(pieces))


def symbol(name: str) -> Markup:
    return typeset(name_latex(name)) if NAME.fullmatch(name) else Markup("<code>{}</code>").format(name)


def number(value: float, digits: int = 4) -> Markup:
    """A number in the text's own font, with a power of ten where it needs one."""
    mantissa, _, power = number_latex(float(f"{value:.{digits}g}") + 0.0).partition(r" \times 10^")
    text = f"{mantissa}\u00a0×\u00a010<sup>{power.strip('{}')}</sup>" if power else mantissa
    return Markup(text.replace("-", "−"))


def _calm_brackets(row: Element) -> None:
    """Brackets grow around fractions only. Left alone, they grow unevenly for every subscript."""
    for group in row.iter("mrow"):
        if all(group.find(f".//{tall}") is None for tall in ("mfrac", "mtable")):
            for bracket in group.findall("mo[@fence]"):
                bracket.set("stretchy", "false")


def _terms(row: Element) -> Iterator[str]:
    term, last = "", "mo"
    for node in row:
        if node.tag == "mo" and last != "mo" and unescape(node.text or "") in _BREAKS:
            yield term
            term = ""
            node.set("form", "infix")  # at the start of a <math>, it would be spaced as a sign
        term, last = term + _written(node), node.tag
    yield term


def _written(node: Element) -> str:
    """The converter's own writer leaves the contents of \\text{} unescaped."""
    text = unescape(node.text or "")
    attributes = {key: value for key, value in node.attrib.items() if key in _ATTRIBUTES}
    if node.tag == "mo" and text in ("∂", "∇"):
        attributes |= {"lspace": "0", "rspace": "0"}
    listed = "".join(f' {key}="{escape(value)}"' for key, value in attributes.items())
    return f"<{node.tag}{listed}>{escape(text)}{''.join(map(_written, node))}</{node.tag}>"
