"""Build the HTML report."""

from pathlib import Path
from typing import Any

from hbvrep.report.site import build_site


def run(job: dict[str, Any]) -> None:
    build_site(Path(job["results"]), job["papers"])
