"""Steady differences between two stations' records of the same pods, in time or in distance.

Every pod of one station is set against the other's pods that passed near it. Pairs that are one
pod pile up at the true offset, and the rest spread thinly, so no matching is needed.

The season takes the lag with the most pairs, and a run of days takes another if it surely has more
there. A lag is reported if its pairs surely outnumber both those at no lag and those expected by
chance. The ratio of distances is then found in the same way. The stated effect compares the pods
that have a partner with and without the offset.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from engine.numerics import Booleans, Floats, Integers
from engine.survey.periods import DAY, MINUTE
from engine.survey.plausibility.counts import Stations
from engine.survey.plausibility.evidence import best_run, surprise_of_share

Kind = Literal["lag", "range"]

# Minutes. The first takes in an hour's summer time, and the second a time zone.
_NEAR, _FAR = 70, 13 * 60
# Feet for kilometres is 8.1.
_WIDEST_LOG_RATIO = 9
# Two records that lie within these minutes and this log ratio of distances may be one pod.
_SAME_TIME, _SAME_RANGE = 2.5, 0.25
# About as far apart in time as the published score matches two records.
_MATCHED_MINUTES = 5
# A denser count is thinned, so that the work grows in step with the pods.
_PAIRS_A_POD = 60
_MOST_RUNS = 8
# Agreement by chance is the mean over this many offsets to either side.
_CHANCE_BINS = 120
_SURPRISE_OVER_NO_OFFSET = 4.5
_SURPRISE_OVER_CHANCE = 12
# Working stations have over half of their pods in common.
_FEWEST_IN_COMMON = 0.2


@dataclass(frozen=True)
class _Scale:
    """Differences are binned by `step`, and agree within `window` bins. `least` is worth a word."""

    kind: Kind
    step: float
    window: int
    least: float


_LAG = _Scale("lag", step=0.5, window=3, least=2.0)
_RANGE = _Scale("range", step=0.04, window=2, least=0.1)


@dataclass(frozen=True)
class Offset:
    """`amount` is the secondary less the primary, in minutes or in log distance.

    `days` are counted from 1970, and `other_days` are the season's other days with both stations.
    """

    kind: Kind
    amount: float
    days: Integers
    other_days: Integers


@dataclass(frozen=True)
class Comparison:
    """`partnered` primary pods have a likely partner, and `mended` would without the offsets."""

    offsets: tuple[Offset, ...]
    partnered: int = 0
    mended: int = 0
    is_unrelated: bool = False


class _Pairs:
    """Each primary pod of `days`, with the secondary's within `minutes` of its time plus that day's
    `lag`. Only every `thinning`-th primary pod is taken."""

    def __init__(self, stations: Stations, days: Integers, lag: Floats, minutes: float) -> None:
        self._primary, self._secondary = primary, secondary = stations.primary, stations.secondary
        self._day = np.minimum(np.searchsorted(days, primary.time // DAY), len(days) - 1)
        pods = np.flatnonzero(days[self._day] == primary.time // DAY)
        due = primary.time[pods] + (lag * MINUTE).astype(int)[self._day[pods]]
        first = np.searchsorted(secondary.time, due - int(minutes * MINUTE))
        number = np.searchsorted(secondary.time, due + int(minutes * MINUTE), side="right") - first
        self.thinning = 1 + int(number.sum()) // (_PAIRS_A_POD * (len(primary) + len(secondary)))
        pods, first, number = (each[:: self.thinning] for each in (pods, first, number))
        self.pod = np.repeat(pods, number)
        self._other = np.arange(len(self.pod)) + np.repeat(first - number.cumsum() + number, number)

    def at_range(self, log_ratio: Floats) -> Self:
        """Keep the pairs whose distances agree, given each day's ratio."""
        due = np.log(self._primary.distance_km) + log_ratio[self._day]
        gap = np.log(self._secondary.distance_km).take(self._other) - due.take(self.pod)
        kept = np.flatnonzero(np.abs(gap) <= _SAME_RANGE)
        self.pod, self._other = self.pod.take(kept), self._other.take(kept)
        return self

    @property
    def day(self) -> Integers:
        return self._day.take(self.pod)

    @property
    def lag(self) -> Floats:
        return (self._secondary.time.take(self._other) - self._primary.time.take(self.pod)) / MINUTE

    @property
    def log_ratio(self) -> Floats:
        theirs = np.log(self._secondary.distance_km[self._other])
        return theirs - np.log(self._primary.distance_km[self.pod])


