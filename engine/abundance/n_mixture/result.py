"""What an N-mixture fit returns."""

from dataclasses import dataclass, field
from datetime import date
from typing import Annotated

from engine.abundance.n_mixture.options import Options
from engine.core.covariance import Covariance
from engine.core.declared import SeasonYear
from engine.core.estimates import Estimates, SeasonAbundance, Timing
from engine.core.problems import Notice
from engine.core.provenance import Provenance, made_from
from engine.numerics import Floats


@dataclass(frozen=True)
class SeasonEstimate(SeasonAbundance, Timing):
    """A season's abundance, what was counted, and how well the sampler found it.

    The diagnostics are of the total before the night factor, whose independent draws would flatter
    them.
    """

    label: Annotated[str, "Such as `2024/25`."]
    abundance: Annotated[float, "The posterior median, in whales, with the night factor."]
    se: Annotated[float, "The posterior standard deviation, in whales."]
    cv: Annotated[float, "`se` over `abundance`."]
    lower: Annotated[float, "The lower end of the central posterior interval, in whales."]
    watches: Annotated[int, "The primary station's usable shifts."]
    whales: Annotated[int, "The whales that it counted in them."]
    effort_hours: Annotated[float, "Their length."]
    paired_watches: Annotated[int, "Those that have a second count."]
    r_hat: Annotated[float, "Rank-normalised split R-hat, before the night factor. 1 is best."]
    effective_size: Annotated[float, "The independent draws that the chains are worth."]
    tail_effective_size: Annotated[float, "The same, for the 5% and 95% points."]
    monte_carlo_error: Annotated[float, "The SD of `abundance` between seeds, in whales."]


@dataclass(frozen=True)
class Summary:
    """A posterior's median, SD and central interval."""

    estimate: Annotated[float, "Its median."]
    se: Annotated[float, "Its standard deviation."]
    lower: Annotated[float, "The lower end of its central interval."]
    upper: Annotated[float, "The upper end."]


@dataclass(frozen=True)
class ObserverEffect(Summary):
    """What an observer adds to the logit of detection."""

    observer: Annotated[str, "Who it is."]
    watches: Annotated[int, "The shifts of theirs that were counted, at either station."]


@dataclass(frozen=True)
class Detection:
    """The chance that one station counts a passing whale."""

    average: Annotated[Summary, "The chance at the mean logit of the primary station's shifts."]
    intercept: Annotated[Summary, "The logit at Beaufort 0 and visibility 0."]
    beaufort: Annotated[Summary, "The change in the logit for each step of Beaufort."]
    visibility: Annotated[Summary, "The change in the logit for each step of visibility."]
    observer_sd: Annotated[Summary, "The standard deviation of the observers' effects."]
    observers: tuple[ObserverEffect, ...]


@dataclass(frozen=True)
class PairedCounts:
    """Whether the two stations agree as well as the model has them."""

    pairs: Annotated[int, "The shifts with two counts."]
    statistic: Annotated[float, "D: the sum of (n1 - n2)^2 over the sum of n1 + n2."]
    predicted: Annotated[Summary, "D in counts that are simulated from the fit."]
    p_value: Annotated[float, "The share of those that are at least `statistic`."]


@dataclass(frozen=True)
class Sampling:
    """How the sampler did, in both fits."""

    converged: Annotated[
        bool,
        "Whether each season has an R-hat of at most 1.01 and 400 effective draws, and"
        " `max_r_hat` is at most 1.05. If not, the warning `not_converged` says why.",
    ]
    chains: Annotated[int, "The independent runs."]
    draws: Annotated[int, "Over all chains, in each of the two fits."]
    divergences: Annotated[int, "The moves that failed, in both fits. Few or none."]
    max_r_hat: Annotated[float, "The worst of the totals, the terms of detection and the SDs."]
    min_effective_size: Annotated[float, "The fewest effective draws among those."]


@dataclass(frozen=True)
class SeasonCurves:
    """A value for each day. Rates are whales in 24 hours, before the night factor.

    `whales` over `seen_hours` is the rate that the day's counts imply.
    """

    season: SeasonYear
    first_day: Annotated[date, "The date of day 1."]
    common: Annotated[Floats, "The rate on the common curve, at its mean coefficients."]
    specific: Annotated[Floats, "The same on the specific curve."]
    specific_share: Annotated[Floats, "The share of draws in which the day took the specific."]
    whales: Annotated[Floats, "Counted in the primary station's usable shifts."]
    effort_hours: Annotated[Floats, "The length of those shifts."]
    seen_hours: Annotated[Floats, "The same, with each times its chance of detection."]


@dataclass(frozen=True)
class NMixture(Estimates):
    """`input_warnings` are those of `warnings` that came from reading the tables."""

    estimator = "n-mixture"

    seasons: tuple[SeasonEstimate, ...]
    covariance: Covariance
    detection: Annotated[Detection, "In the specific fit."]
    common_detection: Annotated[Detection, "In the common fit."]
    paired_counts: Annotated[PairedCounts | None, "Null with no paired shift."]
    sampling: Sampling
    curves: tuple[SeasonCurves, ...]
    options: Annotated[Options, "Every option, as resolved."]
    warnings: tuple[Notice, ...]
    provenance: Provenance = field(default_factory=made_from)
    input_warnings: tuple[Notice, ...] = ()
