"""Works out the season of each row from its date, in either hemisphere."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from engine.core.words import counted
from schemas.tables.findings import Findings, listing

_YEAR = 366
# Between one migration and the next, at least this many days of the year have no row.
_LEAST_GAP = 60
# The last day of the year, from 0, that a migration of 100 days from 1 December reaches.
_END_OF_WINTER = 69


def fill_seasons(
    frames: Mapping[str, pd.DataFrame], dated_by: Mapping[str, str], findings: Findings
) -> None:
    """Fill `season` in those of the tables in `dated_by` that have none, from the named column.

    The year is cut in the middle of the longest run of days that no row falls on. Tables that have
    seasons settle how the parts are named, and otherwise each is named by the year of its start.
    """
    lacking = [
        table
        for table in dated_by
        if frames[table]["season"].isna().all()
        and len(frames[table]) > len(findings.spoiled(table, "season"))
    ]
    if not lacking:
        return
    days = {table: frames[table][name].to_numpy("M8[D]") for table, name in dated_by.items()}
    first, last = _yearly_run(np.concatenate(list(days.values())))
    gap = (first - last - 1) % _YEAR
    if gap < _LEAST_GAP:
        for table in lacking:
            message = "The column season is needed, since the dates cover nearly the whole year."
            findings.fault(message, table, "season")
            findings.spoil(table, frames[table].index, "season")
        return

    years = {table: _years(each - (first - gap // 2)) for table, each in days.items()}
    shifts = pd.concat([frames[table]["season"] - years[table] for table in dated_by]).mode()
    shift = shifts[0] if len(shifts) else -int(first <= last <= _END_OF_WINTER)
    for table in lacking:
        frame = frames[table]
        frame["season"] = years[table] + shift
        findings.spoil(table, frame.index[frame["season"].isna()], "season")  # a bad date is enough
        seasons = sorted(map(int, frame["season"].dropna().unique()))
        findings.warn(
            "season_from_dates",
            f"The season of each row of {table} is worked out from its date, which gives"
            f" {counted(len(seasons), 'season')} ({listing(seasons)}).",
        )


def _yearly_run(days: np.ndarray) -> tuple[int, int]:
    """The days of the year, from 0, on which the rows begin and end. They may span New Year."""
    days = days[~np.isnat(days)]
    taken = np.unique((days - days.astype("M8[Y]")).astype(int)) if len(days) else np.zeros(1, int)
    before_gap = int(np.diff(taken, append=taken[0] + _YEAR).argmax())
    return int(taken[(before_gap + 1) % len(taken)]), int(taken[before_gap])


def _years(days: np.ndarray) -> np.ndarray:
    return np.where(np.isnat(days), np.nan, days.astype("M8[Y]").astype(float) + 1970)
