"""An executed notebook as the blocks of its page."""

import base64
import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

from markupsafe import Markup
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from hbvrep.files import read_result
from hbvrep.report.html_table import tables_in
from hbvrep.report.markdown import from_markdown

Block = dict[str, Any]
_IMAGES = {"image/png": "png", "image/jpeg": "jpg", "image/gif": "gif"}
_FOLDED = ("parameters", "injected-parameters")
_COLOURS = re.compile(r"\x1b\[[0-9;]*m")
_PLAIN = re.compile(r'<span class="(?:n[a-z]?|[opw])">([^<]*)</span>')  # tokens that get no colour
_LEXER, _FORMATTER = PythonLexer(), HtmlFormatter(nowrap=True)


def notebook_blocks(notebook: Path, page: Path, figure: Path | None) -> list[Block]:
    """Images are saved beside `page`, apart from the PNG `figure`, which the site already holds."""
    blocks = [block for cell in read_result(notebook)["cells"] for block in _cell(cell)]
    known = figure.read_bytes() if figure else None
    for count, image in enumerate(block for block in blocks if block["kind"] == "image"):
        if image["content"] == known:
            image["src"] = None
        else:
            image["src"] = f"{page.stem}.{count}.{image['suffix']}"
            page.with_name(image["src"]).write_bytes(image["content"])
    return blocks


def _cell(cell: dict[str, Any]) -> Iterator[Block]:
    source = "".join(cell["source"])
    if cell["cell_type"] == "markdown":
        yield {"kind": "prose", "html": from_markdown(source)}
    elif cell["cell_type"] == "code" and source.strip():
        tags = (tag for tag in cell["metadata"].get("tags", ()) if tag in _FOLDED)
        kind = next(tags, "code")
        # The injected cell is long, and all data.
        yield {
            "kind": kind,
            "html": source.rstrip() if kind == "injected-parameters" else _highlighted(source),
        }
        yield from map(_output, cell["outputs"])


@lru_cache(maxsize=256)
def _highlighted(code: str) -> Markup:
    return Markup(_PLAIN.sub(r"\1", highlight(code, _LEXER, _FORMATTER)).rstrip("\n"))


def _output(output: dict[str, Any]) -> Block:
    data = output.get("data", {})
    for kind, suffix in _IMAGES.items():
        if kind in data:
            content = base64.b64decode("".join(data[kind]))
            width = output.get("metadata", {}).get(kind, {}).get("width")
            return {"kind": "image", "content": content, "suffix": suffix, "width": width}
    for kind in ("text/markdown", "text/latex"):
        if kind in data:
            return {"kind": "result", "html": from_markdown("".join(data[kind]))}
    if tables := tables_in("".join(data.get("text/html", ""))):
        return {"kind": "result", "html": tables}
    text = "".join(data.get("text/plain") or output.get("text") or output.get("evalue", ""))
    return {"kind": "text", "text": _COLOURS.sub("", text).rstrip()}
