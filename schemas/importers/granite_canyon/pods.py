"""Each pod's fixes become one sighting."""

import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.survey.positions import Geometry, crossing, radial_distance_km
from schemas.importers.granite_canyon import notes as causes
from schemas.importers.granite_canyon.days import Day, Entry
from schemas.importers.granite_canyon.lines import FIX
from schemas.importers.granite_canyon.shifts import Shift

# In seconds. A pod swims 9 km in this time, and so out of sight.
LONGEST_ABSENCE = 90 * 60

_GEOMETRY = Geometry()
_KM_IN_A_NAUTICAL_MILE = 1.852
_EYE_HEIGHT_M = 23.0  # which the distances in the logs imply
_LARGEST_MISFIT = 1.25
_NEAR_KM = 0.1


class Pod(NamedTuple):
    """`crossing` is in seconds of the day. With no position, it and `offshore_km` are NaN."""

    number: int
    shift: Shift
    last_seen: int
    size: int
    crossing: float
    offshore_km: float
    lines: list[int]


def find_pods(day: Day, shifts: list[Shift]) -> list[Pod]:
    """A pod counts once, in the shift of its last fix on effort, at that fix's size."""
    shift_of = {entry.line: shift for shift in shifts for entry in shift.entries}
    tracks: dict[int, list[Entry]] = {}
    for entry in day.entries:
        if entry.event.code != FIX:
            continue
        if entry.event.direction == "north":
            day.note(causes.NORTHBOUND, entry.line)
        elif entry.line not in shift_of:
            day.note(causes.OFF_EFFORT, entry.line)
        else:
            tracks.setdefault(entry.event.pod or 0, []).append(entry)
    pods = []
    for number, track in tracks.items():
        for before, after in pairwise(track):
            if after.event.second - before.event.second > LONGEST_ABSENCE:
                day.note(causes.LONG_TRACK, after.line)
        last = track[-1]
        if not last.event.size:
            day.note(causes.NO_SIZE, last.line)
        if sizes := [event.size for _, event in track if event.size]:
            lines = [line for line, _ in track]
            shift, second = shift_of[last.line], last.event.second
            pods.append(Pod(number, shift, second, sizes[-1], *_abeam(day, track), lines))
    return pods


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
