"""`hbvrep report` as a newcomer first meets it: with nothing cached."""

import statistics
import tempfile
from pathlib import Path

from benchmarks.timing import PAPERS, Row, require
from benchmarks.workflow import cpu_time, stock_papermill


def rows() -> list[Row]:
    model, ours, stock = PAPERS / "khan2023" / "models" / "controlled.yaml", [], []
    for _ in range(3):
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            ours.append(cpu_time(folder, "hbvrep", "report", str(model), "--out", "page"))
            page = (folder / "page" / "index.html").read_text(encoding="utf-8")
            require("<strong>9.5571" in page and 'id="theorem-threshold"' in page, "the page of Khan's model")
            stock += stock_papermill(folder, 1)
    work = "`hbvrep report` on Khan's four states and two controls, nothing cached, CPU time"
    return [Row(work, "one stock `papermill` call", statistics.median(ours), statistics.median(stock), 8)]
