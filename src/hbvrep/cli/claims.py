"""`hbvrep claims`."""

import shutil
import textwrap
from itertools import groupby
from pathlib import Path
from typing import Annotated, Any

import typer

from hbvrep.cli.common import AsJson, Results, print_json
from hbvrep.errors import InputError, unknown

_OUTCOMES = {True: "holds", False: "fails", None: "open"}


def claims(
    paper: Annotated[
        str | None, typer.Argument(metavar="[PAPER]", help="One paper's id.", show_default=False)
    ] = None,
    recheck: Annotated[
        str | None, typer.Option(metavar="CLAIM", help="Judge this claim afresh from the config.")
    ] = None,
    challenge: Annotated[
        bool, typer.Option("--challenge", help="Find a change that turns each check of a claim that holds.")
    ] = False,
    results: Results = Path("results"),
    as_json: AsJson = False,
) -> None:
    """Print the verdicts."""
    if challenge:
        _challenge(paper, recheck, as_json)
        return
    records = _rechecked(paper, recheck) if recheck else _built(paper, results)
    if as_json:
        print_json({"claims": records})
    elif recheck:
        _print_evidence(records[0])
    else:
        _print_verdicts(records)


def _say(text: str, indent: int = 0) -> None:
    width = min(shutil.get_terminal_size().columns, 120)
    print(
        textwrap.fill(
            text,
            width,
            initial_indent=" " * indent,
            subsequent_indent=" " * (indent + 2),
            break_on_hyphens=False,
        )
    )


def _print_verdicts(records: list[dict[str, Any]]) -> None:
    from hbvrep.claims.records import tally

    for paper, group in groupby(records, key=lambda record: record["paper"]):
        own = list(group)
        _say(f"{paper}: {', '.join(f'{count} {verdict}' for verdict, count in tally(own).items() if count)}")
        width = min(32, max(len(record["id"]) for record in own))
        for record in own:
            _say(
                f"{record['id']:{width}}  {record['verdict']:10}  {record['basis']:14}  {record['where']}", 2
            )
            for name, one in record["readings"].items():
                if one["verdict"] != record["verdict"]:
                    _say(f"{one['verdict']:10}  under the reading {name}", width + 4)


def _print_evidence(record: dict[str, Any]) -> None:
    _say(f"{record['where']}: {record['statement']}")
    _say(f"{record['verdict']} ({record['basis']}): {record['summary']}")
    for part in record["parts"]:
        _say(" ".join(filter(None, [part["label"], _OUTCOMES[part["holds"]]])), 2)
        _say(f"claimed: {part['claimed']}", 4)
        if isinstance(part["computed"], str):
            _say(f"computed: {part['computed']}", 4)
        for name, number in part["numbers"].items():
            _say(f"{name} = {number['text']}", 4)
        for step in (part["proof"] or {}).get("argument", ()):
            _say(" ".join([step["text"], "; ".join(step["formulas"])]), 4)
    for name, reading in record["readings"].items():
        _say(f"Under the reading {name}: {reading['verdict']}")


def _built(paper: str | None, results: Path) -> list[dict[str, Any]]:
    from hbvrep.files import read_result

    built = {path.parent.name: path for path in sorted(results.glob("*/claims.json"))}
    if paper is None and built and not (results / "claims.json").exists():
        return [record for path in built.values() for record in read_result(path)]
    if paper is not None and built and paper not in built and not Path("config/papers", paper).is_dir():
        raise InputError(unknown("paper", paper, built))
    return read_result(results / (paper or "") / "claims.json")


def _stated(name: str | None, claim: str | None, flag: str) -> tuple[Any, dict[str, Any]]:
    """A paper as the config has it, and one of its claims or all of them."""
    from hbvrep.project.config import load_project

    papers = load_project().papers
    if name not in papers:
        raise InputError(unknown("paper", name, papers) if name else f"{flag} needs a PAPER")
    paper = papers[name]
    if claim and claim not in paper.claims:
        raise InputError(unknown("claim", claim, paper.claims))
    return paper, {claim: paper.claims[claim]} if claim else paper.claims


def _rechecked(name: str | None, claim: str) -> list[dict[str, Any]]:
    from hbvrep.claims.library import Library
    from hbvrep.claims.paper import judge_claims

    paper, wanted = _stated(name, claim, "--recheck")
    return judge_claims(paper.id, wanted, paper.setup, Library({}))


def _challenge(name: str | None, claim: str | None, as_json: bool) -> None:
    from hbvrep.claims.library import Library
    from hbvrep.claims.paper import challenge_claims

    paper, wanted = _stated(name, claim, "--challenge")
    found = []
    for one in challenge_claims(paper.id, wanted, paper.setup, Library({})):
        found.append(one)
        if not as_json:
            outcome = f"turns if {one['change']}" if one["change"] else "NO CHANGE TURNS IT"
            _say(f"{', '.join(filter(None, [one['id'], one['label']]))}: {outcome}")
    if as_json:
        print_json({"checks": found})
    if not all(one["change"] for one in found):
        raise typer.Exit(1)
