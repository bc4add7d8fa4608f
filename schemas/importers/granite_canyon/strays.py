"""Logs that are no part of a season's watch, such as a test of the laptop in April.

Kept, one would stretch its season's migration to hold it, or make a season of its own.
"""

import datetime as dt
from collections.abc import Iterator
from itertools import groupby

from schemas.importers.granite_canyon import notes as causes
from schemas.importers.granite_canyon.days import Day
from schemas.importers.granite_canyon.lines import FIX
from schemas.importers.granite_canyon.notes import Note
from schemas.importers.granite_canyon.shifts import find_shifts

USUAL_DAYS = 90

_BRIEF_SECONDS = 3600
# A season that runs long does so without such a pause, or for more than these few days.
_PAUSE_DAYS, _FEW_DAYS = 14, 3


def without_strays(days: list[Day]) -> tuple[list[Day], list[Note]]:
    """The days that count, and a note for each of the others. `days` are in time order."""
    seasons = [list(own) for _, own in groupby(days, lambda day: day.season)]
    strays = [day for own in seasons for day in _strays(own)]
    left_out = set(map(id, strays))
    kept = [day for day in days if id(day) not in left_out]
    if all(map(_is_brief, kept)):
        return days, []  # there is no survey for them to stray from
    return kept, [_note(day) for day in strays]


def _strays(days: list[Day]) -> list[Day]:
    if all(map(_is_brief, days)):
        return days if len(days) <= _FEW_DAYS else []
    spells = list(_spells(days))
    longest = max(map(len, spells))
    return [
        day
        for spell in spells
        for day in spell
        if not _is_in_window(day) and (_is_brief(day) or _is_apart(spell, longest))
    ]


def _spells(days: list[Day]) -> Iterator[list[Day]]:
    spell: list[Day] = []
    for day in days:
        if spell and (day.date - spell[-1].date).days > _PAUSE_DAYS:
            yield spell
            spell = []
        spell.append(day)
    yield spell


def _is_apart(spell: list[Day], longest: int) -> bool:
    is_minor = len(spell) < longest and len({day.date for day in spell}) <= _FEW_DAYS
    return is_minor and not any(map(_is_in_window, spell))


def _is_in_window(day: Day) -> bool:
    return 0 <= (day.date - dt.date(day.season, 12, 1)).days < USUAL_DAYS


def _seconds(day: Day) -> int:
    return sum(shift.end - shift.start for shift in find_shifts(day))


def _is_brief(day: Day) -> bool:
    return _seconds(day) < _BRIEF_SECONDS


def _note(day: Day) -> Note:
    """A whole watch with pods in it is more likely a day's count under a wrong date."""
    is_count = not _is_brief(day) and any(event.code == FIX for _, event in day.entries)
    detail = f"It has {_seconds(day) / 60:.0f} minutes of watch on {day.date}."
    return Note(causes.STRAY_COUNT if is_count else causes.STRAY, day.file, detail=detail)
