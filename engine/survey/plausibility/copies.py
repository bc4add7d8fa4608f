"""Counts that stand twice in a survey: under another day, season or station, or entered again.

A copy keeps its pods' sizes and the times between them, whatever date or clock it is given. Every
test here asks how unlikely so long an agreement is by chance, as a negative log probability.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from engine.numerics import Booleans, Integers
from engine.survey.periods import DAY, HOUR
from engine.survey.plausibility.counts import Count

_SECOND = 1_000_000
# What is asked beyond the log of the number of places in which a chance agreement could lie.
_SURPRISE = 12
# Two stations' records of the same pods differ by no more than a time zone.
_SAME_WATCH = 13 * HOUR
_MOST_LAGS = 3
_SIZES = 1024
_HASH_BASE = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True)
class Copy:
    """The times of the pods of `count` that repeat those of `source`, and of these there."""

    count: Count
    times: Integers
    source: Count
    source_times: Integers

    @property
    def rows(self) -> int:
        return int(np.isin(_seconds(self.count) * _SECOND, self.times).sum())


@dataclass(frozen=True)
class _Pods:
    """A count's distinct pods in time order, to the second, and how often each is entered."""

    count: Count
    keys: Integers
    entries: Integers

    @classmethod
    def of(cls, count: Count) -> Self:
        return cls(count, *np.unique(_seconds(count) * _SIZES + count.size, return_counts=True))

    @property
    def times(self) -> Integers:
        return self.keys // _SIZES * _SECOND


def _seconds(count: Count) -> Integers:
    return (count.time + _SECOND // 2) // _SECOND


def find_copies(counts: list[Count]) -> list[Copy]:
    """The copies among the counts of one table."""
    every = [_Pods.of(count) for count in counts if len(count)]
    copies = [copy for pods in every for copy in _entered_twice(pods)]
    lags: dict[int, list[int]] = {}
    for copy in _repeats(every):
        shift = copy.times - copy.source_times
        is_beside = (copy.count.station != copy.source.station) & (np.abs(shift) < _SAME_WATCH)
        if is_beside.any():
            common = pd.Series(shift[is_beside]).value_counts().index[:_MOST_LAGS]
            lags[copy.count.season] = common.tolist()
        if (apart := ~is_beside).any():
            copies.append(
                Copy(copy.count, copy.times[apart], copy.source, copy.source_times[apart])
            )
    firsts = {pods.count.season: pods for pods in every if pods.count.station == "primary"}
    for second in (pods for pods in every if pods.count.station == "secondary"):
        if first := firsts.get(season := second.count.season):
            for lag in dict.fromkeys([0, *lags.get(season, [])]):
                copies += _of_the_other_station(first, second, lag)
    return copies


def _repeats(every: list[_Pods]) -> Iterator[Copy]:
    """Stretches of pods that come again anywhere later, for each pair of counts."""
    if not every:
        return
    keys = np.concatenate([pods.keys for pods in every])
    owner = np.repeat(np.arange(len(every)), [len(pods.keys) for pods in every])
    times = keys // _SIZES * _SECOND
    # A step is the wait for the next pod, with that pod's size.
    steps = pd.factorize(np.diff(keys // _SIZES) * _SIZES + keys[1:] % _SIZES)[0]
    start, stop = _telling_stretches(steps)
    is_within = owner[start] == owner[stop]
    start, stop = start[is_within], stop[is_within]
    kind, distinct = pd.factorize(_hashes(steps, start, stop))
    if len(distinct) == len(kind):
        return
    first = start[np.unique(kind, return_index=True)[1]][kind]
    again = first != start
    start, stop, back = start[again], stop[again], (start - first)[again]
    # Each pod of a repeated stretch looks back as far as the latest stretch to start before it.
    places = np.arange(start[0], stop.max() + 1)
    latest = np.searchsorted(start, places, side="right") - 1
    inside = places <= stop[latest]
    places, sources = places[inside], (places - back[latest])[inside]
    pairs = pd.DataFrame({"own": owner[places], "source": owner[sources]})
    for (own, source), rows in pairs.groupby(["own", "source"]).indices.items():
        yield Copy(every[own].count, times[places[rows]], every[source].count, times[sources[rows]])


def _telling_stretches(steps: Integers) -> tuple[Integers, Integers]:
    """From each pod, the shortest stretch whose steps are together too rare to come twice."""
    surprise = np.log(len(steps) / np.bincount(steps))
    # In whole hundredths, so that the same steps have the same sum wherever they stand.
    total = np.append(0, np.rint(100 * surprise).astype(np.int64)[steps].cumsum())
    stop = np.searchsorted(total, total + round(100 * (2 * math.log(len(total)) + _SURPRISE)))
    start = np.flatnonzero(stop < len(total))
    return start, stop[start]


def _hashes(steps: Integers, start: Integers, stop: Integers) -> Integers:
    """Karp and Rabin's polynomial hash of each stretch, modulo 2 to the 64th."""
    powers = np.full(len(steps) + 1, _HASH_BASE).cumprod()
    sums = np.append(np.uint64(0), ((steps + 1).astype(np.uint64) * powers[:-1]).cumsum())
    return ((sums[stop] - sums[start]) * powers[::-1][start]).view(np.int64)


def _of_the_other_station(first: _Pods, second: _Pods, lag: int) -> Iterator[Copy]:
    """Two stations should see the same pods, so only a run in which neither misses one tells."""
    theirs = second.keys - lag // _SECOND * _SIZES
    keys, stations = np.unique(np.append(first.keys, theirs), return_counts=True)
    if stations.max() == 1:
        return
    times = keys // _SIZES * _SECOND
    is_shared = (stations == 2) | (
        (first.count.periods.holding(times) >= 0) & (second.count.periods.holding(times + lag) >= 0)
    )
    if len(copied := _in_unlikely_runs(times[is_shared], stations[is_shared] == 2)):
        yield Copy(second.count, copied + lag, first.count, copied)


def _entered_twice(pods: _Pods) -> Iterator[Copy]:
    """Where times are coarse, some pods are alike by chance, but not each an even number."""
    if len(doubled := _in_unlikely_runs(pods.times, pods.entries % 2 == 0)):
        yield Copy(pods.count, doubled, pods.count, doubled)


def _in_unlikely_runs(times: Integers, is_twice: Booleans) -> Integers:
    """The times in each unbroken run of `is_twice` that is too long for chance.

    The chance is the upper quartile of its daily share, on days that have both kinds. It may vary
    within a day, so a run must also last half an hour.
    """
    start, stop = np.flatnonzero(np.diff(is_twice, prepend=False, append=False)).reshape(-1, 2).T
    is_unlikely = times[stop - 1] - times[start] >= HOUR / 2
    if not is_unlikely.any():
        return times[:0]
    day = (times - times[0] // DAY * DAY) // DAY
    pods, twice = np.bincount(day), np.bincount(day, is_twice)
    shares = ((twice + 1) / (pods + 2))[twice < pods]
    chance = np.quantile(shares, 0.75) if len(shares) else 0.5
    is_unlikely &= (start - stop) * math.log(chance) > math.log(len(times)) + _SURPRISE
    return times[is_twice][np.repeat(is_unlikely, stop - start)]
