"""From logs to the tables of a survey."""

import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

import numpy as np
import pandas as pd

from engine.core.problems import InvalidInput, Notice
from engine.core.seasons import migration_windows, season_notice
from engine.core.words import counted
from engine.survey.plausibility.counts import station_counts
from schemas.importers.granite_canyon import notes as noting
from schemas.importers.granite_canyon.days import Day, read_days
from schemas.importers.granite_canyon.doubts import mark_doubts
from schemas.importers.granite_canyon.drones import as_calibration, read_settled_pods
from schemas.importers.granite_canyon.lines import DAY, FIX
from schemas.importers.granite_canyon.pods import find_pods
from schemas.importers.granite_canyon.shifts import find_shifts
from schemas.importers.granite_canyon.sources import Source, find_logs
from schemas.importers.granite_canyon.stations import settle_stations
from schemas.importers.granite_canyon.strays import USUAL_DAYS, without_strays
from schemas.importers.granite_canyon.tables import FIXES
from schemas.importers.granite_canyon.versions import one_of_each
from schemas.survey.plausibility.copies import warn_of_copies
from schemas.tables.findings import Findings

TABLES = ("effort", "sightings", "seasons")

_COLUMNS = {
    "effort": "season station period watch start end observer visibility beaufort",
    "sightings": "season station period time distance_km pod_size log_pod log_last_seen",
    "fixes": " ".join(FIXES.columns),
}
_TIMES = ("start", "end", "time", "log_last_seen")
_MEASURES = ("visibility", "beaufort", "bearing", "distance_nm", "reticle", "distance_km")
_COUNTS = ("season", "pod_size")
_EPOCH = dt.date(1970, 1, 1)


@dataclass(frozen=True)
class ImportedLogs:
    """A survey's `tables`, every fix, and a row of `notes` for all that was skipped or mended."""

    tables: dict[str, pd.DataFrame]
    fixes: pd.DataFrame
    notes: pd.DataFrame
    warnings: tuple[Notice, ...]


def import_logs(
    sources: Iterable[Source],
    station: str | None = None,
    stations: Mapping[str, str] | None = None,
    exclude: Sequence[str] = (),
    drones: Iterable[Source] | None = None,
) -> ImportedLogs:
    """`station` is for logs that name none. `stations` and `exclude` hold name patterns.

    `drones` are the files of NOAA's drone study, which give the survey a calibration.
    """
    settled = None if drones is None else read_settled_pods(drones)
    logs, notes = find_logs(sources, exclude)
    days: list[Day] = []
    for log in logs:
        own_days, own_notes = read_days(log)
        days += own_days
        notes += own_notes
    if not days:
        first = "".join(f" {note.file}: {note.detail}" for note in notes[:3])
        raise InvalidInput(
            "No log was found. A log's lines start with a serial number, a code, the date and the"
            f" time.{first}"
        )
    del logs
    settle_stations(days, station, stations or {})
    days, left_out = one_of_each(days)
    days, strays = without_strays(days)

    rows: dict[str, list[tuple[Any, ...]]] = {name: [] for name in _COLUMNS}
    days.reverse()
    while days:  # each is let go once it is in the rows, to save memory
        day = days.pop()
        _add_rows(day, rows)
        notes += day.notes
    if not rows["effort"]:
        raise InvalidInput("The logs hold no shift. A shift runs from a P line to the next P or E.")
    effort, sightings, fixes = (_frame(name, rows.pop(name)) for name in _COLUMNS)
    sightings, warnings = _with_positions(sightings)
    seasons, unusual = _seasons(effort, sightings)
    notes = noting.in_order({*notes, *left_out, *strays})
    tables = {"effort": effort, "sightings": sightings, "seasons": seasons}
    if settled is not None:
        tables["calibration"], of_drones = as_calibration(settled, effort, sightings)
        unusual = of_drones + unusual
    return ImportedLogs(
        tables,
        fixes,
        noting.as_table(notes),
        (*_copies(tables), *unusual, *noting.as_warnings(notes), *warnings),
    )


def _copies(tables: Mapping[str, pd.DataFrame]) -> tuple[Notice, ...]:
    """Every estimate would say so too, but it is in the logs that a copy must be mended."""
    findings = Findings()
    warn_of_copies(station_counts(tables, np.full(len(tables["sightings"]), -1)), findings)
    return findings.notices()


