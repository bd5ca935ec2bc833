"""The verdicts on disk, and their tally."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from hbvrep.files import write_json, write_text
from hbvrep.text import to_csv

Record = dict[str, Any]
VERDICTS = ("confirmed", "refuted", "depends", "open", "untestable")
COLUMNS = (
    "paper",
    "id",
    "where",
    "statement",
    "verdict",
    "basis",
    "claimed",
    "computed",
    "implied",
    "summary",
)


def write_claims(records: list[Record], results: Path) -> None:
    write_json(results / "claims.json", records)
    rows = (
        [
            *(record[c] for c in COLUMNS),
            "; ".join(f"{k}: {v['verdict']}" for k, v in record["readings"].items()),
            *("" if record.get(key) is None else record[key] for key in ("error", "share")),
        ]
        for record in records
    )
    write_text(results / "claims.csv", to_csv([*COLUMNS, "readings", "error", "share"], rows))


def tally(records: Iterable[Record]) -> dict[str, int]:
    counts = Counter(record["verdict"] for record in records)
    return {verdict: counts[verdict] for verdict in VERDICTS}
