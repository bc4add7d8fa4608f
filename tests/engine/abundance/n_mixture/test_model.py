"""The likelihood, the priors and the daily choice, against the model written out the long way."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.random import default_rng
from scipy import stats
from scipy.special import expit, logsumexp

from engine.abundance.n_mixture.counts import Counts
from engine.abundance.n_mixture.curves import common_curve, specific_curve
from engine.abundance.n_mixture.model import CHAINS, Fit, Model
from engine.abundance.n_mixture.options import DetectionPrior
from engine.abundance.n_mixture.passage import choose_curves
from engine.abundance.n_mixture.summaries import detection as summarised
from engine.numerics.chain_diagnostics import bulk_size
from tests.engine.abundance.n_mixture.surveys import simulated_shifts, small_shifts

X = (np.arange(1, 91) - 45.5) / np.std(np.arange(1, 91), ddof=1)
KNOTS = [-1.46, -1.26, -1.02, -0.78, -0.58, -0.34, -0.1, 0.1, 0.34, 0.57, 0.78, 1.02, 1.26, 1.46]


def logits(shifts, detection, column="observer"):
    table, effect = shifts.table, dict(zip(shifts.observers, detection[3:], strict=True))
    weather = detection[0] + table[["beaufort", "visibility"]] @ detection[1:3]
    return (weather + table[column].map(effect).astype(float)).to_numpy()


def daily_log_likelihood(shifts, detection, log_rate):
    """[season, day], by a sum over the number of whales that passed in each shift."""
    table, passed = shifts.table, np.arange(400)[:, None]
    at = table["season"].to_numpy() - 2001, table["day"].to_numpy() - 1
    terms = stats.poisson.logpmf(passed, table["minutes"].to_numpy() / 1440 * np.exp(log_rate[at]))
    terms += stats.binom.logpmf(table["whales"], passed, expit(logits(shifts, detection)))
    chance = expit(logits(shifts, detection, "second_observer"))
    second = stats.binom.logpmf(table["second_whales"], passed, chance)
    found = np.zeros_like(log_rate)
    np.add.at(found, at, logsumexp(terms + np.where(np.isnan(chance), 0, second), axis=0))
    found[:, [0, -1]] -= np.exp(log_rate[:, [0, -1]])
    return found


def common_by_hand(values):
    by_power = values.reshape(3, 3)
    return (by_power[:, :1] + by_power[:, 1:]).T @ [X**0, X, X**2], by_power[:, 0]


def specific_by_hand(values):
    by_season = values.reshape(2, 16)
    return by_season @ [X**0, X, *(np.maximum(X - knot, 0) for knot in KNOTS)], by_season[:, :2]


@pytest.mark.parametrize("prior", [None, DetectionPrior(0.7, 0.1)])
@pytest.mark.parametrize(
    ("make", "by_hand"), [(common_curve, common_by_hand), (specific_curve, specific_by_hand)]
)
def test_the_density_is_the_published_model_s(make, by_hand, prior):
    shifts = simulated_shifts()
    counts = Counts(shifts)
    curve, split = make(counts.lengths), 3 + len(shifts.observers)
    model, gaps = Model(counts, curve, prior), []
    for held in default_rng(1).normal(0, 0.1, (3, split + curve.design.shape[1])):
        held[split + curve.levels] += 4
        value, gradient = model.density(held[:, None])
        nudges = 1e-5 * np.eye(len(held))
        up, down = (model.density(held[:, None] + each)[0] for each in (nudges, -nudges))
        assert gradient[:, 0] == pytest.approx((up - down) / 2e-5, abs=1e-4)

        detection, values = held[:split], held[split:]
        average = expit(logits(shifts, detection).mean())
        values[curve.levels] -= np.log(average)
        log_rate, free = by_hand(values)
        chance = average if prior else expit(detection[0])
        # The beta distribution with mean 0.7 and SD 0.1, and the change from p to its logit.
        total = stats.beta.logpdf(chance, *((14, 6) if prior else (1, 1)))
        total += np.log(chance * (1 - chance))
        total += stats.norm.logpdf(np.append(free, detection[1:3]), 0, 10).sum()
        gaps.append(total + daily_log_likelihood(shifts, detection, log_rate).sum() - value[0])
    assert np.ptp(gaps) < 1e-7


def test_rounding_does_not_make_a_vast_unseen_migration_likely():
    counts = Counts(small_shifts())
    log_rate = np.full((len(counts.watched), 40), 80.0) + np.arange(40) / 7
    log_rate[np.isin(counts.watched, [0, 89, 90, 179])] = 0
    logit = np.full((counts.settings.shape[0], 40), -75.0)
    assert (counts.log_likelihood(log_rate, logit)[0] == -np.inf).all()


def test_each_day_takes_a_curve_by_the_likelihood_of_its_counts():
    shifts, draws = small_shifts(), 4000
    counts = Counts(shifts)
    detection = default_rng(1).normal(0, 0.2, 3 + len(shifts.observers))
    common, specific = np.zeros(9), np.zeros(32)
    common[[0, 6]], specific[[0, 1, 16, 17]] = (5, -1.5), (3, 1.5, 4, -1)

    def fixed(curve, detection, values):
        columns = (np.repeat(each[:, None], draws, axis=1) for each in (detection, values))
        return Fit(curve(counts.lengths), next(columns), np.ones(draws), next(columns), None, 0)

    passage = choose_curves(
        counts,
        fixed(common_curve, detection + 1, common),
        fixed(specific_curve, detection, specific),
        default_rng(2),
    )
    curves = common_by_hand(common)[0], specific_by_hand(specific)[0]
    fits = [daily_log_likelihood(shifts, detection, each) for each in curves]
    share = expit(fits[1] - fits[0])
    assert passage.specific_share == pytest.approx(share.ravel(), abs=0.03)
    total = ((1 - share) * np.exp(curves[0]) + share * np.exp(curves[1])).sum(axis=1)
    assert passage.totals.mean(axis=1) == pytest.approx(total, rel=0.005)


@pytest.mark.parametrize(("name", "make"), [("common", common_curve), ("specific", specific_curve)])
def test_the_posterior_is_that_which_jags_finds(name, make):
    """jags_fits.csv is from `Rscript benchmarks/n_mixture.R 50000` on these shifts' table."""
    shifts = small_shifts()
    assert (len(shifts.table), shifts.table["whales"].sum()) == (116, 461)
    counts = Counts(shifts)
    fit = Model(counts, make(counts.lengths), None).fit(400, default_rng(1), lambda _: None)
    totals = np.exp(fit.log_rates(slice(None))).reshape(2, 90, -1).sum(axis=1)
    ours = [fit.average_detection, *fit.detection[1:3], *fit.sds, *totals]
    jags = pd.read_csv(Path(__file__).with_name("jags_fits.csv")).query("curve == @name")
    # The summary must name each of the first four rightly.
    found = summarised(shifts, fit, 0.95)
    named = found.average, found.beaufort, found.visibility, found.observer_sd
    for summary, theirs in zip(named, jags[:4].itertuples(), strict=True):
        assert abs(summary.estimate - theirs.median) < theirs.spread / 4, theirs.quantity
    for draws, theirs in zip(ours, jags.itertuples(), strict=True):
        worth = bulk_size(draws.reshape(CHAINS, -1))
        error = (1 / worth + 1 / theirs.effective_size) ** 0.5
        # Four standard errors: of the share below a median, and of a log interquartile range,
        # whose error depends on the posterior's shape and so is found by resampling.
        assert abs((draws < theirs.median).mean() - 0.5) < 4 * 0.5 * error, theirs.quantity
        ranges = stats.iqr(default_rng(1).choice(draws, (200, 900)), axis=1)
        scale = np.log(ranges).std() * 900**0.5
        assert abs(np.log(stats.iqr(draws) / theirs.spread)) < 4 * scale * error, theirs.quantity
