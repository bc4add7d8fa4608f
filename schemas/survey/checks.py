"""The checks across a survey's tables. Each runs on whichever of its tables are present.

A value that already has a fault is missing here, and nothing is concluded from its absence.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine.core.seasons import migration_windows, season_label
from engine.survey.periods import DAY, is_primary, microseconds, period_named
from engine.survey.plausibility.clocks import day_and_month_swapped
from schemas.base.limits import current
from schemas.tables.findings import Findings
from schemas.tables.table_set import Frames

STATIONS = ("primary", "secondary")
POD_TABLES = ("sightings", "paired")
_BLANK_STATION = " A blank station is read as primary, so name the station in every row."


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
    is_secondary = (~is_primary(frame)).astype(np.int8)
    return pd.Series(pd.Categorical.from_codes(is_secondary, STATIONS), frame.index)


def column_or_gaps(frame: pd.DataFrame, name: str) -> pd.Series:
    """An optional text column, all missing if it was left out."""
    return frame[name] if name in frame else pd.Series(None, frame.index, "str")


def texts(frame: pd.DataFrame, name: str) -> NDArray[Any]:
    """The same as a bare array, which is several times quicker to compare."""
    return np.asarray(frame[name].array) if name in frame else np.full(len(frame), np.nan, object)


def named_periods(frames: Frames) -> pd.DataFrame:
    """For each sighting that names a period of its season, that row of effort and its `place`."""
    sightings, effort = (frames.get(table, pd.DataFrame()) for table in ("sightings", "effort"))
    periods = effort.filter(["season", "period", "station", "start", "end", "observer"])
    periods = periods.assign(place=np.arange(len(periods)))
    if "period" not in sightings or "period" not in effort:
        return periods.iloc[:0]
    ids = pd.factorize(texts(effort, "period"))[0]
    keys = np.where(ids >= 0, effort["season"].to_numpy() * len(ids) + ids, np.nan)
    periods = periods[~np.isnan(keys) & ~pd.Index(keys).duplicated()]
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
            seasons.update(filter(np.isfinite, frame["season"].unique()))
            limits.enforce("seasons", len(seasons), "seasons", table)
        names = [name for name in pd.unique(texts(frame, "observer")) if isinstance(name, str)]
        observers.update(names)
        limits.enforce("observers", len(observers), "observers", table)
        if "season" in frame and len(names) > limits.observers_per_season:
            counts = frame.groupby("season")["observer"].nunique()
            _enforce_by_season("observers_per_season", counts, "observers", table)
        if table == "effort" and len(frame) > limits.periods_per_season:
            counts = frame["season"].value_counts()
            _enforce_by_season("periods_per_season", counts, "periods", table)
        if table in POD_TABLES and len(times := microseconds(frame["time"].dropna())):
            days, pods = np.unique(times // DAY, return_counts=True)
            what = f"pods on {np.datetime64(int(days[pods.argmax()]), 'D')}"
            limits.enforce("pods_per_day", int(pods.max()), what, table)


def _enforce_by_season(limit: str, counts: pd.Series, what: str, table: str) -> None:
    if len(counts):
        season = int(counts.idxmax())
        what = f"{what} in {season_label(season)}"
        current().enforce(limit, int(counts.max()), what, table, season)


def _check_windows(frames: Frames, findings: Findings) -> None:
    effort = frames["effort"][["season", "end"]].dropna().astype({"season": "int64"})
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
    own = windows.index.get_indexer(frame["season"])
    first, last = (microseconds(windows[end])[own] for end in ("migration_start", "migration_end"))
    times = microseconds(frame[name])
    outside = (own >= 0) & frame[name].notna().to_numpy() & ((times < first) | (times > last))
    if not outside.any():
        return
    swapped = day_and_month_swapped(times[outside])
    would_fit = (swapped >= first[outside]) & (swapped <= last[outside])
    is_swapped = pd.Series(would_fit, frame.index[outside])

    def explain(rows: pd.Index) -> Iterable[str]:
        for row in rows:
            window = windows.loc[season := int(frame["season"][row])]
            yield (
                f"{name} lies outside the migration of {season_label(season)}, the"
                f" {window['migration_days']:.0f} days from {window['migration_start']:%Y-%m-%d}."
                f"{' It would lie within it with day and month swapped.' * bool(is_swapped[row])}"
                " Correct the time or the season, or set the migration's span in the seasons table."
            )

    findings.fault_rows(table, frame.index[outside], name, explain)


def _check_two_stations(frames: Frames, findings: Findings) -> None:
    effort = frames["effort"]
    is_first, season = is_primary(effort), effort["season"].to_numpy()
    is_sure = ~effort.index.isin(findings.spoiled("effort", "station"))
    seasons = np.intersect1d(season[~is_first], season[is_first & is_sure])
    for table, name in ("effort", "observer"), ("sightings", "distance_km"):
        if (frame := frames.get(table)) is None:
            continue
        is_needed = np.isin(frame["season"].to_numpy(), seasons)
        message = f"{name} is needed in a season with two stations."
        if name in frame:
            findings.fault_rows(table, frame.index[is_needed & frame[name].isna()], name, message)
        elif is_needed.any():
            first = season_label(int(frame["season"][is_needed].min()))
            findings.fault(f"The column {message[:-1]}, such as {first}.", table, name)


def _check_effort_exists(
    table: str, pods: pd.DataFrame, effort: pd.DataFrame, findings: Findings
) -> None:
    watched, season = effort["season"].to_numpy(), pods["season"].to_numpy()
    if np.isnan(watched).any():
        return
    has_effort = np.isin(season, pd.unique(watched))
    message = "The effort table has no period in this season."
    findings.fault_rows(table, pods.index[~np.isnan(season) & ~has_effort], "season", message)
    if findings.spoiled("effort", "station").empty:
        of_effort, of_pods = is_primary(effort), is_primary(pods)
        for station, is_first in zip(STATIONS, (True, False), strict=True):
            has_station = np.isin(season, pd.unique(watched[of_effort == is_first]))
            if (unwatched := has_effort & ~has_station & (of_pods == is_first)).any():
                message = f"The effort table has no period at the {station} station in this season."
                if column_or_gaps(pods if is_first else effort, "station").isna().any():
                    message += _BLANK_STATION
                findings.fault_rows(table, pods.index[unwatched], "station", message)


def _check_named_periods(
    sightings: pd.DataFrame, effort: pd.DataFrame, periods: pd.DataFrame, findings: Findings
) -> None:
    if "period" not in sightings:
        return
    is_named = sightings.index.isin(periods.index)
    if len(unmatched := sightings["period"][~is_named].dropna().index):
        unknown = unmatched.difference(findings.spoiled("sightings", "season"))
        # A period whose own season could not be read may be the one that is meant.
        unplaced = column_or_gaps(effort, "period")[effort["season"].isna()]
        unknown = unknown[~sightings["period"][unknown].isin(unplaced)]
        message = "The effort table has no period with this id in this season."
        findings.fault_rows("sightings", unknown, "period", message)

    of_period = is_primary(effort)[periods["place"].to_numpy()]
    if len(elsewhere := periods.index[of_period != is_primary(sightings)[is_named]]):
        unsure = column_or_gaps(effort, "period")[findings.spoiled("effort", "station", "period")]
        elsewhere = elsewhere.difference(findings.spoiled("sightings", "station"))
        elsewhere = elsewhere[~sightings["period"][elsewhere].isin(unsure)]
        is_blank = column_or_gaps(sightings, "station")[elsewhere].isna()
        is_blank |= column_or_gaps(periods, "station")[elsewhere].isna()
        message = "The period is the other station's."
        findings.fault_rows("sightings", elsewhere[~is_blank], "period", message)
        findings.fault_rows("sightings", elsewhere[is_blank], "period", message + _BLANK_STATION)
