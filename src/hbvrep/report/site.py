"""The reviewer's report: a static site that needs nothing outside its own folder."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from hbvrep.files import read_result
from hbvrep.report.notebook_view import notebook_blocks
from hbvrep.report.pages import TEMPLATES, write_page
from hbvrep.report.paper_view import paper_view, shared_gaps


def build_site(results: Path, papers: list[dict[str, Any]]) -> None:
    """Write `results`/report. The paths in `papers` start from the folder that holds `results`."""
    records, manifest = read_result(results / "claims.json"), read_result(results / "manifest.json")
    overrides = {paper: values for paper, values in manifest["config"]["settings"]["set"].items() if values}
    shared = {"papers": papers, "overrides": overrides}
    with _replacing_folder(results / "report") as site:
        for name in ("report.css", "report.js"):
            shutil.copyfile(TEMPLATES / name, site / name)
        for name in ("claims.csv", "claims.json", "manifest.json"):
            shutil.copyfile(results / name, site / name)
        views = [
            paper_view(paper, records, overrides.get(paper["id"], ()), results.parent, site / paper["id"])
            for paper in papers
        ]
        for view in views:
            _write_paper(view, site / view["id"], shared)
        front = {"views": views, "manifest": manifest, "shared_gaps": shared_gaps(papers)}
        write_page(site / "index.html", "front.html", root="", **front, **shared)


def _write_paper(paper: dict[str, Any], folder: Path, shared: dict[str, Any]) -> None:
    write_page(folder / "index.html", "paper.html", root="../", paper=paper, **shared)
    for name, figure in paper["figures"].items():
        if figure["notebook"]:
            page = folder / figure["notebook"]
            blocks = notebook_blocks(figure["executed"], page, folder / "figures" / f"{name}.png")
            write_page(
                page, "notebook.html", root="../../", paper=paper, figure=figure, blocks=blocks, **shared
            )


@contextmanager
def _replacing_folder(target: Path) -> Iterator[Path]:
    """Yield an empty folder that takes the place of `target` if the block succeeds."""

    def clear() -> None:
        for left in target.parent.glob(f".{target.name}.*.part"):
            shutil.rmtree(left, ignore_errors=True)

    clear()  # what a killed run left
    new, old = (target.with_name(f".{target.name}.{os.urandom(4).hex()}.part") for _ in range(2))
    new.mkdir()
    try:
        yield new
        if target.exists():
            target.rename(old)
        new.rename(target)
    finally:
        clear()
