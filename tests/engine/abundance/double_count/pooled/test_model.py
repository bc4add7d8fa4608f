"""The pooled fit's algebra, against the textbook's dense formulae for one large mixed model."""

from functools import cache

import numpy as np
import pytest
from scipy.linalg import block_diag
from scipy.stats import multivariate_normal

from engine.abundance.double_count.migration.pooled import fit as pooled
from engine.abundance.double_count.migration.pooled.bell import log_bell
from engine.abundance.double_count.migration.pooled.season import DailyCounts
from engine.numerics.delta import central_differences
from tests.engine.abundance.double_count.pooled.counts import DAYS, draw_seasons

TIME = (np.arange(DAYS) + 0.5 - 45) / 11
FREEDOM = 10
PRIOR_SD = pooled.variation_prior_sd(FREEDOM)


def test_the_bell_is_normal_with_light_tails_and_exponential_far_out():
    assert log_bell(TIME, [0.5, np.log(2), -30, 0])[0] == pytest.approx(-((TIME - 0.5) ** 2) / 8)
    far = log_bell(np.array([1000.0, 1001.0]), [0, 0, np.log(0.25), 0])[0]
    assert far[1] - far[0] == pytest.approx(-2, rel=1e-4)
    before, after = log_bell(np.array([-2.0, 2.0]), [0, 0, -1, 0.2])[0]
    assert after > before


def test_the_bells_derivatives():
    at = np.array([0.3, -0.2, -1.0, 0.25])
    expected = central_differences(lambda each: log_bell(TIME, each)[0], at)
    assert log_bell(TIME, at)[1] == pytest.approx(expected, abs=1e-7)


class Dense:
    """Six late-starting seasons as one normal model, linear about the fitted curves."""

    def __init__(self):
        self.counts = []
        for place, season in enumerate(draw_seasons(3, 6, first=32, last=70)):
            watched = season.counts.watched
            days, day = np.unique(watched.start.astype(int), return_inverse=True)
            effort, whales = np.full(len(days), 3 / 8), np.bincount(day, watched.whales)
            design = pooled.bell_design(place / 5)
            self.counts.append(DailyCounts(TIME, days, effort, whales, 3.0, design))
        seen, make = [], pooled.LinearSeason
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(pooled, "LinearSeason", lambda *a: seen.append(a[1]) or make(*a))
            self.fit = pooled.fit_pooled(self.counts, (), FREEDOM)
        self.logs = np.log(self.fit.variation)
        centred = self.fit.coefficients - np.pad(pooled._BELL, (0, 6))
        self.slopes, designs, data, fitted = [], [], [], []
        for each, own, posterior in zip(self.counts, seen[-6:], self.fit.seasons, strict=True):
            slopes = log_bell(TIME, each.design @ self.fit.coefficients + [*own.bell, 0, 0])[1]
            mean = each.effort * np.exp(posterior.log_rate[each.watched])
            # A season's level is about that of its mean day, so that its vague prior has no pull.
            linear = slopes @ each.design @ centred + slopes[:, :2] @ own.bell
            linear += own.days - own.days.mean()
            data.append((linear, linear[each.watched] + each.whales / mean - 1))
            self.slopes.append(slopes[:, :2])
            designs.append(slopes @ each.design)
            fitted.append(mean)
        self.linear, self.data = map(np.concatenate, zip(*data, strict=True))
        self.design, self.fitted = np.vstack(designs), np.concatenate(fitted)
        self.watched = np.concatenate([DAYS * i + c.watched for i, c in enumerate(self.counts)])

    def covariances(self, logs):
        """That of every day's log rate, and that of the watched days' working data."""
        peak, width, pulse, reach, day, dispersion, drift = np.exp(logs)
        lag = np.sqrt(3) * np.abs(TIME[:, None] - TIME) / reach
        pulses = pulse**2 * (1 + lag) * np.exp(-lag)
        own = [100 + z @ np.diag([peak**2, width**2]) @ z.T + pulses for z in self.slopes]
        shared = np.append(pooled._BELL_SD, [drift] * 6) ** 2
        prior = block_diag(*own) + self.design * shared @ self.design.T
        noise = np.diag(day**2 + 3 * dispersion / self.fitted)
        return prior, prior[np.ix_(self.watched, self.watched)] + noise

    def log_posterior(self, logs):
        prior = -0.5 * np.sum(((logs - pooled._LOG_VARIATION) / PRIOR_SD) ** 2)
        return multivariate_normal(cov=self.covariances(logs)[1]).logpdf(self.data) + prior

    def predicted(self, logs):
        prior, observed = self.covariances(logs)
        return prior[:, self.watched] @ np.linalg.solve(observed, self.data)


dense = cache(Dense)


def test_the_variances_maximise_the_restricted_likelihood():
    model = dense()
    assert central_differences(model.log_posterior, model.logs, 1e-3) == pytest.approx(0, abs=1e-3)


def test_the_curves_are_the_best_linear_predictors():
    model = dense()
    assert model.linear == pytest.approx(model.predicted(model.logs), abs=1e-4)


def test_the_covariance_holds_the_doubt_about_every_shared_parameter():
    """It is the kriging variance, plus Kackar and Harville's (1984) term for the variances."""
    model = dense()
    prior, observed = model.covariances(model.logs)
    precision = np.linalg.inv(observed)
    kriging = prior - prior[:, model.watched] @ precision @ prior[model.watched]
    shared = np.vstack([each.shared for each in model.fit.seasons])
    coefficients, variances = shared[:, :10], shared[:, 10:]
    own = block_diag(*(each.own_covariance for each in model.fit.seasons))
    assert np.abs(own + coefficients @ coefficients.T - kriging).max() < 1e-6

    slopes = central_differences(lambda logs: model.covariances(logs)[1], model.logs, 1e-3)
    moved = np.einsum("ijk,j->ik", slopes, precision @ model.data)
    information = moved.T @ precision @ moved / 2 + np.diag(PRIOR_SD**-2)
    by_logs = central_differences(model.predicted, model.logs, 1e-3)
    expected = by_logs @ np.linalg.inv(information) @ by_logs.T
    assert np.abs(variances @ variances.T - expected).max() < 1e-3 * expected.max()
