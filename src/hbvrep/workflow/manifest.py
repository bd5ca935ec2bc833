"""Record what was built, from which config, and with which packages."""

import platform
import re
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any

from hbvrep.files import checksum, write_json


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
