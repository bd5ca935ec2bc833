"""The environment for `--sdm conda`. Snakemake copies it elsewhere, so it can hold no relative path."""

import json
import platform
from importlib import metadata
from pathlib import Path
from typing import Any


def conda_environment(pins: Path) -> dict[str, Any]:
    """This Python's version, the pins, and this package from wherever pip took it."""
    package = metadata.distribution("hbv-replication")
    origin = json.loads(package.read_text("direct_url.json") or "{}")
    source = origin.get("url", f"hbv-replication=={package.version}")
    if vcs := origin.get("vcs_info"):
        source = f"{vcs['vcs']}+{source}@{vcs['commit_id']}"
    if origin.get("dir_info", {}).get("editable"):
        source = f"-e {source}"
    python = "python={}.{}".format(*platform.python_version_tuple())
    pip = [*(pins.read_text(encoding="utf-8").splitlines() if pins.exists() else ()), source]
    return {"channels": ["conda-forge"], "dependencies": [python, "pip", {"pip": pip}]}
