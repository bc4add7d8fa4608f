"""What is suspect in a survey that breaks no rule. Each kind gives one warning a season."""

import numpy as np
import pandas as pd

from schemas.survey.checks import POD_TABLES, column_or_gaps, stations
from schemas.survey.plausibility import check_plausibility
from schemas.survey.plausibility.names import letters
from schemas.tables.findings import Findings, listing
from schemas.tables.table_set import Frames

# The horizon from a cliff of 100 m is 36 km away.
_FARTHEST_KM = 40
# A period reaches this far past its ends, since times are often kept to the second.
_SLACK = pd.Timedelta(seconds=1)
_TELLING = ["time", "pod_size", "recorded_size"]
_CONDITIONS = ["visibility", "beaufort"]


def warn_of_flaws(frames: Frames, named: pd.DataFrame, findings: Findings) -> None:
    """`named` holds the period that each sighting names. Tables with a fault are not looked at."""
    if findings.count:
        return
    check_plausibility(frames, named, findings)
    for table in (*POD_TABLES, "calibration"):
        if (frame := frames.get(table)) is not None:
            message = "an earlier row is repeated exactly. Each is counted."
            # Most rows differ in their numbers, which are quicker to compare than text.
            alike = frame[frame.duplicated(frame.columns.intersection(_TELLING), keep=False)]
            findings.warn_rows("duplicate_rows", table, frame, alike.duplicated(), message)
            if "distance_km" in frame:
                is_far = frame["distance_km"] > _FARTHEST_KM
                message = f"distance_km is above {_FARTHEST_KM}, and looks like metres."
                findings.warn_rows("distance_looks_like_metres", table, frame, is_far, message)
    _warn_of_lookalikes(frames, findings)
    if "effort" in frames:
        _warn_of_effort(frames["effort"], findings)
    if "effort" in frames and "sightings" in frames:
        _warn_of_sightings(frames["sightings"], named, findings)
    if "seasons" in frames:
        _warn_of_starts(frames["seasons"], findings)


def _warn_of_lookalikes(frames: Frames, findings: Findings) -> None:
    for code, column, tables in (
        ("observer_case", "observer", ("effort", "sightings", "calibration")),
        ("similar_labels", "dataset", ("calibration",)),
        ("similar_labels", "method", ("calibration",)),
    ):
        spellings: dict[str, set[str]] = {}
        for table in frames.keys() & tables:
            for name in column_or_gaps(frames[table], column).unique().dropna():
                spellings.setdefault(letters(name), set()).add(name)
        alike = sorted(
            " and ".join(sorted(names)) for names in spellings.values() if len(names) > 1
        )
        if alike:
            message = (
                f"These {column} names differ only by case, dots or spaces, and are kept apart"
            )
            findings.warn(code, f"{message}: {listing(alike)}.")


def _warn_of_effort(effort: pd.DataFrame, findings: Findings) -> None:
    def warn(code: str, rows: pd.Series, message: str) -> None:
        findings.warn_rows(code, "effort", effort, rows, message)

    conditions = effort[_CONDITIONS]
    warn(
        "missing_conditions",
        conditions.isna().any(axis="columns"),
        "visibility or beaufort is missing, which makes the watch unusable.",
    )
    warn(
        "fractional_conditions",
        (conditions % 1 > 0).any(axis="columns"),
        "visibility or beaufort is not a whole code. It is used as it stands.",
    )
    warn(
        "period_spans_midnight",
        effort["end"] - effort["start"].dt.normalize() > pd.Timedelta(days=1),
        "the period runs past midnight. Check its dates, and that times are local, not UTC.",
    )
    if "watch" in effort:
        starts = effort.groupby([effort["season"], stations(effort), effort["watch"]])["start"]
        warn(
            "watch_spans_days",
            effort["start"].dt.normalize() > starts.transform("min").dt.normalize(),
            "the watch id was already used on an earlier day. Periods that share an id are one"
            " watch, and one in poor conditions makes them all unusable.",
        )


def _warn_of_sightings(sightings: pd.DataFrame, periods: pd.DataFrame, findings: Findings) -> None:
    def warn(code: str, rows: pd.Series, message: str) -> None:
        findings.warn_rows(code, "sightings", sightings, rows, message)

    # A column with no values at all is one that was left out, to take its default.
    given = sightings.filter(_CONDITIONS).dropna(axis="columns", how="all")
    warn(
        "missing_conditions",
        given.isna().any(axis="columns"),
        "visibility or beaufort is missing, and is taken from the period.",
    )
    if periods.empty:
        return
    time = sightings["time"]
    if "log_last_seen" in sightings:
        # Such a pod counts where it was last seen, and may cross the line in another period.
        time = sightings["log_last_seen"].fillna(time)
    time = time[periods.index]
    warn(
        "sighting_outside_period",
        (time < periods["start"] - _SLACK) | (time > periods["end"] + _SLACK),
        "the time lies outside the period that the row names. The pod counts in that period.",
    )
    own = column_or_gaps(sightings, "observer")[periods.index]
    of_period = column_or_gaps(periods, "observer")
    differs = np.asarray(own) != np.asarray(of_period)
    warn(
        "observer_differs_from_period",
        own[differs].notna() & of_period[differs].notna(),
        "the observer is not that of the period that the row names.",
    )


def _warn_of_starts(seasons: pd.DataFrame, findings: Findings) -> None:
    start = seasons.sort_values("season")["migration_start"]
    counts = start.dt.strftime("%m-%d").value_counts(sort=False)
    if len(counts) > 1:
        days = listing([f"{day} in {count}" for day, count in counts.items()])
        findings.warn(
            "migration_starts_differ",
            f"The migration starts on different days of the year ({days} of the seasons), so the"
            " seasons' totals cover different dates.",
        )
