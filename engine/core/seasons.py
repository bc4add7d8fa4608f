"""A season is named by the year in which it starts."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

import numpy as np
import pandas as pd

from engine.core.problems import Fault, NotEstimable, Notice

Result = TypeVar("Result")

_USUAL_DAYS = 90
_LONG_DAYS = 100


def season_label(season: int) -> str:
    """1987 is "1987/88"."""
    return f"{season}/{(season + 1) % 100:02d}"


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
