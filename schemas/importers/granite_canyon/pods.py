"""Each pod's fixes become one sighting."""

import math
from collections import Counter
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.survey.positions import Geometry, crossing, radial_distance_km
from schemas.importers.granite_canyon import notes as causes
from schemas.importers.granite_canyon.days import Day, Entry
from schemas.importers.granite_canyon.lines import FIX, Event
from schemas.importers.granite_canyon.shifts import Shift

# In seconds. A pod swims 9 km in this time, and so out of sight.
LONGEST_ABSENCE = 90 * 60

_GEOMETRY = Geometry()
_KM_IN_A_NAUTICAL_MILE = 1.852
_EYE_HEIGHT_M = 23.0  # which the distances in the logs imply
_LARGEST_MISFIT = 1.25
_NEAR_KM = 0.1
# In seconds. Of 15,500 real fixes that follow another of their pod, 3 come over 45 minutes after
# it, and 3 in 1,000 put its crossing over 15 minutes later.
_LONG_ABSENCE, _SHORT_ABSENCE, _LATER_CROSSING = 45 * 60, 10 * 60, 15 * 60


class Pod(NamedTuple):
    """`crossing` is in seconds of the day. With no position, it and `offshore_km` are NaN.

    `turn` is 2 for the day's second pod of this number, and so on.
    """

    number: int
    shift: Shift
    last_seen: int
    size: int
    crossing: float
    offshore_km: float
    lines: list[int]
    turn: int = 1

    @property
    def name(self) -> str:
        return f"{self.number}" + f" ({self.turn})" * (self.turn > 1)


def find_pods(day: Day, shifts: list[Shift]) -> list[Pod]:
    """A pod counts once, in the shift of its last fix on effort, at that fix's size."""
    shift_of = {entry.line: shift for shift in shifts for entry in shift.entries}
    fixes = [entry for entry in day.entries if entry.event.code == FIX]
    restarts = _restarts(fixes)
    turns: Counter[int] = Counter()
    tracks: dict[tuple[int, int], list[Entry]] = {}
    for entry in fixes:
        number = entry.event.pod or 0
        if entry.line in restarts:
            day.note(causes.RESTART, entry.line)
            turns[number] += 1
        if entry.event.direction == "north":
            day.note(causes.NORTHBOUND, entry.line)
        elif entry.line not in shift_of:
            day.note(causes.OFF_EFFORT, entry.line)
        else:
            tracks.setdefault((number, turns[number] + 1), []).append(entry)
    pods = []
    for (number, turn), track in tracks.items():
        for before, after in pairwise(track):
            if after.event.second - before.event.second > LONGEST_ABSENCE:
                day.note(causes.LONG_TRACK, after.line)
        last = track[-1]
        if not last.event.size:
            day.note(causes.NO_SIZE, last.line)
        if sizes := [event.size for _, event in track if event.size]:
            lines = [line for line, _ in track]
            shift, second = shift_of[last.line], last.event.second
            pods.append(Pod(number, shift, second, sizes[-1], *_abeam(day, track), lines, turn))
    return pods


def _restarts(fixes: list[Entry]) -> set[int]:
    """The lines at which a number goes to another pod, on a day whose numbering starts again.

    One number that comes back may be a slip of the finger. The numbering has started again if two
    come back after a long absence, or if the day's first three come back in their order.
    """
    latest: dict[int | None, Event] = {}
    arrivals: list[tuple[Entry, int]] = []  # each with its number's absence, or 0 if it is new
    for entry in fixes:
        before = latest.get(entry.event.pod)
        if before is None or _is_another_pod(before, entry.event):
            arrivals.append((entry, entry.event.second - (before or entry.event).second))
        latest[entry.event.pod] = entry.event
    numbers = [entry.event.pod if absence else None for entry, absence in arrivals]
    opening = sorted(number or 0 for number in latest)[:3]
    starts = [at for at in range(len(numbers) - 2) if numbers[at : at + 3] == opening]
    late = [at for at, (_, absence) in enumerate(arrivals) if absence > _LONG_ABSENCE]
    starts += late[:1] if len(late) > 1 else []
    return {entry.line for entry, away in arrivals[min(starts, default=len(arrivals)) :] if away}


def _is_another_pod(before: Event, after: Event) -> bool:
    """Whether a fix is too late, for where it lies, to be of the pod that last had its number."""
    absence = after.second - before.second
    if not _SHORT_ABSENCE < absence <= LONGEST_ABSENCE:
        return absence > LONGEST_ABSENCE
    then, now = (_position(fix.bearing, fix.distance_nm, fix.reticle) for fix in (before, after))
    if then is None or now is None:
        return absence > _LONG_ABSENCE
    return absence + 3600 * (now[1] - then[1]) > _LATER_CROSSING


def _abeam(day: Day, track: list[Entry]) -> tuple[float, float]:
    """The crossing time and offshore distance: a mean over the fixes, each carried to the line.

    A fix weighs inversely as its distance from the line. Between two fixes on either side this is
    close to a straight interpolation, in which the assumed speed plays no part.
    """
    total = seconds = log_km = 0.0
    for line, event in track:
        if (position := _position(event.bearing, event.distance_nm, event.reticle)) is None:
            day.note(causes.NO_POSITION, line)
            continue
        offshore, hours = position
        weight = 1 / (abs(hours) * _GEOMETRY.speed_kmh + _NEAR_KM)
        total += weight
        seconds += weight * (event.second + 3600 * hours)
        log_km += weight * math.log(offshore)
    return (seconds / total, math.exp(log_km / total)) if total else (math.nan, math.nan)


@lru_cache(2**14)
def _position(
    bearing: float | None, distance_nm: float | None, reticle: float | None
) -> tuple[float, float] | None:
    """The offshore distance, and the hours until abeam, of a fix that is out at sea."""
    radial = _radial_km(distance_nm or 0.0, reticle or 0.0)
    if bearing is None or not radial or abs(bearing - _GEOMETRY.abeam_bearing) >= 90:
        return None
    offshore, hours = crossing(np.array(radial), np.array(bearing), _GEOMETRY)
    return float(offshore), float(hours)


@lru_cache(512)
def _radial_km(distance_nm: float, reticle: float) -> float:
    """The logged distance, which the reticle checks or stands in for. A blank is 0 in all three."""
    if reticle * _GEOMETRY.reticle_radians > 1:
        return 0.0
    logged = distance_nm * _KM_IN_A_NAUTICAL_MILE
    height = np.array(_EYE_HEIGHT_M)
    sighted = float(radial_distance_km(np.array(reticle), height, _GEOMETRY.reticle_radians))
    if not reticle:
        return logged if logged < _LARGEST_MISFIT * sighted else 0.0  # no further than the horizon
    if not logged:
        return sighted
    return logged if 1 / _LARGEST_MISFIT < logged / sighted < _LARGEST_MISFIT else 0.0
