"""The findings as Markdown, for the docs and the README. Nothing in them is typed in."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from hbvrep.claims.records import Record, tally
from hbvrep.files import read_result
from hbvrep.text import for_markdown


def _row(*cells: object) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def _verdict(record: Record) -> str:
    others = (
        (name, one["verdict"])
        for name, one in record["readings"].items()
        if one["verdict"] != record["verdict"]
    )
    return "; ".join(
        [f"**{record['verdict']}**", *(f"{verdict} under *{for_markdown(name)}*" for name, verdict in others)]
    )


def _status(conclusion: Mapping[str, Any]) -> str:
    return "stands after a repair" if conclusion["status"] == "repaired" else conclusion["status"]


def _read(paper: Mapping[str, Any], results: Path) -> tuple[list[Record], dict[str, Any]]:
    folder = results / paper["id"]
    return read_result(folder / "claims.json"), read_result(folder / "overview.json")


def conclusions(papers: list[Mapping[str, Any]], results: Path) -> str:
    """A row for each of each paper's main conclusions."""
    lines = [_row("paper", "it concludes", "outcome"), _row(*["---"] * 3)]
    for paper in papers:
        for i, one in enumerate(_read(paper, results)[1]["conclusions"]):
            name = "" if i else for_markdown(paper["short"])
            lines.append(_row(name, for_markdown(one["statement"]), f"**{_status(one)}**"))
    return "\n".join(lines)


def all_findings(papers: list[Mapping[str, Any]], results: Path) -> str:
    """A section for each paper: its conclusions, the causes of its refutations, and every claim."""
    lines = []
    for paper in papers:
        records, overview = _read(paper, results)
        counts = ", ".join(f"{count} {verdict}" for verdict, count in tally(records).items() if count)
        lines += [f"## {for_markdown(paper['short'])}", ""]
        lines += [f"*{for_markdown(paper['title'])}.* {for_markdown(paper['citation'] or '')}".strip(), ""]
        lines += _table(
            ("conclusion", "outcome", "why"),
            [
                (for_markdown(one["statement"]), f"**{_status(one)}**", for_markdown(one["summary"]))
                for one in overview["conclusions"]
            ],
        )
        lines += _table(
            ("cause", "claims that fail", "its repair"),
            [
                (
                    for_markdown(one["title"]),
                    ", ".join(f"`{name}`" for name in one["claims"]),
                    for_markdown(one["summary"]),
                )
                for one in overview["causes"]
            ],
        )
        lines += [f"Of {len(records)} claims: {counts}.", ""] if records else []
        lines += _table(
            ("claim", "where", "statement", "verdict", "evidence", "computed"), [*map(_claim, records)]
        )
    return "\n".join(lines).strip()


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    return [_row(*header), _row(*["---"] * len(header)), *(_row(*row) for row in rows), ""] if rows else []


def _claim(record: Record) -> tuple[str, ...]:
    statement = for_markdown(record["statement"]) + " *(implied)*" * record["implied"]
    where, summary = for_markdown(record["where"]), for_markdown(record["summary"])
    return f"`{record['id']}`", where, statement, _verdict(record), record["basis"], summary
