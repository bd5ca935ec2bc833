"""A figure or table in a report: what it is made of, and its light copy for the site."""

import shutil
from pathlib import Path
from typing import Any

from PIL import Image, ImageSequence

from hbvrep.report.markdown import from_markdown

_SCALE = 0.7  # figures are drawn for print, and this brings their labels to about the size of the text
_COPIED = 40_000  # bytes: larger files of numbers stay in the results folder, so that the site can be mailed
_FORMATS = {".csv": "CSV", ".md": "Markdown", ".tex": "LaTeX"}


def figure_view(name: str, figure: dict[str, Any], project: Path) -> dict[str, Any]:
    sources = [project / file for file in figure["files"]]
    by_type = {source.suffix[1:]: source for source in sources}
    table = from_markdown(by_type["md"].read_text(encoding="utf-8")) if "md" in by_type else None
    # The paper's own figures come first in a gallery, and our additions can be folded away.
    extra = bool(figure["reading"]) or name.endswith("-detail")
    return figure | {"id": name, "sources": sources, "by_type": by_type, "table": table, "extra": extra}


def published(figure: dict[str, Any], folder: Path) -> dict[str, Any]:
    """The view with its images as WebP in the paper's `folder`, and with its small files copied there."""
    found: dict[str, Any] = {"image": None, "animation": None, "downloads": {}, "elsewhere": []}
    for source in figure["sources"]:
        href = f"{source.parent.name}/{source.name}"
        (folder / href).parent.mkdir(parents=True, exist_ok=True)
        if source.suffix in (".png", ".gif"):
            key, ending = ("image", ".webp") if source.suffix == ".png" else ("animation", ".animated.webp")
            found[key] = _as_webp(source, folder, href.removesuffix(source.suffix) + ending)
        if source.suffix in _FORMATS and source.stat().st_size <= _COPIED:
            shutil.copyfile(source, folder / href)
            label = _FORMATS[source.suffix]
            found["downloads"][
                f"Table as {label}" if source.parent.name == "tables" else f"Numbers as {label}"
            ] = href
        else:
            found["elsewhere"].append(href)
    return (
        figure | found | {"page": f"notebooks/{figure['id']}.html" if "ipynb" in figure["by_type"] else None}
    )


def _as_webp(source: Path, folder: Path, href: str) -> dict[str, Any]:
    """The size is given in advance, so that the page does not shift under a link while images load."""
    with Image.open(source) as image:
        frames = [
            (frame.convert("RGB"), frame.info.get("duration", 0)) for frame in ImageSequence.Iterator(image)
        ]
    (first, *rest), durations = zip(*frames, strict=True)
    first.save(
        folder / href, save_all=bool(rest), append_images=rest, duration=durations, quality=60, method=2
    )
    return {"src": href, "width": round(first.width * _SCALE), "height": round(first.height * _SCALE)}
