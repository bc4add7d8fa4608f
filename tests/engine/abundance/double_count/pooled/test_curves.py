"""Pooled curves against the truth of simulated seasons."""

from dataclasses import replace
from datetime import datetime, timedelta
from functools import cache

import numpy as np
import pytest
from scipy.stats import linregress

from engine.abundance.double_count.covariance.joint import counts_covariance
from engine.abundance.double_count.migration.pooled import fit
from engine.abundance.double_count.migration.pooled.curves import pool_seasons
from engine.core.problems import NotEstimable
from tests.engine.abundance.double_count.pooled import counts as truth
from tests.engine.abundance.double_count.pooled.counts import draw, draw_seasons

EACH = 80
KINDS = {"whole": {}, "late": {"first": 36}, "half": {"last": 46}}


def curves_of(counts, kind="naive"):
    pool = pool_seasons(counts)
    return [pool.curve(each, kind, 0.95) for each in counts]


def totals(counts):
    return np.array([each.total for each in curves_of(counts)])


@cache
def many():
    """Whole seasons, late starts and seasons that stop at the usual peak, in turn."""
    random, kinds = np.random.default_rng(11), [*KINDS.values()] * EACH
    seasons = [draw(random, 1700 + year, **kind) for year, kind in enumerate(kinds)]
    pool = pool_seasons([each.counts for each in seasons])
    return pool.shared, seasons, [pool.curve(each.counts, "naive", 0.95) for each in seasons]


def test_the_shared_parameters_are_recovered():
    """An SD from n seasons has a relative error of 1 / sqrt(2 n) at best: 5% here. The limits are
    four of those, since half seasons say less. The others rest on thousands of days."""
    shared = many()[0]
    assert shared.seasons == 3 * EACH
    assert shared.peak_sd_days == pytest.approx(truth.PEAK_SD, rel=0.2)
    assert shared.width_cv == pytest.approx(truth.WIDTH_CV, rel=0.2)
    assert shared.width_days == pytest.approx(truth.WIDTH, rel=0.1)
    assert shared.pulse_sd == pytest.approx(truth.PULSE_SD, rel=0.1)
    assert shared.pulse_days == pytest.approx(truth.PULSE_DAYS, rel=0.2)
    assert shared.day_sd == pytest.approx(truth.DAY_SD, rel=0.2)
    assert np.mean([each.scale for each in many()[2]]) == pytest.approx(truth.POD, rel=0.1)


def errors_of(kind):
    """The log totals' errors, and the stated SDs of those."""
    pairs = list(zip(*many()[1:], strict=True))[list(KINDS).index(kind) :: len(KINDS)]
    errors = np.log([curve.total / season.rate.sum() for season, curve in pairs])
    return errors, np.sqrt([np.log1p(curve.curve_variance / curve.total**2) for _, curve in pairs])


@pytest.mark.parametrize("kind", KINDS)
def test_the_errors_of_totals_are_as_stated(kind):
    errors, stated = errors_of(kind)
    assert np.sqrt(np.mean((errors / stated) ** 2)) == pytest.approx(1, abs=3 / np.sqrt(2 * EACH))


def test_a_whole_seasons_total_is_unbiased():
    errors, _ = errors_of("whole")
    assert abs(errors.mean()) < 3 * errors.std() / np.sqrt(EACH)


def test_the_curve_gives_back_the_whales_that_were_counted():
    """Weights that follow the fit would lose about 1% of them, were the bias not taken off."""
    gaps = [np.log(each.periods.fitted.sum() / each.periods.observed.sum()) for each in many()[2]]
    assert abs(np.mean(gaps)) < 0.003


def test_the_median_dates_interval_holds_the_true_date():
    held = []
    for season, curve in zip(*many()[1:], strict=True):
        median = season.counts.watched.date_of(season.median_day)
        held.append(curve.timing.median_date_lower <= median <= curve.timing.median_date_upper)
    assert np.mean(held) > 0.95 - 3 * np.sqrt(0.95 * 0.05 / len(held))


def test_the_unwatched_share_follows_the_true_one():
    true, stated = [], []
    for season, curve in zip(*many()[1:], strict=True):
        watched, passed = season.counts.watched, np.append(0, season.rate.cumsum())
        ends = np.interp([watched.start[0], watched.end[-1]], range(len(passed)), passed)
        true.append(1 - (ends[1] - ends[0]) / passed[-1])
        stated.append(curve.timing.unwatched_share)
    line = linregress(stated, true)
    assert line.slope == pytest.approx(1, abs=3 * line.stderr)
    assert line.intercept == pytest.approx(0, abs=3 * line.intercept_stderr)


def test_a_lean_is_learnt():
    shared = pool_seasons([each.counts for each in draw_seasons(2, 20, lean=0.25)]).shared
    assert shared.skew > 0.1


def test_a_peak_that_drifts_over_the_years_is_not_taken_for_scatter():
    """Over these years the peak moves 16 days, which is an SD of 4.8 beside its own 3."""
    random = np.random.default_rng(5)
    seasons = [draw(random, 1950 + year, peak=37 + 0.4 * year) for year in range(40)]
    shared = pool_seasons([each.counts for each in seasons]).shared
    assert shared.peak_sd_days == pytest.approx(truth.PEAK_SD, abs=3 * truth.PEAK_SD / np.sqrt(80))


