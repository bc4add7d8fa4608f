"""Decide which pods both stations saw (Laake et al. 2009, Appendix)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.abundance.double_count.options import MatchingOptions, Options
from engine.abundance.double_count.pairing.proximity import by_day, close_pairs
from engine.core.problems import Notice
from engine.core.seasons import season_label, season_notice
from engine.numerics import Floats, Integers
from engine.survey.periods import MINUTE, is_primary, microseconds, period_at, season_rows
from engine.survey.tables import complete_effort, with_columns

STATIONS = ("primary", "secondary")

# The watches of the protocol of shifts last 90 minutes. Those of the memorandum last 3 to 5 hours.
_SHIFT_MINUTES = (60, 95)


@dataclass(frozen=True)
class MatchCounts:
    """A season's row of Table 6. Where pods have probabilities, the expected numbers, rounded."""

    season: int
    primary: int
    secondary: int
    both: int


def match(linked: pd.DataFrame, effort: pd.DataFrame, options: MatchingOptions) -> pd.DataFrame:
    """Pair the stations' linked pods, lowest score first, and give their records."""
    return station_records(linked, pair_by_score(linked, options), effort)


def pair_by_score(linked: pd.DataFrame, options: MatchingOptions) -> Integers:
    """A row a pod, with the position of each station's sighting of it, or -1 for a miss."""
    pods = by_day(linked)
    primary = is_primary(linked)[pods.rows]
    first, second, scores = close_pairs(pods, options.match_cutoff, options)
    scores = scores + options.size_weight * np.abs(pods.size[first] - pods.size[second])
    allowed = (primary[first] != primary[second]) & (scores <= options.match_cutoff)
    ours = np.where(primary[first], first, second)[allowed]
    theirs = np.where(primary[first], second, first)[allowed]
    order = np.lexsort((theirs, ours, scores[allowed]))

    partners = [-1] * len(primary)
    for one, other in zip(ours[order].tolist(), theirs[order].tolist(), strict=True):
        if partners[one] < 0 and partners[other] < 0:
            partners[one], partners[other] = other, one
    partner = np.array(partners, dtype=int)
    partner_row = np.where(partner >= 0, pods.rows[partner], -1)
    seen_by = np.column_stack(
        [np.where(primary, pods.rows, -1), np.where(primary, partner_row, pods.rows)]
    )
    return seen_by[primary | (partner < 0)]


def station_records(
    sightings: pd.DataFrame, seen_by: Integers, effort: pd.DataFrame
) -> pd.DataFrame:
    """Two records for each pod that passed while both stations were on usable effort.

    `seen_by` has a row a pod: the position of each station's sighting of it, or -1 for a miss.
    A station that missed the pod takes the other's time, distance and size.
    """
    period = periods_of_pods(sightings, seen_by, effort)
    kept = (period >= 0).all(axis=1)
    return records_in_periods(sightings, seen_by[kept], effort, period[kept])


def periods_of_pods(sightings: pd.DataFrame, seen_by: Integers, effort: pd.DataFrame) -> Integers:
    """The position in `effort` of each station's period when each pod passed, or -1."""
    seasons, times = sightings["season"].to_numpy(), microseconds(sightings["time"])
    return np.column_stack(
        [
            period_at(effort, station, seasons[rows], times[rows])
            for station, rows in zip(STATIONS, _sources(seen_by).T, strict=True)
        ]
    )


def records_in_periods(
    sightings: pd.DataFrame, seen_by: Integers, effort: pd.DataFrame, period: Integers
) -> pd.DataFrame:
    """The `matches` table of pods whose periods at both stations are known."""
    rows = _sources(seen_by).ravel()
    conditions = with_columns(effort, ["observer", "visibility", "beaufort"])
    columns = {
        "season": sightings["season"].to_numpy()[rows],
        "pod": np.arange(len(rows)) // 2 + 1,
        "station": pd.array(STATIONS, dtype="str").take(np.arange(len(rows)) % 2),
        "seen": seen_by.ravel() >= 0,
        **{name: sightings[name].array.take(rows) for name in ("time", "distance_km", "pod_size")},
        **{name: column.array.take(period.ravel()) for name, column in conditions.items()},
    }
    return pd.DataFrame(columns, index=pd.RangeIndex(1, len(rows) + 1))


def _sources(seen_by: Integers) -> Integers:
    return np.where(seen_by >= 0, seen_by, seen_by[:, ::-1])


def pod_values(matches: pd.DataFrame, column: str, default: float) -> Floats:
    """An optional number of each pod, from records that are `in_pairs`."""
    if column not in matches:
        return np.full(len(matches) // 2, default)
    return matches[column].to_numpy(float, na_value=default)[::2]


def in_pairs(matches: pd.DataFrame) -> pd.DataFrame:
    """The records with each pod's primary record first and its secondary record next."""
    return matches.iloc[np.lexsort((~is_primary(matches), matches["pod"], matches["season"]))]


def count_matches(matches: pd.DataFrame) -> tuple[MatchCounts, ...]:
    """The pods that each station saw, and that both saw, in each season."""
    matches = in_pairs(matches)
    counts, probability = [], pod_values(matches, "probability", 1.0)
    for season, rows in season_rows(matches).items():
        seen = matches["seen"].to_numpy(bool)[rows].reshape(-1, 2)
        expected = probability[rows[::2] // 2] @ np.column_stack([seen, seen.all(axis=1)])
        counts.append(MatchCounts(season, *map(round, expected.tolist())))
    return tuple(counts)


def score_notices(effort: pd.DataFrame, matches: pd.DataFrame, options: Options) -> list[Notice]:
    """Warn of matching by the score anywhere but in the memorandum's own method and protocol."""
    if shifts := _seasons_of_shifts(effort[effort["season"].isin(matches["season"].unique())]):
        message = (
            f"The counts of {', '.join(map(season_label, shifts))} were made in shifts, yet their "
            "pods are matched by the score. Its weights were set for another protocol, and it "
            "allows for no offset between the stations, so abundance may be far too high. Set "
            "method to pooled or revised, or choose the estimator n-mixture."
        )
    elif options.is_revised and len(matches):
        message = (
            "Pods are matched by the score, as the revised method of release 1.0 matched them. The "
            "score makes false matches, and its errors are not in the covariance. Set "
            "matching.method to probability unless you mean to repeat an earlier result."
        )
    else:
        return []
    return [Notice("score_matching", message)]


def _seasons_of_shifts(effort: pd.DataFrame) -> list[int]:
    """Those in which most of the primary station's watches are as long as a shift."""
    effort = complete_effort(effort[is_primary(effort)])
    minutes = (microseconds(effort["end"]) - microseconds(effort["start"])) / MINUTE
    watches = effort.assign(minutes=minutes).groupby(["season", "watch"])["minutes"].sum()
    share = watches.between(*_SHIFT_MINUTES, inclusive="neither").groupby("season").mean()
    return share.index[share > 0.5].tolist()


def unmatched_season_notices(
    linked: pd.DataFrame, effort: pd.DataFrame, matches: pd.DataFrame
) -> list[Notice]:
    """Warn of each season that had two stations, yet gives no record."""
    expected = np.union1d(linked["season"], effort["season"].to_numpy()[~is_primary(effort)])
    message = (
        "no pod passed while both stations were on effort and the primary watch was usable, so "
        "the season is treated as one without paired data."
    )
    return [
        season_notice("no_paired_pods", season, message)
        for season in np.setdiff1d(expected, matches["season"])
    ]
