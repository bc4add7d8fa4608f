"""Whether chains agree, and what their draws are worth.

The methods are those of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021). Each function takes
the draws of one quantity, as [chain, draw].
"""

import math

import numpy as np
from scipy.special import betaincinv, ndtr, ndtri

from engine.numerics import Floats


def r_hat(draws: Floats) -> float:
    """The rank-normalised split R-hat: the worse of those for the centre and for the spread."""
    halves = _split(draws)
    folded = np.abs(halves - np.median(halves))
    return max(_variance_ratio(_normal_scores(each)) for each in (halves, folded)) ** 0.5


def bulk_size(draws: Floats) -> float:
    """The number of independent draws that would tell as much of the centre."""
    return _effective_size(_normal_scores(_split(draws)))


def tail_size(draws: Floats) -> float:
    """The same for the 5% and 95% points, whichever is the fewer."""
    return min(_quantile_size(draws, share) for share in (0.05, 0.95))


def median_error(draws: Floats) -> float:
    """The Monte Carlo standard error of the median."""
    half = _quantile_size(draws, 0.5) / 2 + 1
    low, high = np.quantile(draws, betaincinv(half, half, ndtr([-1, 1])))
    return float(high - low) / 2


def _quantile_size(draws: Floats, share: float) -> float:
    return _effective_size(_split(draws <= np.quantile(draws, share)).astype(float))


def _split(draws: np.ndarray) -> np.ndarray:
    """Each chain as two, so that one that drifts disagrees with itself."""
    half = draws.shape[1] // 2
    return np.vstack([draws[:, :half], draws[:, -half:]])


def _normal_scores(draws: Floats) -> Floats:
    """Each draw's rank among all, as a normal quantile. Ties share their mean rank."""
    _, which, ties = np.unique(draws.ravel(), return_inverse=True, return_counts=True)
    ranks = np.cumsum(ties) - (ties - 1) / 2
    return ndtri((ranks - 3 / 8) / (draws.size + 1 / 4))[which].reshape(draws.shape)


def _marginal_variance(draws: Floats) -> float:
    """(N - 1) / N of the variance within the chains, plus that between their means."""
    return float(draws.var(axis=1).mean() + draws.mean(axis=1).var(ddof=1))


def _variance_ratio(draws: Floats) -> float:
    within_chain_variance = float(draws.var(axis=1, ddof=1).mean())
    return (
        _marginal_variance(draws) / within_chain_variance if within_chain_variance > 0 else math.inf
    )


def _effective_size(draws: Floats) -> float:
    """Geyer's initial monotone sequence: pairs of autocorrelations, while positive and falling."""
    length, marginal_variance = draws.shape[1], _marginal_variance(draws)
    if not marginal_variance > 0:
        return 1.0
    spectrum = np.fft.rfft(draws - draws.mean(axis=1, keepdims=True), 2 * length)
    covariance = np.fft.irfft((np.abs(spectrum) ** 2).mean(axis=0))[:length] / length
    correlation = 1 - (covariance[0] * length / (length - 1) - covariance) / marginal_variance
    correlation[0] = 1
    pairs = correlation[: length // 2 * 2].reshape(-1, 2).sum(axis=1)
    autocorrelation_time = 2 * np.minimum.accumulate(pairs).clip(0).sum() - 1
    return float(draws.size / max(autocorrelation_time, 1 / math.log10(draws.size)))
