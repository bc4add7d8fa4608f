"""The least squares estimators, from E(m_i) = N x_i with x_i = haul-out * chance of molting."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from engine.core.declared import Bounds
from engine.core.problems import NotEstimable, Notice
from engine.molt.abundance import Abundance, compare_with_counts, standard_errors_to_limit
from engine.molt.counts import MoltCounts, is_given, name_days, needed
from engine.molt.timing import (
    Timing,
    duration_distribution,
    onset_distribution,
    refuse_impossible_counts,
)
from engine.numerics import Floats, Integers

# Limits further than this from the estimate, on the log scale, say nothing and can overflow.
_WIDEST_LOG_LIMIT = 50.0


@dataclass(frozen=True)
class LeastSquaresOptions:
    """`include_zero_counts` applies to the fits with additive error: 0 has no logarithm."""

    include_zero_counts: Annotated[
        bool,
        "Put surveys with no molting seal in `additive` and `weighted`. The report leaves them"
        " out, which biases the estimates upward.",
    ] = False
    confidence: Annotated[
        float | None,
        "The level of the limits, from Student's t. By default they are the report's approximate"
        " 95% limits: two standard errors either way.",
        Bounds(0.5, 0.999),
    ] = None


@dataclass(frozen=True)
class Fit(Abundance):
    """A least squares estimate. A multiplicative one's `se` is `estimate` times that of its log."""

    surveys_used: Annotated[int, "The surveys in this fit."]


@dataclass(frozen=True)
class SurveyEstimate:
    """What one survey says alone."""

    day: Annotated[int, "The survey's day."]
    molting: Annotated[int, "Molting seals counted."]
    chance_molting: Annotated[float, "The chance that a seal is molting on that day."]
    estimate: Annotated[float | None, "The moment estimate. Null where no seal can be molting."]
    weight: Annotated[float | None, "The count's weight in the weighted fits."]


@dataclass(frozen=True)
class LeastSquares:
    """The four fits. A multiplicative one is None where the counts above 0 cannot support it."""

    additive: Fit
    multiplicative: Fit | None
    weighted: Fit
    weighted_multiplicative: Fit | None
    surveys: tuple[SurveyEstimate, ...]
    options: LeastSquaresOptions
    warnings: tuple[Notice, ...]


def least_squares(counts: MoltCounts, options: LeastSquaresOptions) -> LeastSquares:
    """Combine the surveys' moment estimates m_i / x_i.

    Minimising the report's eq. 5, sum w_i (m_i - N x_i)^2, gives their mean with weights
    w_i x_i^2. To first order those are also the weights of their logarithms. `additive` and
    `multiplicative` take w_i = 1 / x_i^2. The weighted fits take the `weight` column, or else
    1 / x_i, which suits Poisson counts.
    """
    surveys = counts.surveys.sort_values("day")
    onset, notices = onset_distribution(counts.onset)
    duration, duration_notices = duration_distribution(counts.duration)
    chance = Timing(onset, duration).chance_molting(surveys["day"].to_numpy())
    refuse_impossible_counts(surveys, chance)

    usable = surveys[chance > 0]
    seen = usable["molting"].to_numpy() > 0
    used = seen | options.include_zero_counts
    if used.sum() < 2 or not seen.any():
        raise NotEstimable(
            "Least squares needs two surveys with molting seals, or with `include_zero_counts` "
            "one such survey and another day on which seals could be molting."
        )
    expected = needed(usable, "haul_out", "for every survey") * chance[chance > 0]
    estimates = usable["molting"].to_numpy() / expected
    weights: Floats = 1 / expected
    if is_given(usable, "weight"):
        weights = needed(usable, "weight", "for every survey or for none")
    precision = weights * expected**2
    equal = np.ones(len(usable))

    additive = _additive(estimates[used], equal[used], options.confidence)
    weighted = _additive(estimates[used], precision[used], options.confidence)
    geometric = _multiplicative(estimates[seen], equal[seen], options.confidence)
    weighted_geometric = _multiplicative(estimates[seen], precision[seen], options.confidence)

    notices += duration_notices + _zero_counts(usable["day"].to_numpy()[~seen], options)
    fits = {
        "additive": additive,
        "multiplicative": geometric,
        "weighted": weighted,
        "weighted multiplicative": weighted_geometric,
    }
    for name, fit in fits.items():
        if fit is None:
            message = f"The counts above 0 are too few or too scattered for the {name} fit."
            notices.append(Notice("no_multiplicative_fit", message))
        else:
            notices += compare_with_counts(fit, name, surveys)
    if options.confidence is None and used.sum() < 10:
        message = (
            f"With {used.sum()} surveys, two standard errors cover well under 95%. Give "
            "`confidence` for limits from Student's t."
        )
        notices.append(Notice("few_surveys", message))

    estimate_of = dict(zip(usable["day"], estimates.tolist(), strict=True))
    weight_of = dict(zip(usable["day"], weights.tolist(), strict=True))
    rows = tuple(
        SurveyEstimate(day, molting, pi, estimate_of.get(day), weight_of.get(day))
        for day, molting, pi in zip(surveys["day"], surveys["molting"], chance, strict=True)
    )
    return LeastSquares(
        additive, geometric, weighted, weighted_geometric, rows, options, tuple(notices)
    )


def _additive(values: Floats, weights: Floats, confidence: float | None) -> Fit:
    """A weighted mean, with its variance from the residuals."""
    mean = float(np.average(values, weights=weights))
    se = math.sqrt(np.average((values - mean) ** 2, weights=weights) / (len(values) - 1))
    half = standard_errors_to_limit(confidence, len(values) - 1) * se
    return Fit(mean, se, mean - half, mean + half, len(values))


def _multiplicative(values: Floats, weights: Floats, confidence: float | None) -> Fit | None:
    """A weighted geometric mean, with the limits of its logarithm transformed back."""
    if len(values) < 2:
        return None
    log = _additive(np.log(values), weights, confidence)
    if log.upper - log.estimate > _WIDEST_LOG_LIMIT:
        return None
    estimate = math.exp(log.estimate)
    return Fit(estimate, estimate * log.se, math.exp(log.lower), math.exp(log.upper), len(values))


def _zero_counts(days: Integers, options: LeastSquaresOptions) -> list[Notice]:
    if not len(days):
        return []
    consequence = (
        "The multiplicative fits have to leave such surveys out. The additive fits include them."
        if options.include_zero_counts
        else "As in the report, such surveys are left out, which biases the estimates upward. "
        "`include_zero_counts` puts them in the additive fits."
    )
    message = f"No seal was molting on {name_days(days)}. {consequence}"
    return [Notice("zero_counts_left_out", message)]
