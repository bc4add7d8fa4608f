"""Match the two stations' pods by probability, with no weights to choose."""

from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np
import pandas as pd

from engine.abundance.double_count.options import MatchingOptions
from engine.abundance.double_count.pairing.probability.candidates import REACH_MINUTES, Station
from engine.abundance.double_count.pairing.probability.clocks import periods_on_watch, sightings_lag
from engine.abundance.double_count.pairing.probability.learning import Posterior, learn_partners
from engine.abundance.double_count.pairing.probability.pods import (
    PossiblePods,
    likely,
    pod_records,
    possible_pods,
)
from engine.abundance.double_count.pairing.probability.score_check import ScoreMatches
from engine.abundance.double_count.pairing.proximity import by_day
from engine.core.declared import Amount, SeasonYear
from engine.core.problems import NotEstimable, Notice
from engine.core.seasons import for_each_season, season_notice
from engine.survey.periods import DAY, MINUTE, is_primary
from engine.survey.tables import with_columns

_FEW_PODS = 50
_LEAST_KM = 0.01


@dataclass(frozen=True)
class MatchingFit:
    """What was learnt in a season. Offsets are the secondary's less the primary's."""

    season: SeasonYear
    distance_km: Annotated[Amount, "The median distance, at which the figures below are given."]
    time_offset_minutes: Annotated[float, "The steady difference in crossing time."]
    time_offset_minutes_per_km: Annotated[
        float, "How that grows with distance, as it does when a compass is out."
    ]
    distance_offset: Annotated[float, "The steady difference in distance, as a share of it."]
    time_error_minutes: Annotated[Amount, "The scale of the t distribution of differences in time."]
    distance_error: Annotated[Amount, "That of the differences in log distance."]
    degrees_of_freedom: Annotated[Amount, "That distribution's. Fewer mean more large errors."]
    both: Annotated[Amount, "The pods that both stations are expected to have seen."]
    split: Annotated[Amount, "Those of them that one station recorded as two."]
    score_matches: Annotated[int, "The pods that the score finds both to have seen."]
    false_score_matches: Annotated[float, "How many of those are expected to be different pods."]
    iterations: Annotated[int, "The steps that the fit took to converge."]


def match_by_probability(
    sightings: pd.DataFrame, effort: pd.DataFrame, score: MatchingOptions
) -> tuple[pd.DataFrame, tuple[MatchingFit, ...], list[Notice]]:
    """The records of every pod that may have passed, each with its `probability` and its `doubt`.

    `doubt` is the change in the probability when the season's matching errs by one standard error.
    The `score` is only set beside the result.
    """
    ordered = by_day(sightings)
    primary, seasons = is_primary(sightings), sightings["season"].to_numpy()
    observers = pd.factorize(with_columns(effort, ["observer"])["observer"], sort=True)[0]
    by_score = ScoreMatches(sightings, effort, score)
    found: list[PossiblePods] = []
    notices = []
    if replace(score, method=None) != MatchingOptions():
        message = (
            "The score's weights and rules do not change matching by probability. To match by "
            "them, set matching.method to score."
        )
        notices.append(Notice("score_options_unused", message))

    def match_season(season: int) -> MatchingFit | None:
        own = np.flatnonzero(seasons[ordered.rows] == season)
        rows, time, size = ordered.rows[own], ordered.time[own], ordered.size[own]
        side, minutes = 1 - primary[rows], (time - time[0]) / MINUTE
        log_km = np.log(np.maximum(ordered.distance[own], _LEAST_KM))
        peak = sightings_lag(*([each[side == k] for k in (0, 1)] for each in (minutes, log_km)))
        lag = peak or 0.0
        in_season = np.flatnonzero(effort["season"].to_numpy() == season)
        period = periods_on_watch(effort.iloc[in_season], time, side, lag)
        period = np.append(in_season, -1)[period]
        watched = period.min(axis=1) >= 0
        if not watched.any():
            return None
        fewest = np.bincount(side[watched], minlength=2).min()
        if peak is None and fewest >= _FEW_PODS:
            raise NotEstimable(
                "the two stations' sightings are no more alike than chance would make them, at "
                f"any offset of up to {REACH_MINUTES:g} minutes. Check that their clocks, dates "
                "and units of distance agree."
            )
        day = time // DAY - time[0] // DAY
        shared = np.isin(day, day[watched])
        members = [np.flatnonzero(shared & (side == k)) for k in (0, 1)]
        stations = [
            Station(
                minutes[each] - k * lag,
                log_km[each],
                size[each],
                day[each],
                watched[each],
                observers[period[each, 1 - k]],
            )
            for k, each in enumerate(members)
        ]
        posterior = learn_partners(stations)
        pods = possible_pods(
            posterior, [rows[each] for each in members], [period[m] for m in members]
        )
        counted = pods[pods.period.min(axis=1) >= 0]
        found.append(likely(counted))
        fit = _describe(season, posterior, lag, counted, by_score.judge(season, pods))
        if fit.both < _FEW_PODS:
            message = (
                f"only about {fit.both:.0f} pods were seen by both stations. That is few to learn "
                "the stations' errors from, so the matching leans on its starting values."
            )
            notices.append(season_notice("few_matches", season, message))
        return fit

    fits = tuple(filter(None, for_each_season(np.unique(seasons).tolist(), match_season)))
    return pod_records(sightings, PossiblePods.joined(found), effort), fits, notices


def _describe(
    season: int, posterior: Posterior, lag: float, pods: PossiblePods, by_score: tuple[int, float]
) -> MatchingFit:
    time, distance = posterior.law.terms.tolist()
    (late, later, log_time_error, *_), (farther, _, log_distance_error, *_) = time, distance
    return MatchingFit(
        season=season,
        distance_km=posterior.median_km,
        time_offset_minutes=lag + late,
        time_offset_minutes_per_km=later / posterior.median_km,
        distance_offset=float(np.expm1(farther)),
        time_error_minutes=float(np.exp(log_time_error)),
        distance_error=float(np.exp(log_distance_error)),
        degrees_of_freedom=float(posterior.law.degrees),
        both=float(pods.probability @ pods.seen_by_both),
        split=float(pods.probability @ pods.is_split),
        score_matches=by_score[0],
        false_score_matches=by_score[1],
        iterations=posterior.iterations,
    )
