"""A log's lines become days: each a date's events at one station, in time order."""

import datetime as dt
import re
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from engine.core.problems import Fault, InvalidInput, Notice
from schemas.importers.granite_canyon import notes as causes
from schemas.importers.granite_canyon.lines import (
    DAY,
    FIX,
    SHIFT,
    WEATHER,
    Damaged,
    Event,
    is_remark,
    read_line,
    with_tabs,
    written_time,
)
from schemas.importers.granite_canyon.notes import Note
from schemas.importers.granite_canyon.sources import Log

_QUOTED_CHARACTERS = 120
_TITLE = re.compile(r"\b(north|south)\s+(?:trailer|station)\b", re.IGNORECASE)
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
    """`title` is the place that the file's title names. `station` is settled later."""

    file: str
    date: dt.date
    title: str | None
    entries: list[Entry] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    has_other_dates: bool = False
    station: str = ""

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
    damaged = [line for line in lines if isinstance(line.content, Damaged)]
    if 2 * len(damaged) > len(lines):
        message = f"{log.name}, line {damaged[0].number}: {_describe(damaged[0])}"
        raise InvalidInput([Fault(f"{message} Most lines of this log cannot be read.")])
    days = _gather(log.name, lines)
    if not days:
        notes.append(Note(causes.PASSED_OVER, log.name, detail="It holds only comments."))
    for day in days:
        day.has_other_dates = any(other.date != day.date for other in days)
        _note_blanks(day)
        _drop_repeats(day)
    stamp = _STAMP.search(log.name.rpartition("/")[2])
    if stamp and len(days) == 1 and f"{days[0].date:%y%m%d}" != stamp[1]:
        days[0].note(causes.OTHER_DATE, None, f"The lines say {days[0].date:%d %B %Y}.")
    return days, notes


def _read_lines(log: Log) -> tuple[list[_Line], list[Note]]:
    lines, notes = [], []
    title = None
    for number, written in enumerate(log.lines(), 1):
        if not written.strip(' \t,;|"'):
            continue
        text = with_tabs(written)
        content: Event | Damaged | None
        try:
            content = None if text.lstrip().startswith("#") else read_line(text)
            is_prose = content is None and text.lstrip().startswith("#")
        except Damaged as damage:
            content = damage.with_traceback(None)
            is_prose = damage.code is None and is_remark(text)
        if is_prose:
            named = _TITLE.search(text)
            # Lower down, a remark may well speak of the other station.
            if named and (
                not lines or not text[: named.start()].lower().replace("edited", "").strip()
            ):
                title = named[1].lower()
            elif number > 1 or "\t" in text.strip():
                notes.append(Note(causes.NOT_AN_EVENT, log.name, number, _quoted(text)))
        elif content is not None:
            lines.append(_Line(number, text, title, content))
    return lines, notes


def _doubt_lone_dates(lines: list[_Line]) -> None:
    """A mistyped date would take a line out of its shift, and leave the count short."""
    dated = [(at, line.content) for at, line in enumerate(lines) if isinstance(line.content, Event)]
    runs = [list(run) for _, run in groupby(dated, lambda pair: pair[1].date)]
    dates = [None, *(run[0][1].date for run in runs), None]
    for position, run in enumerate(runs if len(runs) > 1 else []):
        is_enclosed = dates[position] == dates[position + 2]
        codes = {event.code for _, event in run}
        if len(run) == 1 or (SHIFT not in codes and (is_enclosed or FIX in codes)):
            if len(run) == 1 and len(runs) == 2 and len(runs[1 - position]) == 1:
                continue
            for at, event in run:
                lines[at] = _doubted(
                    lines[at], event, "its date is not that of the lines around it"
                )


def _doubt_lone_times(lines: list[_Line]) -> None:
    """Among clock times, 9.30 or 9 is a slip, and not decimal hours."""
    decimal = [
        (at, line.content)
        for at, line in enumerate(lines)
        if isinstance(line.content, Event) and ":" not in written_time(line.text)
    ]
    counts: dict[dt.date, int] = {}
    for line in lines:
        if isinstance(line.content, Event):
            counts[line.content.date] = counts.get(line.content.date, 0) + 1
    for _, event in decimal:
        counts[event.date] -= 2
    for at, event in decimal:
        if counts[event.date] > 0:
            lines[at] = _doubted(lines[at], event, "its time is not written as the others are")


def _doubted(line: _Line, event: Event, cause: str) -> _Line:
    damage = Damaged(cause, event.pod)
    damage.code = event.code
    return line._replace(content=damage)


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
    fixes = [entry for entry in day.entries if entry.event.code == FIX]
    undirected = [line for line, event in fixes if event.direction is None]
    # The earliest logs name a direction only when it is north.
    if 2 * sum(event.direction == "south" for _, event in fixes) >= len(undirected):
        for line in undirected:
            day.note(causes.NO_DIRECTION, line)
    for line, event in day.entries:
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
