"""A paper's replication as a PDF, in the outline of a ReScience C article. Typst sets it, offline."""

from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import typst

from hbvrep.errors import ComputationError
from hbvrep.files import replacing
from hbvrep.report.pages import TEMPLATES, render
from hbvrep.report.paper_view import paper_view
from hbvrep.report.typst_source import to_typst


def build_article(results: Path, paper: dict[str, Any]) -> None:
    """Write `results`/<paper>/replication.pdf."""
    folder = results / paper["id"]
    html = render("article.html", paper=paper_view(paper, results), version=version("hbv-replication"))
    source = f"{(TEMPLATES / 'article.typ').read_text(encoding='utf-8')}\n#{to_typst(html)}"
    try:
        pdf = typst.compile(  # type: ignore[misc]  # its stub wants the source and the paths of one type
            source.encode(),
            root=str(folder),
            font_paths=_fallback_fonts(),
            sys_inputs={"title": paper["title"], "short": paper["short"]},
            pdf_tags=False,  # they would add two fifths to the file
        )
    except typst.TypstError as error:
        raise ComputationError(f"{folder / 'replication.pdf'}: cannot be typeset: {error}") from None
    with replacing(folder / "replication.pdf") as scratch:
        scratch.write_bytes(pdf)


def _fallback_fonts() -> list[str]:
    """Matplotlib's DejaVu has the signs that Typst's own fonts lack, on every machine alike."""
    found = find_spec("matplotlib")
    return [str(Path(found.origin).parent / "mpl-data" / "fonts" / "ttf")] if found and found.origin else []