class _Agreement:
    """The pairs that agree on each day, were the offset each of a grid of values."""

    def __init__(self, day: Integers, gaps: Floats, days: int, scale: _Scale, reach: float) -> None:
        self.scale, self.zero = scale, int(reach / scale.step)
        bins = np.rint(gaps / scale.step).astype(np.int64)
        within = np.abs(bins) <= self.zero
        self.day, self.gaps = day[within], gaps[within]
        span, margin = 2 * scale.window + 1, scale.window + 1
        width = 2 * self.zero + 1 + span
        cells = self.day * width + bins[within] + self.zero + margin
        total = np.bincount(cells, minlength=days * width).reshape(days, width).cumsum(axis=1)
        self.pairs = total[:, span:] - total[:, :-span]
        self.best = self._best_by_day()

    @property
    def by_day(self) -> Floats:
        """Each day's likeliest offset, sure or not."""
        return (self.best - self.zero) * self.scale.step

    @property
    def agreeing(self) -> tuple[int, float]:
        """The pairs that agree at each day's own offset, and those that would by chance."""
        chance = sum(self._chance(self.best == column, column) for column in np.unique(self.best))
        return int(self._at(self.best).sum()), chance

    def offsets(self) -> Iterator[tuple[float, Booleans]]:
        """Each offset that is sure and large enough to matter, with its days."""
        for column in np.unique(self.best):
            days = self.best == column
            if self._is_sure(days, column, self.pairs[:, self.zero]):
                gaps, amount = self.gaps[days[self.day]], self.by_day[days][0]
                reach = 2 * self.scale.window * self.scale.step
                amount = float(np.median(gaps[np.abs(gaps - amount) <= reach]))
                if abs(amount) >= self.scale.least:
                    yield amount, days

    def _best_by_day(self) -> Integers:
        """The season's best offset, but for the runs of days that surely have another."""
        best = np.full(len(self.pairs), self.pairs.sum(axis=0).argmax())
        away = np.abs(np.arange(self.pairs.shape[1]) - best[0]) * self.scale.step
        # The season's own is tried too, to win back sound days from the midst of a run.
        is_tried = (away >= self.scale.least) | (away == 0)
        for _ in range(_MOST_RUNS):
            present = self._at(best)
            days, column = best_run((self.pairs - present[:, None]) * is_tried)
            if not self._is_sure(days, column, present):
                break
            best[days] = column
        return best

    def _at(self, columns: Integers) -> Integers:
        return self.pairs[np.arange(len(columns)), columns]

    def _chance(self, days: slice | Booleans, column: int) -> float:
        around = self.pairs[days, max(column - _CHANCE_BINS, 0) : column + _CHANCE_BINS]
        return float(around.sum() / around.shape[1])

    def _is_sure(self, days: slice | Booleans, column: int, rival: Integers) -> bool:
        found, other = int(self.pairs[days, column].sum()), int(rival[days].sum())
        chance = self._chance(days, column)
        return (
            surprise_of_share(found, found + other, 0.5) >= _SURPRISE_OVER_NO_OFFSET
            and found * np.log(found / chance) - found + chance >= _SURPRISE_OVER_CHANCE
        )


def compare_stations(stations: Stations) -> Comparison:
    """The offsets between the stations, for the season or for some of its days."""
    primary, secondary = stations.primary, stations.secondary
    own_days, own = np.unique(primary.time // DAY, return_counts=True)
    their_days, theirs = np.unique(secondary.time // DAY, return_counts=True)
    days, first, second = np.intersect1d(own_days, their_days, True, return_indices=True)
    if not len(days):
        return Comparison(())
    possible = np.minimum(own[first], theirs[second]).sum()
    none = np.zeros(len(days))
    # A gross error of scale would otherwise hide the pairs that show the lag.
    usual = np.log(np.median(secondary.distance_km)) - np.log(np.median(primary.distance_km))
    usual = float(np.clip(usual, -_WIDEST_LOG_RATIO, _WIDEST_LOG_RATIO))
    for reach in _NEAR, _FAR:
        pairs = _Pairs(stations, days, none, reach).at_range(none + usual)
        lags = _Agreement(pairs.day, pairs.lag, len(days), _LAG, reach)
        (agreeing, chance), share = lags.agreeing, _FEWEST_IN_COMMON / pairs.thinning
        if agreeing - chance >= share * possible:
            break
    pairs = _Pairs(stations, days, lags.by_day, _SAME_TIME)
    ranges = _Agreement(pairs.day, pairs.log_ratio, len(days), _RANGE, abs(usual) + np.log(5))

    offsets, found = [], np.zeros((2, len(days)))
    for agreement, by_day in zip((lags, ranges), found, strict=True):
        for amount, which in agreement.offsets():
            offsets.append(Offset(agreement.scale.kind, amount, days[which], days[~which]))
            by_day[which] = amount
    if not offsets:
        wanted = chance + share * min(map(len, stations.shared))
        return Comparison((), is_unrelated=bool(agreeing < wanted - 2 * np.sqrt(wanted)))

    def partnered(lag: Floats, log_ratio: Floats) -> int:
        pairs = _Pairs(stations, days, lag, _MATCHED_MINUTES).at_range(log_ratio)
        return len(np.unique(pairs.pod)) * pairs.thinning

    return Comparison(tuple(offsets), partnered(none, none), partnered(*found))
