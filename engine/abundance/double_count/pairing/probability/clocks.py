"""How far apart the two stations' times run, and so who was on watch when each pod passed."""

import numpy as np
import pandas as pd

from engine.abundance.double_count.pairing.matching import STATIONS
from engine.abundance.double_count.pairing.probability.candidates import REACH_MINUTES, pairs_within
from engine.numerics import Floats, Integers
from engine.survey.periods import MINUTE, is_primary, microseconds, period_at

_BIN_MINUTES = 0.5
# These are in bins. The peak is 4.5 minutes wide, and is judged against 8 minutes on either side.
_PEAK, _FLANK = 9, 16
_CLEAR_PEAK = 5.0
_ALIKE_LOG_DISTANCE = 0.4


def sightings_lag(minutes: list[Floats], log_distance: list[Floats]) -> float | None:
    """How much later the secondary's times run, roughly. None if no lag stands out from chance."""
    half = int(REACH_MINUTES / _BIN_MINUTES) + _PEAK // 2 + _FLANK
    first, second = pairs_within(minutes[0], minutes[1], half * _BIN_MINUTES)
    alike = np.abs(log_distance[0][first] - log_distance[1][second]) < _ALIKE_LOG_DISTANCE
    apart = minutes[1][second[alike]] - minutes[0][first[alike]]
    counts = np.bincount(np.rint(apart / _BIN_MINUTES).astype(int) + half, minlength=2 * half + 1)
    middle = np.pad(np.ones(_PEAK), _FLANK)
    peak = np.convolve(counts, middle, "valid")
    chance = np.convolve(counts, 1 - middle, "valid") * _PEAK / (2 * _FLANK)
    # Smoothing again finds the middle of a peak that is narrower than the window.
    best = int(np.convolve(peak - chance, np.ones(_PEAK), "same").argmax())
    if peak[best] - chance[best] < _CLEAR_PEAK * np.sqrt(chance[best] + 1):
        return None
    # Mean shift climbs to the mode of a kernel density, so the lag does not depend on the bins.
    lag = best * _BIN_MINUTES - REACH_MINUTES
    apart = apart[np.abs(apart - lag) < _FLANK * _BIN_MINUTES]
    for _ in range(20):
        lag = np.average(apart, weights=np.exp(-0.5 * (apart - lag) ** 2))
    return float(lag)


def periods_on_watch(effort: pd.DataFrame, time: Integers, side: Integers, lag: float) -> Integers:
    """Each station's period in one season's `effort` when each sighting's pod passed, or -1.

    A wrong clock moves a station's effort with its sightings, but a wrong compass does not. So the
    lag of the effort is found apart. What is left of the sightings' lag is put down to the station
    whose correction leaves more sightings within the secondary's effort.
    """
    seasons = np.full(len(time), effort["season"].iloc[0] if len(effort) else 0)
    of_sightings, of_effort = round(lag * MINUTE), _effort_lag(effort)
    by_primary = time - side * of_sightings
    choices = by_primary, by_primary + of_sightings - of_effort
    second = [period_at(effort, STATIONS[1], seasons, each + of_effort) for each in choices]
    best = int((second[1] >= 0).sum() > (second[0] >= 0).sum())
    return np.column_stack([period_at(effort, STATIONS[0], seasons, choices[best]), second[best]])


def _effort_lag(effort: pd.DataFrame) -> int:
    """The commonest lag between the stations' periods, since they change watch together."""
    start, primary = microseconds(effort["start"]), is_primary(effort)
    ours, theirs = np.sort(start[primary]), np.sort(start[~primary])
    first, second = pairs_within(ours / MINUTE, theirs / MINUTE, REACH_MINUTES)
    if not len(first):
        return 0
    lags = np.sort(theirs[second] - ours[first])
    ends = np.searchsorted(lags, lags + MINUTE)
    best = int((ends - np.arange(len(lags))).argmax())
    return int(np.median(lags[best : ends[best]]))
