"""The checks across a survey's tables. Each runs on whichever of its tables are present.

A value that already has a fault is missing here, and nothing is concluded from its absence.
"""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from engine.core.seasons import migration_windows, season_label
from engine.survey.periods import period_named
from schemas.base.limits import current
from schemas.tables.findings import Findings
from schemas.tables.table_set import Frames

STATIONS = ("primary", "secondary")
POD_TABLES = ("sightings", "paired")


def check_across(frames: Frames, named: pd.DataFrame, findings: Findings) -> None:
    """Report where the tables contradict one another. `named` is from `named_periods`."""
    if "effort" not in frames:
        return
    effort = frames["effort"]
    _check_windows(frames, findings)
    _check_two_stations(frames, findings)
    for table in POD_TABLES:
        if table in frames:
            _check_effort_exists(table, frames[table], effort, findings)
    if "sightings" in frames:
        _check_named_periods(frames["sightings"], effort, named, findings)


def stations(frame: pd.DataFrame) -> pd.Series:
    """Each row's station, with the default filled in."""
    is_secondary = column_or_gaps(frame, "station").isin(["secondary"]).to_numpy(np.int8)
    return pd.Series(pd.Categorical.from_codes(is_secondary, STATIONS), frame.index)


def column_or_gaps(frame: pd.DataFrame, name: str) -> pd.Series:
    """An optional text column, all missing if it was left out."""
    return frame[name] if name in frame else pd.Series(None, frame.index, "str")


def named_periods(frames: Frames) -> pd.DataFrame:
    """For each sighting that names a period of its season, that row of effort and its `place`."""
    sightings, effort = (frames.get(table, pd.DataFrame()) for table in ("sightings", "effort"))
    periods = effort.filter(["season", "period", "station", "start", "end", "observer"])
    periods = periods.assign(place=np.arange(len(periods)))
    if "period" not in sightings or "period" not in effort:
        return periods.iloc[:0]
    periods = periods.dropna(subset=["season", "period"]).drop_duplicates(["season", "period"])
    found = period_named(periods, sightings)
    return periods.take(found[found >= 0]).set_axis(sightings.index[found >= 0])


def enforce_limits(frames: Frames) -> None:
    """Refuse a survey with too many seasons, observers, periods or pods."""
    limits = current()
    seasons: set[float] = set()
    observers: set[str] = set()
    for table in ("effort", *POD_TABLES, "calibration", "seasons"):
        if (frame := frames.get(table)) is None:
            continue
        if "season" in frame:
            seasons.update(frame["season"].dropna().unique())
            limits.enforce("seasons", len(seasons), "seasons", table)
        if "observer" in frame:
            observers.update(frame["observer"].unique().dropna())
            limits.enforce("observers", len(observers), "observers", table)
        if "season" in frame and "observer" in frame:
            counts = frame.groupby("season")["observer"].nunique()
            _enforce_by_season("observers_per_season", counts, "observers", table)
        if table == "effort":
            counts = frame["season"].value_counts()
            _enforce_by_season("periods_per_season", counts, "periods", table)
        if table in POD_TABLES and len(days := frame["time"].dt.normalize().value_counts()):
            what = f"pods on {days.idxmax():%Y-%m-%d}"
            limits.enforce("pods_per_day", int(days.max()), what, table)


def _enforce_by_season(limit: str, counts: pd.Series, what: str, table: str) -> None:
    if len(counts):
        season = int(counts.idxmax())
        what = f"{what} in {season_label(season)}"
        current().enforce(limit, int(counts.max()), what, table, season)


