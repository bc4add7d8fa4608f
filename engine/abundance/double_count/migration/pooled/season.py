"""One season's log daily rate, given what the seasons share.

    log rate = level + log bell(its own peak and width) + pulses

The level is free. The peak and the log width depart from the shared ones as normals, and the pulses
are a Matern 3/2 process. A day's count has the variance `dispersion * mean + (day_sd * mean)^2`.
About the current curve this is a linear mixed model, as in penalised quasi-likelihood.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.abundance.double_count.migration.pooled.bell import log_bell
from engine.numerics import Floats, Integers

# The level has this variance about its current value. That value moves until the counts no longer
# pull on it, so the level is not shrunk at all.
_LEVEL_VARIANCE = 100.0


class Variation(NamedTuple):
    """How seasons and days vary. Times are in the unit of `DailyCounts.time`.

    `dispersion` multiplies each season's own, and `drift_sd` is that of the peak's random walk.
    """

    peak_sd: float
    log_width_sd: float
    pulse_sd: float
    pulse_range: float
    day_sd: float
    dispersion: float
    drift_sd: float


@dataclass(frozen=True)
class DailyCounts:
    """`time` has every day of the season. `effort`, in days, and `whales` are those of `watched`.

    `design` turns the shared coefficients into the four parameters of the season's expected bell.
    """

    time: Floats
    watched: Integers
    effort: Floats
    whales: Floats
    dispersion: float
    design: Floats


class Departure(NamedTuple):
    """A season's own part: in the peak and the log width, and each day's level plus its pulse."""

    bell: Floats
    days: Floats


def first_departure(counts: DailyCounts, coefficients: Floats) -> Departure:
    """The expected bell, at the level that gives the whales counted."""
    height = np.exp(log_bell(counts.time, counts.design @ coefficients)[0])
    level = np.log(counts.whales.sum() / (counts.effort @ height[counts.watched]))
    return Departure(np.zeros(2), np.full(len(height), level))


class LinearSeason:
    """The mixed model about a season's current curve.

    The watched days' working residuals have the covariance V, whose inverse is `precision`.
    `weights` are the residuals times that, and `weighted_design` the coefficients' design times it.
    """

    def __init__(
        self, counts: DailyCounts, own: Departure, coefficients: Floats, variation: Variation
    ) -> None:
        self.counts, self.own = counts, own
        days = counts.watched
        bell = counts.design @ coefficients
        bell[:2] += own.bell
        height, slopes = log_bell(counts.time, bell)
        self.log_rate, self.design = height + own.days, slopes @ counts.design
        self.fitted = counts.effort * np.exp(self.log_rate[days])
        self.dispersion = counts.dispersion * variation.dispersion

        self._slopes, self._bell_variance = slopes[:, :2], np.square(variation[:2])
        lag = np.sqrt(3) * (counts.time - counts.time[0]) / variation.pulse_range
        self._pulses = variation.pulse_sd**2 * (1 + lag) * np.exp(-lag)
        self._pulses_by_range = variation.pulse_sd**2 * lag**2 * np.exp(-lag)
        self._lags = np.abs(np.arange(len(lag))[:, None] - days)
        self._noise = np.full(len(days), variation.day_sd**2), self.dispersion / self.fitted
        self._with_watched = self._prior(days)
        self.precision = np.linalg.inv(self._with_watched[days] + np.diag(sum(self._noise)))

        self._level = own.days.mean()
        departure = own.days[days] - self._level + self._slopes[days] @ own.bell
        self.weights = self.precision @ (departure + counts.whales / self.fitted - 1)
        self.weighted_design = self.precision @ self.design[days]

    def _prior(self, days: Integers) -> Floats:
        """The covariance of every day's log rate with those of `days`, before any count."""
        lags = np.abs(np.arange(len(self._pulses))[:, None] - days)
        bell = self._slopes * self._bell_variance @ self._slopes[days].T
        return _LEVEL_VARIANCE + bell + self._pulses[lags]

    def prior_slopes(self, days: Integers | slice) -> Floats:
        """The derivatives of that between `days` and the watched, by the first four log SDs."""
        watched, lags = self.counts.watched, self._lags[days]
        own = 2 * self._bell_variance * self._slopes[days]
        bell = own.T[:, :, None] * self._slopes[watched].T[:, None]
        return np.array([*bell, 2 * self._pulses[lags], self._pulses_by_range[lags]])

    def variance_slopes(self) -> Floats:
        """The derivatives of V by the logs of `Variation`, but for the drift's."""
        day, counting = self._noise
        noise = [np.diag(2 * day), np.diag(counting)]
        return np.concatenate([self.prior_slopes(self.counts.watched), noise])

    def step(self, coefficient_step: Floats) -> tuple[Departure, float]:
        """Newton's step in the season's own part, and the most that a watched log rate moves."""
        days = self.counts.watched
        weights = self.weights - self.weighted_design @ coefficient_step
        bell = self._bell_variance * (weights @ self._slopes[days])
        whole = self._level + self._with_watched @ weights
        step = Departure(bell - self.own.bell, whole - self._slopes @ bell - self.own.days)
        change = step.days + self._slopes @ step.bell + self.design @ coefficient_step
        return step, float(np.abs(change[days]).max())

    def smoother(self) -> Floats:
        """The derivative of each day's log rate by each watched day's working residual."""
        return self._with_watched @ self.precision

    def bias(self) -> Floats:
        """A day that is fitted low gets more weight, which pulls the curve down by about 1%.

        To second order that is the log rate's variance times the share of the count's variance
        that `day_sd` brings, carried through the smoother.
        """
        day, counting = self._noise
        variance = np.diag(self.own_covariance())[self.counts.watched]
        return -self.smoother() @ (variance * day / (day + counting))

    def own_covariance(self) -> Floats:
        """That of the log rates, were the shared parameters known."""
        return self._prior(np.arange(len(self._pulses))) - self.smoother() @ self._with_watched.T
