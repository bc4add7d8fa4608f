"""The molts begun between surveys, b_i: the one thing in which the ratio estimators differ.

Each estimator takes the seals molting at a survey, s_i = m_i / haul-out, times a factor.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.core.problems import Fault, NotEstimable, Notice
from engine.molt.counts import name_days
from engine.molt.timing import Timing, refuse_impossible_counts
from engine.numerics import Floats


@dataclass(frozen=True)
class MoltsBegun:
    """Molts begun for each seal molting at a survey, which is 0 for the first survey.

    `by_onset` and `by_duration` are the derivatives of `factor` (rows) by the probabilities of
    the two distributions (columns), or None where the estimator does not use that distribution.
    """

    factor: Floats
    by_onset: Floats | None = None
    by_duration: Floats | None = None
    warnings: tuple[Notice, ...] = ()


def eberhardt(surveys: pd.DataFrame) -> MoltsBegun:
    """b_i = m_i: every molting seal is counted, and counted once."""
    message = (
        "Eberhardt's estimator takes every molt to be counted exactly once. It is too high if "
        "surveys are closer together than a molt lasts, and too low if they are further apart or "
        "molting seals go to sea. `haul_out`, `onset` and `duration` are not used."
    )
    factor = np.append(0.0, np.ones(len(surveys) - 1))
    return MoltsBegun(factor, warnings=(Notice("each_molt_counted_once", message),))


def demaster(surveys: pd.DataFrame, duration: Floats) -> MoltsBegun:
    """b_i = s_i I / E(x). I is each survey's own interval, as in the report's uniform case."""
    days = surveys["day"].to_numpy()
    lengths = np.arange(1, len(duration) + 1)
    mean = duration @ lengths
    factor = np.diff(days, prepend=days[0]) / mean
    message = (
        "DeMaster's estimator takes molts to begin at a steady rate, and does not use `onset`. "
        "It is too low while that rate rises, and too high while it falls."
    )
    early = days[1:][days[1:] < len(duration)]
    if len(early):
        message += (
            f" Its factor is also too small on {name_days(early)}, before the season is as old "
            "as the longest molt."
        )
    return MoltsBegun(
        factor,
        by_duration=-np.outer(factor, lengths) / mean,
        warnings=(Notice("steady_onset_assumed", message),),
    )


def general(surveys: pd.DataFrame, timing: Timing, include_zero_counts: bool) -> MoltsBegun:
    """b_i = s_i gamma_i / pi_i, with gamma_i the chance of beginning to molt in the interval.

    An interval that ends in a count of 0 is pooled with the next, as in the report's example.
    One that ends on a day when no seal can be molting has to be.
    """
    days = surveys["day"].to_numpy()
    chance = timing.chance_molting(days)
    refuse_impossible_counts(surveys, chance)
    later = np.arange(len(days)) > 0
    informative = later & (chance > 0)
    counted = later & (surveys["molting"].to_numpy() > 0)
    # Zeros after the last molting seal have no next count to be pooled with, and stand as zeros.
    before_a_count = np.cumsum(counted[::-1])[::-1] > 0
    pooled = informative & ~counted & before_a_count & (not include_zero_counts)
    ends = np.flatnonzero(informative & ~pooled)
    bounds = days[np.append(0, ends)]
    if timing.onset[bounds[-1] : days[-1]].any():
        message = (
            f"Molts can begin after day {bounds[-1]}, but all would be over or not yet visible at "
            "the later surveys, so their number is unknown. Choose an earlier `last_day`."
        )
        raise NotEstimable([Fault(message, "surveys", int(surveys.index[-1]), "day")])

    within = np.zeros((len(days), len(timing.onset)))
    within[ends] = timing.onset_days_between(bounds[:-1], bounds[1:])
    divisor = np.where(informative, chance, 1.0)[:, None]
    factor = (within @ timing.onset)[:, None] / divisor
    message = (
        f"No seal was molting on {name_days(days[pooled])}. As in the report, such an "
        "interval is pooled with the next, which biases the estimate upward. "
        "`include_zero_counts` lets the zeros stand."
    )
    return MoltsBegun(
        factor[:, 0],
        by_onset=(within - factor * timing.still_molting(days)) / divisor,
        by_duration=-factor * timing.chance_molting_by_duration(days) / divisor,
        warnings=(Notice("zero_counts_pooled", message),) if pooled.any() else (),
    )
