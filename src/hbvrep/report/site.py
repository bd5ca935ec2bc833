"""The reviewer's report: a static site that needs nothing outside its own folder."""

import gzip
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from hbvrep.files import read_result
from hbvrep.report.figure_view import published
from hbvrep.report.notebook_view import notebook_blocks
from hbvrep.report.pages import TEMPLATES, write_page
from hbvrep.report.paper_view import paper_view, shared_gaps


def build_site(results: Path, papers: list[dict[str, Any]]) -> None:
    """Write `results`/report. The paths in `papers` start from the folder that holds `results`."""
    shared = {"papers": papers, "overrides": {paper["id"]: paper["set"] for paper in papers if paper["set"]}}
    with _replacing_folder(results / "report") as site:
        for name in ("report.css", "report.js"):
            shutil.copyfile(TEMPLATES / name, site / name)
        for name in ("claims.csv", "manifest.json"):
            shutil.copyfile(results / name, site / name)
        (site / "claims.json.gz").write_bytes(gzip.compress((results / "claims.json").read_bytes(), mtime=0))
        views = [_write_paper(paper, results, site / paper["id"], shared) for paper in papers]
        manifest = read_result(results / "manifest.json")
        front = {"views": views, "manifest": manifest, "shared_gaps": shared_gaps(papers)}
        write_page(site / "index.html", "front.html", root="", **front, **shared)


def _write_paper(
    paper: dict[str, Any], results: Path, folder: Path, shared: dict[str, Any]
) -> dict[str, Any]:
    folder.mkdir()
    shutil.copyfile(results / paper["id"] / "replication.pdf", folder / "replication.pdf")
    view = paper_view(paper, results)
    view["figures"] = {name: published(figure, folder) for name, figure in view["figures"].items()}
    write_page(folder / "index.html", "paper.html", root="../", paper=view, **shared)
    for figure in view["figures"].values():
        if figure["page"]:
            page, files = folder / figure["page"], figure["by_type"]
            blocks = notebook_blocks(files["ipynb"], page, files.get("png"))
            write_page(page, "figure.html", root="../../", paper=view, figure=figure, blocks=blocks, **shared)
    return view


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
