"""A day that is in several files is counted once."""

from itertools import zip_longest

from engine.core.problems import Fault, InvalidInput
from schemas.importers.granite_canyon import notes as causes
from schemas.importers.granite_canyon.days import Day, Entry
from schemas.importers.granite_canyon.notes import Note
from schemas.importers.granite_canyon.pods import LONGEST_ABSENCE
from schemas.importers.granite_canyon.stations import HOW_TO_NAME
from schemas.tables.findings import LISTED_FAULTS


def one_of_each(days: list[Day]) -> tuple[list[Day], list[Note]]:
    """The days that count, in time order, and a note for each version that is left out."""
    versions: dict[tuple[object, str], list[Day]] = {}
    for day in sorted(days, key=lambda day: (day.date, day.station, *_preference(day))):
        versions.setdefault((day.date, day.station), []).append(day)
    kept: list[Day] = []
    notes, faults = [], []
    for first, *others in versions.values():
        parts = [first]
        for day in others:
            line = min(entry.line for entry in day.entries)
            twin = next((part for part in parts if _difference(part, day) is None), None)
            rival = next((part for part in parts if not _are_apart(part, day)), None)
            if twin:
                detail = f"{day.date} is taken from {twin.file}."
                notes.append(Note(causes.REPEATED_DAY, day.file, line, detail))
            elif rival is None:
                day.note(causes.PARTS, line, f"The other is {first.file}.")
                parts.append(day)
                day.part = len(parts)
            elif day.has_other_dates and not rival.has_other_dates:
                notes.append(Note(causes.SUPERSEDED, day.file, line, _disagreement(rival, day)))
            else:
                advice = "Remove or exclude the wrong one, or make one log of the two."
                if not all(map(_names_its_station, (rival, day))):
                    advice += f" If one is the other station's: {HOW_TO_NAME}"
                faults.append(Fault(f"{_disagreement(rival, day)} {advice}"))
        kept += sorted(parts, key=lambda part: part.entries[0].event.second)
    if faults:
        raise InvalidInput(faults[:LISTED_FAULTS], len(faults))
    return kept, notes


def _preference(day: Day) -> tuple[bool, int, str]:
    return day.has_other_dates, len(day.gaps), day.file


def _difference(one: Day, other: Day) -> tuple[Entry | None, Entry | None] | None:
    """The first events that differ. Serial numbers, comments and spacing make no difference."""
    for ours, theirs in zip_longest(one.entries, other.entries):
        if not (ours and theirs) or (
            ours.event != theirs.event
            and ours.event._replace(place=None) != theirs.event._replace(place=None)
        ):
            return ours, theirs
    return None


def _are_apart(one: Day, other: Day) -> bool:
    """Whether they are two parts of a day: one ends first, and no pod runs on into the other."""
    early, late = sorted((one, other), key=lambda day: day.entries[0].event.second)
    if early.entries[-1].event.second > late.entries[0].event.second:
        return False
    last_seen = {event.pod: event.second for _, event in early.entries if event.pod is not None}
    return not any(
        event.second - last_seen[event.pod] <= LONGEST_ABSENCE
        for _, event in late.entries
        if event.pod in last_seen
    )


def _disagreement(one: Day, other: Day) -> str:
    places = [
        f"{day.file}, line {entry.line}" if entry else f"the end of the day in {day.file}"
        for day, entry in zip((one, other), _difference(one, other) or (), strict=True)
    ]
    what = f"Two versions of {one.date} at the {one.station} station"
    return f"{what} disagree, first at {' and '.join(places)}."


def _names_its_station(day: Day) -> bool:
    return bool(day.title) or any(event.place for _, event in day.entries)
