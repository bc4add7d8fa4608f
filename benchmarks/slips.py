"""Ordinary slips, planted in the checked tables of one season."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from numpy.random import Generator

from benchmarks.timing import Tables

_BUSY_DAYS = 20
_HOUR = pd.Timedelta(hours=1)


@dataclass(frozen=True)
class Slip:
    """`code` is the warning that should follow."""

    name: str
    code: str
    plant: Callable[[Tables, Generator], Tables]
    needs_two_stations: bool = False


def _busy_days(pods: pd.DataFrame, random: Generator, days: int) -> pd.Series:
    """The rows of `days` days in a row, around one of the days with the most pods."""
    day = pods["time"].dt.normalize()
    first = random.choice(day.value_counts().index[:_BUSY_DAYS]) - pd.Timedelta(days=days // 2)
    return day.between(first, first + pd.Timedelta(days=days - 1))


def _secondary(tables: Tables, random: Generator, days: int | None) -> tuple[str, pd.Series]:
    table = "paired" if len(tables.get("paired", ())) else "sightings"
    pods = tables[table]
    rows = pods["station"] == "secondary"
    if days:
        rows &= _busy_days(pods[rows], random, days).reindex(pods.index, fill_value=False)
    return table, rows


def _with(tables: Tables, table: str, rows: pd.Series, column: str, values: object) -> Tables:
    frame = tables[table]
    return {**tables, table: frame.assign(**{column: frame[column].mask(rows, values)})}


def _lag(tables: Tables, random: Generator, minutes: float, days: int | None = None) -> Tables:
    table, rows = _secondary(tables, random, days)
    return _with(tables, table, rows, "time", tables[table]["time"] + pd.Timedelta(minutes=minutes))


def _range(tables: Tables, random: Generator, ratio: float, days: int | None = None) -> Tables:
    table, rows = _secondary(tables, random, days)
    return _with(tables, table, rows, "distance_km", tables[table]["distance_km"] * ratio)


def _secondary_gap(tables: Tables, random: Generator, days: int) -> Tables:
    table, rows = _secondary(tables, random, days)
    return {**tables, table: tables[table][~rows]}


def _gap(tables: Tables, random: Generator, days: int) -> Tables:
    sightings = tables["sightings"]
    return {**tables, "sightings": sightings[~_busy_days(sightings, random, days)]}


def _mark(
    tables: Tables, random: Generator, table: str, column: str, mark: float, share: float = 0
) -> Tables:
    """`mark` in that share of the rows, and in one at the least."""
    index = tables[table].index
    rows = random.choice(index, max(1, round(share * len(index))), replace=False)
    return _with(tables, table, index.to_series().isin(rows), column, mark)


def _retimed(change: Callable[[pd.Series], pd.Series]) -> Callable[[Tables, Generator], Tables]:
    def plant(tables: Tables, _: Generator) -> Tables:
        sightings = tables["sightings"].drop(columns="period", errors="ignore")
        return {**tables, "sightings": sightings.assign(time=change(sightings["time"]))}

    return plant


def _twelve_hour(times: pd.Series) -> pd.Series:
    return times.mask(times.dt.hour >= 13, times - 12 * _HOUR)


def _reversed(tables: Tables, _: Generator) -> Tables:
    effort = tables["effort"]
    return {
        **tables,
        "effort": effort.assign(visibility=7 - effort["visibility"]),
        "sightings": tables["sightings"].drop(columns="visibility", errors="ignore"),
    }


def _respelt(tables: Tables, random: Generator) -> Tables:
    sightings = tables["sightings"]
    names = np.where(random.random(len(sightings)) < 0.02, "Somebody", None)
    return {**tables, "sightings": sightings.assign(observer=pd.array(names, "str"))}


def _copied_station(tables: Tables, random: Generator, days: int | None) -> Tables:
    table, rows = _secondary(tables, random, days)
    pods = tables[table]
    day = pods["time"].dt.normalize()
    copy = pods[day.isin(day[rows]) & (pods["station"] == "primary")].assign(station="secondary")
    return _with_copy(tables, table, pods[~rows], copy)


def _copied_day(tables: Tables, random: Generator, days_later: int) -> Tables:
    pods = tables["sightings"]
    copy = pods[_busy_days(pods, random, 1)]
    copy = copy.assign(time=copy["time"] + pd.Timedelta(days=days_later))
    is_replaced = pods["time"].dt.normalize().isin(copy["time"].dt.normalize()) & (days_later > 0)
    return _with_copy(tables, "sightings", pods[~is_replaced], copy)


def _with_copy(tables: Tables, table: str, kept: pd.DataFrame, copy: pd.DataFrame) -> Tables:
    pods = pd.concat([kept, copy.drop(columns="period", errors="ignore")], ignore_index=True)
    return {**tables, table: pods}


def _copy(name: str, plant: Callable[..., Tables], **amount: int | None) -> Slip:
    return Slip(name, "copied_counts", partial(plant, **amount), plant is _copied_station)


def _offset(name: str, plant: Callable[..., Tables], **amount: float) -> Slip:
    return Slip(name, "station_offset", partial(plant, **amount), needs_two_stations=True)


_size = partial(_mark, table="sightings", column="pod_size")
REVERSED = Slip("Visibility reversed in a season", "visibility_reversed", _reversed)
SLIPS = (
    _offset("A clock 3 minutes fast all season", _lag, minutes=3),
    _offset("A clock 10 minutes fast all season", _lag, minutes=10),
    _offset("A clock 8 hours fast all season", _lag, minutes=480),
    _offset("A clock 10 minutes slow on one day", _lag, minutes=-10, days=1),
    _offset("A clock an hour fast on five days", _lag, minutes=60, days=5),
    _offset("Distances 20% long all season", _range, ratio=1.2),
    _offset("Distances in nautical miles all season", _range, ratio=1 / 1.852),
    _offset("Distances in nautical miles on one day", _range, ratio=1 / 1.852, days=1),
    Slip("One pod of 99", "outlying_pod_size", partial(_size, mark=99)),
    Slip("A size of 9 in 2% of pods", "outlying_pod_size", partial(_size, mark=9, share=0.02)),
    Slip(
        "A distance of 9.9 in 1% of pods",
        "outlying_distance",
        partial(_mark, table="sightings", column="distance_km", mark=9.9, share=0.01),
    ),
    Slip(
        "Beaufort 9 in 5% of periods",
        "outlying_beaufort",
        partial(_mark, table="effort", column="beaufort", mark=9, share=0.05),
    ),
    Slip("One day's sightings missing", "run_of_zeros", partial(_gap, days=1)),
    Slip("Three days' sightings missing", "run_of_zeros", partial(_gap, days=3)),
    Slip("Ten days' sightings missing", "run_of_zeros", partial(_gap, days=10)),
    Slip(
        "One day of the secondary's missing", "run_of_zeros", partial(_secondary_gap, days=1), True
    ),
    Slip("A 12-hour clock", "twelve_hour_clock", _retimed(_twelve_hour)),
    Slip("Sightings in summer time", "sightings_outside_effort", _retimed(lambda t: t + _HOUR)),
    Slip("Sightings in UTC", "sightings_outside_effort", _retimed(lambda t: t + 8 * _HOUR)),
    Slip("An unknown observer on 2% of pods", "unknown_observer", _respelt),
    _copy("The primary's pods as the secondary's, all season", _copied_station, days=None),
    _copy("The primary's pods as the secondary's, on one day", _copied_station, days=1),
    _copy("One day's pods as the next day's too", _copied_day, days_later=1),
    _copy("One day's pods entered twice", _copied_day, days_later=0),
    REVERSED,
)
