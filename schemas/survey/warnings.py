"""What is suspect in a survey that breaks no rule. Each kind gives one warning a season."""

import numpy as np
import pandas as pd

from engine.numerics import Booleans
from engine.survey.drones import DRAFT, drone_rows
from engine.survey.periods import DAY, is_primary, microseconds, season_rows
from engine.survey.plausibility.counts import counted_at
from engine.survey.plausibility.outliers import DISTANCE_MARKS
from schemas.survey.checks import POD_TABLES, texts
from schemas.survey.plausibility import check_plausibility
from schemas.survey.plausibility.flaws import use_of, warn_of_flaw
from schemas.survey.plausibility.names import letters
from schemas.survey.plausibility.wording import rows_of
from schemas.tables.findings import Findings, listing
from schemas.tables.table_set import Frames

# The horizon from a cliff of 100 m is 36 km away.
_FARTHEST_KM = 40
# A period reaches this many microseconds past its ends, since times are often kept to the second.
_SLACK = 1_000_000
_CONDITIONS = ["visibility", "beaufort"]
_NO_SIGHTINGS = (
    "The table sightings has no rows, so no whale was counted in all this effort, and nothing can"
    " be estimated. Check that it is the right file or sheet."
)


def warn_of_flaws(frames: Frames, named: pd.DataFrame, findings: Findings) -> None:
    """`named` holds the period that each sighting names. Tables with a fault are not looked at.

    The plausibility checks come first, since they may respell an observer.
    """
    if findings.count:
        return
    if "effort" in frames and "sightings" in frames and frames["sightings"].empty:
        findings.warn("no_sightings", _NO_SIGHTINGS)
    check_plausibility(frames, named, findings)
    for table in (*POD_TABLES, "calibration"):
        if (frame := frames.get(table)) is not None:
            _warn_of_rows(table, frame, findings)
    _warn_of_lookalikes(frames, findings)
    if "calibration" in frames and drone_rows(frames["calibration"]).any():
        warn_of_flaw(findings, DRAFT.code, DRAFT.message, None, "calibration")
    if "effort" in frames:
        _warn_of_effort(frames["effort"], findings)
    if "effort" in frames and "sightings" in frames:
        _warn_of_sightings(frames["sightings"], named, findings)
    if "seasons" in frames:
        _warn_of_starts(frames["seasons"], findings)


def _warn_of_rows(table: str, frame: pd.DataFrame, findings: Findings) -> None:
    alike = frame
    if "time" in frame:
        # Most rows differ in these, which are quicker to compare than text.
        telling = microseconds(frame["time"]) + frame["pod_size"].to_numpy()
        alike = frame[pd.Index(telling).duplicated(keep=False)]
    message = "an earlier row is repeated exactly. Each is counted."
    findings.warn_rows("duplicate_rows", table, frame, alike.duplicated(), message)
    if "distance_km" in frame:
        distance = frame["distance_km"].to_numpy(float)
        is_far = distance > _FARTHEST_KM
        # Nines alone are marks for a missing value, and have a warning of their own.
        if not np.isin(distance[is_far], DISTANCE_MARKS).all():
            _warn_of_metres(table, frame[is_far], findings)


def _warn_of_metres(table: str, far: pd.DataFrame, findings: Findings) -> None:
    for season, places in season_rows(far).items():
        message = (
            f"In {rows_of(table, far, places)}, distance_km is above {_FARTHEST_KM}, and looks like"
            " metres."
        )
        use = use_of(table) or "distances"
        warn_of_flaw(findings, "distance_looks_like_metres", message, season, use)


def _warn_of_lookalikes(frames: Frames, findings: Findings) -> None:
    for code, column, tables in (
        ("observer_case", "observer", ("effort", "sightings", "calibration")),
        ("similar_labels", "dataset", ("calibration",)),
        ("similar_labels", "method", ("calibration",)),
    ):
        spellings: dict[str, set[str]] = {}
        for table in frames.keys() & tables:
            for name in pd.unique(texts(frames[table], column)):
                if isinstance(name, str):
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
    def warn(code: str, rows: Booleans, message: str) -> None:
        findings.warn_rows(code, "effort", effort, effort.index[rows], message)

    conditions = np.array([effort[name].to_numpy(float) for name in _CONDITIONS])
    warn(
        "missing_conditions",
        np.isnan(conditions).any(axis=0),
        "visibility or beaufort is missing, which makes the watch unusable.",
    )
    warn(
        "fractional_conditions",
        (conditions > np.floor(conditions)).any(axis=0),
        "visibility or beaufort is not a whole code. It is used as it stands.",
    )
    day = microseconds(effort["start"]) // DAY
    warn(
        "period_spans_midnight",
        microseconds(effort["end"]) > (day + 1) * DAY,
        "the period runs past midnight. Check its dates, and that times are local, not UTC.",
    )
    if "watch" in effort:
        ids = pd.factorize(texts(effort, "watch"))[0]
        place = 2 * effort["season"].to_numpy() + is_primary(effort)
        watch = pd.factorize(place * (len(ids) + 1) + ids)[0]
        first_day = np.full(len(watch), day.max())
        np.minimum.at(first_day, watch, day)
        warn(
            "watch_spans_days",
            (ids >= 0) & (day > first_day[watch]),
            "the watch id was already used on an earlier day. Periods that share an id are one"
            " watch, and one in poor conditions makes them all unusable.",
        )


def _warn_of_sightings(sightings: pd.DataFrame, periods: pd.DataFrame, findings: Findings) -> None:
    def warn(code: str, rows: pd.Index, message: str) -> None:
        findings.warn_rows(code, "sightings", sightings, rows, message)

    is_missing = np.isnan(sightings.filter(_CONDITIONS).to_numpy(float).T)
    # A column with no values at all is one that was left out, to take its default.
    warn(
        "missing_conditions",
        sightings.index[is_missing[~is_missing.all(axis=1)].any(axis=0)],
        "visibility or beaufort is missing, and is taken from the period.",
    )
    if periods.empty:
        return
    places = sightings.index.get_indexer(periods.index)
    time = counted_at(sightings)[places]
    start, end = microseconds(periods["start"]), microseconds(periods["end"])
    warn(
        "sighting_outside_period",
        periods.index[(time < start - _SLACK) | (time > end + _SLACK)],
        "the time lies outside the period that the row names. The pod counts in that period.",
    )
    own, of_period = texts(sightings, "observer")[places], texts(periods, "observer")
    differs = np.flatnonzero(own != of_period)
    warn(
        "observer_differs_from_period",
        periods.index[differs[pd.notna(own[differs]) & pd.notna(of_period[differs])]],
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
