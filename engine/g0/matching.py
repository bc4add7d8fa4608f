"""From land and aerial sightings to trials: Laake et al. (1997), Fig. 2 and Appendix."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Annotated

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from engine.core.declared import Bounds
from engine.core.problems import Fault, InvalidInput, NotEstimable, Notice
from engine.g0.view import FURTHEST_M, NearStrip
from engine.numerics import Floats

_POSITION = ["east_m", "north_m"]

LONGEST_LAG_S = 86_400


@dataclass(frozen=True)
class Criterion:
    """The errors of a position, as SDs along one axis. The defaults are the paper's."""

    aerial_sd_m: Annotated[float, "Of an aerial position.", Bounds(0, FURTHEST_M)] = 77.3
    land_sd_m: Annotated[float, "Of a position fixed from land.", Bounds(0, FURTHEST_M)] = 62.0
    movement_sd_m: Annotated[
        float, "Of a group's Brownian movement in one second.", Bounds(0, 1000)
    ] = 7.53
    alpha: Annotated[float, "The chance of rejecting a true match.", Bounds(1e-6, 0.5)] = 0.05

    def distance(self, lag_s: Floats) -> Floats:
        """D*, which the two positions exceed with chance `alpha`.

        The paper solves eq. A1 numerically. Errors and movement are all normal, so D^2 over their
        summed variance is chi-squared on 2 degrees of freedom, whose quantile is -2 log(alpha).
        """
        variance = self.aerial_sd_m**2 + self.land_sd_m**2 + self.movement_sd_m**2 * np.abs(lag_s)
        return np.sqrt(-2 * math.log(self.alpha) * variance)


@dataclass(frozen=True)
class MatchingDistance:
    """The furthest apart that two sightings may lie and still match."""

    lag_s: Annotated[float, "Seconds between them."]
    matching_distance_m: Annotated[float, "D*."]


@dataclass(frozen=True)
class MatchingDistances:
    """D* at each lag asked for."""

    distances: tuple[MatchingDistance, ...]
    warnings: tuple[Notice, ...] = ()


def matching_distances(lags_s: Sequence[float], criterion: Criterion) -> MatchingDistances:
    """The curve of the paper's Fig. 4."""
    distances = criterion.distance(np.array(lags_s, float)).tolist()
    return MatchingDistances(tuple(map(MatchingDistance, lags_s, distances)))


@dataclass(frozen=True)
class MatchingOptions:
    """Which land sightings are trials, and which trials are successes."""

    criterion: Criterion = field(default_factory=Criterion)
    max_distance_m: Annotated[
        float, "A trial's group lies nearer to the line than this.", Bounds(1, FURTHEST_M)
    ] = 200.0
    max_lag_s: Annotated[
        float,
        "The aircraft is abeam at most this long before or after the land sighting.",
        Bounds(0, LONGEST_LAG_S),
    ] = 240.0
    near_strip_m: NearStrip = 100.0


@dataclass(frozen=True)
class Matching:
    """`trials` is ready for `fit_trials`."""

    trials: pd.DataFrame
    seen: Annotated[int, "Trials in which the group was seen from the air."]
    options: MatchingOptions
    warnings: tuple[Notice, ...]


