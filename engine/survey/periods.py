"""Finding the effort period that a sighting belongs to."""

import numpy as np
import pandas as pd

from engine.numerics import Booleans, Integers

MINUTE = 60_000_000
HOUR = 60 * MINUTE
DAY = 24 * HOUR

# Logs start a period one second after the last one ends, so a period reaches that far.
_REACH = 1_000_000


def microseconds(times: pd.Series) -> Integers:
    """Clock times as whole numbers, in which sums and comparisons are exact."""
    return times.to_numpy("datetime64[us]").view(np.int64)


def is_primary(table: pd.DataFrame) -> Booleans:
    """Which rows are the primary station's. That is the default."""
    if "station" not in table:
        return np.ones(len(table), dtype=bool)
    return np.asarray(table["station"].array, dtype=object) != "secondary"


def period_at(effort: pd.DataFrame, station: str, seasons: Integers, times: Integers) -> Integers:
    """The position in `effort` of the station's period at each time, or -1 when off effort."""
    found = np.full(len(times), -1)
    on_station = is_primary(effort) == (station == "primary")
    effort_seasons = effort["season"].to_numpy()
    start, end = microseconds(effort["start"]), microseconds(effort["end"])
    for season in np.unique(effort_seasons[on_station]):
        rows = np.flatnonzero(on_station & (effort_seasons == season))
        rows = rows[np.argsort(start[rows], kind="stable")]
        asked = np.flatnonzero(seasons == season)
        latest = np.searchsorted(start[rows], times[asked], side="right") - 1
        inside = (latest >= 0) & (times[asked] <= end[rows[latest]] + _REACH)
        found[asked[inside]] = rows[latest[inside]]
    return found


def period_named(periods: pd.DataFrame, table: pd.DataFrame) -> Integers:
    """The position in `periods` of the season and period that each row names, or -1."""
    names = np.concatenate([np.asarray(t["period"].array, dtype=object) for t in (periods, table)])
    codes, distinct = pd.factorize(names)
    seasons = np.concatenate([periods["season"].to_numpy(), table["season"].to_numpy()])
    keys = seasons * (len(distinct) + 1) + codes
    return pd.Index(keys[: len(periods)]).get_indexer(keys[len(periods) :])


def season_rows(table: pd.DataFrame) -> dict[int, Integers]:
    """The positions of each season's rows, with the seasons in order."""
    seasons = table["season"].to_numpy()
    order = np.argsort(seasons, kind="stable")
    distinct, first = np.unique(seasons[order], return_index=True)
    return dict(zip(distinct.tolist(), np.split(order, first[1:]), strict=False))
