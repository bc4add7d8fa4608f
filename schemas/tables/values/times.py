"""Columns of dates and times. What one cell leaves open is settled by the column and the season."""

import datetime
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from schemas.tables.values.cells import Cells
from schemas.tables.values.clock_numbers import clock_reader
from schemas.tables.values.time_text import Written, take_apart

_NAT = np.datetime64("NaT", "us")
# Spreadsheets put a time that has no date on a day before this.
_AFTER_NO_DATE = np.datetime64("1905-01-01", "us")
_ISO_SHAPE = re.compile(r"0000-00-00[T ]00:00:00(\.0{1,6})?")
_AS_ZEROS = str.maketrans("123456789", "0" * 9)
# Milliseconds since 1970 are smaller than this only within four months of its first day. Seconds
# are smaller until the year 2286.
_SURELY_MILLISECONDS = 1e10
# In the season around that day, seconds and dates such as 19691211 are smaller than this.
_MILLISECONDS_AROUND_1970 = 3e7
_MILLISECONDS_TO_YEAR_10000 = 2.534e14
_MILLISECONDS_TO_YEAR_1000 = -3.06e13


@dataclass
class Times:
    """A column of times. `offsets` holds each UTC offset in it, and None for a time without one."""

    values: np.ndarray
    offsets: dict[int | None, np.ndarray] = field(default_factory=dict)
    used_dates: bool = False


def read_dates(cells: Cells, seasons: np.ndarray) -> np.ndarray:
    """A column of days. `seasons` holds each row's season, or NaN."""
    if (epoch := _from_epoch(cells, seasons)) is not None:
        return epoch
    parts = _take_apart(cells)
    cells.fault((parts.year < 0) & (parts.clock >= 0), "must be a date such as 1987-12-11")
    return _days(cells, parts, seasons) + np.maximum(parts.clock, 0).astype("m8[us]")


def read_times(
    cells: Cells, seasons: np.ndarray, dates: Cells | None, clocks: Sequence[Cells] = ()
) -> Times:
    """A column of times. One that is only a time of day takes its date from `dates`.

    `clocks` are all the table's columns of times, which together show what bare numbers mean.
    """
    values = _from_iso(cells)
    if values is None:
        values = _from_epoch(cells, seasons)
    if values is not None:
        return Times(values, {None: ~np.isnat(values)})

    parts = _take_apart(cells, clock_reader(cells, clocks or [cells]) if dates else take_apart)
    days = _days(cells, parts, seasons)
    has_clock = parts.clock >= 0
    needs_date = has_clock & (parts.year < 0)
    if needs_date.any():
        if dates is not None:
            days = np.where(needs_date, read_dates(dates, seasons).astype("M8[D]"), days)
            # A date with a fault of its own says enough.
            spoiled = cells.findings.spoiled(dates.table, dates.name)
            cells.findings.spoil(cells.table, spoiled, cells.name)
        cells.fault(needs_date & np.isnat(days), "has no date, in its own cell or a date column")
    _check_bare_dates(cells, ~has_clock & ~np.isnat(days), has_clock.any())

    values = days + np.maximum(parts.clock, 0).astype("m8[us]")
    has_offset = parts.has_offset > 0
    offsets: dict[int | None, np.ndarray] = {None: has_clock & ~has_offset}
    distinct = np.unique(parts.offset[has_offset])[:50]  # two are enough for a refusal
    offsets |= {int(minutes): has_offset & (parts.offset == minutes) for minutes in distinct}
    return Times(values, offsets, bool(needs_date.any()))


def _from_iso(cells: Cells) -> np.ndarray | None:
    """The fast path: a whole column as ISO 8601 or as datetimes, with no offset."""
    if cells.types == {datetime.datetime}:  # from a workbook
        with suppress(ValueError, TypeError):
            times = pd.DatetimeIndex(cells.values)
            if times.tz is None and not (times < _AFTER_NO_DATE).any():
                return times.to_numpy("M8[us]")
    if cells.types <= {str}:
        given = [value for value in cells.values if value is not None]
        shapes = "\n".join(given).translate(_AS_ZEROS).split("\n") if given else []
        if len(shapes) == len(given) and all(map(_ISO_SHAPE.fullmatch, set(shapes))):
            with suppress(ValueError):
                times = np.array(cells.values, "M8[us]")
                return None if (times < _AFTER_NO_DATE).any() else times
    return None