def _check_windows(frames: Frames, findings: Findings) -> None:
    effort = frames["effort"].dropna(subset=["season", "end"]).astype({"season": "int64"})
    seasons = frames.get("seasons")
    if seasons is not None:
        if seasons["season"].isna().any():
            return
        is_spoiled = seasons.index.isin(findings.spoiled("seasons"))
        effort = effort[~effort["season"].isin(seasons["season"][is_spoiled])]
        seasons = seasons[~is_spoiled].astype({"season": "int64"})
    if effort.empty or (seasons is None and findings.is_refused("seasons")):
        return
    windows = migration_windows(effort, seasons).set_index("season")
    windows["migration_end"] = windows["migration_start"] + pd.to_timedelta(
        windows["migration_days"], unit="D"
    )
    for table, name in ("effort", "start"), ("effort", "end"), *((t, "time") for t in POD_TABLES):
        if table in frames:
            _check_within(table, name, frames[table], windows, findings)


def _check_within(
    table: str, name: str, frame: pd.DataFrame, windows: pd.DataFrame, findings: Findings
) -> None:
    own = windows.reindex(frame["season"]).set_axis(frame.index)

    def explain(rows: pd.Index) -> Iterable[str]:
        for row in rows:
            yield (
                f"{name} lies outside the migration of {season_label(int(frame['season'][row]))},"
                f" the {own['migration_days'][row]:.0f} days from"
                f" {own['migration_start'][row]:%Y-%m-%d}. Correct the time or the season, or set"
                " the migration's span in the seasons table."
            )

    outside = (frame[name] < own["migration_start"]) | (frame[name] > own["migration_end"])
    findings.fault_rows(table, outside, name, explain)


def _check_two_stations(frames: Frames, findings: Findings) -> None:
    effort = frames["effort"]
    is_secondary = stations(effort) == "secondary"
    is_primary = ~is_secondary & ~effort.index.isin(findings.spoiled("effort", "station"))
    seasons = set(effort["season"][is_secondary].dropna()) & set(effort["season"][is_primary])
    for table, name in ("effort", "observer"), ("sightings", "distance_km"):
        if (frame := frames.get(table)) is None:
            continue
        is_needed = frame["season"].isin(seasons)
        message = f"{name} is needed in a season with two stations."
        if name in frame:
            findings.fault_rows(table, is_needed & frame[name].isna(), name, message)
        elif is_needed.any():
            first = season_label(int(frame["season"][is_needed].min()))
            findings.fault(f"The column {message[:-1]}, such as {first}.", table, name)


def _check_effort_exists(
    table: str, pods: pd.DataFrame, effort: pd.DataFrame, findings: Findings
) -> None:
    if effort["season"].isna().any():
        return
    has_effort = pods["season"].isin(effort["season"].unique())
    message = "The effort table has no period in this season."
    findings.fault_rows(table, pods["season"].notna() & ~has_effort, "season", message)
    if findings.spoiled("effort", "station").empty:
        of_effort, of_pods = stations(effort), stations(pods)
        for station in of_pods.unique():
            watched = pods["season"].isin(effort["season"][of_effort == station].unique())
            if (unwatched := has_effort & ~watched).any():
                message = f"The effort table has no period at the {station} station in this season."
                findings.fault_rows(table, unwatched & (of_pods == station), "station", message)


def _check_named_periods(
    sightings: pd.DataFrame, effort: pd.DataFrame, periods: pd.DataFrame, findings: Findings
) -> None:
    if "period" not in sightings:
        return
    unmatched = sightings["period"].drop(periods.index).dropna().index
    unknown = unmatched.difference(findings.spoiled("sightings", "season"))
    # A period whose own season could not be read may be the one that is meant.
    unplaced = column_or_gaps(effort, "period")[effort["season"].isna()]
    unknown = unknown[~sightings["period"][unknown].isin(unplaced)]
    message = "The effort table has no period with this id in this season."
    findings.fault_rows("sightings", unknown, "period", message)

    unsure = column_or_gaps(effort, "period")[findings.spoiled("effort", "station", "period")]
    elsewhere = periods.index[stations(periods) != stations(sightings)[periods.index]]
    elsewhere = elsewhere.difference(findings.spoiled("sightings", "station"))
    elsewhere = elsewhere[~sightings["period"][elsewhere].isin(unsure)]
    findings.fault_rows("sightings", elsewhere, "period", "The period is the other station's.")
