"""The findings as Markdown, for the docs and the README. Nothing in them is typed in."""

from collections.abc import Mapping
from typing import Any

from hbvrep.claims.records import VERDICTS, Record, tally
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


def _of(paper: Mapping[str, Any], records: list[Record]) -> list[Record]:
    return [record for record in records if record["paper"] == paper["id"]]


def headlines(papers: list[Mapping[str, Any]], records: list[Record]) -> str:
    """Each paper's tally, and its headline claims."""
    lines = [_row("paper", *VERDICTS), _row("---", *["--:"] * len(VERDICTS))]
    lines += [_row(for_markdown(paper["short"]), *tally(_of(paper, records)).values()) for paper in papers]
    lines += ["", _row("paper", "it says, or relies on", "verdict"), _row(*["---"] * 3)]
    for paper in papers:
        for i, record in enumerate(record for record in _of(paper, records) if record["headline"]):
            says = for_markdown(f"{record['statement']} ({record['where'].strip('()')})")
            lines.append(_row("" if i else for_markdown(paper["short"]), says, _verdict(record)))
    return "\n".join(lines)


def all_findings(papers: list[Mapping[str, Any]], records: list[Record]) -> str:
    """A section for each paper, with every claim and what was computed."""
    lines = []
    for paper in papers:
        lines += [
            f"## {for_markdown(paper['short'])}",
            "",
            f"*{for_markdown(paper['title'])}.* {for_markdown(paper['citation'] or '')}".strip(),
            "",
        ]
        lines += [_row("claim", "where", "statement", "verdict", "evidence", "computed"), _row(*["---"] * 6)]
        for record in _of(paper, records):
            statement = for_markdown(record["statement"]) + " *(implied)*" * record["implied"]
            cells = (
                f"`{record['id']}`",
                for_markdown(record["where"]),
                statement,
                _verdict(record),
                record["basis"],
            )
            lines.append(_row(*cells, for_markdown(record["summary"])))
        lines.append("")
    return "\n".join(lines).strip()
