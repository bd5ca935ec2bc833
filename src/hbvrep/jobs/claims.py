"""Judge one paper's claims."""

from pathlib import Path
from typing import Any

from hbvrep.claims.library import Library
from hbvrep.claims.paper import judge_claims
from hbvrep.files import write_json
from hbvrep.study.setup import Setup


def run(job: dict[str, Any]) -> None:
    library = Library(job["stored"], Path(job["cache"]))
    write_json(
        job["outputs"][0], judge_claims(job["paper"], job["claims"], Setup.from_dict(job["setup"]), library)
    )
