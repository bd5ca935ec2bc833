"""What the site and the PDF say of a paper."""

import json
from pathlib import Path
from typing import Any

from hbvrep.claims.records import VERDICTS, Record, tally
from hbvrep.files import read_result
from hbvrep.report.figure_view import figure_view
from hbvrep.report.model_view import model_view
from hbvrep.runs.store import load_run

Data = dict[str, Any]
_FEW = 3
_IN_DOUBT = ("refuted", "depends")
_REST = {
    "refuted": "Refuted, with no common cause",
    "depends": "Depending on an assumption",
    "open": "Open",
    "confirmed": "Confirmed",
    "untestable": "Untestable",
}


def paper_view(paper: Data, results: Path) -> Data:
    """The paths in `paper` start from the folder that holds `results`."""
    folder, project = results / paper["id"], results.parent
    claims = {record["id"]: _claim(record) for record in read_result(folder / "claims.json")}
    overview = read_result(folder / "overview.json")
    figures = {name: figure_view(name, one, project) for name, one in paper["figures"].items()}
    drawn = [name for name, one in figures.items() if "png" in one["by_type"]]
    read = {file for one in figures.values() for file in one["runs"].values()}
    audit = paper["runs"].get("audit", {})
    return {
        **paper,
        **model_view(paper, project),
        "claims": claims,
        "tally": tally(claims.values()),
        "overview": overview,
        "headlines": _headlines(list(claims.values())),
        "groups": _groups(claims, overview["causes"]),
        "figures": figures,
        "lead": overview["figure"] if overview["figure"] in drawn else next(iter(drawn), None),
        "drawn_models": {run["model"] for run in paper["runs"].values() if run["file"] in read},
        "not_reproducible": [figure for figure in figures.values() if figure["not_reproducible"]],
        "theorems": _theorems(project / audit["file"]) if audit.get("kind") == "audit" else {},
    }


def shared_gaps(papers: list[Data]) -> dict[str, list[str]]:
    """What several papers list as not compared in the same words, with the papers' names."""
    names: dict[str, list[str]] = {}
    for paper in papers:
        for text in paper["not_compared"]:
            names.setdefault(text, []).append(paper["short"])
    return {text: shorts for text, shorts in names.items() if len(shorts) > 1}


def _claim(record: Record) -> Record:
    """Only the readings that change its inputs, and apart from them those that change its verdict."""
    readings = {name: outcome for name, outcome in record["readings"].items() if outcome["changed"]}
    turned = {name: one["verdict"] for name, one in readings.items() if one["verdict"] != record["verdict"]}
    return record | {"readings": readings, "turned": turned}


def _headlines(claims: list[Record]) -> list[Record]:
    """What stands in for the conclusions of a paper that names none."""
    chosen = [claim for claim in claims if claim["headline"]]
    return chosen or ([claim for claim in claims if claim["verdict"] in _IN_DOUBT] or claims)[:_FEW]


def _groups(claims: dict[str, Record], causes: list[Data]) -> list[Data]:
    """Each claim once: under its first cause, or else under its verdict."""
    left, groups = dict(claims), []
    for cause in causes:
        shown_above = [name for name in cause["claims"] if name not in left]
        own = [left.pop(name) for name in cause["claims"] if name in left]
        groups.append({"title": cause["title"], "cause": cause, "claims": own, "also": shown_above})
    for verdict in sorted(VERDICTS, key=list(_REST).index):
        if own := [claim for claim in left.values() if claim["verdict"] == verdict]:
            title = _REST[verdict] if causes or verdict != "refuted" else "Refuted"
            groups.append({"title": title, "cause": None, "claims": own, "also": []})
    return groups


def _theorems(path: Path) -> Data:
    return json.loads(load_run(path).attrs.get("theorems", "{}"))
