"""Every cause for which a file or a line is skipped or mended, and the notes that say where."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import pandas as pd

from engine.core.problems import Notice
from engine.core.words import counted

_LISTED_LINES, _LISTED_FILES = 50, 2

# Those that can change an estimate come first.
DAMAGED = Notice("damaged_line", "Skipped, because it cannot be trusted.")
SHIFT_IN_DOUBT = Notice(
    "shift_in_doubt",
    "A damaged line may belong to this shift, so it is given no conditions and no estimate uses"
    " it. Mend the line, or put # before it, and import again.",
)
PARTLY_A_LOG = Notice("log_not_read", "The file looks like a log in part, and is left out.")
MISTIMED = Notice(
    "fix_time_in_doubt", "The fix's time is far from the shift in which it is written."
)
OTHER_DATE = Notice(
    "date_differs_from_name",
    "The file's name holds another date than its lines, whose date is used. It is read with the"
    " month first.",
)
RESTART = Notice(
    "pod_numbers_restart",
    "The pods' numbers start again, so each number that comes back here is counted as another"
    " pod. Check that, and give every pod of the day a number of its own.",
)
STRAY_COUNT = Notice(
    "stray_log",
    "The day lies far from the rest of its season, and is left out. If its date is wrong, correct"
    " it and import again.",
    severity="serious",
)
STRAY = Notice("stray_log", "The day is no part of a season's watch, and is left out.")
STATION_ASSUMED = Notice("station_assumed", "The log names no station here, or another one.")
SUPERSEDED = Notice(
    "day_superseded", "This version of the day is left out, for the daily log that differs from it."
)
PARTS = Notice(
    "day_in_parts", "The day goes on from another file. Each file's pod numbers are its own."
)
LONG_TRACK = Notice(
    "pod_number_reused",
    "The pod's number comes back after more than 90 minutes. It counts once; if these are two"
    " pods, give one another number.",
)
NO_DIRECTION = Notice("fix_without_direction", "The fix has no direction, and is taken as south.")
OFF_EFFORT = Notice("fix_outside_shift", "The fix lies in no shift, and is not used.")
NO_SIZE = Notice(
    "fix_without_size",
    "The size is 0. The pod has the size of an earlier fix, or with none it is left out.",
)
NO_END = Notice("shift_without_end", "No P or E ends this shift, so it ends at the last event.")
EMPTY_SHIFT = Notice("shift_without_length", "The shift ends as it begins, and is left out.")
BREAK = Notice(
    "short_break", "The same observer resumes within 90 seconds, so the shift is taken as unbroken."
)
LATE_WEATHER = Notice(
    "late_conditions",
    "A Beaufort or visibility above 4 is ignored after a shift's 85th minute, as NOAA ignores it.",
)
NO_CONDITIONS = Notice(
    "line_without_conditions", "Beaufort or visibility is blank. The shift's other lines supply it."
)
NO_POSITION = Notice(
    "fix_without_position",
    "The bearing, distance and reticle are missing or do not fit, so the fix does not place its"
    " pod. The pod still counts.",
)
OUT_OF_ORDER = Notice("line_out_of_order", "Earlier than the line before, and put in time order.")
SIXTIETH_SECOND = Notice("sixtieth_second", "The time ends in :60, and is read as the next minute.")
REPEATED_LINE = Notice("repeated_line", "An earlier line says the same, and this one is skipped.")
REPEATED_DAY = Notice("repeated_day", "Another file holds the same day, which is counted once.")
NORTHBOUND = Notice("northbound", "The fix is northbound, and is not used.")
NOT_AN_EVENT = Notice("line_not_an_event", "Skipped, as a remark or as struck out.")
PASSED_OVER = Notice("file_passed_over", "Passed over.")

CAUSES = tuple(cause for cause in list(globals().values()) if isinstance(cause, Notice))


class Note(NamedTuple):
    """One thing that was skipped or mended. `line` counts from 1, and is None for a whole file."""

    cause: Notice
    file: str
    line: int | None = None
    detail: str = ""


def in_order(notes: Iterable[Note]) -> list[Note]:
    """By cause, file and line."""
    rank = {cause: position for position, cause in enumerate(CAUSES)}
    return sorted(notes, key=lambda note: (rank[note.cause], note.file, note.line or 0))


def as_table(notes: list[Note]) -> pd.DataFrame:
    """A row for each note."""
    rows = [
        (note.cause.code, note.file, note.line, f"{note.cause.message} {note.detail}".strip())
        for note in notes
    ]
    return pd.DataFrame(rows, columns=["code", "file", "line", "message"])


def as_warnings(notes: list[Note]) -> list[Notice]:
    """One for each cause, or for each file where the cause is serious. `notes` are `in_order`."""

    def kind(note: Note) -> tuple[Notice, str | None]:
        return note.cause, note.file if note.cause.severity == "serious" else None

    return [_as_warning(list(group)) for _, group in groupby(notes, kind)]


def _as_warning(notes: list[Note]) -> Notice:
    """Names the lines of the first file, and the other files."""
    first = notes[0]
    lines = [str(note.line) for note in notes if note.line and note.file == first.file]
    place = first.file
    if lines:
        place += f", line{'s' * (len(lines) > 1)} {', '.join(lines[:_LISTED_LINES])}"
    if len(lines) > _LISTED_LINES:
        place += f" and {len(lines) - _LISTED_LINES:,} more"
    detail = first.detail
    if detail and any(note.detail != detail for note in notes):
        detail = f"The first: {detail}"
    message = f"{place}: {first.cause.message} {detail}".strip()
    if others := list(dict.fromkeys(note.file for note in notes))[1:]:
        named = ", ".join(others[:_LISTED_FILES]) + ", ..." * (len(others) > _LISTED_FILES)
        message += f" The same in {counted(len(others), 'other file')} ({named})."
    return replace(first.cause, message=message)
