"""A series that was made elsewhere, as an `Estimates`."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from engine.assessment.scales import log_scale_notices
from engine.assessment.trend import Scale, estimates_faults
from engine.core.estimates import Estimates, SeasonAbundance
from engine.core.problems import Fault, InvalidInput, Notice
from engine.core.provenance import Provenance, made_from
from engine.core.seasons import season_label
from engine.numerics import Floats
from engine.numerics.delta import correlation, log_covariance
from engine.numerics.intervals import lognormal_interval

_LARGEST_LOG_VARIANCE = 25


@dataclass(frozen=True)
class SuppliedCovariance:
    seasons: tuple[int, ...]
    matrix: Floats
    log_matrix: Floats
    correlation: Floats


@dataclass(frozen=True)
class Supplied(Estimates):
    """Its intervals are log-normal, and so is the passage from one scale to the other."""

    estimator = "supplied"
    options = None

    seasons: tuple[SeasonAbundance, ...]
    covariance: SuppliedCovariance
    warnings: tuple[Notice, ...]
    night_cv: float = 0.0
    confidence: float = 0.95
    provenance: Provenance = field(default_factory=made_from)


def supplied_series(
    seasons: Sequence[int],
    estimates: Floats,
    matrix: Floats,
    scale: Scale,
    night_cv: float,
    confidence: float = 0.95,
) -> Supplied:
    """`scale` is that of both the estimates and the matrix."""
    years = [int(season) for season in seasons]
    if faults := estimates_faults(np.array(years), estimates, matrix, scale):
        raise InvalidInput(faults)
    matrix = (matrix + matrix.T) / 2
    with np.errstate(all="ignore"):
        logs = matrix if scale == "log" else log_covariance(estimates, matrix)
    variances = np.diag(logs)
    if not (
        np.isfinite(logs).all() and np.all((variances > 0) & (variances < _LARGEST_LOG_VARIANCE))
    ):
        message = (
            f"Every variance of a log estimate must be above 0 and below {_LARGEST_LOG_VARIANCE}."
            f" Is the matrix on the {scale} scale, as the estimates are?"
        )
        raise InvalidInput([Fault(message, column="matrix")])
    warnings = []
    if scale == "log":
        estimates = np.exp(estimates)
        matrix = np.outer(estimates, estimates) * np.expm1(np.minimum(logs, variances.max()))
    else:
        warnings = log_scale_notices(estimates, np.diag(matrix), "For logs, set scale to log.")
    rows = tuple(
        SeasonAbundance(
            year, season_label(year), size, se, se / size, *lognormal_interval(size, se, confidence)
        )
        for year, size, se in zip(
            years, estimates.tolist(), np.sqrt(np.diag(matrix)).tolist(), strict=True
        )
    )
    covariance = SuppliedCovariance(tuple(years), matrix, logs, correlation(matrix))
    return Supplied(rows, covariance, tuple(warnings), night_cv, confidence)
