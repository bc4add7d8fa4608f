"""Distributions of pod size on 1 to a maximum, as logs with their derivatives (eqs. 6, 7, 12)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import digamma, gammainc, gammaincc, gammaln, softmax

from engine.abundance.double_count.options import Family
from engine.numerics import Floats, Integers

# The incomplete gamma function has no closed-form derivative in its shape. A central difference of
# this step is good to about 1e-8.
_SHAPE_STEP = 3e-4
_UNDERFLOW = 1e-280


@dataclass(frozen=True)
class LogProbability:
    """A log probability. The derivatives' leading axes run over (log shape, log rate)."""

    value: Floats
    first: Floats
    second: Floats


def log_size_probability(
    family: Family, size: Integers, log_shape: Floats, log_rate: Floats, max_size: int
) -> LogProbability:
    """log P(size), renormalised over 1 to `max_size`. The arguments broadcast."""
    if family == "poisson":
        return _poisson(size, log_rate, max_size)
    cell = _gamma_mass(size - 1.0, size + 0.0, log_shape, log_rate)
    whole = _gamma_mass(np.zeros(()), np.array(float(max_size)), log_shape, log_rate)
    return LogProbability(
        cell.value - whole.value, cell.first - whole.first, cell.second - whole.second
    )


def true_size_distribution(parameters: Floats, max_size: int) -> LogProbability:
    """log f(S) for S = 1 to `max_size`, from (log shape, log rate): eq. 12."""
    # The whole range comes last, as one more cell.
    edges = np.arange(max_size + 1.0)
    mass = _gamma_mass(np.append(edges[:-1], 0), np.append(edges[1:], max_size), *parameters[:2])
    return LogProbability(*(each[..., :-1] - each[..., -1:] for each in vars(mass).values()))


def _poisson(size: Integers, log_rate: Floats, max_size: int) -> LogProbability:
    """Eq. 6: the size less one is Poisson. It has no shape."""
    extra = np.arange(max_size)
    kernel = log_rate[..., None] * extra - gammaln(extra + 1)
    probability = softmax(kernel, axis=-1)
    mean = probability @ extra
    value = (size - 1) * log_rate - gammaln(size) - np.logaddexp.reduce(kernel, axis=-1)
    first, second = np.zeros((2, *value.shape)), np.zeros((2, 2, *value.shape))
    first[1] = size - 1 - mean
    second[1, 1] = mean**2 - probability @ extra**2
    return LogProbability(value, first, second)


def _gamma_mass(
    lower: Floats, upper: Floats, log_shape: Floats, log_rate: Floats
) -> LogProbability:
    """The log of a gamma distribution's mass between two points: the integral of eq. 7."""
    rate = np.exp(log_rate)
    shape, low, high = np.broadcast_arrays(np.exp(log_shape), lower * rate, upper * rate)
    # Shape and rate move together, which keeps the mean still and the difference accurate.
    stretch = np.exp([[-_SHAPE_STEP], [0.0], [_SHAPE_STEP]])
    # In the upper tail the distribution function is 1 to rounding, so use its complement.
    tail = low > shape
    mass = np.empty((3, *shape.shape))
    for part, function, sign in ((tail, gammaincc, -1), (~tail, gammainc, 1)):
        shapes = stretch * shape[part]
        mass[:, part] = sign * (
            function(shapes, stretch * high[part]) - function(shapes, stretch * low[part])
        )
    alive = mass.min(axis=0) > _UNDERFLOW
    before, value, after = np.log(np.where(alive, mass, _UNDERFLOW))

    # By the log rate, the distribution function at x moves by x^shape exp(-x) / Gamma(shape).
    ends = np.stack([low, high])
    log_ends = np.log(np.where(ends > 0, ends, 1.0))
    flux = np.exp(
        np.where(alive & (ends > 0), shape * log_ends - ends - gammaln(shape) - value, -np.inf)
    )
    flux[0] *= -1
    by_rate = flux.sum(axis=0)
    by_rate_twice = (flux * (shape - ends)).sum(axis=0) - by_rate**2
    by_shape = (after - before) / (2 * _SHAPE_STEP) - by_rate
    by_both = (flux * shape * (log_ends - digamma(shape))).sum(axis=0) - by_rate * by_shape
    by_shape_twice = (after - 2 * value + before) / _SHAPE_STEP**2 - 2 * by_both - by_rate_twice
    return LogProbability(
        value,
        np.array([by_shape, by_rate]),
        np.array([[by_shape_twice, by_both], [by_both, by_rate_twice]]),
    )
