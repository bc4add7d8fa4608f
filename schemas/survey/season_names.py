"""Two misunderstandings of `season`, each of which would otherwise fault thousands of rows."""

from typing import Any

import numpy as np
import pandas as pd

from engine.core.words import counted
from schemas.survey.checks import POD_TABLES
from schemas.tables.findings import Findings
from schemas.tables.table_set import Frames

_TIMES = {"effort": "start"} | dict.fromkeys(POD_TABLES, "time")
# With no row in the seasons table, a migration lasts at most this long from 1 December.
_LONGEST_DAYS = 100


def check_season_names(frames: Frames, findings: Findings) -> None:
    """One fault for all seasons that are a year late. They are put right, so no more follow."""
    seasons = frames.get("seasons")
    late = {
        table: rows
        for table, name in _TIMES.items()
        if table in frames and len(rows := _named_a_year_late(frames[table], name, seasons)) > 1
    }
    if not late:
        return
    table, rows = next(iter(late.items()))
    time, season = frames[table].loc[rows[0], [_TIMES[table], "season"]]
    where = " and ".join(f"{counted(len(each), 'row')} of {name}" for name, each in late.items())
    message = (
        "A season is named by the year in which it starts, so January belongs to the season of the"
        f" year before: {time:%Y-%m-%d} is in season {season - 1:.0f}, not {season:.0f}. The season"
        f" is a year late in {where}. Correct it, or leave the column out, and it is worked out"
        " from the dates."
    )
    findings.fault_rows(table, rows[:1], "season", message)
    for table, rows in late.items():
        frames[table].loc[rows, "season"] -= 1


def lacks_seasons_table(frames: Frames, findings: Findings) -> bool:
    """Whether all effort lies outside the usual migration, which is then one fault."""
    if "seasons" in frames or "effort" not in frames or findings.count:
        return False
    start = frames["effort"]["start"].dt
    if ((start.month == 12) | (start.day_of_year <= _LONGEST_DAYS - 31)).any():
        return False
    message = (
        f"No effort lies in the {_LONGEST_DAYS} days from 1 December, which are taken to be the"
        " migration. For another time of year, add a seasons table with each season's"
        " migration_start and migration_days."
    )
    findings.fault(message, "seasons")
    return True


def _named_a_year_late(frame: pd.DataFrame, name: str, seasons: pd.DataFrame | None) -> pd.Index:
    """Rows that lie before their season's migration, and in that of the season before."""
    season, times = frame["season"].to_numpy(float), frame[name].to_numpy()
    season = np.where((season > 1000) & (season < 9999), season, np.nan)
    early = np.flatnonzero(times < _starts(season, seasons))
    before = season[early] - 1
    days = (times[early] - _starts(before, seasons)) / np.timedelta64(1, "D")
    late = early[
        (days >= 0) & (days <= _looked_up(before, seasons, "migration_days", _LONGEST_DAYS))
    ]
    if len(late):
        # Where a season does run on into the next year, it is a date that is mistyped.
        runs_on = np.unique(season[frame[name].dt.year > season])
        late = late[~np.isin(season[late], runs_on)]
    return frame.index[late]


def _starts(season: np.ndarray, seasons: pd.DataFrame | None) -> np.ndarray:
    december = ((season - 1970) * 12 + 11).astype("M8[M]").astype("M8[us]")
    return _looked_up(season, seasons, "migration_start", december)


def _looked_up(
    season: np.ndarray, seasons: pd.DataFrame | None, name: str, default: Any
) -> np.ndarray:
    if seasons is None:
        return default
    known, first = np.unique(seasons["season"].to_numpy(float), return_index=True)
    nearest = np.searchsorted(known, season).clip(max=len(known) - 1)
    return np.where(known[nearest] == season, seasons[name].to_numpy()[first[nearest]], default)
