"""How likely another pod is to pass at each sighting's time and distance.

Pods come in busy hours, and follow one another along the same line. A station's own sightings
show how much, since they are of different pods. So the density is a mixture of kernels, weighted to
predict each of a station's sightings from its others.
"""

import numpy as np
from scipy.special import erf

from engine.abundance.double_count.pairing.probability.candidates import (
    REACH_MINUTES,
    Station,
    pairs_within,
)
from engine.numerics import Floats

_BUSY_MINUTES = 45.0
_FOLLOWING_MINUTES = 12.0
_FOLLOWING_LOG_DISTANCE = (0.08, 0.2)
_DAY_MARGIN_MINUTES = 10.0
_LEAST_BANDWIDTH = 0.05
_GRID = 128
_EM_STEPS = 40


class Offshore:
    """The density of log distance: a normal kernel estimate, with the usual rule's bandwidth."""

    def __init__(self, log_distance: Floats) -> None:
        width = max(1.06 * log_distance.std() * len(log_distance) ** -0.2, _LEAST_BANDWIDTH)
        span = log_distance.min() - width, log_distance.max() + width
        counts, edges = np.histogram(log_distance, _GRID, span)
        self._grid = (edges[1:] + edges[:-1]) / 2
        self._density = _normal(self._grid[:, None] - self._grid, width) @ counts / counts.sum()

    def __call__(self, log_distance: Floats) -> Floats:
        return np.interp(log_distance, self._grid, self._density)


def crowding(stations: list[Station], offshore: Offshore) -> list[Floats]:
    """D of the odds equation: the density of the other station's pods at each sighting.

    It is in pods a minute and a unit of log distance. The stations must be on one clock.
    """
    minutes = np.concatenate([each.minutes for each in stations])
    day = np.concatenate([each.day for each in stations])
    opens, closes = np.full(day.max() + 1, np.inf), np.full(day.max() + 1, -np.inf)
    np.minimum.at(opens, day, minutes - _DAY_MARGIN_MINUTES)
    np.maximum.at(closes, day, minutes + _DAY_MARGIN_MINUTES)
    across = [offshore(each.log_distance) for each in stations]

    def kernels(at: int, of: int) -> Floats:
        here, there = stations[at], stations[of]
        start, end, itself = opens[here.day], closes[here.day], float(at == of)
        # Half a pod keeps the density above zero on a day with no other.
        daily = (np.bincount(there.day, minlength=len(opens))[here.day] - itself + 0.5) / (
            end - start
        )
        in_view = 2 - sum(np.exp(-np.abs(here.minutes - t) / _BUSY_MINUTES) for t in (start, end))
        busy = np.maximum(_decayed(here.minutes, there.minutes) - itself, 0) / _BUSY_MINUTES
        broad = [across[at] * daily, across[at] * busy / in_view]
        return np.array(broad + _following(here, there))

    own = np.hstack([kernels(0, 0), kernels(1, 1)])
    mixture = np.full(len(own), 1 / len(own))
    # This is the EM equation of a mixture's weights, with one prior sighting for each kernel.
    for _ in range(_EM_STEPS):
        mixture = (mixture * (own @ (1 / (mixture @ own))) + 1) / (own.shape[1] + len(own))
    return [mixture @ kernels(0, 1), mixture @ kernels(1, 0)]


def _decayed(at: Floats, times: Floats) -> Floats:
    """The sum of exp(-|at - time| / _BUSY_MINUTES) over sorted times, by two running sums."""
    passed = np.searchsorted(times, at)
    at, times = at / _BUSY_MINUTES, times / _BUSY_MINUTES
    before = np.logaddexp.accumulate(np.append(-np.inf, times))
    after = np.logaddexp.accumulate(np.append(-np.inf, -times[::-1]))[::-1]
    return np.exp(before[passed] - at) + np.exp(after[passed] + at)


def _following(here: Station, there: Station) -> list[Floats]:
    first, second = pairs_within(here.minutes, there.minutes, REACH_MINUTES)
    across = here.log_distance[first] - there.log_distance[second]
    near = np.abs(across) < 3 * max(_FOLLOWING_LOG_DISTANCE)
    if here is there:
        near &= first != second
    first, second, across = first[near], second[near], across[near]
    apart = here.minutes[first] - there.minutes[second]
    in_time = _normal(apart, _FOLLOWING_MINUTES) / erf(REACH_MINUTES / _FOLLOWING_MINUTES / 2**0.5)
    in_line = (_normal(across, sd) for sd in _FOLLOWING_LOG_DISTANCE)
    return [np.bincount(first, in_time * each, len(here)).astype(float) for each in in_line]


def _normal(values: Floats, sd: float) -> Floats:
    return np.exp(np.maximum(-0.5 * (values / sd) ** 2, -50)) / (sd * np.sqrt(2 * np.pi))
