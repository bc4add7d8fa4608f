"""A log's lines become days: each a date's events at one station, in time order."""

import datetime as dt
import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from engine.core.problems import InvalidInput, Notice
from schemas.importers.granite_canyon import notes as causes
from schemas.importers.granite_canyon.lines import (
    DAY,
    END,
    FIX,
    SHIFT,
    UNREADABLE_DATE,
    WEATHER,
    Damaged,
    Event,
    is_remark,
    is_struck_out,
    read_line,
    with_tabs,
    written_time,
)
from schemas.importers.granite_canyon.notes import Note
from schemas.importers.granite_canyon.sources import Log

_QUOTED_CHARACTERS = 120
_TITLE = re.compile(r"(?:edited )?\b(north|south)\s+(?:trailer|station)\b", re.IGNORECASE)
# The logging program names a file after the moment at which it was opened.
_STAMP = re.compile(r"(?<!\d)(\d{6})_\d{6}(?!\d)")


class Entry(NamedTuple):
    """An event, with the number of its line."""

    line: int
    event: Event


class Gap(NamedTuple):
    """The seconds of the day between which a damaged line lay, and its pod if that is plain."""

    line: int
    earliest: int
    latest: int
    may_be_fix: bool
    pod: int | None


@dataclass
class Day:
    """`title` is the place that the file's title names. `station` and `part` are settled later."""

    file: str
    date: dt.date
    title: str | None
    entries: list[Entry] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    has_other_dates: bool = False
    station: str = ""
    part: int = 1

    @property
    def season(self) -> int:
        """The year of the December in its migration."""
        return self.date.year - (self.date.month <= 6)

    def note(self, cause: Notice, line: int | None, detail: str = "") -> None:
        """Record what was done with a line of this day, or with all of it."""
        self.notes.append(Note(cause, self.file, line, detail))


class _Line(NamedTuple):
    number: int
    text: str
    title: str | None
    content: Event | Damaged


def read_days(log: Log) -> tuple[list[Day], list[Note]]:
    """The days of a log, and the notes that belong to none of them."""
    lines, notes = _read_lines(log)
    _doubt_lone_dates(lines)
    _doubt_lone_times(lines)
    _doubt_cut_fixes(lines)
    damaged = [line for line in lines if isinstance(line.content, Damaged)]
    if 2 * len(damaged) > len(lines):
        first = f"line {damaged[0].number}: {_describe(damaged[0])}"
        # Were dates written day first, the logs of the 1st to the 12th would be misread unseen.
        if str(damaged[0].content) == UNREADABLE_DATE:
            raise InvalidInput(f"{log.name}, {first} Mend this log's dates, or exclude it.")
        detail = f"Most of its lines cannot be read, such as {first}"
        return [], [Note(causes.PARTLY_A_LOG, log.name, detail=detail)]
    days = _gather(log.name, lines)
    if not days:
        notes.append(Note(causes.PASSED_OVER, log.name, detail="It holds only comments."))
    dates = {day.date for day in days}
    for day in days:
        day.has_other_dates = len(dates) > 1
        _note_blanks(day)
        _drop_repeats(day)
    stamp = _STAMP.search(log.name.rpartition("/")[2])
    if stamp and len(days) == 1 and f"{days[0].date:%y%m%d}" != stamp[1]:
        days[0].note(causes.OTHER_DATE, None, f"The lines say {days[0].date:%d %B %Y}.")
    return days, notes


def _read_lines(log: Log) -> tuple[list[_Line], list[Note]]:
    lines: list[_Line] = []
    notes = []
    title = None
    for number, written in enumerate(log.lines(), 1):
        if not written.strip(' \t\xa0,;|"'):
            continue
        text = with_tabs(written)
        try:
            if not is_struck_out(text):
                if event := read_line(text):
                    lines.append(_Line(number, text, title, event))
                continue
        except Damaged as damage:
            if damage.code or not is_remark(text):
                lines.append(_Line(number, text, title, damage.with_traceback(None)))
                continue
        if place := _place_in_title(text, lines):
            title = place
        elif text.strip(" \t,;").lower() != "#edited":
            notes.append(Note(causes.NOT_AN_EVENT, log.name, number, _quoted(text)))
    return lines, notes


def _place_in_title(text: str, above: list[_Line]) -> str | None:
    """A title heads a file, or follows an E. Another remark may speak of the other station."""
    named = None
    if not above:
        named = _TITLE.search(text)
    elif isinstance(last := above[-1].content, Event) and last.code == END:
        named = _TITLE.match(text)
    return named[1].lower() if named else None


