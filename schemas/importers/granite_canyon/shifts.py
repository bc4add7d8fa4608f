"""A day's shifts, each cut into periods of constant conditions, by NOAA's rules."""

from bisect import bisect_right
from dataclasses import dataclass, field
from typing import NamedTuple

from schemas.importers.granite_canyon import notes as causes
from schemas.importers.granite_canyon.days import Day, Entry
from schemas.importers.granite_canyon.lines import END, FIX, SHIFT, WEATHER

_LONGEST_BREAK = 90
_LONGEST_SHIFT = 95 * 60
_LAST_MINUTES_BEGIN = 85 * 60
_WORST_USABLE = 4

_Reading = tuple[float | None, float | None]


class Period(NamedTuple):
    start: int
    end: int
    beaufort: float | None
    visibility: float | None


@dataclass
class Shift:
    """Times are seconds of the day. `line` is that of its P, and `end_line` of what ended it."""

    line: int
    observer: str
    start: int
    end: int
    end_line: int | None = None
    entries: list[Entry] = field(default_factory=list)
    periods: list[Period] = field(default_factory=list)
    is_in_doubt: bool = False

    def period_at(self, second: int) -> int:
        """The position in `periods` of the one that holds a moment of the shift."""
        return bisect_right(self.periods, second, key=lambda period: period.start) - 1


def find_shifts(day: Day) -> list[Shift]:
    """A shift runs from a P to the next P or E, and holds the V and S lines between."""
    shifts = []
    for shift in _bridged(day, _from_p_to_end(day)):
        if shift.end_line is None:
            day.note(causes.NO_END, shift.line)
        if shift.end > shift.start:
            shift.periods = _periods(day, shift)
            shifts.append(shift)
        else:
            day.note(causes.EMPTY_SHIFT, shift.line)
    return shifts


def _from_p_to_end(day: Day) -> list[Shift]:
    shifts: list[Shift] = []
    shift = None
    for entry in day.entries:
        line, event = entry
        if shift and event.code in (SHIFT, END):
            shift.end, shift.end_line = event.second, line
            shift = None
        if event.code == SHIFT:
            shift = Shift(line, str(event.observer), event.second, day.entries[-1].event.second)
            shifts.append(shift)
        elif shift and event.code in (WEATHER, FIX):
            shift.entries.append(entry)
    return shifts


def _bridged(day: Day, shifts: list[Shift]) -> list[Shift]:
    """A restart of the logging program leaves an E and a new P in the middle of a shift."""
    joined = shifts[:1]
    for shift in shifts[1:]:
        before = joined[-1]
        if (
            before.end_line != shift.line
            and before.observer == shift.observer
            and shift.start - before.end <= _LONGEST_BREAK
            and shift.end - before.start < _LONGEST_SHIFT
        ):
            day.note(causes.BREAK, before.end_line)
            before.end, before.end_line = shift.end, shift.end_line
            before.entries += shift.entries
        else:
            joined.append(shift)
    return joined


def _periods(day: Day, shift: Shift) -> list[Period]:
    """The first value that is given holds from the start, and each holds until the next."""
    readings = _readings(day, shift)
    beaufort = next((value for value, _ in readings.values() if value is not None), None)
    visibility = next((value for _, value in readings.values() if value is not None), None)
    periods = [Period(shift.start, shift.end, beaufort, visibility)]
    for second, (new_beaufort, new_visibility) in readings.items():
        beaufort = beaufort if new_beaufort is None else new_beaufort
        visibility = visibility if new_visibility is None else new_visibility
        if (beaufort, visibility) != periods[-1][2:]:
            periods[-1] = periods[-1]._replace(end=second)
            periods.append(Period(second, shift.end, beaufort, visibility))
    return periods


def _readings(day: Day, shift: Shift) -> dict[int, _Reading]:
    """Beaufort and visibility by the second. The worst is kept, since it may decide the shift."""
    readings: dict[int, _Reading] = {}
    for line, event in shift.entries:
        reading = (event.beaufort, event.visibility)
        if event.second - shift.start > _LAST_MINUTES_BEGIN:
            reading = (_if_usable(event.beaufort), _if_usable(event.visibility))
            if reading != (event.beaufort, event.visibility):
                day.note(causes.LATE_WEATHER, line)
        second = min(event.second, shift.end - 1)  # one at the very end still needs a period
        if other := readings.get(second):
            reading = (_worse(reading[0], other[0]), _worse(reading[1], other[1]))
        readings[second] = reading
    return readings


def _if_usable(value: float | None) -> float | None:
    return value if value is None or value <= _WORST_USABLE else None


def _worse(*values: float | None) -> float | None:
    return max((value for value in values if value is not None), default=None)
