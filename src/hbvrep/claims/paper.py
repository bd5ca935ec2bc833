"""Judging a paper's claims."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from hbvrep.claims.judge import judge
from hbvrep.claims.library import Library
from hbvrep.claims.trial import Trial
from hbvrep.errors import ComputationError, InputError
from hbvrep.files import write_json
from hbvrep.runs.setup import Setup


def judge_claims(
    paper: str, claims: Mapping[str, Any], setup: Setup, library: Library
) -> list[dict[str, Any]]:
    """A check that cannot be carried out is an error that names its claim, never a verdict."""
    records = []
    for name, claim in claims.items():
        try:
            record = judge(claim, Trial(setup, library))
        except (ComputationError, InputError) as error:
            raise type(error)(f"config/papers/{paper}/claims.yaml: claim {name!r}: {error}") from error
        records.append(
            {"paper": paper, "id": name, **record, "command": f"hbvrep claims {paper} --recheck {name}"}
        )
    return records


def judge_batch(paper: str, batch: Mapping[str, Any], setup: Setup, library: Library) -> Any:
    """The evidence of one of `config.batches`, as JSON data."""
    return judge_claims(paper, batch["claims"], setup, library)


def write_results(stated: Mapping[str, Any], evidence: Mapping[str, Any], folder: Path) -> None:
    """Write `config.RESULTS` from the evidence of each batch. It solves nothing."""
    records = {record["id"]: record for batch in evidence.values() for record in batch}
    write_json(folder / "claims.json", [records[name] for name in stated["claims"]])
