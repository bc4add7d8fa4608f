"""Takes one written date or time apart, without deciding what it leaves open."""

import datetime
import re
from typing import Any, NamedTuple

from schemas.tables.values.cells import BadCell
from schemas.tables.values.offsets import ZONES

_DAY = 86_400_000_000  # microseconds
_EXCEL_ZERO = datetime.date(1899, 12, 30)
_EXCEL_DAYS = range(10_000, 80_000)  # 1927 to 2119
# Access, Excel, readxl and pandas put a time that has no date on one of these.
_NO_DATE = {(1899, 12, 30), (1899, 12, 31), (1899, 30, 12), (1899, 31, 12)}
_NO_DATE |= {(1900, 1, 1), (1904, 1, 1)}
_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    name[:length]: number
    for number, name in enumerate(_MONTHS.split(), 1)
    for length in (3, 4, len(name))
}

_CLOCK = re.compile(
    r"(?:^|(?<=\d)t|[ ,]+(?:at )?)(?P<hour>\d\d?)"
    r"(?::(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?|(?= ?[ap]\.? ?m))"
    r" ?(?:(?P<half>[ap])\.? ?m\.?)? ?"
    rf"(?P<offset>{'|'.join(ZONES)}|(?:utc|gmt)?[+-]\d\d(?::?\d\d)?)?$",
    re.ASCII,
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)", re.ASCII)
_DAY_THEN_NAME = re.compile(
    r"(?P<day>\d\d?)(?:st|nd|rd|th)?[-/. ]*(?P<month>[a-z]+)[-/., ]*(?P<year>\d{4}|\d\d)", re.ASCII
)
_NAME_THEN_DAY = re.compile(
    r"(?P<month>[a-z]+)[-/. ]+(?P<day>\d\d?)(?:st|nd|rd|th)?[-/, ]+(?P<year>\d{4}|\d\d)", re.ASCII
)
_NUMBER = re.compile(r"\d{1,8}([.,]\d+)?", re.ASCII)
_UNREADABLE = "must be a date or time such as 1987-12-11 or 1987-12-11 14:05:00"


class Written(NamedTuple):
    """The parts of a date and time. `year` is -1 with no date, and `clock` -1 with no time."""

    year: int = -1
    month: int = 0
    day: int = 0
    clock: int = -1  # microseconds since midnight
    may_swap: bool = False  # `month` and `day` stand as written, and could be the other way round
    has_offset: bool = False
    offset: int = 0  # minutes ahead of UTC, or a value of ZONES
    is_serial: bool = False  # a spreadsheet's count of days


def take_apart(value: Any) -> Written:
    """Read text, a spreadsheet's cell or a number."""
    if type(value) is str:
        written = _from_text(" ".join(value.lower().split()))
    elif type(value) in (int, float):
        written = _from_number(value)
    elif isinstance(value, datetime.date | datetime.time):
        written = _from_text(value.isoformat().lower())
    elif isinstance(value, datetime.timedelta) and 0 <= value.total_seconds() <= 86_400:
        written = Written(clock=value // datetime.timedelta(microseconds=1))
    else:
        raise BadCell(_UNREADABLE)
    if written[:3] in _NO_DATE and written.clock >= 0:
        return written._replace(year=-1, may_swap=False)
    return written


def _from_text(text: str) -> Written:
    if _NUMBER.fullmatch(text):
        is_military = len(text) == 4 and text.isdigit()
        return _military(int(text)) if is_military else _from_number(float(text.replace(",", ".")))
    clock = _CLOCK.search(text) if len(text) < 80 else None
    year, month, day, may_swap = _date(text[: clock.start()] if clock else text)
    if not clock:
        return Written(year, month, day, -1, may_swap)
    offset = clock["offset"]
    return Written(year, month, day, _microseconds(clock), may_swap, bool(offset), _minutes(offset))


def _date(text: str) -> tuple[int, int, int, bool]:
    if not text:
        return -1, 0, 0, False
    if (parts := _YEAR_FIRST.fullmatch(text)) and parts[1] >= "1000":
        return int(parts[1]), int(parts[2]), int(parts[3]), False
    text = _WEEKDAY.sub("", text)
    if parts := _YEAR_LAST.fullmatch(text):
        return int(parts[3]), int(parts[1]), int(parts[2]), True
    parts = _DAY_THEN_NAME.fullmatch(text) or _NAME_THEN_DAY.fullmatch(text)
    if parts and parts["month"] in _MONTH_NUMBERS:
        return int(parts["year"]), _MONTH_NUMBERS[parts["month"]], int(parts["day"]), False
    raise BadCell(_UNREADABLE)


def _microseconds(clock: re.Match[str]) -> int:
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    if clock["half"]:
        if hour > 12 or (hour == 0 and clock["half"] == "p"):
            raise BadCell("has an hour that does not go with AM or PM")
        hour = hour % 12 + 12 * (clock["half"] == "p")
    fraction = int((clock["fraction"] or "")[:6].ljust(6, "0"))
    total = ((hour * 60 + minute) * 60 + second) * 1_000_000 + fraction
    if minute > 59 or second > 59 or total > _DAY:
        raise BadCell("has a time of day that does not exist")
    return total


def _minutes(offset: str | None) -> int:
    if not offset or offset.isalpha():
        return ZONES.get(offset or "", 0)
    offset = offset.lstrip("utcgm")
    digits = offset[1:].replace(":", "")
    return (int(digits[:2]) * 60 + int(digits[2:] or 0)) * (-1 if offset[0] == "-" else 1)


def _from_number(value: float) -> Written:
    if 0 <= value < 1:
        return Written(clock=_part_of_day(value))
    if _EXCEL_DAYS.start <= value < _EXCEL_DAYS.stop:
        day = _EXCEL_ZERO + datetime.timedelta(days=int(value))
        clock = _part_of_day(value % 1) if value % 1 else -1
        return Written(day.year, day.month, day.day, clock, is_serial=True)
    if 100 <= value <= 2400 and value % 1 == 0:
        return _military(int(value))
    if 1000_01_01 <= value <= 9999_12_31 and value % 1 == 0:
        return Written(int(value) // 10_000, int(value) // 100 % 100, int(value) % 100)
    raise BadCell(f"{_UNREADABLE}, not a count of days, hours or seconds")


def _military(digits: int) -> Written:
    hour, minute = divmod(digits, 100)
    if minute > 59 or digits > 2400:
        raise BadCell(_UNREADABLE)
    return Written(clock=(hour * 60 + minute) * 60_000_000)


def _part_of_day(fraction: float) -> int:
    # Spreadsheets keep times to the millisecond. The digits beyond are rounding error.
    return round(fraction * 86_400_000) * 1000
