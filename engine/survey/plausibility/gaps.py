"""Runs of days with effort and far too few pods, as when their sightings were never entered.

Only usable conditions count, so a storm is no gap. Pods are counted rather than whales, since they
come more nearly one by one.

A run is expected to reach the lower of two rates, those of the watched days before it and after
it, or else the other station's count. Counts are taken as negative binomial. The stated effect
draws a straight line across the gap, and so understates a gap that holds the peak.
"""

from dataclasses import dataclass

import numpy as np

from engine.numerics import Floats, Integers
from engine.survey.periods import DAY
from engine.survey.plausibility.counts import Count

_NEIGHBOURS = 4
# A run has at most this share of the pods that were expected.
_FAR_FEWER = 0.2
# Passage comes in pulses: a day's is taken to vary with a CV of 1 / sqrt(8), or 0.35.
_PULSE_SHAPE = 8
# Two stations see the same pulses, and the ratio of their counts varies less.
_STATION_SHAPE = 20
_SURPRISE = 12
# A run at an end of the season has neighbours on one side only, and passage may be falling away
# from them. It is held to this share of their rate, and only for this many days.
_END_SHARE, _END_DAYS = 0.5, 3


@dataclass(frozen=True)
class Gap:
    """Days are counted from 1970. `expected` pods would have passed where `pods` are recorded."""

    first_day: int
    last_day: int
    pods: int
    expected: float

    def overlaps(self, other: "Gap") -> bool:
        return self.first_day <= other.last_day and other.first_day <= self.last_day


def gaps_among_neighbours(count: Count) -> list[Gap]:
    """Between two days, a migration with one peak runs at least at the lower of their rates."""
    periods, usable = count.periods, count.periods.is_usable
    days, day = np.unique(periods.start[usable] // DAY, return_inverse=True)
    if len(days) <= _NEIGHBOURS:
        return []
    pods = _running(np.bincount(day, count.pods_by_period[usable]))
    hours = _running(np.bincount(day, periods.hours[usable]))

    def rates(start: Integers, stop: Integers) -> tuple[Floats, Floats]:
        """Pods an hour, and its lower limit, at two of Poisson's standard errors."""
        # The hour that is added keeps a few minutes of watch from setting a rate.
        seen, watched = pods[stop] - pods[start], hours[stop] - hours[start] + 1
        return seen / watched, np.maximum(np.sqrt(seen) - 1, 0) ** 2 / watched

    index, last = np.arange(len(days)), len(days)
    usual_before, before = rates(np.maximum(index - _NEIGHBOURS, 0), index)
    usual_after, after = rates(index + 1, np.minimum(index + 1 + _NEIGHBOURS, last))
    watched = _over_runs(hours)
    least = np.minimum.outer(before, after) * watched
    likely = np.add.outer(usual_before, usual_after) / 2 * watched
    least[0] = _END_SHARE * after * watched[np.maximum(index + 1 - _END_DAYS, 0), index]
    least[:, -1] = _END_SHARE * before * watched[index, np.minimum(index + _END_DAYS, last) - 1]
    likely[0], likely[:, -1] = least[0], least[:, -1]
    return _gaps(days, _over_runs(pods), least, likely, _PULSE_SHAPE)


def gaps_beside(own: Integers, theirs: Integers) -> list[Gap]:
    """From the times of two stations' pods while both watched, when they see about as many."""
    days, day = np.unique(np.append(own, theirs) // DAY, return_inverse=True)
    pods, expected = (
        _over_runs(_running(np.bincount(each, minlength=len(days))))
        for each in np.split(day, [len(own)])
    )
    return _gaps(days, pods, expected, expected, _STATION_SHAPE)


def _running(daily: Floats | Integers) -> Floats:
    return np.append(0.0, daily.cumsum())


def _over_runs(running: Floats) -> Floats:
    """The sum from the row's day to the column's. Below the diagonal it is not above zero."""
    return running[1:] - running[:-1, None]


def _gaps(days: Integers, pods: Floats, least: Floats, likely: Floats, a_day: int) -> list[Gap]:
    """The most surprising runs that do not overlap. Pods are negative binomial, with a shape of
    `a_day` for each day."""
    first, last = np.nonzero((least >= _SURPRISE) & (pods <= _FAR_FEWER * least))
    seen, expected = pods[first, last], least[first, last]
    shape = a_day * (last - first + 1)
    surprise = (seen + shape) * np.log((expected + shape) / (seen + shape))
    surprise += seen * np.log(np.maximum(seen, 1) / expected)
    gaps = []
    while surprise.max(initial=0) >= _SURPRISE:
        run = int(first[surprise.argmax()]), int(last[surprise.argmax()])
        gaps.append(Gap(int(days[run[0]]), int(days[run[1]]), int(pods[run]), float(likely[run])))
        surprise[(first <= run[1]) & (last >= run[0])] = 0
    return sorted(gaps, key=lambda gap: gap.first_day)
