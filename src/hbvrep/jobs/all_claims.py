"""Put every paper's verdicts in one list."""

from pathlib import Path
from typing import Any

from hbvrep.claims.records import write_claims
from hbvrep.files import read_json


def run(job: dict[str, Any]) -> None:
    write_claims([record for path in job["papers"] for record in read_json(path)], Path(job["results"]))
