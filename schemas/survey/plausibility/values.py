"""Sizes, distances and codes that look like missing-value marks, and a reversed scale."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.numerics import Floats, Integers
from engine.survey.periods import season_rows
from engine.survey.plausibility.counts import WORST_USABLE, Count
from engine.survey.plausibility.outliers import marked_beaufort, marked_distances, outlying_sizes
from engine.survey.plausibility.visibility import (
    VisibilityTrend,
    is_seen_in_the_worst,
    visibility_trend,
)
from schemas.survey.plausibility.flaws import use_of, warn_of_flaw
from schemas.survey.plausibility.wording import percent, rows_of
from schemas.tables.findings import Findings, listing
from schemas.tables.table_set import Frames

_SCALE = (
    "The scale runs from 1 (excellent) to 6 (useless). If it is reversed, the best watches are"
    " left out and the worst are used, which lowers the estimate. Recode it as 7 less the code."
)
# Sightings whose own codes run against their periods' this strongly are on another scale.
_OPPOSED, _FEWEST_CODES = -0.5, 30


def warn_of_values(frames: Frames, counts: list[Count], findings: Findings) -> None:
    for count in counts:
        pods = _Pods(count.table, frames[count.table], count.season, count.place, findings)
        pods.warn_of_sizes(count.size, count.station)
        pods.warn_of_distances(count.distance_km)
        if count.table == "sightings":
            _warn_of_beaufort(frames["effort"], count, findings)
    counts = [c for c in counts if (c.table, c.station) == ("sightings", "primary")]
    _warn_of_visibility(counts, findings)
    if "visibility" in frames["sightings"]:
        codes = frames["sightings"]["visibility"].to_numpy(float)
        for count in counts:
            _warn_of_opposed_codes(count, codes[count.place], findings)


def warn_of_lone_table(table: str, frame: pd.DataFrame, findings: Findings) -> None:
    """For pods that come with no effort, as they may to a single step."""
    for season, places in season_rows(frame).items():
        pods = _Pods(table, frame, season, places, findings)
        pods.warn_of_sizes(frame["pod_size"].to_numpy(np.int64)[places])
        if "distance_km" in frame:
            pods.warn_of_distances(frame["distance_km"].to_numpy(float)[places])


def warn_of_calibration(calibration: pd.DataFrame, findings: Findings) -> None:
    for column in "true_size", "recorded_size":
        sizes = calibration[column].to_numpy(np.int64)
        if len(places := np.flatnonzero(outlying_sizes(sizes))):
            message = (
                f"In {rows_of('calibration', calibration, places)}, {column} is"
                f" {_distinct(sizes[places])}, which stands out from the rest, and is"
                f" {percent(sizes[places].sum(), sizes.sum())} of the column's whales. The"
                " calibration corrects every season's count. If the size marks a missing value,"
                " remove the row."
            )
            warn_of_flaw(findings, "outlying_pod_size", message, None, "calibration")


@dataclass(frozen=True)
class _Pods:
    """Some rows of one season, at `places` in their table."""

    table: str
    frame: pd.DataFrame
    season: int
    places: Integers
    findings: Findings

    def warn_of_sizes(self, sizes: Integers, station: str | None = None) -> None:
        if (odd := outlying_sizes(sizes)).any():
            effect = "They bias the fit of detection and pod size."
            if self.table == "sightings" and station != "secondary":
                usual = sizes[~odd].mean() if (~odd).any() else 1
                excess = percent(sizes.sum() - usual * len(sizes), usual * len(sizes))
                effect = f"If they were ordinary pods, the count is {excess} too high."
            message = (
                f"In {rows_of(self.table, self.frame, self.places[odd])}, pod_size is"
                f" {_distinct(sizes[odd])}, which stands out from the rest. They hold"
                f" {percent(sizes[odd].sum(), sizes.sum())} of the"
                f" {f'{station} station' if station else 'season'}'s whales. {effect} If the size"
                " is a slip, or marks a missing value, replace it with the best estimate."
            )
            use = use_of(self.table, station)
            warn_of_flaw(self.findings, "outlying_pod_size", message, self.season, use)

    def warn_of_distances(self, distances: Floats) -> None:
        if (odd := marked_distances(distances)).any():
            message = (
                f"In {rows_of(self.table, self.frame, self.places[odd])}, distance_km is"
                f" {_distinct(distances[odd])}, which looks like a mark for a missing value. With"
                f" two stations, these pods ({percent(odd.sum(), len(odd))} of all) go unmatched"
                " and count as hard to see, which raises the estimate. Enter the distance, or in a"
                " season with one station leave it empty."
            )
            use = use_of(self.table) or "distances"
            warn_of_flaw(self.findings, "outlying_distance", message, self.season, use)


def _distinct(values: Floats | Integers) -> str:
    return listing([f"{value:g}" for value in np.unique(values)])


def _warn_of_beaufort(effort: pd.DataFrame, count: Count, findings: Findings) -> None:
    periods = count.periods
    if (odd := marked_beaufort(periods.beaufort)).any():
        share = percent(periods.hours[odd].sum(), periods.hours.sum())
        message = (
            f"In {rows_of('effort', effort, periods.place[odd])}, beaufort is 9, a strong gale,"
            " between periods of 4 or less, so it looks like a mark for a missing value. Their"
            f" watches are left out: {share} of the {count.station} station's hours, or more."
            " Enter the sea state if it is known."
        )
        findings.warn("outlying_beaufort", message, count.season)


def _warn_of_visibility(counts: list[Count], findings: Findings) -> None:
    trends: dict[int | None, VisibilityTrend] = {c.season: visibility_trend(c) for c in counts}
    for count in filter(is_seen_in_the_worst, counts):
        del trends[count.season]
        worst = count.pods_by_period[count.periods.visibility > WORST_USABLE].sum()
        message = f"{percent(worst, len(count))} of the pods were seen in visibility above 4."
        findings.warn("visibility_reversed", f"{message} {_SCALE}", count.season)
    rising = {season: trend for season, trend in trends.items() if trend.is_rising}
    others = [trend for season, trend in trends.items() if season not in rising]
    if len(others) > 1 and (pooled := VisibilityTrend.pooled(others)).is_rising:
        rising[None] = pooled
    for season, trend in rising.items():
        message = (
            f"{'Over the seasons together' if season is None else 'Within a day'}, about"
            f" {percent(trend.slope, 1)} more pods are seen in an hour for each step up"
            f" in visibility, where fewer should be. {_SCALE}"
        )
        findings.warn("visibility_reversed", message, season)


def _warn_of_opposed_codes(count: Count, own: Floats, findings: Findings) -> None:
    theirs = count.periods.visibility[count.period]
    known = (count.period >= 0) & ~np.isnan(own + theirs)
    if known.sum() >= _FEWEST_CODES:
        own, theirs = (codes[known] - codes[known].mean() for codes in (own, theirs))
        # The small amount keeps rounding from giving constant codes a correlation.
        if own @ theirs < _OPPOSED * math.sqrt((own @ own) * (theirs @ theirs)) - 1e-6:
            message = (
                "The sightings' visibility is high where that of their periods is low, so one of"
                f" the two tables has it reversed. {_SCALE}"
            )
            findings.warn("visibility_reversed", message, count.season)
