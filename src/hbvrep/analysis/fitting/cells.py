"""Numbers and dates as people write them. Where the spelling leaves two meanings, neither is guessed."""

import calendar
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from hbvrep.errors import InputError

Cell = tuple[int, str]  # the line and the text

_GAPS = {
    "",
    "na",
    "n/a",
    "n.a.",
    "#n/a",
    "#nv",
    "nan",
    "null",
    "none",
    "missing",
    "-",
    "--",
    "–",
    "—",
    ".",
    "?",
}
_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_CLOCK = re.compile(r"[t ,]+(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(?:z|utc|([+-]\d\d):?(\d\d)?)?$")


def is_gap(text: str) -> bool:
    return text.lower() in _GAPS


def _number(text: str, point: str) -> float | None:
    """The value of `text` if `point` is the decimal mark. The other mark, spaces or ' may group thousands."""
    group = rf"[\s'’{'.' if point == ',' else ','}]"
    text = text.replace("−", "-").removeprefix("'")
    whole = rf"(\d+|[1-9]\d{{0,2}}({group}\d{{2,3}})*{group}\d{{3}})"
    if not re.fullmatch(rf"[+-]?({whole}([{point}]\d*)?|[{point}]\d+)([eE][+-]?\d+)?", text):
        return None
    value = float(re.sub(group, "", text).replace(point, "."))
    return value if math.isfinite(value) else None


def is_number(text: str) -> bool:
    return any(_number(text, point) is not None for point in ".,")


def numbers(columns: Sequence[Sequence[Cell]], delimiter: str) -> list[list[float]]:
    """Each cell's value, and NaN for a gap. One decimal mark holds for the whole file."""
    cells = [cell for column in columns for cell in column if not is_gap(cell[1])]
    read = {point: {text: _number(text, point) for _, text in cells} for point in ".,"}
    point, other = sorted(read, key=lambda mark: list(read[mark].values()).count(None))
    for line, text in cells:
        if read[point][text] is None:
            hint = ", as the file's other numbers are written" if read[other][text] is not None else ""
            raise InputError(f"line {line}: {text[:40]!r} is not a number{hint}")
    if None not in read[other].values():
        for line, text in cells:
            if read["."][text] != read[","][text] and ("," in text or delimiter == ";"):
                raise InputError(
                    f"line {line}: {text!r} may be {read['.'][text]:g} or {read[','][text]:g}. Save the file "
                    "without a mark between thousands, and with commas between columns and a decimal point"
                )
    return [
        [math.nan if (v := read[point].get(text)) is None else v for _, text in column] for column in columns
    ]


def _moment(text: str, order: str) -> datetime | None:
    """`order` is that of a date in digits which does not start with a year of four, such as dmy."""
    text, clock = _WEEKDAY.sub("", text.lower()), timedelta()
    if found := _CLOCK.search(text):
        hour, minute, second, half, zone, zone_minutes = found.groups()
        hours = int(hour) % 12 + 12 * (half == "pm") if half else int(hour)
        shift = int(zone or 0) + math.copysign(int(zone_minutes or 0) / 60, float(zone or 1))
        text, clock = (
            text[: found.start()],
            timedelta(hours=hours - shift, minutes=int(minute), seconds=float(second or 0)),
        )
    parts = re.findall(r"\d+|[^\W\d]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b|\bof\b|[年月日]", " ", text))
    digits = [part for part in parts if part.isdecimal()]
    words = [part for part in parts if not part.isdecimal()]
    with suppress(ValueError, OverflowError):
        if words == ["w"]:
            year, week, *weekday = map(int, digits)
            return datetime.fromisocalendar(year, week, *(weekday or [1])).replace(tzinfo=UTC)
        if words:
            (word,) = words
            (month,) = (i for i, name in enumerate(_MONTHS, 1) if len(word) > 2 and name.startswith(word))
            digits.insert(len(digits) - 1 if len(digits[0] if digits else "") < 4 else 1, str(month))
            order = "dmy"
        if len(digits) == 2 and 4 in map(len, digits):
            digits = [*sorted(digits, key=len, reverse=True), "1"]
        order = (
            "ymd" if digits and len(digits[0]) == 4 else "dmy" if re.fullmatch(r"[\d. ]+", text) else order
        )
        date = dict(zip(order, map(int, digits), strict=True))
        year = date["y"] if date["y"] > 99 else date["y"] + (1900 if date["y"] > 68 else 2000)
        return datetime(year, date["m"], date["d"], tzinfo=UTC) + clock
    return None


def is_date(text: str) -> bool:
    return not is_number(text) and any(_moment(text, order) for order in ("dmy", "mdy"))


def dates(cells: Sequence[Cell]) -> list[datetime]:
    """Day first or month first, whichever all of them allow. A year of two digits first is refused."""
    readings = [[_moment(text, order) for _, text in cells] for order in ("dmy", "mdy")]
    best, other = sorted(readings, key=lambda reading: reading.count(None))
    for (line, text), one, two in zip(cells, best, other, strict=True):
        if one is None:
            raise InputError(
                f"line {line}: {text[:40]!r} is not a date like the others. Write dates as 2024-01-31"
            )
        if one != two and None not in other:
            raise InputError(
                f"line {line}: {text!r} may be {one:%d %B} or {two:%d %B}. Write dates as 2024-01-31"
            )
    found, year_first = (
        [m for m in reading if m] for reading in (best, [_moment(t, "ymd") for _, t in cells])
    )
    if len(year_first) == len(found) and max(year_first) - min(year_first) < max(found) - min(found):
        raise InputError(
            f"line {cells[0][0]}: {cells[0][1]!r} may start with the year. Write dates as 2024-01-31"
        )
    return found


def elapsed(moment: datetime, origin: datetime, unit: str) -> float:
    """Months and years are those of the calendar, so that monthly data fall at even times."""

    def months(date: datetime) -> float:
        return 12 * date.year + date.month + (date.day - 1) / calendar.monthrange(date.year, date.month)[1]

    if unit in ("month", "year"):
        return (months(moment) - months(origin)) / (12 if unit == "year" else 1)
    return (moment - origin) / timedelta(**{unit + "s": 1})