def _doubt_lone_dates(lines: list[_Line]) -> None:
    """A mistyped date would take a line out of its shift, and leave the count short."""
    events = _events(lines)
    totals = Counter(event.date for _, event in events)
    if len(totals) < 2:
        return
    watched = {event.date for _, event in events if event.code == SHIFT}
    unwatched = {event.date for _, event in events if event.code == FIX} - watched
    runs = [list(run) for _, run in groupby(events, lambda pair: pair[1].date)]
    dates = [None, *(run[0][1].date for run in runs), None]
    for before, date, after, run in zip(dates, dates[1:], dates[2:], runs, strict=False):
        is_inserted = before == after and (len(run) == 1 or all(e.code != SHIFT for _, e in run))
        if is_inserted or date in unwatched or totals[run[0][1].date] == 1:
            for at, event in run:
                _doubt(lines, at, event, "its date is not that of the lines around it")


def _doubt_lone_times(lines: list[_Line]) -> None:
    """Among clock times, 9.30 or 9 is a slip, and not decimal hours."""
    events = _events(lines)
    decimal = [(at, event) for at, event in events if ":" not in written_time(lines[at].text)]
    totals = Counter(event.date for _, event in events)
    decimals = Counter(event.date for _, event in decimal)
    for at, event in decimal:
        if 2 * decimals[event.date] < totals[event.date]:
            _doubt(lines, at, event, "its time is not written as the others are")


def _doubt_cut_fixes(lines: list[_Line]) -> None:
    """A fix that stops before its conditions and direction may have been northbound."""
    fixes = [(at, event) for at, event in _events(lines) if event.code == FIX]
    if _give_directions([event for _, event in fixes]):
        for at, event in fixes:
            if event.direction is None and event.visibility is None:
                _doubt(lines, at, event, "it is cut short")


def _give_directions(fixes: list[Event]) -> bool:
    """The earliest logs name a direction only when it is north."""
    directions = Counter(fix.direction for fix in fixes)
    return 2 * directions["south"] >= directions[None]


def _events(lines: list[_Line]) -> list[tuple[int, Event]]:
    return [(at, line.content) for at, line in enumerate(lines) if isinstance(line.content, Event)]


def _doubt(lines: list[_Line], at: int, event: Event, cause: str) -> None:
    damage = Damaged(cause, event.pod)
    damage.code = event.code
    lines[at] = lines[at]._replace(content=damage)


def _gather(file: str, lines: list[_Line]) -> list[Day]:
    days: dict[tuple[dt.date, str | None], Day] = {}
    day = None
    waiting: list[_Line] = []
    for line in lines:
        if not isinstance(event := line.content, Event):
            waiting.append(line)
            continue
        before = day
        if (day := days.get((event.date, line.title))) is None:
            day = days[event.date, line.title] = Day(file, event.date, line.title)
        if waiting:
            if before is not None and before is not day:
                _leave_gaps(before, waiting, DAY)
            _leave_gaps(day, waiting, event.second)
            waiting = []
        if day.entries and event.second < day.entries[-1].event.second:
            day.note(causes.OUT_OF_ORDER, line.number)
        if ":60" in line.text and written_time(line.text).endswith(":60"):
            day.note(causes.SIXTIETH_SECOND, line.number)
        day.entries.append(Entry(line.number, event))
    if day is not None:
        _leave_gaps(day, waiting, DAY)
    return list(days.values())


def _leave_gaps(day: Day, damaged: list[_Line], until: int) -> None:
    since = day.entries[-1].event.second if day.entries else 0
    for line in damaged:
        damage = line.content
        assert isinstance(damage, Damaged)
        seconds = [since, until] + ([] if damage.second is None else [damage.second])
        may_be_fix = damage.code not in (SHIFT, WEATHER) or len(line.text.split()) > 9
        day.gaps.append(Gap(line.number, min(seconds), max(seconds), may_be_fix, damage.pod))
        day.note(causes.DAMAGED, line.number, _describe(line))


def _note_blanks(day: Day) -> None:
    has_directions = _give_directions([event for _, event in day.entries if event.code == FIX])
    for line, event in day.entries:
        if event.code == FIX and event.direction is None and has_directions:
            day.note(causes.NO_DIRECTION, line)
        if event.code in (WEATHER, FIX) and None in (event.beaufort, event.visibility):
            day.note(causes.NO_CONDITIONS, line)


def _drop_repeats(day: Day) -> None:
    first: dict[Event, int] = {}
    for line, event in day.entries:
        if first.setdefault(event, line) != line:
            day.note(causes.REPEATED_LINE, line)
    entries = (Entry(line, event) for event, line in first.items())
    day.entries = sorted(entries, key=lambda entry: entry.event.second)


def _describe(line: _Line) -> str:
    cause = str(line.content)
    return f"{cause[0].upper()}{cause[1:]}: {_quoted(line.text)}"


def _quoted(text: str) -> str:
    words = " ".join(text[: 10 * _QUOTED_CHARACTERS].split())
    shown = "".join(sign if sign.isprintable() else "?" for sign in words[:_QUOTED_CHARACTERS])
    return f'"{shown}{"..." * (len(words) > _QUOTED_CHARACTERS)}".'
