"""The sampler, on distributions whose quantiles are known."""

import numpy as np
import pytest
from numpy.random import default_rng
from scipy import stats

from engine.numerics.hierarchy import Tier, sample_hierarchy, standardise
from engine.numerics.sampler import sample

SHARES = np.array([0.05, 0.25, 0.5, 0.75, 0.95])


def run(density, size, length=1000, seed=1):
    random = default_rng(seed)
    return sample(density, random.uniform(-1, 1, (size, 16)), length, random)


def below(draws, points):
    return (draws.ravel()[:, None] < points).mean(axis=0)


def test_a_correlated_normal_with_unlike_scales():
    scales, mean = np.array([0.2, 1.0, 5.0]), np.array([[1.0], [-2.0], [3.0]])
    correlation = np.array([[1, 0.7, 0], [0.7, 1, -0.4], [0, -0.4, 1]])
    precision = np.linalg.inv(correlation * np.outer(scales, scales))

    def density(x):
        slope = precision @ (mean - x)
        return (slope * (x - mean)).sum(axis=0) / 2, slope

    chains = run(density, 3)
    standard = (chains.draws.reshape(3, -1) - mean) / scales[:, None]
    assert standard.mean(axis=1) == pytest.approx(0, abs=0.04)
    assert np.cov(standard) == pytest.approx(correlation, abs=0.04)
    assert chains.divergences == 0


def log_gamma(x):
    return (2 * x - np.exp(x)).sum(axis=0), 2 - np.exp(x)


def test_a_skewed_distribution():
    found = below(run(log_gamma, 1).draws, stats.loggamma(2).ppf(SHARES))
    assert found == pytest.approx(SHARES, abs=0.012)


def test_a_seed_gives_the_same_draws():
    first, again, other = (run(log_gamma, 2, 5, seed).draws for seed in (1, 1, 2))
    assert first.tobytes() == again.tobytes() != other.tobytes()


def test_a_path_that_leaves_the_distribution_is_refused_and_counted():
    def half_normal(x):
        return np.where(x[0] > -1, -(x[0] ** 2) / 2, np.nan), -x

    chains = run(half_normal, 1, 50)
    assert chains.draws.min() > -1
    assert chains.divergences > 0


# Rubin's (1981) eight schools, whose posterior is the usual example of a funnel.
EFFECTS = np.array([[28.0], [8], [-3], [7], [-1], [1], [18], [12]])
ERRORS = np.array([[15.0], [10], [16], [11], [9], [11], [10], [18]])


def schools(x):
    slope = (EFFECTS - x[0] - x[1:]) / ERRORS**2
    return -((slope * ERRORS) ** 2).sum(axis=0) / 2, np.vstack([slope.sum(axis=0), slope])


def test_a_funnel_against_its_exact_posterior():
    sd = np.linspace(0, 40, 8001)[1:]
    weight = 1 / (ERRORS**2 + sd**2)
    mean = (weight * EFFECTS).sum(axis=0) / weight.sum(axis=0)
    misfit = (weight * (EFFECTS - mean) ** 2).sum(axis=0)
    chance = np.sqrt(weight.prod(axis=0) / weight.sum(axis=0)) * np.exp(-misfit / 2)
    chance /= chance.sum()

    found = sample_hierarchy(schools, [Tier(1, 1, 8, 40)], np.zeros(9), (16, 800), default_rng(1))
    assert below(found.sds, np.interp(SHARES, chance.cumsum(), sd)) == pytest.approx(
        SHARES, abs=0.015
    )
    assert found.coefficients[0].mean() == pytest.approx(chance @ mean, abs=0.2)
    assert found.divergences == 0


def test_the_change_of_variables_keeps_the_posterior_and_its_gradient():
    random = default_rng(2)
    tiers = [Tier(1, 1, 2, 2.0), Tier(2, 1, 3, 10.0)]
    design, counts = random.normal(size=(40, 11)), random.poisson(3, (40, 1))

    def poisson(x):
        linear = design @ x
        return (counts * linear - np.exp(linear)).sum(axis=0), design.T @ (counts - np.exp(linear))

    standard, nudges = standardise(poisson, tiers, np.zeros(11)), 1e-5 * np.eye(14)
    gaps = []
    for point in random.normal(size=(3, 14, 1)):
        value, gradient = standard.density(point)
        slope = (standard.density(point + nudges)[0] - standard.density(point - nudges)[0]) / 2e-5
        assert gradient[:, 0] == pytest.approx(slope, abs=1e-5)

        jacobian = (standard.original(point + nudges) - standard.original(point - nudges)) / 2e-5
        x = standard.original(point)
        effects = stats.norm.logpdf(x[[1, 2, 4, 5, 6, 8, 9, 10], 0], 0, x[11:, 0].repeat([2, 3, 3]))
        gaps.append(poisson(x[:11])[0] + effects.sum() + np.linalg.slogdet(jacobian)[1] - value)
    assert np.ptp(gaps) < 1e-6
