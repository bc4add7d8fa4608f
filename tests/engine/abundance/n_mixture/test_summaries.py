"""A season's diagnostics and its timing, from draws and counts whose truth has a closed form."""

from datetime import date

import numpy as np
import pytest
from numpy.random import default_rng
from scipy import stats

from engine.abundance.n_mixture.checks import unsteady_notices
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


@pytest.mark.parametrize(("far", "said"), [(0, None), (25, None), (30, "23%"), (55, "50%")])
def test_one_draw_that_rules_the_se_is_named(far, said):
    """A draw z SDs out, among n others, gives z² / (z² + n) of the variance."""
    scores = default_rng(1).permutation(stats.norm.ppf((np.arange(2999) + 0.5) / 2999))
    totals = np.tile(20_000 + 500 * np.append(scores, far), (2, 1))
    season = next(season_estimates(small_shifts(), totals, np.full(3000, 1.5), 0.95))
    found = [(each.code, each.message) for each in unsteady_notices(season, totals[0])]
    assert [code for code, _ in found] == ["unsteady_se"] * bool(said)
    assert all(f"3,000 draws gives {said} of" in message for _, message in found)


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
    late, whole, _ = bells[1].seasons
    for each, truth in (late, date(2002, 1, 11)), (whole, date(2003, 1, 23)):
        assert each.median_date_lower <= each.median_date == truth <= each.median_date_upper


def test_a_median_date_is_less_sure_where_a_flank_went_unwatched(bells):
    """The median of 2,000 whales counted under a whole bell has an SE of 1.25 SD / √2000, or 0.3
    days. The limits of the others lie near midnight, so another processor may move them a day."""
    seasons = bells[1].seasons
    late, whole, cut = (each.median_date_upper - each.median_date_lower for each in seasons)
    assert whole.days <= 1 < min(late, cut).days
    assert abs(seasons[2].median_date - date(2004, 1, 17)) <= cut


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
