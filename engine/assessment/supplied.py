"""A series that was made elsewhere, as an `Estimates`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from engine.assessment.scales import log_scale_notices
from engine.assessment.trend import Scale, estimates_faults
from engine.core.covariance import Covariance
from engine.core.estimates import Estimates, SeasonAbundance, TimedSeason, Timing
from engine.core.problems import Fault, InvalidInput, Notice
from engine.core.provenance import Provenance, made_from
from engine.core.seasons import season_label
from engine.numerics import Floats
from engine.numerics.delta import log_covariance
from engine.numerics.intervals import lognormal_interval

_LARGEST_LOG_VARIANCE = 25

SuppliedCovariance = Covariance


@dataclass(frozen=True)
class Supplied(Estimates):
    """Its intervals are log-normal, and so is the passage from one scale to the other."""

    estimator = "supplied"
    options = None

    seasons: tuple[SeasonAbundance, ...]
    covariance: Covariance
    warnings: tuple[Notice, ...]
    night_cv: float = 0.0
    confidence: float = 0.95
    provenance: Provenance = field(default_factory=made_from)
    variance_shares: Mapping[str, Floats] | None = None


def supplied_series(
    seasons: Sequence[int],
    estimates: Floats,
    matrix: Floats,
    scale: Scale,
    night_cv: float,
    confidence: float = 0.95,
    timing: Sequence[Timing] | None = None,
    shares: Mapping[str, Floats] | None = None,
) -> Supplied:
    """`scale` is that of both the estimates and the matrix. `timing`, and each source of `shares`,
    is in the order of the seasons."""
    years = [int(season) for season in seasons]
    timing = [Timing()] * len(years) if timing is None else timing
    faults = estimates_faults(np.array(years), estimates, matrix, scale)
    if faults := faults + _length_faults(len(years), timing, shares or {}):
        raise InvalidInput(faults)
    matrix = (matrix + matrix.T) / 2
    logs, warnings = _log_matrix(estimates, matrix, scale), []
    if scale == "log":
        estimates = np.exp(estimates)
        matrix = np.outer(estimates, estimates) * np.expm1(np.minimum(logs, np.diag(logs).max()))
    else:
        warnings = log_scale_notices(estimates, np.diag(matrix), "For logs, set scale to log.")
    figures = zip(years, estimates.tolist(), np.sqrt(np.diag(matrix)).tolist(), timing, strict=True)
    rows = tuple(_season(*each, confidence) for each in figures)
    covariance = Covariance(tuple(years), matrix, logs)
    return Supplied(rows, covariance, tuple(warnings), night_cv, confidence, variance_shares=shares)


def _length_faults(
    count: int, timing: Sequence[Timing], shares: Mapping[str, Floats]
) -> list[Fault]:
    lengths = {"timing": len(timing)} | {f"shares.{name}": len(shares[name]) for name in shares}
    return [
        Fault(f"{name} must have one entry for each season.", column=name)
        for name, length in lengths.items()
        if length != count
    ]


def _log_matrix(estimates: Floats, matrix: Floats, scale: Scale) -> Floats:
    with np.errstate(all="ignore"):
        logs = matrix if scale == "log" else log_covariance(estimates, matrix)
    variances = np.diag(logs)
    if np.isfinite(logs).all() and np.all((variances > 0) & (variances < _LARGEST_LOG_VARIANCE)):
        return logs
    message = (
        f"Every variance of a log estimate must be above 0 and below {_LARGEST_LOG_VARIANCE}."
        f" Is the matrix on the {scale} scale, as the estimates are?"
    )
    raise InvalidInput([Fault(message, column="matrix")])


def _season(year: int, size: float, se: float, timing: Timing, confidence: float) -> TimedSeason:
    interval = lognormal_interval(size, se, confidence)
    return TimedSeason(year, season_label(year), size, se, se / size, *interval, **vars(timing))
