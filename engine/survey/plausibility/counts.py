"""A survey cut into one station's season at a time, as plain arrays, which are quick to work on."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from engine.numerics import Booleans, Floats, Integers
from engine.survey.periods import HOUR, is_primary, microseconds, season_rows

# The worst visibility and Beaufort at which the estimators use a watch by default.
WORST_USABLE = 4
# Logs start a period one second after the last one ends, so a period reaches that far.
_REACH = 1_000_000


@dataclass(frozen=True)
class Periods:
    """One station's effort in one season, in time order. `place` is the position in the table."""

    place: Integers
    start: Integers
    end: Integers
    visibility: Floats
    beaufort: Floats

    @property
    def hours(self) -> Floats:
        return (self.end - self.start) / HOUR

    @cached_property
    def is_usable(self) -> Booleans:
        return (self.visibility <= WORST_USABLE) & (self.beaufort <= WORST_USABLE)

    def holding(self, times: Integers) -> Integers:
        """The period at each time, or -1."""
        latest = np.searchsorted(self.start, times, side="right") - 1
        return np.where(times <= self.end[latest] + _REACH, latest, -1)

    def usable_at(self, times: Integers) -> Booleans:
        return np.append(self.is_usable, False)[self.holding(times)]

    def time_outside(self, times: Integers) -> Integers:
        """How far each time is from the nearest period."""
        following = np.searchsorted(self.start, times, side="right")
        before, after = np.maximum(following - 1, 0), np.minimum(following, len(self.start) - 1)
        away = [np.maximum(self.start[k] - times, times - self.end[k]) for k in (before, after)]
        return np.maximum(np.minimum(*away), 0)


@dataclass(frozen=True)
class Count:
    """The pods of one table, season and station, in time order, with that station's periods.

    `place` is a pod's position in the table. `period` is the one that it names, or else the one at
    its time, or -1. `seen` is from `counted_at`.
    """

    table: str
    season: int
    station: str
    periods: Periods
    place: Integers
    time: Integers
    seen: Integers
    size: Integers
    distance_km: Floats
    period: Integers
    is_named: Booleans

    def __len__(self) -> int:
        return len(self.time)

    @cached_property
    def pods_by_period(self) -> Integers:
        return np.bincount(self.period + 1, minlength=len(self.periods.start) + 1)[1:]


@dataclass(frozen=True)
class Stations:
    """Both counts of one table and season. `shared` holds, for each, the times of the pods that
    passed while both stations watched in usable conditions."""

    primary: Count
    secondary: Count
    shared: tuple[Integers, Integers]

    @classmethod
    def of(cls, primary: Count, secondary: Count) -> Self:
        def shared(times: Integers) -> Integers:
            times = times[secondary.periods.usable_at(times)]
            return times[primary.periods.usable_at(times)]

        return cls(primary, secondary, (shared(primary.time), shared(secondary.time)))


def station_counts(tables: Mapping[str, pd.DataFrame], named: Integers) -> list[Count]:
    """A count of sightings wherever there is effort, and one of paired in that table's seasons.

    `named` is the position in effort of the period that each sighting names, or -1.
    """
    effort = tables["effort"]
    start, end = microseconds(effort["start"]), microseconds(effort["end"])
    visibility, beaufort = _numbers(effort, "visibility"), _numbers(effort, "beaufort")
    watches = {
        key: Periods(rows, start[rows], end[rows], visibility[rows], beaufort[rows])
        for key, rows in _station_rows(effort, start).items()
    }
    rank = np.full(len(effort) + 1, -1)
    for periods in watches.values():
        rank[periods.place] = np.arange(len(periods.place))
    counts = list(_counts("sightings", tables["sightings"], watches, rank[named]))
    if (paired := tables.get("paired")) is not None:
        seasons = set(paired["season"].unique())
        watches = {key: periods for key, periods in watches.items() if key[0] in seasons}
        counts += _counts("paired", paired, watches, np.full(len(paired), -1))
    return counts


def counted_at(pods: pd.DataFrame) -> Integers:
    """A pod from a field log counts where it was last seen, which may not be where it crossed."""
    if "log_last_seen" in pods:
        return microseconds(pods["log_last_seen"].fillna(pods["time"]))
    return microseconds(pods["time"])


def two_stations(counts: list[Count]) -> list[Stations]:
    """The primary's and the secondary's count, for each table and season that has both."""
    firsts = {(c.table, c.season): c for c in counts if c.station == "primary"}
    return [
        Stations.of(firsts[count.table, count.season], count)
        for count in counts
        if count.station == "secondary" and (count.table, count.season) in firsts
    ]


def _counts(
    name: str, table: pd.DataFrame, watches: dict[tuple[int, str], Periods], named: Integers
) -> Iterator[Count]:
    time, seen = microseconds(table["time"]), counted_at(table)
    size, distance = table["pod_size"].to_numpy(np.int64), _numbers(table, "distance_km")
    groups = _station_rows(table, time)
    for (season, station), periods in watches.items():
        rows = groups.get((season, station), np.arange(0))
        period = named[rows]
        is_named = period >= 0
        period[~is_named] = periods.holding(time[rows[~is_named]])
        pods = time[rows], seen[rows], size[rows], distance[rows]
        yield Count(name, season, station, periods, rows, *pods, period, is_named)


def _station_rows(table: pd.DataFrame, times: Integers) -> dict[tuple[int, str], Integers]:
    primary = is_primary(table)
    groups = {}
    for season, rows in season_rows(table).items():
        rows = rows[np.argsort(times[rows], kind="stable")]
        for station, own in ("primary", rows[primary[rows]]), ("secondary", rows[~primary[rows]]):
            if len(own):
                groups[season, station] = own
    return groups


def _numbers(table: pd.DataFrame, name: str) -> Floats:
    return table[name].to_numpy(float) if name in table else np.full(len(table), np.nan)
