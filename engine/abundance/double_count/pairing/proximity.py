"""The score by which two sightings are judged to be one pod (Laake et al. 2009, Appendix)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.abundance.double_count.options import MatchingOptions
from engine.core.problems import Fault, InvalidInput
from engine.core.seasons import season_label
from engine.numerics import Floats, Integers
from engine.survey.periods import DAY, MINUTE, microseconds

_COMBINE = {"ellipse": np.hypot, "diamond": np.add, "box": np.maximum}


@dataclass(frozen=True)
class Pods:
    """Sightings in order of time, distance and size, within the days on which they are compared.

    `rows` are their positions in the table, and `day_scale` their day's largest distance.
    """

    rows: Integers
    day: Integers
    time: Integers
    distance: Floats
    size: Integers
    day_scale: Floats


def by_day(table: pd.DataFrame, apart: Integers | None = None) -> Pods:
    """Order a table's sightings. Rows that differ in `apart`, as stations do, never share a day."""
    season, time = table["season"].to_numpy(), microseconds(table["time"])
    distance, size = table["distance_km"].to_numpy(), table["pod_size"].to_numpy()
    _refuse_missing_distances(season, distance)
    apart = np.zeros(len(table), dtype=int) if apart is None else apart
    rows = np.lexsort((size, distance, time, apart, season))
    keys = np.stack([season, apart, time // DAY])[:, rows]
    starts = np.ones(len(rows), dtype=bool)
    starts[1:] = np.diff(keys).any(axis=0)
    day = np.cumsum(starts) - 1
    farthest = np.maximum.reduceat(distance[rows], np.flatnonzero(starts))
    return Pods(rows, day, time[rows], distance[rows], size[rows], farthest[day])


def score(
    minutes_apart: Floats,
    distance: Floats,
    other_distance: Floats,
    day_scale: Floats | float,
    options: MatchingOptions,
) -> Floats:
    """The score's time and distance terms, combined."""
    scale = day_scale if options.distance_scale == "day" else np.maximum(distance, other_distance)
    offset = np.abs(distance - other_distance) / np.where(scale > 0, scale, 1.0)
    return _COMBINE[options.shape](
        options.time_weight * np.abs(minutes_apart), options.distance_weight * offset
    )


def close_pairs(
    pods: Pods, cutoff: float, options: MatchingOptions
) -> tuple[Integers, Integers, Floats]:
    """Each pair of a day with a score of at most `cutoff`: the earlier, the later, the score.

    No score is below its time term, so only neighbours in time need scoring.
    """
    none = np.empty(0, dtype=int)
    found: list[tuple[Integers, Integers, Floats]] = [(none, none, np.empty(0))]
    first = np.arange(len(pods.time))
    lag = 0
    while len(first):
        lag += 1
        first = first[first + lag < len(pods.time)]
        minutes = (pods.time[first + lag] - pods.time[first]) / MINUTE
        near = (pods.day[first + lag] == pods.day[first]) & (
            options.time_weight * minutes <= cutoff
        )
        first, second = first[near], first[near] + lag
        scores = score(
            minutes[near],
            pods.distance[first],
            pods.distance[second],
            pods.day_scale[first],
            options,
        )
        close = scores <= cutoff
        found.append((first[close], second[close], scores[close]))
    earlier, later, all_scores = (np.concatenate(part) for part in zip(*found, strict=True))
    return earlier, later, all_scores


def _refuse_missing_distances(season: Integers, distance: Floats) -> None:
    cause = "every sighting of a season with two stations needs a distance."
    faults = [
        Fault(f"{season_label(each)}: {cause}", column="distance_km", season=each)
        for each in np.unique(season[np.isnan(distance)]).tolist()
    ]
    if faults:
        raise InvalidInput(faults)
