"""The five tables of the survey that Laake et al. (2009) analysed."""

from pathlib import Path

import numpy as np
import pandas as pd

from engine.core.problems import Notice
from schemas.importers.eranalysis.archive import HEIGHTS, Archive, Imported, read_archive
from schemas.importers.eranalysis.codes import dates, later, observers
from schemas.importers.eranalysis.paired import RECORDS, paired_table

TABLES = ("effort", "sightings", "paired", "calibration", "seasons")

_SCREENED_EFFORT = "PrimaryEffort.rda"
_PRIMARY_EFFORT = "AllPrimaryEffort.rda"
_SECONDARY_EFFORT = "AllSecondaryEffort.rda"
_SCREENED_SIGHTINGS = "PrimarySightings.rda"
_LATER_SIGHTINGS = "Primary.rda"
_CALIBRATION = "PodsizeCalibrationData.rda"
FILES = (
    _SCREENED_EFFORT,
    _PRIMARY_EFFORT,
    _SECONDARY_EFFORT,
    _SCREENED_SIGHTINGS,
    _LATER_SIGHTINGS,
    _CALIBRATION,
    HEIGHTS,
    RECORDS,
)

# From this season the archive has unscreened records, and counts 1 December as day 1, not 0.
_FIRST_LATER_SEASON = 1987
_LONG_SEASONS = (2000, 2001)
# The United States kept daylight saving time from 6 January 1974; the archive's effort does not.
_HOUR_EARLY = ("1974-01-06", "1974-10-27")


def import_survey(source: Path, corrected: bool = False) -> Imported:
    """Read the archive at `source`. With `corrected`, mend its flaws."""
    return survey_tables(read_archive(source, FILES), corrected)


def survey_tables(archive: Archive, corrected: bool = False) -> Imported:
    """The tables, from files already read."""
    effort = pd.concat(
        [
            _effort(archive, _SCREENED_EFFORT, "primary", is_later=False),
            _effort(archive, _PRIMARY_EFFORT, "primary", is_later=True),
            _effort(archive, _SECONDARY_EFFORT, "secondary", is_later=True),
        ]
    ).sort_values(["station", "season", "start"], kind="stable", ignore_index=True)
    sightings = pd.concat(
        [
            _sightings(archive, _SCREENED_SIGHTINGS, is_later=False),
            _sightings(archive, _LATER_SIGHTINGS, is_later=True),
        ]
    ).sort_values("season", kind="stable")
    paired, notices = paired_table(archive, corrected)
    notices += _screened_out(archive)
    if corrected:
        effort, mended = _mend_effort(effort, sightings, archive[_SCREENED_EFFORT])
        notices += [
            Notice("corrected", "paired: every sighting has its own station's eye height."),
            Notice("corrected", "seasons: every migration starts on 1 December."),
            *mended,
        ]
    frames = effort, sightings, paired, _calibration(archive), _seasons(effort, corrected)
    tables = {name: f.reset_index(drop=True) for name, f in zip(TABLES, frames, strict=True)}
    return Imported(tables, tuple(notices))


def _era(rows: pd.DataFrame, is_later: bool) -> pd.DataFrame:
    return rows[(rows["Start.year"] >= _FIRST_LATER_SEASON) == is_later]


def _day_zero(name: str, season: pd.Series, is_later: pd.Series | bool) -> pd.Series:
    december = dates(name, season, pd.Series(12, season.index), pd.Series(1, season.index))
    return december - pd.Series(is_later, season.index, int) * pd.Timedelta(days=1)


def _effort(archive: Archive, name: str, station: str, is_later: bool) -> pd.DataFrame:
    rows = _era(archive[name], is_later)
    origin = _day_zero(name, rows["Start.year"], is_later)
    start = later(name, "begin", origin, rows["begin"] * 24)
    watch = start.dt.strftime("%Y-%m-%d_") + rows["watch"].astype(int).astype("str")
    return pd.DataFrame(
        {
            "season": rows["Start.year"].astype(int),
            "station": station,
            # The two stations number their periods alike.
            "period": rows["key"] if station == "primary" else "S" + rows["key"],
            "watch": watch if is_later else rows["key"],
            "start": start,
            "end": later(name, "end", origin, rows["end"] * 24),
            "observer": observers(rows["Observer"]),
            "visibility": rows["vis"].round(3),
            "beaufort": rows["beaufort"].round(3),
        }
    )


def _sightings(archive: Archive, name: str, is_later: bool) -> pd.DataFrame:
    rows = _era(archive[name], is_later)
    midnight = dates(name, rows["year"], rows["month"], rows["day"])
    return pd.DataFrame(
        {
            "season": rows["Start.year"].astype(int),
            "station": "primary",
            "period": rows["key"],
            "time": later(name, "t241", midnight, rows["t241"]),
            "distance_km": rows["distance"].round(5),
            "pod_size": rows["podsize"].astype(int),
            "observer": observers(rows["Observer"]),
            "visibility": rows["vis"],
            "beaufort": rows["beaufort"],
            "solo": rows["only"].astype("boolean"),
        }
    )


def _calibration(archive: Archive) -> pd.DataFrame:
    rows = archive[_CALIBRATION]
    return pd.DataFrame(
        {
            "dataset": rows["Year"],
            "method": rows["Type"].str.lower(),
            "pod": rows["ID"],
            "observer": rows["Observer"],
            "true_size": rows["True"].astype(int),
            "recorded_size": rows["Estimate"].astype(int),
        }
    )


def _seasons(effort: pd.DataFrame, corrected: bool) -> pd.DataFrame:
    season = pd.Series(np.unique(effort["season"]))
    day_early = False if corrected else season >= _FIRST_LATER_SEASON
    return pd.DataFrame(
        {
            "season": season,
            "migration_start": _day_zero(_PRIMARY_EFFORT, season, day_early),
            "migration_days": np.where(season.isin(_LONG_SEASONS), 100, 90),
        }
    )


def _screened_out(archive: Archive) -> list[Notice]:
    watches = _era(archive[_PRIMARY_EFFORT], is_later=False)["key"]
    count = (~watches.isin(archive[_SCREENED_EFFORT]["key"])).sum()
    message = (
        f"effort: watches before {_FIRST_LATER_SEASON} that the archive screened out, dropped "
        f"with their sightings: {count}. --census keeps them."
    )
    return [Notice("screened_out", message)] if count else []


def _mend_effort(
    effort: pd.DataFrame, sightings: pd.DataFrame, screened: pd.DataFrame
) -> tuple[pd.DataFrame, list[Notice]]:
    is_early = effort["start"].between(*_HOUR_EARLY)
    shift = is_early.astype(int) * pd.Timedelta(hours=1)
    # The screened effort has the right observers. Where it lacks a period, the sightings have.
    right = sightings.groupby("period")["observer"].first().to_dict()
    right |= dict(zip(screened["key"], observers(screened["Observer"]), strict=True))
    observer = effort["period"].map(right).fillna(effort["observer"]).astype("str")
    renamed = (observer != effort["observer"]).sum()
    mended = effort.assign(
        start=effort["start"] + shift, end=effort["end"] + shift, observer=observer
    )
    return mended, [
        Notice("corrected", f"effort: periods of 1974 moved an hour later: {is_early.sum()}."),
        Notice("corrected", f"effort: periods given their right observer: {renamed}."),
    ]
