"""A survey, prepared once: each season's watches and the pods that passed during them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.abundance.census.options import PodSizeOptions
from engine.core.problems import NotEstimable, Notice
from engine.core.seasons import migration_windows, season_notice
from engine.numerics import Floats, Integers
from engine.survey.periods import is_primary, microseconds, season_rows
from engine.survey.tables import Survey, complete_effort, locate_sightings, with_columns


@dataclass(frozen=True)
class Records:
    """One season of the primary station, in time order. Times are in microseconds."""

    season: int
    migration_start: int
    start: Integers
    end: Integers
    visibility: Floats
    time: Integers
    distance_km: Floats
    recorded_size: Integers
    expected_size: Floats
    size_variance: Floats


def correct_pod_sizes(recorded: Integers, options: PodSizeOptions) -> tuple[Floats, Floats]:
    """Each pod's expected size and its variance: Reilly et al. (1983), eq. 1 and Appendix 2."""
    bias, variance = (
        np.take(np.array(by_size, float), recorded - 1, mode="clip")
        for by_size in (options.bias, options.variance)
    )
    return recorded + bias, variance


def prepare(survey: Survey, options: PodSizeOptions) -> tuple[dict[int, Records], list[Notice]]:
    """The records of every season with effort, and notices of the sightings left out."""
    effort = complete_effort(survey.effort)
    effort = effort[is_primary(effort)]
    if effort.empty:
        raise NotEstimable("The primary station has no effort.")
    primary = survey.sightings[is_primary(survey.sightings)]
    located = locate_sightings(effort, primary)
    notices = _left_out(
        "sightings_off_effort", primary[located < 0], "sightings in no effort period"
    ) + _left_out(
        "secondary_station",
        survey.sightings[~is_primary(survey.sightings)],
        "sightings of the secondary station",
    )

    start, end = microseconds(effort["start"]), microseconds(effort["end"])
    pods = with_columns(primary[located >= 0], ["season", "time", "distance_km", "pod_size"])
    period = located[located >= 0]
    # A pod belongs to the period that it names, even if it came abeam just after that ended.
    pods = pods.assign(time=np.clip(microseconds(pods["time"]), start[period], end[period] - 1))
    pods = pods.sort_values(["time", "pod_size", "distance_km"])
    recorded = pods["pod_size"].to_numpy(np.int64)
    expected, variance = correct_pod_sizes(recorded, options)

    windows = migration_windows(effort, survey.seasons)
    origins = dict(zip(windows["season"], microseconds(windows["migration_start"]), strict=True))
    pod_rows = season_rows(pods)
    records = {}
    for season, periods in season_rows(effort).items():
        rows = pod_rows.get(season, np.empty(0, np.int64))
        records[season] = Records(
            season=season,
            migration_start=int(origins[season]),
            start=start[periods],
            end=end[periods],
            visibility=effort["visibility"].to_numpy(float)[periods],
            time=pods["time"].to_numpy()[rows],
            distance_km=pods["distance_km"].to_numpy(float)[rows],
            recorded_size=recorded[rows],
            expected_size=expected[rows],
            size_variance=variance[rows],
        )
    return records, notices


def _left_out(code: str, sightings: pd.DataFrame, cause: str) -> list[Notice]:
    return [
        season_notice(code, season, f"{cause}, which are not counted: {len(rows)}.")
        for season, rows in season_rows(sightings).items()
    ]
