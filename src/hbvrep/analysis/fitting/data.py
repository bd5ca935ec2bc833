"""A table of observations, from a CSV file as people save it."""

import csv
import io
import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from hbvrep.analysis.fitting.cells import Cell, dates, elapsed, is_date, is_gap, is_number, numbers
from hbvrep.errors import InputError, unknown
from hbvrep.model.document import decode, read_bytes
from hbvrep.model.expression import Name, names
from hbvrep.model.model import Model
from hbvrep.model.spelling import declared_as

UNITS = ("day", "week", "month", "year", "hour")
_BYTES = 20_000_000
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$)")  # but not a spreadsheet's error, such as #DIV/0!
_Row = tuple[int, list[str]]


class Data(NamedTuple):
    times: list[float]
    series: dict[str, list[float | None]]  # by state or definition, with None for a gap
    notes: list[str]


def estimable(model: Model) -> list[str]:
    fixed = (
        name for name in model.definitions if {*names(model.inline(Name(name)))} <= {*model.constants, "pi"}
    )
    return [*model.constants, *model.states, *fixed]


def read_data(
    source: Any, model: Model, columns: Mapping[str, str] | None = None, origin: Any = None, unit: str = "day"
) -> Data:
    """`source` is a CSV file, a DataFrame or a dict of columns. The first column is time."""
    if unit not in UNITS:
        raise InputError(unknown("unit", unit, UNITS))
    is_file = isinstance(source, str | Path)
    raw = read_bytes(Path(source), _BYTES) if is_file else b""
    try:
        return _table(*(_split(raw) if is_file else (_rows_of(source), ",")), model, columns, origin, unit)
    except (InputError, csv.Error) as error:
        raise InputError(f"{source if is_file else 'the data'}: {error}") from None


def _rows_of(table: Any) -> list[_Row]:
    columns = [[str(name), *map(str, column)] for name, column in table.items()]
    if len(set(map(len, columns))) > 1:
        raise InputError("the columns differ in length")
    return [
        (line, ["" if cell in ("NaT", "<NA>") else cell for cell in row])
        for line, row in enumerate(zip(*columns, strict=True), 1)
    ]


def _is_data(cells: list[str]) -> bool:
    return len(cells) > 1 and (is_number(cells[0]) or is_date(cells[0]))


def _split(raw: bytes) -> tuple[list[_Row], str]:
    """The rows, by the first delimiter that gives the most rows a time and a value."""
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("this is a spreadsheet's own format: save it as CSV")
    text, found = decode(raw), []
    for delimiter in "\t;|, ":
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        rows = [(reader.line_num, [cell.strip().strip("\u200b\ufeff\x1a") for cell in row]) for row in reader]
        rows = [(line, cells) for line, cells in rows if any(cells)]
        margin = min((next(i for i, cell in enumerate(cells) if cell) for _, cells in rows[-3:]), default=0)
        rows = [(line, cells[margin:] or [""]) for line, cells in rows]
        found.append((sum(_is_data(cells) for _, cells in rows[:100]), rows, delimiter))
    return max(found, key=lambda one: one[0])[1:]


