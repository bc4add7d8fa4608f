"""Which of a season's sightings are near enough to be one pod."""

from dataclasses import dataclass

import numpy as np

from engine.numerics import Booleans, Floats, Integers

REACH_MINUTES = 30.0
"""The largest steady offset that is looked for, and how far from it a partner may lie."""

# This is about the ratio of the two errors of a fix. It serves only to rank neighbours.
_MINUTES_A_LOG_DISTANCE = 10.0
_PARTS_MINUTES = 10.0
_NEIGHBOURS = 3


@dataclass(frozen=True)
class Station:
    """One station's sightings in a season, in order of time.

    `watched` marks those made while both stations were on usable effort. For those, `rival` numbers
    the observer at the other station.
    """

    minutes: Floats
    log_distance: Floats
    size: Integers
    day: Integers
    watched: Booleans
    rival: Integers

    def __len__(self) -> int:
        return len(self.minutes)


@dataclass(frozen=True)
class Splits:
    """Two sightings at one station that the other may have recorded as one pod.

    `one` and `other` are the two candidate pairs that join the parts to that pod.
    """

    one: Integers
    other: Integers

    def __getitem__(self, rows: Booleans) -> "Splits":
        return Splits(self.one[rows], self.other[rows])


@dataclass(frozen=True)
class Candidates:
    """`ends` holds each pair's primary and secondary sighting. `splits` is by the station that has
    the two parts."""

    ends: tuple[Integers, Integers]
    splits: tuple[Splits, Splits]


def pairs_within(
    ours: Floats | Integers, theirs: Floats | Integers, reach: float
) -> tuple[Integers, Integers]:
    """The positions of every two values, one from each sorted array, at most `reach` apart."""
    low = np.searchsorted(theirs, ours - reach)
    count = np.searchsorted(theirs, ours + reach, side="right") - low
    first = np.repeat(np.arange(len(ours)), count)
    return first, np.arange(len(first)) + np.repeat(low + count - np.cumsum(count), count)


def count_close_pairs(minutes: Floats) -> int:
    """How many pairs of these times lie within reach. The matcher's work grows with this."""
    minutes = np.sort(minutes)
    later = np.searchsorted(minutes, minutes + REACH_MINUTES, side="right")
    return int((later - np.arange(1, len(minutes) + 1)).sum())


def close_neighbours(station: Station) -> tuple[Integers, Integers]:
    """The pairs of one station's sightings that may be parts of one pod: each with its nearest."""
    first, second = pairs_within(station.minutes, station.minutes, _PARTS_MINUTES)
    apart = np.hypot(
        station.minutes[first] - station.minutes[second],
        _MINUTES_A_LOG_DISTANCE * (station.log_distance[first] - station.log_distance[second]),
    )
    close = np.flatnonzero((first != second) & (apart < _PARTS_MINUTES))
    close = close[np.lexsort((apart[close], first[close]))]
    rank = np.arange(len(close)) - np.searchsorted(first[close], first[close])
    first, second = first[close[rank < _NEIGHBOURS]], second[close[rank < _NEIGHBOURS]]
    keys = np.unique(np.minimum(first, second) * len(station) + np.maximum(first, second))
    return keys // len(station), keys % len(station)


def splits_among(parts: Integers, whole: Integers, neighbours: tuple[Integers, Integers]) -> Splits:
    """`parts` and `whole` are the two ends of the candidate pairs."""
    span = whole.max(initial=0) + 1
    order = np.argsort(parts * span + whole)
    keys = (parts * span + whole)[order]
    which, one = pairs_within(neighbours[0], parts[order], 0)
    wanted = neighbours[1][which] * span + whole[order[one]]
    other = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    found = keys[other] == wanted
    return Splits(order[one[found]], order[other[found]])
