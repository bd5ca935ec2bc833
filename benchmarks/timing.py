"""What every benchmark shares: medians of interleaved runs, and the row that it reports."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAPERS = ROOT / "config" / "papers"


@dataclass(frozen=True)
class Row:
    """A measurement beside its yardstick. The target is met if ours / theirs is at most `limit`."""

    work: str
    beside: str
    ours: float
    theirs: float
    limit: float
    unit: str = "s"


def medians(*contenders: Callable[[], object], repeats: int = 5) -> list[float]:
    """The median wall time of each contender. They take turns, so that drift touches all alike."""
    times: list[list[float]] = [[] for _ in contenders]
    for _ in range(repeats):
        for spent, contender in zip(times, contenders, strict=True):
            start = time.perf_counter()
            contender()
            spent.append(time.perf_counter() - start)
    return [statistics.median(spent) for spent in times]


def require(condition: object, what: str) -> None:
    """Stop the benchmark: a wrong answer is not worth timing."""
    if not condition:
        raise SystemExit(f"benchmark result is wrong: {what}")
