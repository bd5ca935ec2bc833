"""What the pages say of a paper."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from hbvrep.claims.records import Record, tally
from hbvrep.report.figure_view import figure_view
from hbvrep.report.model_view import model_view

_FEW = 3


def paper_view(
    paper: dict[str, Any], records: list[Record], overridden: Collection[str], project: Path, folder: Path
) -> dict[str, Any]:
    """Copies the paper's figures and tables into `folder`."""
    claims = [_claim(record) for record in records if record["paper"] == paper["id"]]
    figures = {name: figure_view(name, one, project, folder) for name, one in paper["figures"].items()}
    return {
        **paper,
        **model_view(paper, project, overridden),
        "claims": claims,
        "tally": tally(claims),
        "headlines": _headlines(claims),
        "figures": figures,
        "not_reproducible": [figure for figure in figures.values() if figure["not_reproducible"]],
    }


def shared_gaps(papers: list[dict[str, Any]]) -> dict[str, list[str]]:
    """What several papers list as not compared in the same words, with the papers' names."""
    names: dict[str, list[str]] = {}
    for paper in papers:
        for text in paper["not_compared"]:
            names.setdefault(text, []).append(paper["short"])
    return {text: shorts for text, shorts in names.items() if len(shorts) > 1}


def _claim(record: Record) -> Record:
    readings = {name: outcome for name, outcome in record["readings"].items() if outcome["changed"]}
    return record | {"readings": readings}


def _headlines(claims: list[Record]) -> list[Record]:
    chosen = [claim for claim in claims if claim["headline"]]
    in_doubt = [claim for claim in claims if claim["verdict"] in ("refuted", "depends")]
    return chosen or (in_doubt or claims)[:_FEW]
