"""A season is named by the year in which it starts."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from typing import TypeVar

import numpy as np
import pandas as pd

from engine.core.problems import Fault, NotEstimable, Notice

Result = TypeVar("Result")

_USUAL_DAYS = 90
_LONG_DAYS = 100

_calendar_years = ContextVar("calendar_years", default=False)


def season_label(season: int) -> str:
    """1987 is "1987/88", or "1987" while `calendar_years` holds."""
    return str(season) if _calendar_years.get() else f"{season}/{(season + 1) % 100:02d}"


@contextmanager
def calendar_years(holds: bool) -> Iterator[None]:
    """Within a `with` block, label seasons as those of a migration that no new year divides."""
    token = _calendar_years.set(holds)
    try:
        yield
    finally:
        _calendar_years.reset(token)


def is_within_calendar_years(effort: pd.DataFrame) -> bool:
    """Whether every season is watched only in the year that names it, and from before November.

    A winter's migration of which only the first weeks were watched still spans two years.
    """
    years = effort["end"].to_numpy("datetime64[Y]").astype(int) + 1970
    months = effort["start"].to_numpy("datetime64[M]").astype(int) % 12 + 1
    return bool(len(effort) and np.all(years == effort["season"].to_numpy()) and months.min() < 11)


def season_notice(code: str, season: int, message: str) -> Notice:
    """A warning whose message starts with its season, so that it can be read alone."""
    return Notice(code, f"{season_label(season)}: {message}", int(season))


def for_each_season(seasons: Iterable[int], work: Callable[[int], Result]) -> list[Result]:
    """Do `work` for every season, and refuse once, naming each season that failed."""
    results: list[Result] = []
    faults: list[Fault] = []
    for season in map(int, seasons):
        try:
            results.append(work(season))
        except NotEstimable as refusal:
            faults += [
                replace(fault, season=season, message=f"{season_label(season)}: {fault.message}")
                for fault in refusal.faults
            ]
    if faults:
        raise NotEstimable(faults)
    return results


def migration_windows(effort: pd.DataFrame, seasons: pd.DataFrame | None) -> pd.DataFrame:
    """The `seasons` table for every season of `effort`, in order, with its defaults filled in.

    The migration starts on 1 December and lasts 90 days, or 100 where effort runs past day 90.
    """
    last = effort.groupby("season")["end"].max()
    given = (pd.DataFrame() if seasons is None else seasons.set_index("season")).reindex(
        index=last.index, columns=["migration_start", "migration_days"]
    )
    december = np.array([f"{season:04d}-12-01" for season in last.index], "datetime64[us]")
    start = given["migration_start"].astype("datetime64[us]")
    start = start.where(start.notna(), december)
    is_long = last - start > pd.Timedelta(days=_USUAL_DAYS)
    days = given["migration_days"].astype(float)
    days = days.where(days.notna(), np.where(is_long, _LONG_DAYS, _USUAL_DAYS))
    return pd.DataFrame(
        {"migration_start": start, "migration_days": days.astype(int)}
    ).reset_index()
