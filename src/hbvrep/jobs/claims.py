"""Judge one paper's claims."""

from pathlib import Path
from typing import Any

from hbvrep.claims.library import Library
from hbvrep.claims.paper import judge_batch, write_results
from hbvrep.runs.setup import Setup


def run(job: dict[str, Any]) -> None:
    library, setup = Library(job["stored"]), Setup.from_dict(job["setup"])
    evidence = {name: judge_batch(job["paper"], one, setup, library) for name, one in job["batches"].items()}
    write_results(job["stated"], evidence, Path(job["outputs"][0]).parent)
