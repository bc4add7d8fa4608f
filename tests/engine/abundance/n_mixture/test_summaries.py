"""A season's diagnostics and its timing, from draws and counts whose truth has a closed form."""

from datetime import date

import numpy as np
import pytest
from numpy.random import default_rng
from scipy import stats

from engine.abundance.n_mixture.estimate import estimate_n_mixture
from engine.abundance.n_mixture.summaries import season_estimates
from tests.engine.abundance.n_mixture.surveys import (
    QUICK,
    simulated_shifts,
    small_shifts,
    with_table,
)

PEAKS, SD = {2001: 41.5, 2002: 53.5, 2003: 47.5}, 11
LAST_DAY = 50  # of the third season, which is cut just after its peak


def diagnosed(chains):
    """The first season, if these were the chains of its total, as [chain, draw]."""
    totals = np.tile(20_000 + 100 * chains.ravel(), (2, 1))
    return next(season_estimates(small_shifts(), totals, np.ones(chains.size), 0.95))


def test_r_hat_compares_the_chains_as_they_were_drawn():
    """R-hat² is 1 + B / W. Splitting makes 16 chains, with each mean twice among them."""
    means = 0.8 * stats.norm.ppf((np.arange(8) + 0.5) / 8)
    season = diagnosed(default_rng(1).normal(means[:, None], 1, (8, 2000)))
    assert season.r_hat == pytest.approx((1 + means.repeat(2).var(ddof=1)) ** 0.5, abs=0.02)


def test_chains_that_move_once_in_five_draws_are_worth_a_fifth():
    season = diagnosed(default_rng(1).normal(size=(8, 4000)).repeat(5, axis=1))
    assert season.effective_size == pytest.approx(32_000, rel=0.1)
    assert season.tail_effective_size == pytest.approx(32_000, rel=0.1)
    assert season.monte_carlo_error == pytest.approx(100 * (np.pi / 2 / 32_000) ** 0.5, rel=0.2)


@pytest.fixture(scope="module")
def bells():
    """Whales that pass under a normal curve, and the fit of their counts."""
    shifts, random = simulated_shifts(seasons=3, paired_seasons=3), default_rng(1)
    table = shifts.table.query("season < 2003 or day <= @LAST_DAY")
    start = table["day"] - 1 + table["hour"] / 24
    curve = stats.norm(table["season"].map(PEAKS), SD)
    passed = random.poisson(20_000 * (curve.cdf(start + 1 / 16) - curve.cdf(start)))
    first, second = random.binomial(passed, 0.6, (2, len(table)))
    second = np.where(table["second_whales"].notna(), second, np.nan)
    table = table.assign(whales=first, second_whales=second)
    times = start.groupby(table["season"]).agg(["min", "max"])
    return times, estimate_n_mixture(with_table(shifts, table), QUICK)


def test_the_median_date_is_the_peak_of_a_bell(bells):
    truths = date(2002, 1, 11), date(2003, 1, 23), date(2004, 1, 17)
    seasons = bells[1].seasons
    assert [each.median_date for each in seasons[:2]] == list(truths[:2])
    for each, truth in zip(seasons, truths, strict=True):
        assert each.median_date_lower <= truth <= each.median_date_upper
    widths = [(each.median_date_upper - each.median_date_lower).days for each in seasons]
    assert max(widths[:2]) <= 2 < widths[2]


def test_the_unwatched_share_is_the_bell_s_two_tails(bells):
    times, result = bells
    curve = stats.norm(list(PEAKS.values()), SD)
    truths = curve.cdf(times["min"]) + curve.sf(times["max"] + 1 / 16)
    found = [each.unwatched_share for each in result.seasons]
    assert found[:2] == pytest.approx(truths[:2], abs=0.02)
    assert found[2] == pytest.approx(truths[2], abs=0.1)


def test_the_season_that_began_late_and_that_which_was_cut_are_unfinished(bells):
    times, result = bells
    assert stats.norm.cdf(times["min"][2001], PEAKS[2001], SD) > 1 / 6
    late, cut = (each for each in result.warnings if each.code == "season_unfinished")
    assert (late.season, "watches begin" in late.message, late.severity) == (2001, True, "serious")
    assert (cut.season, "watches end" in cut.message, cut.severity) == (2003, True, "serious")
