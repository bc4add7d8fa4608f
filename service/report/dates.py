"""Dates as the report writes them, in tables and along an axis."""

from collections.abc import Sequence
from datetime import date, timedelta

from service.report.words import ABSENT

SEASON_ORIGIN = date(2001, 1, 1)
"""The new year before a season that meets no 29 February."""

# The days of the month that have a tick, and every how many months. The closest come first.
_SPACINGS = [(days, 1) for days in [(1, 5, 10, 15, 20, 25), (1, 8, 15, 22), (1, 15), (1,)]]
_SPACINGS += [((1,), 2), ((1,), 3)]


def day_and_month(day: date | None) -> str:
    """Such as "9 Jan", or a dash where there is no date."""
    return ABSENT if day is None else f"{day.day} {day:%b}"


def day_of_season(day: date, season: int) -> int:
    """Days since `SEASON_ORIGIN` of the same date in its season, so that leap years shift none."""
    month = date(SEASON_ORIGIN.year + day.year - season, day.month, 1)
    return (month - SEASON_ORIGIN).days + day.day - 1


def common_origin(origins: Sequence[date]) -> tuple[date, list[int]]:
    """One origin for seasons that share an axis, and the days by which each starts after it.

    Seasons are laid over one another by the calendar, so their windows may start on any dates.
    """
    first = origins[0]
    year = 365.25
    shifts = [round(((each - first).days + year / 2) % year - year / 2) for each in origins]
    return first + timedelta(min(shifts)), [each - min(shifts) for each in shifts]


def date_ticks(origin: date, days: float, most: int = 4) -> dict[float, str]:
    """Labels by days since `origin`, at the firsts of months, or closer where there is room."""
    dates = [origin + timedelta(day) for day in range(int(days))]
    for month_days, months in _SPACINGS:
        ticks = [each for each in dates if each.day in month_days and not (each.month - 1) % months]
        if len(ticks) <= most:
            break
    return {(each - origin).days: day_and_month(each) for each in ticks or [origin]}
