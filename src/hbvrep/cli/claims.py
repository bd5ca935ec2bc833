"""`hbvrep claims`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from hbvrep.cli.common import AsJson, Results, print_json, print_table
from hbvrep.errors import InputError, unknown


def claims(
    paper: Annotated[
        str | None, typer.Argument(metavar="[PAPER]", help="One paper's id.", show_default=False)
    ] = None,
    recheck: Annotated[
        str | None, typer.Option(metavar="CLAIM", help="Judge this claim afresh from the config.")
    ] = None,
    results: Results = Path("results"),
    as_json: AsJson = False,
) -> None:
    """Print the verdicts."""
    records = _rechecked(paper, recheck) if recheck else _built(paper, results)
    if as_json:
        print_json({"claims": records})
    elif recheck:
        [record] = records
        print(
            f"{record['where']}: {record['statement']}\n{record['verdict']} ({record['basis']}): {record['summary']}"
        )
        rows = (
            [p["label"], "holds" if p["holds"] else "fails", p["claimed"], p["computed"]]
            for p in record["parts"]
        )
        print_table(["part", "outcome", "claimed", "computed"], rows)
        for name, reading in record["readings"].items():
            print(f"Under the reading {name}: {reading['verdict']}")
    else:
        rows = (
            [r["paper"], r["id"], r["where"], r["verdict"], r["basis"], _other_verdicts(r)] for r in records
        )
        print_table(["paper", "claim", "where", "verdict", "basis", "under a reading"], rows)


def _other_verdicts(record: dict[str, Any]) -> str:
    readings = record["readings"].items()
    return ", ".join(
        f"{name}: {one['verdict']}" for name, one in readings if one["verdict"] != record["verdict"]
    )


def _built(paper: str | None, results: Path) -> list[dict[str, Any]]:
    from hbvrep.files import read_result

    built = {path.parent.name: path for path in sorted(results.glob("*/claims.json"))}
    if paper is None and built and not (results / "claims.json").exists():
        return [record for path in built.values() for record in read_result(path)]
    if paper is not None and built and paper not in built and not Path("config/papers", paper).is_dir():
        raise InputError(unknown("paper", paper, built))
    return read_result(results / (paper or "") / "claims.json")


def _rechecked(name: str | None, claim: str) -> list[dict[str, Any]]:
    from hbvrep.claims.library import Library
    from hbvrep.claims.paper import judge_claims
    from hbvrep.project.config import load_project

    papers = load_project().papers
    if name not in papers:
        raise InputError(unknown("paper", name, papers) if name else "--recheck needs a PAPER")
    paper = papers[name]
    if claim not in paper.claims:
        raise InputError(unknown("claim", claim, paper.claims))
    return judge_claims(paper.id, {claim: paper.claims[claim]}, paper.setup, Library({}))
