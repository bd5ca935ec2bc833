"""Markdown with $maths$ as HTML. Raw HTML stays text, and nothing is fetched."""

import re
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline
from markupsafe import Markup

from hbvrep.report.mathml import typeset

# As in Pandoc, "$5 or $6" is no formula: a single $ must touch what it encloses.
_MATHS = re.compile(r"\$\$((?:\\.|[^\\$])+)\$\$|\$(?!\s)((?:\\.|[^\\$])+)(?<!\s)\$(?!\d)", re.DOTALL)
TABLE_START, TABLE_END = '<div class="scroll" tabindex="0"><table>', "</table></div>"


def _maths(state: StateInline, silent: bool) -> bool:
    if not (found := _MATHS.match(state.src, state.pos, state.posMax)):
        return False
    if not silent:
        token = state.push("maths", "", 0)
        token.content, token.meta = found[1] or found[2], {"display": bool(found[1])}
    state.pos = found.end()
    return True


def _lower_headings(state: StateCore) -> None:
    """The page has a title of its own."""
    for token in state.tokens:
        if token.type in ("heading_open", "heading_close"):
            token.tag = f"h{min(int(token.tag[1]) + 1, 6)}"


def _typeset(renderer: Any, tokens: Any, index: int, *_: Any) -> str:
    return str(typeset(tokens[index].content, tokens[index].meta["display"]))


class _Parser(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        """A relative link would lead nowhere from the report's folder."""
        return url.startswith(("https://", "http://"))


_PARSER = _Parser("commonmark", {"html": False}).enable("table").disable("image")
_PARSER.inline.ruler.before("escape", "maths", _maths)
_PARSER.core.ruler.push("lower_headings", _lower_headings)
_PARSER.add_render_rule("maths", _typeset)
_PARSER.add_render_rule("table_open", lambda *_: TABLE_START)
_PARSER.add_render_rule("table_close", lambda *_: TABLE_END)


def from_markdown(text: str) -> Markup:
    return Markup(_PARSER.render(text))
