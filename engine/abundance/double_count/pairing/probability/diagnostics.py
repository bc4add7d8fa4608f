"""What the matching made of the pairs of sightings, for a reader to judge by eye."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.abundance.double_count.pairing.matching import STATIONS, in_pairs, pod_values
from engine.abundance.double_count.pairing.probability.candidates import pairs_within
from engine.abundance.double_count.pairing.probability.matcher import MatchingFit
from engine.numerics import Floats
from engine.survey.periods import MINUTE, is_primary, microseconds, period_at

_SHOWN_MINUTES = 10


@dataclass(frozen=True)
class Lags:
    """By whole minutes from the steady offset: all the pairs of a primary and a secondary sighting,
    and those that are expected to be one pod."""

    fit: MatchingFit
    minutes: Floats
    pairs: Floats
    one_pod: Floats


def lags_of(
    fit: MatchingFit, sightings: pd.DataFrame, matches: pd.DataFrame, effort: pd.DataFrame
) -> Lags:
    """Over the primary's sightings that were made while both stations were on usable effort."""
    sightings = sightings[sightings["season"] == fit.season]
    time, seasons = microseconds(sightings["time"]), sightings["season"].to_numpy()
    watched = np.all([period_at(effort, each, seasons, time) >= 0 for each in STATIONS], axis=0)
    primary = is_primary(sightings)
    ours = np.sort(time[primary & watched]) / MINUTE
    theirs = np.sort(time[~primary]) / MINUTE - fit.time_offset_minutes
    first, second = pairs_within(ours, theirs, _SHOWN_MINUTES + 0.5)

    matches = in_pairs(matches[matches["season"] == fit.season])
    both = matches["seen"].to_numpy(bool).reshape(-1, 2).all(axis=1)
    apart = np.diff(microseconds(matches["time"]).reshape(-1, 2))[:, 0] / MINUTE
    weight = both * pod_values(matches, "probability", 1.0)
    edges = np.arange(-_SHOWN_MINUTES - 0.5, _SHOWN_MINUTES + 1)
    pairs = np.histogram(theirs[second] - ours[first], edges)[0]
    one_pod = np.histogram(apart - fit.time_offset_minutes, edges, weights=weight)[0]
    return Lags(fit, edges[1:] - 0.5, pairs.astype(float), one_pod)
