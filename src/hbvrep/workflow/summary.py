"""What a run says at its end."""

import re
from collections.abc import Collection, Iterable
from pathlib import Path

from hbvrep.claims.records import tally
from hbvrep.files import read_json
from hbvrep.workflow.build import Build

_FAILURES = 10  # as many as fit a screen


def summary(build: Build, current: Collection[str]) -> str:
    """The verdicts among `current`, the files that this run built or found up to date, and where to look."""
    if edits := build.edits():
        return f"\n{edits[0]} was edited during the run. Run again to bring the results up to date."
    results, lines = build.plan.results, [""]
    for name, paper in build.project.papers.items():
        if (path := f"{results}/{name}/claims.json") in current:
            counts = ", ".join(f"{n} {verdict}" for verdict, n in tally(read_json(path)).items() if n)
            lines.append(f"{name:>14}: {counts or 'no claims'}")
            if missing := [figure for figure, one in paper.figures.items() if one["not_reproducible"]]:
                lines.append(f"{'':>14}  not reproducible: {', '.join(missing)}")
    places = {"Report": f"{results}/report/index.html", "Verdicts": f"{results}/claims.csv"}
    lines += [f"{what:>14}: {path}" for what, path in places.items() if path in current]
    if any(path.endswith("/replication.pdf") for path in current):
        lines.append(f"{'Articles':>14}: {results}/<paper>/replication.pdf")
    return "\n".join([*lines, f"{'Figures':>14}: {results}/<paper>/figures/"])


def failures(build: Build, unfinished: Iterable[str]) -> str:
    """A line for each job that began and did not finish, with the cause from its log."""
    logs = sorted(filter(build.touched, map(Path, unfinished)))
    lines = []
    for log in logs[:_FAILURES]:
        text = re.sub(r"\x1b\[[\d;]*m", "", log.read_text("utf-8", "replace"))
        job = log.relative_to(build.plan.results, "logs").with_suffix("")
        cell = "".join(f" in cell {n}" for n in re.findall(r'encountered at "(In \[\d+\])"', text)[-1:])
        causes = re.findall(r"^error: (.*)|^((?:\w+\.)*[A-Z]\w*(?:Error|Exception)\b.*)", text, re.MULTILINE)
        cause = (
            "".join(causes[-1]) if causes else "it left a file unsaved, was killed, or found the disk full"
        )
        lines.append(f"error: {job} failed{cell}: {cause} (log: {log})")
    return "\n".join(lines + [f"and {len(logs) - _FAILURES} more"] * (len(logs) > _FAILURES))