def test_a_seasons_level_is_free():
    """The same counts in a tenth of the time are ten times the whales, and move no other season."""
    counts = [each.counts for each in draw_seasons(1, 6)]
    watched = counts[0].watched
    brief = replace(watched, end=watched.start + (watched.end - watched.start) / 10)
    changed = totals([replace(counts[0], watched=brief), *counts[1:]])
    assert changed / totals(counts) == pytest.approx([10, 1, 1, 1, 1, 1], rel=1e-5)


def test_seasons_are_aligned_by_the_date_and_not_by_the_start_of_their_windows():
    counts = [each.counts for each in draw_seasons(1, 6, first=30)]
    watched = counts[0].watched
    moved = replace(
        watched,
        origin=watched.origin + timedelta(days=3),
        start=watched.start - 3,
        end=watched.end - 3,
    )
    before = curves_of(counts)[0].daily.rate
    after = curves_of([replace(counts[0], watched=moved, days=87), *counts[1:]])[0].daily.rate
    assert after == pytest.approx(before[3:], rel=1e-4)


def corrected(season, whales):
    return replace(season, counts={**season.counts, "corrected": whales})


def test_a_totals_variance_is_that_of_a_sum_of_its_days():
    """Draws of the log rates give it, with the shared parameters' errors, which are large here."""
    counts = [each.counts for each in draw_seasons(1, 5, first=40)]
    pool, random = pool_seasons(counts), np.random.default_rng(0)
    curve, posterior = pool.curve(counts[0], "naive", 0.95), pool.posteriors[counts[0], "naive"]
    draws = 20_000
    errors = random.multivariate_normal(np.zeros(truth.DAYS), posterior.own_covariance, draws)
    errors += random.normal(size=(draws, posterior.shared.shape[1])) @ posterior.shared.T
    stated = np.log1p(curve.curve_variance / curve.total**2)
    assert np.var(errors @ curve.daily.rate / curve.total) == pytest.approx(stated, rel=0.03)
    assert curve.shared_errors @ curve.shared_errors > 0.1 * stated


def test_a_correction_that_is_the_same_for_every_pod_only_scales_the_curve():
    counts = [each.counts for each in draw_seasons(1, 5, first=36)]
    season = corrected(counts[0], 3 * counts[0].watched.whales)
    pool = pool_seasons([season, *counts[1:]])
    above, below = (pool.curve(season, kind, 0.95) for kind in ("corrected", "naive"))
    assert above.daily.rate == pytest.approx(3 * below.daily.rate, rel=1e-5)
    expected = below.curve_variance * np.array([[9, 3], [3, 1]])
    assert counts_covariance([above], [below]) == pytest.approx(expected, rel=1e-5)


def test_a_periods_influence_is_what_a_refit_gives():
    counts = [each.counts for each in draw_seasons(1, 6, first=30)]
    whales = counts[0].watched.whales

    def curve(whales):
        seasons = [corrected(counts[0], whales), *counts[1:]]
        return pool_seasons(seasons).curve(seasons[0], "corrected", 0.95)

    # The delta method holds the weights still, so they are moved smoothly, as a correction moves.
    change = 0.01 * whales * np.linspace(0, 2, len(whales))
    refit = curve(whales + change).total - curve(whales).total
    assert curve(whales).periods.influence @ change == pytest.approx(refit, rel=0.03)


def test_the_ratio_of_a_seasons_two_totals_has_the_stated_error():
    """Each pod stands for a random number of whales, whose mean is twice its size."""
    random = np.random.default_rng(8)
    seasons = []
    for each in draw_seasons(4, 100, first=36):
        pods = each.counts.watched.whales / truth.POD
        seasons.append(corrected(each.counts, random.gamma(4 * pods, truth.POD / 2)))
    pool, z = pool_seasons(seasons), []
    for season in seasons:
        above, below = (pool.curve(season, kind, 0.95) for kind in ("corrected", "naive"))
        slope = np.array([1 / above.total, -1 / below.total])
        variance = slope @ counts_covariance([above], [below]) @ slope
        z.append(np.log(above.total / below.total / 2) / np.sqrt(variance))
    assert np.sqrt(np.mean(np.square(z))) == pytest.approx(1, abs=3 / np.sqrt(2 * len(z)))


def test_seasons_of_two_migrations_are_not_pooled():
    counts = [each.counts for each in draw_seasons(1, 6)]
    spring = replace(counts[0].watched, origin=datetime(counts[0].watched.season + 1, 4, 1))
    with pytest.raises(NotEstimable, match="not one migration"):
        pool_seasons([replace(counts[0], watched=spring), *counts[1:]])


def test_a_fit_that_does_not_converge_is_refused(monkeypatch):
    monkeypatch.setattr(fit, "_MAX_ITERATIONS", 2)
    with pytest.raises(NotEstimable, match="did not converge"):
        pool_seasons([each.counts for each in draw_seasons(1, 6)])
