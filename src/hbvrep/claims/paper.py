"""Judging a paper's claims, and writing what was found."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from hbvrep.claims.challenge import challenge
from hbvrep.claims.judge import judge
from hbvrep.claims.library import Library
from hbvrep.claims.overview import overview
from hbvrep.claims.part import Undecided
from hbvrep.claims.precision import estimate
from hbvrep.claims.ranges import Ranges
from hbvrep.claims.records import Record
from hbvrep.claims.trial import Spec, Trial
from hbvrep.errors import ComputationError, InputError
from hbvrep.files import write_json
from hbvrep.runs.setup import Setup

_WORDING = ("where", "statement", "implied", "headline", "note", "figures")


@contextmanager
def _blaming(paper: str, file: str, what: str) -> Iterator[None]:
    """A check that cannot be carried out is an error that names its claim, never a verdict."""
    try:
        yield
    except (ComputationError, InputError, Undecided) as error:
        kind = InputError if isinstance(error, InputError) else ComputationError
        raise kind(f"config/papers/{paper}/{file}.yaml: {what}: {error}") from error


def judge_batch(paper: str, batch: Mapping[str, Any], setup: Setup, library: Library) -> Any:
    """The evidence of one of `config.batches`, as JSON data."""
    trial, evidence = Trial(setup, library), {"claims": {}, "effects": {}}  # type: ignore[var-annotated]
    for name, claim in batch["claims"].items():
        with _blaming(paper, "claims", f"claim {name!r}"):
            evidence["claims"][name] = judge(claim, trial)
    for name, cause in batch["effects"].items():
        with _blaming(paper, "overview", f"cause {name!r}"):
            evidence["effects"][name] = [
                _effect(label, measures, trial, cause["repair"])
                for label, measures in cause["effects"].items()
            ]
    return evidence


def _effect(label: str, measures: list[Spec], trial: Trial, repair: str) -> dict[str, Any]:
    before, after = (
        estimate([replace(trial, reading=reading, tighter=tighter).measure(measure) for tighter in (-1, 0)])
        for measure, reading in zip(measures, (None, repair), strict=True)
    )
    # A share says little of a change of sign, or of one past tenfold.
    comparable = abs(before.value) > before.error and 0 <= after.value / before.value < 10
    change = (after.value - before.value) / abs(before.value) if comparable else None
    error = before.error + after.error
    return {
        "label": label,
        "printed": before.value,
        "repaired": after.value,
        "change": change,
        "error": error,
    }


def judge_claims(paper: str, claims: Mapping[str, Any], setup: Setup, library: Library) -> list[Record]:
    batch = {"claims": {name: claim for name, claim in claims.items() if claim["checks"]}, "effects": {}}
    evidence = judge_batch(paper, batch, setup, library)["claims"]
    return [_record(paper, name, claim, evidence.get(name)) for name, claim in claims.items()]


def challenge_claims(
    paper: str, claims: Mapping[str, Any], setup: Setup, library: Library
) -> Iterator[Record]:
    trial = Trial(setup, library)
    for name, claim in claims.items():
        with _blaming(paper, "claims", f"claim {name!r}"):
            yield from ({"id": name, **one} for one in challenge(claim, trial))


def _record(paper: str, name: str, claim: Spec, evidence: dict[str, Any] | None) -> Record:
    evidence = evidence or {
        "verdict": "untestable",
        "basis": "none",
        "claimed": claim["statement"],
        "computed": claim["untestable"],
        "summary": claim["untestable"],
        "error": None,
        "parts": [],
        "assumptions": claim["assumes"],
        **asdict(Ranges()),
        "readings": {},
        "misprints": [],
    }
    command = f"hbvrep claims {paper} --recheck {name}"
    return {
        "paper": paper,
        "id": name,
        **{key: claim[key] for key in _WORDING},
        **evidence,
        "command": command,
    }


def write_results(stated: Mapping[str, Any], evidence: Mapping[str, Any], folder: Path) -> None:
    """Write `config.RESULTS` from the evidence of each batch. It solves nothing."""
    found, effects = (
        {name: one for batch in evidence.values() for name, one in batch[key].items()}
        for key in ("claims", "effects")
    )
    records = {
        name: _record(folder.name, name, claim, found.get(name)) for name, claim in stated["claims"].items()
    }
    write_json(folder / "claims.json", list(records.values()))
    write_json(folder / "overview.json", overview(folder.name, dict(stated), records, effects))
