"""Record what was built, from which config, and with which packages."""

import platform
import re
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any

from hbvrep.files import checksum, write_json


def run(job: dict[str, Any]) -> None:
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
        Path(path).relative_to(job["results"]).as_posix(): checksum(Path(path))
        for path in sorted(job["files"])
    }
    system = f"{platform.system()} {platform.machine()}"
    manifest = {
        "format_version": 1,
        "platform": system,
        "packages": packages,
        "config": job["config"],
        "not_reproducible": job["not_reproducible"],
        "checksums": files,
    }
    write_json(job["outputs"][0], manifest)
