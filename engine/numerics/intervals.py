"""Confidence intervals."""

import math

from scipy.special import ndtri, stdtrit


def critical_value(confidence: float, degrees_of_freedom: float | None = None) -> float:
    """The two-sided normal quantile, or Student's where degrees of freedom are given."""
    upper = (1 + confidence) / 2
    return float(ndtri(upper) if degrees_of_freedom is None else stdtrit(degrees_of_freedom, upper))


def symmetric_interval(
    estimate: float, se: float, confidence: float, degrees_of_freedom: float | None = None
) -> tuple[float, float]:
    """The estimate, less and plus a multiple of its standard error."""
    half = critical_value(confidence, degrees_of_freedom) * se
    return estimate - half, estimate + half


def lognormal_interval(estimate: float, se: float, confidence: float) -> tuple[float, float]:
    """N / C to N * C, with C = exp(z * sqrt(log(1 + CV^2)))."""
    factor = math.exp(critical_value(confidence) * math.sqrt(math.log1p((se / estimate) ** 2)))
    return estimate / factor, estimate * factor
