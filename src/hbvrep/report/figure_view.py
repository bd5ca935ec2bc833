"""A figure or table in the report: its files, copied so that the folder stands alone."""

import shutil
import struct
from pathlib import Path
from typing import Any

from hbvrep.report.markdown import from_markdown

_FORMATS = {".pdf": "PDF", ".png": "PNG", ".gif": "GIF", ".csv": "CSV", ".md": "Markdown", ".tex": "LaTeX"}
_SCALE = 0.7  # figures are drawn for print, and this brings their labels to about the size of the text


def figure_view(name: str, figure: dict[str, Any], project: Path, folder: Path) -> dict[str, Any]:
    """Copy the figure's files into the paper's `folder`, and say how to show them."""
    view: dict[str, Any] = {"id": name, "image": None, "table": None, "notebook": None, "downloads": {}}
    for source in (project / file for file in figure["files"]):
        href = f"{source.parent.name}/{source.name}"
        (folder / href).parent.mkdir(parents=True, exist_ok=True)
        if source.suffix == ".ipynb":
            view |= {"notebook": f"notebooks/{name}.html", "executed": source}
            continue
        shutil.copyfile(source, folder / href)
        label = _FORMATS.get(source.suffix, source.suffix[1:])
        view["downloads"][f"Table as {label}" if label in view["downloads"] else label] = href
        if source.suffix == ".png":
            view["image"] = {"src": href, **_size(source)}
        elif source.suffix == ".md":
            view["table"] = from_markdown(source.read_text(encoding="utf-8"))
    return figure | view


def _size(png: Path) -> dict[str, int]:
    """Known in advance, so that the page does not shift under a link while images load."""
    with png.open("rb") as file:
        width, height = struct.unpack(">16xII", file.read(24))
    return {"width": round(width * _SCALE), "height": round(height * _SCALE)}
