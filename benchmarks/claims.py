"""Judging ten times the claims, each on a run of its own and across two assumptions."""

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

from benchmarks.timing import ROOT, Row, medians, require
from hbvrep.claims.library import Library
from hbvrep.claims.paper import judge_claims
from hbvrep.model.document import Document
from hbvrep.papers.scope import Scope
from hbvrep.project.paper import Paper, load_paper

FEW = 3
MODEL = """\
parameters: {beta: 0.5, gamma: 0.25}
equations: {S: -beta*S*I, I: beta*S*I - gamma*I}
initial: {S: 0.99, I: 0.01}
time: {end: 100}
"""
PAPER = """\
title: Many claims
assumptions:
  beta: {range: [0.4, 1], reason: Not given.}
  gamma: {range: [0.1, 0.3], reason: Not given.}
"""
CLAIM = "{{where: here, statement: So., checks: [{{kind: inequality, run: r{}, holds: I < 0.8}}]}}"


def _paper(count: int) -> Paper:
    files = {
        "models/model": MODEL,
        "paper": PAPER,
        "runs": "\n".join(f"r{i}: {{kind: simulate, set: {{time.end: {100 + i}}}}}" for i in range(count)),
        "claims": "\n".join(f"c{i}: {CLAIM.format(i)}" for i in range(count)),
    }
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "models").mkdir()
        for name, text in files.items():
            Path(folder, f"{name}.yaml").write_text(text, encoding="utf-8")
        return load_paper(Path(folder), [ROOT / "notebooks"], {}, Scope(Document({})))


def _judge(paper: Paper) -> None:
    records = judge_claims(paper.id, paper.claims, paper.setup, Library({}))
    # The peak of I is 1 − (1 + ln R0)/R0, about 0.67 at the greatest R0 of 10.
    require({record["verdict"] for record in records} == {"confirmed"}, "a peak below 0.8 is not confirmed")


def _peak_mb(paper: Paper) -> float:
    tracemalloc.start()
    _judge(paper)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def rows() -> list[Row]:
    many, few = _paper(10 * FEW), _paper(FEW)
    _judge(few)
    times = medians(partial(_judge, many), partial(_judge, few), repeats=3)
    work, beside = f"judging {10 * FEW} claims", f"{FEW} claims"
    return [
        Row(work, beside, *times, 11),
        Row(f"memory of {work}", beside, _peak_mb(many), _peak_mb(few), 11, "MB"),
    ]
