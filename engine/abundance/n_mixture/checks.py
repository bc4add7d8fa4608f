"""Whether a fit can be believed: of its chains, its paired counts and its curves."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from engine.abundance.n_mixture.model import CHAINS, DETECTION_TERMS, Fit
from engine.abundance.n_mixture.passage import Passage
from engine.abundance.n_mixture.result import (
    Detection,
    PairedCounts,
    Sampling,
    SeasonCurves,
    SeasonEstimate,
)
from engine.core.problems import NotEstimable, Notice
from engine.core.seasons import season_notice
from engine.core.words import counted
from engine.numerics import Floats
from engine.numerics.chain_diagnostics import bulk_size, r_hat

# Vehtari et al. (2021) ask an R-hat of 1.01 and 400 effective draws of what is reported, which
# here is each season's total. The worst of the many other quantities is higher by chance alone.
_SEASON_R_HAT, _OTHER_R_HAT, _REFUSED_R_HAT = 1.01, 1.05, 1.2
_EFFECTIVE_SIZE = 400
# A rare path overshoots where the empty first and last days cut a curve off, and is just refused.
_DIVERGENT_SHARE = 0.001
_UNLIKELY = 0.01
_IMPRECISE_CV = 0.3
# Of the variance. Without such a draw, the SE would be a tenth smaller.
_ONE_DRAWS_SHARE = 1 / 5
_REACH_DAYS = 3
_UNWATCHED_SHARE = 1 / 3


def judge_chains(
    seasons: Sequence[SeasonEstimate], passage: Passage, fits: Sequence[Fit]
) -> Sampling:
    """Refuses chains that plainly disagree."""
    watched = [passage.totals, passage.common_totals, passage.specific_totals]
    for fit in fits:
        watched += [fit.average_detection, fit.detection[:DETECTION_TERMS], fit.sds]
    chains = np.vstack(watched).reshape(-1, CHAINS, passage.totals.shape[1] // CHAINS)
    worst = max(map(r_hat, chains))
    if not worst < _REFUSED_R_HAT:
        raise NotEstimable(
            f"The sampler did not converge: R-hat reaches {worst:.2f}, where 1 is agreement. The"
            " counts may be too few to determine the curves or detection. Remove any season with"
            " few shifts, or give a detection_prior, or ask for more draws."
        )
    converged = worst <= _OTHER_R_HAT and all(
        each.r_hat <= _SEASON_R_HAT and each.effective_size >= _EFFECTIVE_SIZE for each in seasons
    )
    divergences = sum(fit.divergences for fit in fits)
    fewest = min(map(bulk_size, chains))
    return Sampling(converged, CHAINS, chains[0].size, divergences, worst, fewest)


def convergence_in_words(sampling: Sampling, seasons: Sequence[SeasonEstimate]) -> str:
    """Each figure that decides `converged`, beside its own limit."""
    fewest = int(min(each.effective_size for each in seasons))
    return (
        f"R-hat at most {_rounded_up(max(each.r_hat for each in seasons))} for the seasons (limit"
        f" {_SEASON_R_HAT}) and {_rounded_up(sampling.max_r_hat)} for all quantities (limit"
        f" {_OTHER_R_HAT}); effective draws at least {fewest:,} a season ({_EFFECTIVE_SIZE} needed)"
    )


def _rounded_up(value: float) -> str:
    """A value just over its limit must not read as the limit itself."""
    return f"{math.ceil(round(1000 * value, 6)) / 1000:.3f}"


def sampling_notices(sampling: Sampling, seasons: Sequence[SeasonEstimate]) -> Iterator[Notice]:
    if not sampling.converged:
        yield Notice(
            "not_converged",
            "The sampler has not converged, so do not use these figures: ask for more draws."
            f" {convergence_in_words(sampling, seasons)}.",
        )
    if sampling.divergences > _DIVERGENT_SHARE * 2 * sampling.draws:
        yield Notice(
            "divergent_transitions",
            f"{sampling.divergences:,} of the sampler's {2 * sampling.draws:,} moves diverged, so"
            " it may have missed part of the posterior. See whether another seed gives the same"
            " figures, and look for a season with few shifts.",
        )


def detection_notices(
    pairs: pd.DataFrame, paired: PairedCounts | None, detection: Detection
) -> Iterator[Notice]:
    if paired is None:
        yield Notice(
            "detection_from_prior",
            "No shift has a second count, so detection rests on detection_prior. Every abundance"
            f" is the counts' total over about {detection.average.estimate:.2f}, and is as right"
            " as that prior.",
        )
    elif paired.p_value < _UNLIKELY:
        yield Notice(
            "paired_counts_disagree",
            f"The two stations' counts differ more than the model allows: D is"
            f" {paired.statistic:.2f} in {counted(paired.pairs, 'paired shift')}, where it predicts"
            f" {paired.predicted.lower:.2f} to {paired.predicted.upper:.2f}. That happens when"
            " whales are seen and missed in pods. Detection may then be understated, which raises"
            " every abundance. Pods that are recorded as smaller than they are lower it. The"
            " intervals allow for neither error, so the figures may be too high or too low.",
        )
    elif (pairs["whales"] == pairs["second_whales"]).all():
        yield Notice(
            "paired_counts_identical",
            f"The two stations' counts are the same in all {counted(paired.pairs, 'paired shift')},"
            " so the model takes it that hardly a whale is missed. If one count is a copy of the"
            " other, every abundance is too low.",
        )


def season_notices(estimate: SeasonEstimate, curves: SeasonCurves) -> Iterator[Notice]:
    share = curves.specific_share
    rate = share * curves.specific + (1 - share) * curves.common
    apart = np.abs(np.arange(len(rate))[:, None] - np.flatnonzero(curves.effort_hours))
    far = apart.min(axis=1) > _REACH_DAYS
    unwatched = rate[far].sum() / rate.sum()
    if unwatched > _UNWATCHED_SHARE or far[rate.argmax()]:
        yield season_notice(
            "extrapolated_total",
            estimate.season,
            f"{unwatched:.0%} of the total{', with its peak,' * bool(far[rate.argmax()])} lies more"
            f" than {_REACH_DAYS} days from any usable shift, so it rests on the curves' shape and"
            " may be far out.",
        )
    if estimate.cv > _IMPRECISE_CV:
        yield season_notice(
            "imprecise_estimate",
            estimate.season,
            f"the CV is {estimate.cv:.2g}. A few draws can rule so large an SE, so use the interval"
            " and the matrix of the logs.",
        )


def unsteady_notices(estimate: SeasonEstimate, totals: Floats) -> Iterator[Notice]:
    """Warn where one of the season's draws, `totals`, rules its SE.

    The specific curve can put a great hump in unwatched weeks, so the posterior has a long tail.
    """
    farthest = np.abs(totals - totals.mean()).max() * estimate.abundance / np.median(totals)
    share = farthest**2 / (len(totals) - 1) / estimate.se**2
    # The warning of a large CV gives the same advice.
    if share > _ONE_DRAWS_SHARE and estimate.cv <= _IMPRECISE_CV:
        yield season_notice(
            "unsteady_se",
            estimate.season,
            f"one of the {len(totals):,} draws gives {share:.0%} of the variance, so another seed"
            " may give quite another SE. Use the interval, which that draw hardly moves, or try"
            " another seed with more draws.",
        )