def match_sightings(
    land: pd.DataFrame,
    transects: pd.DataFrame,
    aerial: pd.DataFrame,
    options: MatchingOptions,
    max_trials: int,
) -> Matching:
    """Make a trial of each land sighting that a transect passed closely and soon enough.

    The group was seen if the closest aerial sighting of that transect lies within D*.
    """
    sighting, flight, lag, distance = _abeam(land, transects, options, max_trials)
    separation = np.full(len(sighting), np.nan)
    closest = np.zeros(len(sighting), np.int64)
    names = transects["transect"].to_numpy()[flight]
    on_land, from_air = land[_POSITION].to_numpy(float), aerial[_POSITION].to_numpy(float)
    aerial_rows = aerial.groupby("transect").indices
    for name, trials_of in pd.Series(names).groupby(names).indices.items():
        if (rows := aerial_rows.get(name)) is not None:
            tree = KDTree(from_air[rows])
            separation[trials_of], nearest = tree.query(on_land[sighting[trials_of]])
            closest[trials_of] = aerial.index[rows[nearest]]
    limit = options.criterion.distance(lag)
    seen = separation <= limit

    trials = pd.DataFrame(
        {
            "seen": seen,
            "lag_s": lag,
            "distance_m": distance,
            "transect": names,
            "land_row": land.index[sighting],
            "aerial_row": np.where(seen, closest, np.nan),
            "separation_m": separation,
            "matching_distance_m": limit,
        }
    )
    flown = transects.iloc[flight].reset_index(drop=True)
    windows = flown.reindex(columns=["belly_experienced", "side_experienced"]).astype("boolean")
    if windows.notna().any(axis=None):
        near = distance <= options.near_strip_m
        trials["experienced"] = windows.iloc[:, 0].where(near, windows.iloc[:, 1])
    tracked = land.iloc[sighting].reset_index(drop=True)
    trials = trials.join(tracked.filter(["group_size"]))
    trials = trials.join(flown.filter(["beaufort", "cloud_cover"]))
    trials.index = pd.RangeIndex(1, len(trials) + 1)
    return Matching(trials, int(seen.sum()), options, _notices(trials, len(land)))


def _abeam(
    land: pd.DataFrame, transects: pd.DataFrame, options: MatchingOptions, max_trials: int
) -> tuple[np.ndarray, ...]:
    """Each trial's land sighting and transect (by position), T_A - T_L, and x_L."""
    positions = land[_POSITION].to_numpy(float)
    times = land["time"].to_numpy()
    starts = transects[["start_east_m", "start_north_m"]].to_numpy(float)
    courses = transects[["end_east_m", "end_north_m"]].to_numpy(float) - starts
    seconds = (transects["end"] - transects["start"]).dt.total_seconds().to_numpy()
    found, count = [], 0
    for flight, began in enumerate(transects["start"].to_numpy()):
        offset, course = positions - starts[flight], courses[flight]
        along = offset @ course / (course @ course)
        distance = np.abs(offset @ [course[1], -course[0]]) / np.hypot(*course)
        lag = (began - times) / np.timedelta64(1, "s") + along * seconds[flight]
        close = (distance < options.max_distance_m) & (np.abs(lag) <= options.max_lag_s)
        rows = np.flatnonzero(close & (along >= 0) & (along <= 1))
        count += len(rows)
        if count > max_trials:
            message = f"The tables give more than {max_trials} trials. Match them in parts."
            raise InvalidInput([Fault(message, "land")])
        found.append((rows, np.full(len(rows), flight), lag[rows], distance[rows]))
    if not count:
        raise NotEstimable(
            f"No transect came within {options.max_distance_m:g} m and {options.max_lag_s:g} s of "
            "a land sighting. Are all tables on one clock and one grid, in metres?"
        )
    return tuple(np.concatenate(part) for part in zip(*found, strict=True))


def _notices(trials: pd.DataFrame, land_sightings: int) -> tuple[Notice, ...]:
    def repeated(column: str) -> int:
        return int((trials[column].value_counts() > 1).sum())

    findings = [
        (
            "land_sightings_not_passed",
            land_sightings - trials["land_row"].nunique(),
            "Land sightings that give no trial, as no transect came near and soon enough: {}.",
        ),
        (
            "land_sighting_reused",
            repeated("land_row"),
            "Land sightings that give several trials, which the fit takes as independent: {}.",
        ),
        (
            "aerial_sighting_shared",
            repeated("aerial_row"),
            "Aerial sightings that match several land sightings: {}. Each match counts as seen. "
            "Keep one fix of a group for each transect, and leave out groups too close to tell "
            "apart.",
        ),
    ]
    return tuple(Notice(code, text.format(count)) for code, count, text in findings if count)
