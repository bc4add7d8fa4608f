"""What an N-mixture fit returns."""

from dataclasses import dataclass, field
from datetime import date

from engine.abundance.n_mixture.options import Options
from engine.core.estimates import Estimates, SeasonAbundance, Timing
from engine.core.problems import Notice
from engine.core.provenance import Provenance, made_from
from engine.numerics import Floats
from engine.numerics.delta import correlation


@dataclass(frozen=True)
class SeasonEstimate(SeasonAbundance, Timing):
    """`abundance` is the posterior median, and `se` the posterior SD.

    The counts are of the primary station's usable shifts. `r_hat` and the effective sizes are of
    the total before the night factor, whose independent draws would flatter them.
    """

    watches: int
    whales: int
    effort_hours: float
    paired_watches: int
    r_hat: float
    effective_size: float
    tail_effective_size: float
    monte_carlo_error: float


@dataclass(frozen=True)
class Covariance:
    """The posterior covariance of the abundances, and of their logs."""

    seasons: tuple[int, ...]
    matrix: Floats
    log_matrix: Floats

    @property
    def correlation(self) -> Floats:
        return correlation(self.matrix)


@dataclass(frozen=True)
class Summary:
    """A posterior's median, SD and central interval."""

    estimate: float
    se: float
    lower: float
    upper: float


@dataclass(frozen=True)
class ObserverEffect(Summary):
    observer: str
    watches: int


@dataclass(frozen=True)
class Detection:
    """`average` is a probability, in a shift of average conditions and observer. The rest are on
    the logit scale."""

    average: Summary
    intercept: Summary
    beaufort: Summary
    visibility: Summary
    observer_sd: Summary
    observers: tuple[ObserverEffect, ...]


@dataclass(frozen=True)
class PairedCounts:
    """D as it was observed, and as the model predicts it. `p_value` is the share of predictions
    that are at least as large."""

    pairs: int
    statistic: float
    predicted: Summary
    p_value: float


@dataclass(frozen=True)
class Sampling:
    """`max_r_hat` and `min_effective_size` are over the seasons' totals and, in both fits, their
    totals, the terms of detection and every SD."""

    converged: bool
    chains: int
    draws: int
    divergences: int
    max_r_hat: float
    min_effective_size: float


@dataclass(frozen=True)
class SeasonCurves:
    """A value for each day. Rates are whales in 24 hours, before the night factor.

    `seen_hours` is the usable hours, each times the chance of detection, so `whales` over it is
    the rate that the day's counts imply.
    """

    season: int
    first_day: date
    common: Floats
    specific: Floats
    specific_share: Floats
    whales: Floats
    effort_hours: Floats
    seen_hours: Floats


@dataclass(frozen=True)
class NMixture(Estimates):
    """`detection` is the specific fit's, and `common_detection` the common fit's own.

    `input_warnings` are those of `warnings` that came from reading the tables.
    """

    estimator = "n-mixture"

    seasons: tuple[SeasonEstimate, ...]
    covariance: Covariance
    detection: Detection
    common_detection: Detection
    paired_counts: PairedCounts | None
    sampling: Sampling
    curves: tuple[SeasonCurves, ...]
    options: Options
    warnings: tuple[Notice, ...]
    provenance: Provenance = field(default_factory=made_from)
    input_warnings: tuple[Notice, ...] = ()