def _add_rows(day: Day, rows: dict[str, list[tuple[Any, ...]]]) -> None:
    shifts = find_shifts(day)
    pods = find_pods(day, shifts)
    mark_doubts(day, shifts, pods)
    midnight = (day.date - _EPOCH).days * DAY
    place = (day.season, day.station)
    prefix = f"{day.date} {'N' if day.station == 'primary' else 'S'}"
    watches = {shift.line: f"{prefix} {_clock(shift.start)}" for shift in shifts}
    for shift in shifts:
        watch = watches[shift.line]
        for number, (start, end, beaufort, visibility) in enumerate(shift.periods, 1):
            conditions = (None, None) if shift.is_in_doubt else (visibility, beaufort)
            span = (midnight + start, midnight + end)
            row = (*place, f"{watch} {number}", watch, *span, shift.observer, *conditions)
            rows["effort"].append(row)
    prefix += f" part {day.part}" * (day.part > 1)
    for pod in sorted(pods, key=attrgetter("last_seen", "number")):
        period = f"{watches[pod.shift.line]} {pod.shift.period_at(pod.last_seen) + 1}"
        abeam = (midnight + pod.crossing, pod.offshore_km)
        record = (f"{prefix} {pod.name}", midnight + pod.last_seen)
        rows["sightings"].append((*place, period, *abeam, pod.size, *record))
    used = {line: pod.name for pod in pods for line in pod.lines}
    rows["fixes"] += [
        (
            *(*place, f"{prefix} {used.get(line, fix.pod)}", midnight + fix.second),
            *(fix.bearing, fix.distance_nm, fix.reticle, fix.size, fix.observer),
            *(fix.visibility, fix.beaufort, fix.direction, line in used, day.file, line),
        )
        for line, fix in day.entries
        if fix.code == FIX
    ]


def _clock(second: int) -> str:
    return f"{second // 3600:02}:{second // 60 % 60:02}:{second % 60:02}"


def _frame(name: str, rows: list[tuple[Any, ...]]) -> pd.DataFrame:
    frame = pd.DataFrame(rows, columns=_COLUMNS[name].split())
    for column in frame.columns.intersection(_TIMES):
        seconds = frame[column].to_numpy(float).round()
        frame[column] = seconds.astype("datetime64[s]").astype("datetime64[us]")
    return frame.astype(
        dict.fromkeys(frame.columns.intersection(_MEASURES), float)
        | dict.fromkeys(frame.columns.intersection(_COUNTS), int)
    )


def _with_positions(sightings: pd.DataFrame) -> tuple[pd.DataFrame, list[Notice]]:
    """A pod with no position must still count, and with two stations it needs a distance."""
    distance = sightings["distance_km"]
    usual = distance.groupby(sightings["season"]).transform("median")
    warnings = [
        season_notice(
            "pod_without_position",
            season,
            f"{counted(len(pods), 'pod')} had no fix with a position. Each is put abeam at the"
            " time of its last fix, at the season's median distance.",
        )
        for season, pods in distance[distance.isna()].groupby(sightings["season"])
    ]
    placed = sightings.assign(
        time=sightings["time"].fillna(sightings["log_last_seen"]),
        distance_km=np.maximum(distance.fillna(usual).round(3), 0.001),
    )
    return placed, warnings


def _seasons(effort: pd.DataFrame, sightings: pd.DataFrame) -> tuple[pd.DataFrame, list[Notice]]:
    """The usual migration, widened where it would not hold a season's shifts and pods."""
    seasons = migration_windows(effort, None).set_index("season")
    spans = [effort.set_index("season")[name] for name in ("start", "end")]
    times = pd.concat([*spans, sightings.set_index("season")["time"]]).dt.normalize()
    times = times.groupby("season")
    usual = seasons["migration_start"]
    start = usual.clip(upper=times.min())
    end = (usual + pd.to_timedelta(seasons["migration_days"], unit="D")).clip(
        lower=times.max() + pd.Timedelta(days=1)
    )
    seasons = seasons.assign(migration_start=start, migration_days=(end - start).dt.days)
    warnings = [
        season_notice(
            "migration_widened",
            season,
            f"there are shifts outside the {USUAL_DAYS} days from 1 December, so the migration is"
            f" taken as the {days} days from {first:%Y-%m-%d}. Check the logs' dates.",
        )
        for season, first, days in seasons.itertuples()
        if days != USUAL_DAYS
    ]
    return seasons.reset_index(), warnings
