"""Two misunderstandings of `season`, each of which would otherwise fault thousands of rows."""

import numpy as np
import pandas as pd

from engine.core.words import counted
from schemas.survey.checks import POD_TABLES
from schemas.tables.findings import Findings
from schemas.tables.table_set import Frames

_TIMES = {"effort": "start"} | dict.fromkeys(POD_TABLES, "time")
# With no row in the seasons table, a migration lasts at most this long from 1 December.
_LONGEST_DAYS = 100


def are_misnamed(frames: Frames, findings: Findings) -> bool:
    """Whether the seasons and the dates disagree throughout, which is then one fault."""
    seasons = frames.get("seasons")
    late = {
        table: rows
        for table, name in _TIMES.items()
        if table in frames and len(rows := _named_a_year_late(frames[table], name, seasons)) > 1
    }
    if late:
        table, rows = next(iter(late.items()))
        time, season = frames[table].loc[rows[0], [_TIMES[table], "season"]]
        where = " and ".join(f"{counted(len(each), 'row')} of {n}" for n, each in late.items())
        message = (
            "A season is named by the year in which it starts, so January belongs to the season of"
            f" the year before: {time:%Y-%m-%d} is in season {season - 1:.0f}, not {season:.0f}."
            f" The season is a year late in {where}. Correct it, or leave the column out, and it"
            " is worked out from the dates."
        )
        findings.fault_rows(table, rows[:1], "season", message)
        return True
    if seasons is None and not findings.count and _is_never_in_winter(frames.get("effort")):
        message = (
            "No effort lies in the 100 days from 1 December, which is taken to be the migration."
            " For another time of year, add a seasons table with each season's migration_start and"
            " migration_days."
        )
        findings.fault(message, "seasons")
        return True
    return False


def _named_a_year_late(frame: pd.DataFrame, name: str, seasons: pd.DataFrame | None) -> pd.Index:
    """Rows that lie before their season's migration, and in that of the season before."""
    season, times = frame["season"].to_numpy(float), frame[name].to_numpy()
    early = np.flatnonzero(times < _starts(season, seasons))
    since = times[early] - _starts(season[early] - 1, seasons)
    late = early[(since >= np.timedelta64(0)) & (since <= _lengths(season[early] - 1, seasons))]
    if len(late):
        # Where a season does run on into the next year, it is a date that is mistyped.
        runs_on = np.unique(season[frame[name].dt.year > season])
        late = late[~np.isin(season[late], runs_on)]
    return frame.index[late]


def _starts(season: np.ndarray, seasons: pd.DataFrame | None) -> np.ndarray:
    december = ((season - 1970) * 12 + 11).astype("M8[M]").astype("M8[us]")
    return _looked_up(season, seasons, "migration_start", december)


def _lengths(season: np.ndarray, seasons: pd.DataFrame | None) -> np.ndarray:
    days = _looked_up(season, seasons, "migration_days", np.full(len(season), _LONGEST_DAYS))
    return days.astype("m8[D]")


def _looked_up(
    season: np.ndarray, seasons: pd.DataFrame | None, name: str, default: np.ndarray
) -> np.ndarray:
    if seasons is None:
        return default
    known, first = np.unique(seasons["season"].to_numpy(float), return_index=True)
    nearest = np.searchsorted(known, season).clip(max=len(known) - 1)
    return np.where(known[nearest] == season, seasons[name].to_numpy()[first[nearest]], default)


def _is_never_in_winter(effort: pd.DataFrame | None) -> bool:
    if effort is None:
        return False
    start = effort["start"].dt
    return not ((start.month == 12) | (start.dayofyear <= _LONGEST_DAYS - 31)).any()