def _table(
    rows: list[_Row], delimiter: str, model: Model, columns: Mapping[str, str] | None, origin: Any, unit: str
) -> Data:
    known = [*model.states, *model.definitions]
    places = [i for i, (_, cells) in enumerate(rows) if _is_data(cells)]
    if not places:
        raise InputError(
            "no row starts with a time or a date, such as 14 or 2024-01-31, and goes on with a value"
        )
    # Above the header may stand a title, and below the data a note or a total.
    heads = [i for i in range(places[0]) if any(_name(cell, known, columns) for cell in rows[i][1][1:])]
    if not (heads or places[0]):
        raise InputError(
            f"line {rows[0][0]}: a header must name the columns: the time, then states or definitions"
        )
    head = heads[-1] if heads else places[0] - 1
    head_line, header = rows[head]
    body = [(line, cells) for line, cells in rows[head + 1 :] if not _COMMENT.match(cells[0])]
    for line, cells in body:
        if any(cells[len(header) :]) and _is_data(cells):
            raise InputError(
                f"line {line} has more cells than the header. Is a decimal comma taken for a new column?"
            )
        if not _is_data(cells) and any(map(is_number, cells[1:])) and not re.match("(?i)total|sum", cells[0]):
            raise InputError(
                f"line {line}: {cells[0][:40]!r} is not a time or a date, such as 14 or 2024-01-31"
            )
    body = [(line, cells) for line, cells in body if is_number(cells[0]) or is_date(cells[0])]
    table = [[(line, cells[j] if j < len(cells) else "") for line, cells in body] for j in range(len(header))]
    # R and pandas put the rows' numbers first.
    if not header[0] and len(header) > 2 and not _name(header[1], known, columns):
        header, table = header[1:], table[1:]
    if declared_as(header[0], model.states):
        raise InputError(f"line {head_line}: the first column must be the time, but {header[0]} is a state")
    if all(re.fullmatch(r"(19|20)\d\d[01]\d[0-3]\d", text) for _, text in table[0]):
        table[0] = [(line, f"{text[:4]}-{text[4:6]}-{text[6:]}") for line, text in table[0]]
    chosen = _chosen(head_line, header, table, known, columns)
    dated = not is_number(table[0][0][1])
    values = numbers([*chosen.values(), *([] if dated else table[:1])], delimiter)
    times, notes = _from_dates(table[0], origin, unit) if dated else (_from_numbers(values.pop(), origin), [])
    for (line, text), time in zip(table[0], times, strict=True):
        if not time >= 0:
            raise InputError(
                f"line {line}: the time {text!r} is before the model starts: give an earlier origin"
            )
    if min(times) > model.end:
        raise InputError(
            f"the data start at t = {min(times):g}, after time.end. Give the origin, which is the time or date at t = 0"
        )
    series = {
        name: [None if math.isnan(v) else v for v in column]
        for name, column in zip(chosen, values, strict=True)
    }
    return Data(times, series, notes)


def _name(heading: str, known: list[str], columns: Mapping[str, str] | None) -> str | None:
    """What a column holds. Its heading may differ from the name in case, or by a unit in brackets."""
    if columns:
        return columns.get(heading)
    bare = re.sub(r"\s*[(\[].*[)\]]$", "", heading)
    alike = [name for name in known if name.lower() == bare.lower()]
    return (bare.isidentifier() and declared_as(bare, known)) or (alike[0] if len(alike) == 1 else None)


def _chosen(
    line: int, header: list[str], table: list[list[Cell]], known: list[str], columns: Mapping[str, str] | None
) -> dict[str, list[Cell]]:
    for heading, name in (columns or {}).items():
        if heading not in header[1:]:
            raise InputError(f"line {line}: {unknown('column', heading, header[1:])}")
        if name not in known:
            raise InputError(unknown("state or definition", name, known))
    chosen: dict[str, list[Cell]] = {}
    for heading, cells in zip(header[1:], table[1:], strict=True):
        if (found := _name(heading, known, columns)) in chosen:
            raise InputError(f"line {line}: two columns hold {found}")
        if found and not all(is_gap(text) for _, text in cells):
            chosen[found] = cells
        elif not columns and any(is_number(text) for _, text in cells):
            raise InputError(
                f"line {line}: {unknown('state or definition', heading, known)} To pick columns, and say what each "
                f"holds, give `columns`, such as {heading}={known[0]}"
            )
    if not chosen:
        raise InputError(
            f"line {line}: no column holds values of a state or a definition ({', '.join(known[:9])})"
        )
    return chosen


def _from_numbers(times: list[float], origin: Any) -> list[float]:
    if origin is not None and not is_number(str(origin)):
        raise InputError(f"the times are numbers, so the origin {str(origin)!r} must be one too")
    start = numbers([[(0, str(origin or 0))]], ",")[0][0]
    return [time - start for time in times]


def _from_dates(cells: list[Cell], origin: Any, unit: str) -> tuple[list[float], list[str]]:
    moments = dates(cells)
    if origin is not None and not (re.match(r"\d{4}-", str(origin)) and is_date(str(origin))):
        raise InputError(
            f"the times are dates, so the origin {str(origin)!r} must be one too, written as 2024-01-31"
        )
    start = min(moments) if origin is None else dates([(0, str(origin))])[0]
    note = f"Time is counted in {unit}s from {start:%Y-%m-%d}{', the first date' if origin is None else ''}."
    return [elapsed(moment, start, unit) for moment in moments], [note]
