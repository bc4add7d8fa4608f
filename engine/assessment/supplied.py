"""A series that was made elsewhere, as an `Estimates`."""

from collections.abc import Mapping, Sequence, Sized
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from engine.assessment.scales import log_scale_notices
from engine.assessment.trend import Scale, estimates_faults
from engine.core.covariance import Covariance
from engine.core.estimates import Estimates, SeasonAbundance, TimedSeason, Timing
from engine.core.problems import Fault, InvalidInput, Notice
from engine.core.provenance import Provenance, made_from
from engine.core.seasons import season_label
from engine.numerics import Floats
from engine.numerics.delta import covariance_fault, log_covariance
from engine.numerics.intervals import lognormal_interval

_LARGEST_LOG_VARIANCE = 25

SuppliedCovariance = Covariance


@dataclass(frozen=True)
class Supplied(Estimates):
    """Unless it brings its own, its intervals and its matrix on the other scale are log-normal."""

    estimator = "supplied"
    options = None

    seasons: tuple[SeasonAbundance, ...]
    covariance: Covariance
    warnings: tuple[Notice, ...]
    night_cv: float = 0.0
    confidence: float = 0.95
    provenance: Provenance = field(default_factory=made_from)
    variance_shares: Mapping[str, Floats] | None = None
    was_pooled: bool = False


def supplied_series(
    seasons: Sequence[int],
    estimates: Floats,
    matrix: Floats,
    scale: Scale,
    night_cv: float,
    confidence: float = 0.95,
    timing: Sequence[Timing] | None = None,
    shares: Mapping[str, Floats] | None = None,
    lower: Floats | None = None,
    upper: Floats | None = None,
    log_matrix: Floats | None = None,
    was_pooled: bool = False,
) -> Supplied:
    """`scale` is that of both the estimates and the matrix. The arguments from `timing` on are what
    else is known of the series, in the order of its seasons."""
    years = [int(season) for season in seasons]
    lists: dict[str, Sized | None] = {"timing": timing, "lower": lower, "upper": upper}
    lists |= {f"shares.{source}": each for source, each in (shares or {}).items()}
    faults = estimates_faults(np.array(years), estimates, matrix, scale)
    if faults := faults + _length_faults(len(years), lists) + _date_faults(years, timing or ()):
        raise InvalidInput(faults)
    matrix = (matrix + matrix.T) / 2
    logs, warnings = _log_matrix(estimates, matrix, scale, log_matrix), []
    if scale == "log":
        estimates = np.exp(estimates)
        matrix = np.outer(estimates, estimates) * np.expm1(np.minimum(logs, np.diag(logs).max()))
    else:
        warnings = log_scale_notices(estimates, np.diag(matrix), "For logs, set scale to log.")
    sizes, ses = estimates.tolist(), np.sqrt(np.diag(matrix)).tolist()
    intervals = _own_intervals(estimates, lower, upper) or [
        lognormal_interval(size, se, confidence) for size, se in zip(sizes, ses, strict=True)
    ]
    timing = timing or [Timing()] * len(years)
    rows = tuple(
        TimedSeason(year, season_label(year), size, se, se / size, *ends, **vars(dates))
        for year, size, se, ends, dates in zip(years, sizes, ses, intervals, timing, strict=True)
    )
    covariance = Covariance(tuple(years), matrix, logs)
    return Supplied(
        rows,
        covariance,
        tuple(warnings),
        night_cv,
        confidence,
        variance_shares=shares,
        was_pooled=was_pooled,
    )


def _length_faults(count: int, lists: Mapping[str, Sized | None]) -> list[Fault]:
    return [
        Fault(f"{name} must have one entry for each season.", column=name)
        for name, each in lists.items()
        if each is not None and len(each) != count
    ]


def _date_faults(years: Sequence[int], timing: Sequence[Timing]) -> list[Fault]:
    return [
        Fault(
            f"timing, row {row}, {name}: {day} is not in the season {season_label(year)}.",
            *("timing", row, name, str(day), year),
        )
        for row, (year, dates) in enumerate(zip(years, timing, strict=False), start=1)
        for name, day in vars(dates).items()
        if isinstance(day, date) and day.year not in (year, year + 1)
    ]


def _log_matrix(estimates: Floats, matrix: Floats, scale: Scale, own: Floats | None) -> Floats:
    with np.errstate(all="ignore"):
        logs = matrix if scale == "log" else log_covariance(estimates, matrix)
    if not (np.isfinite(logs).all() and _has_usable_variances(logs)):
        message = (
            f"Every variance of a log estimate must be above 0 and below {_LARGEST_LOG_VARIANCE}."
            f" Is the matrix on the {scale} scale, as the estimates are?"
        )
        raise InvalidInput([Fault(message, column="matrix")])
    if own is None:
        return logs
    cause = covariance_fault(own, len(estimates), definite=False)
    if scale == "log":
        cause = "On the log scale, matrix is already that of the logs."
    if cause or not _has_usable_variances(own):
        cause = cause or f"Every variance must be above 0 and below {_LARGEST_LOG_VARIANCE}."
        raise InvalidInput([Fault(f"log_matrix: {cause}", column="log_matrix")])
    return (own + own.T) / 2


def _has_usable_variances(logs: Floats) -> bool:
    return bool(np.all((np.diag(logs) > 0) & (np.diag(logs) < _LARGEST_LOG_VARIANCE)))


def _own_intervals(
    estimates: Floats, lower: Floats | None, upper: Floats | None
) -> list[tuple[float, float]]:
    if lower is None and upper is None:
        return []
    if lower is None or upper is None or np.any((estimates < lower) | (estimates > upper)):
        message = "lower and upper go together, are in animals, and must hold each estimate."
        raise InvalidInput([Fault(message, column="lower")])
    return list(zip(lower.tolist(), upper.tolist(), strict=True))
