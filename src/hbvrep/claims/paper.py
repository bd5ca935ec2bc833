"""Judging a paper's claims."""

from collections.abc import Mapping
from typing import Any

from hbvrep.claims.judge import judge
from hbvrep.claims.library import Library
from hbvrep.claims.trial import Trial
from hbvrep.errors import ComputationError, InputError
from hbvrep.study.setup import Setup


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
