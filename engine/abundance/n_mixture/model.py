"""One curve with its own detection: the posterior, and draws from it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy import sparse
from scipy.special import expit, log_expit

from engine.abundance.n_mixture.counts import Counts
from engine.abundance.n_mixture.curves import Curve
from engine.abundance.n_mixture.options import DetectionPrior
from engine.numerics import Floats
from engine.numerics.hierarchy import Tier, sample_hierarchy

CHAINS = 8
DETECTION_TERMS = 3
"""The intercept, Beaufort and visibility, which come before the observers' effects."""

_PRIOR_SD = 10.0
_LARGEST_OBSERVER_SD = 2.0


@dataclass(frozen=True)
class Fit:
    """Draws as columns, chain after chain. `sds` are the observers' and then the curve's."""

    curve: Curve
    detection: Floats
    average_detection: Floats
    coefficients: Floats
    sds: Floats
    divergences: int

    def log_rates(self, draws: slice) -> Floats:
        """The log of the whales that pass on each day of every season."""
        return self.curve.design @ self.coefficients[:, draws]


class Model:
    """The coefficients are those of detection, and then those of the curve.

    The counts fix the rate at which whales are *seen* far better than either of its factors. So
    the curve's levels are held as those of that rate, in an average shift, which straightens a
    curved ridge. The priors are on the levels of the whales that pass, as published.
    """

    def __init__(self, counts: Counts, curve: Curve, prior: DetectionPrior | None) -> None:
        self._counts, self._curve = counts, curve
        self._split = split = counts.settings.shape[1]
        observers = Tier(1, DETECTION_TERMS, split - DETECTION_TERMS, _LARGEST_OBSERVER_SD)
        self.tiers = (observers, *curve.tiers)
        self._average = counts.settings[counts.first_setting].mean(axis=0)
        # A uniform p0 is a beta prior on the intercept. A caller's is one on the average shift.
        self._prior_row = self._average if prior else np.eye(1, split)[0]
        self._shapes = prior.shapes if prior else (1.0, 1.0)
        self._levels = split + curve.levels
        self._precision = np.zeros((split + curve.design.shape[1], 1))
        self._precision[[*range(1, DETECTION_TERMS), *(split + curve.free)]] = _PRIOR_SD**-2
        self._design = sparse.block_diag([counts.settings, curve.design[counts.watched]], "csr")
        self._transposed = self._design.T.tocsr()

    def density(self, held: Floats) -> tuple[Floats, Floats]:
        """The log posterior but for the random effects' priors, and its gradient."""
        split, settings = self._split, self._counts.settings.shape[0]
        average = expit(self._average @ held[:split])
        coefficients = held.copy()
        coefficients[self._levels] -= np.log(average)
        linear = self._design @ coefficients
        value, by_rate, by_logit = self._counts.log_likelihood(linear[settings:], linear[:settings])
        shrinkage = self._precision * coefficients
        gradient = self._transposed @ np.concatenate([by_logit, by_rate]) - shrinkage

        # A Beta(alpha, beta) prior on p is, on its logit, proportional to p^alpha (1 - p)^beta.
        logit, (alpha, beta) = self._prior_row @ held[:split], self._shapes
        value += (alpha + beta) * log_expit(logit) - beta * logit
        value -= (shrinkage * coefficients).sum(axis=0) / 2
        gradient[:split] += self._prior_row[:, None] * (alpha - (alpha + beta) * expit(logit))
        # Each level is that of the seen rate less log(average), so detection moves it too.
        by_levels = gradient[self._levels].sum(axis=0)
        gradient[:split] -= self._average[:, None] * (by_levels * (1 - average))
        return value, gradient

    def fit(self, length: int, random: Generator, progress: Callable[[float], None]) -> Fit:
        """`length` draws from each chain."""
        guess = np.zeros(len(self._precision))
        guess[self._levels] = np.log(self._counts.mean_rate)
        posterior = sample_hierarchy(
            self.density, self.tiers, guess, (CHAINS, length), random, progress
        )
        draws = posterior.coefficients.reshape(len(guess), -1)
        detection, coefficients = np.split(draws, [self._split])
        average = expit(self._average @ detection)
        coefficients[self._curve.levels] -= np.log(average)
        sds = posterior.sds.reshape(-1, CHAINS * length)
        return Fit(self._curve, detection, average, coefficients, sds, posterior.divergences)