def _from_epoch(cells: Cells, seasons: np.ndarray) -> np.ndarray | None:
    """Milliseconds since 1970, as pandas writes times to JSON, where they can be nothing else."""
    if not cells.types or not cells.types <= {int, float}:
        return None
    try:
        numbers = np.array(cells.values, float)
    except OverflowError:
        return None
    largest = np.nanmax(np.abs(numbers), initial=0)
    is_around_1970 = bool((seasons == 1969).any()) and largest > _MILLISECONDS_AROUND_1970
    if largest < _SURELY_MILLISECONDS and not is_around_1970:
        return None
    is_sound = (numbers > _MILLISECONDS_TO_YEAR_1000) & (numbers < _MILLISECONDS_TO_YEAR_10000)
    cells.fault(~is_sound & ~np.isnan(numbers), "is a number, but not of milliseconds since 1970")
    whole, fraction = np.divmod(np.where(is_sound, numbers, 0), 1)
    micro = whole.astype(np.int64) * 1000 + np.rint(fraction * 1000).astype(np.int64)
    return np.where(is_sound, micro.astype("M8[us]"), _NAT)


def _take_apart(cells: Cells, read: Callable[[Any], Written] = take_apart) -> np.recarray:
    """The fields of `Written`, each as an array over the rows."""
    dtype = [(name, np.int64) for name in Written._fields]
    return cells.parse(read, Written(), dtype).view(np.recarray)


def _days(cells: Cells, parts: np.recarray, seasons: np.ndarray) -> np.ndarray:
    has_season = (seasons >= 1000) & (seasons < 9999)
    season = np.where(has_season, seasons, 2000).astype(np.int64)
    is_short = (parts.year >= 0) & (parts.year < 100)
    cells.fault(is_short & ~has_season, "has a year of two digits. Write all four")
    nearest = season + (parts.year - season + 50) % 100 - 50
    year = np.where(is_short, np.where(has_season, nearest, -1), parts.year)
    if (parts.is_serial & ~has_season).any():
        message = f"The numbers in {cells.name} of {cells.table} are read as Excel's 1900 dates."
        cells.findings.warn("excel_dates", message)

    days = _calendar(year, parts.month, parts.day)
    is_open = (parts.may_swap > 0) & (parts.month != parts.day) & (year >= 0)
    if is_open.any():
        day_first = np.where(is_open, _calendar(year, parts.day, parts.month), days)
        days = _settle_order(cells, is_open, days, day_first, season, has_season)
    cells.fault((year >= 0) & np.isnat(days), "has a date that does not exist")
    return days


def _settle_order(
    cells: Cells,
    is_open: np.ndarray,
    month_first: np.ndarray,
    day_first: np.ndarray,
    season: np.ndarray,
    has_season: np.ndarray,
) -> np.ndarray:
    """Take the one order in which all dates exist or, failing that, lie in their seasons."""
    readings = {"month": month_first, "day": day_first}
    impossible = {first: is_open & np.isnat(days) for first, days in readings.items()}
    if impossible["month"].any() or impossible["day"].any():
        first, other = sorted(readings, key=lambda name: impossible[name].sum())
        cells.fault(
            impossible[first] & ~impossible[other],
            f"has the {other} first, but other rows have the {first} first",
        )
        return readings[first]

    new_year = (season + 1 - 1970).astype("M8[Y]").astype("M8[M]")
    for months_before, months_after in (6, 6), (2, 3), (1, 3):
        fitting = [
            first
            for first, days in readings.items()
            if ((days >= new_year - months_before) & (days < new_year + months_after))[
                is_open & has_season
            ].all()
        ]
        if len(fitting) == 1:
            if months_after < 6:
                cells.findings.warn(
                    "date_order",
                    f"The dates in {cells.name} of {cells.table} are read with the {fitting[0]}"
                    " first, since only then do all fall in the winter of their season.",
                )
            return readings[fitting[0]]
    cells.fault(
        is_open,
        "could have the day or the month first, and neither the other rows nor the season settle"
        " which. Write dates as year-month-day, such as 1988-01-02",
    )
    return np.where(is_open, _NAT, month_first)


def _calendar(year: np.ndarray, month: np.ndarray, day: np.ndarray) -> np.ndarray:
    """The dates, with NaT for one that does not exist."""
    months = ((year - 1970) * 12 + month - 1).astype("M8[M]")
    days = months.astype("M8[D]") + (day - 1).astype("m8[D]")
    exists = (year >= 1000) & (month >= 1) & (month <= 12) & (days.astype("M8[M]") == months)
    return np.where(exists & (year < 9999), days.astype("M8[us]"), _NAT)


def _check_bare_dates(cells: Cells, is_bare: np.ndarray, others_have_clocks: bool) -> None:
    # R and spreadsheets leave out a time of 00:00, but a whole column of those has lost its times.
    if not others_have_clocks:
        cells.fault(is_bare, "has a date but no time of day")
    elif is_bare.any():
        cells.findings.warn(
            "time_is_midnight",
            f"{cells.name} of {cells.table} has no time of day in {is_bare.sum():,} of its rows,"
            f" first in row {is_bare.argmax() + 1}. These are read as midnight.",
        )
