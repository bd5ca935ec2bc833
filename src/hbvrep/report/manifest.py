"""Record what was built, from which config, and with which packages."""

import platform
import re
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hbvrep.files import checksum, write_json

if TYPE_CHECKING:
    from hbvrep.project.config import Project


def manifest_settings(project: "Project", built: list[str]) -> dict[str, Any]:
    """What the manifest takes from the config."""
    found = (path for name in project.papers for path in (project.folder / "papers" / name).rglob("[!.]*"))
    files = [project.folder / "config.yaml", *sorted(filter(Path.is_file, found))]
    return {
        "config": {
            "settings": project.config.model_dump(exclude={"accelerate"}),
            "files": {path.relative_to(project.folder.parent).as_posix(): checksum(path) for path in files},
        },
        "not_reproducible": {
            f"{paper.id}/{name}": figure["not_reproducible"]
            for paper in project.papers.values()
            for name, figure in paper.figures.items()
            if figure["not_reproducible"]
        },
        "files": built,
    }


def write_manifest(settings: dict[str, Any], verdicts: list[Path], out: Path) -> None:
    required = (
        re.split(r"[^\w.-]", line)[0]
        for line in metadata.requires("hbv-replication") or ()
        if "extra" not in line
    )
    packages = {"python": platform.python_version()}
    for name in ("hbv-replication", *required):
        with suppress(metadata.PackageNotFoundError):
            packages[name] = metadata.version(name)
    files = {
        path.relative_to(out.parent).as_posix(): checksum(path)
        for path in sorted([*map(Path, settings["files"]), *verdicts])
    }
    system = f"{platform.system()} {platform.machine()}"
    manifest = {
        "format_version": 1,
        "platform": system,
        "packages": packages,
        "config": settings["config"],
        "not_reproducible": settings["not_reproducible"],
        "checksums": files,
    }
    write_json(out, manifest)
