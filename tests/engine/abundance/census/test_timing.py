from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, special, stats

from engine.abundance.census.passage import estimate_passage, total_run
from engine.abundance.census.timing import equality_test, fit_timing
from engine.core.problems import NotEstimable
from tests.engine.abundance.census.by_hand import MIGRATION_START, days_of, survey_of_counts

PAIRS = [1, 2, 5, 9, 14, 12, 15, 9, 7, 5, 2, 3, 1]


def fit(pairs, method, **kwargs):
    days = days_of(survey_of_counts(pairs, **kwargs))
    return fit_timing(days, days.usable, method, MIGRATION_START)


def test_the_published_fit_is_scipys_on_the_day_numbers():
    shape, _, scale = stats.gamma.fit(np.repeat(np.arange(1, 14), PAIRS), floc=0)
    timing = fit(PAIRS, "published")
    assert (timing.scale, timing.shape) == pytest.approx((scale, shape), rel=1e-5)
    assert timing.mean_day == pytest.approx(np.average(np.arange(1, 14), weights=PAIRS))
    assert str(timing.mean_date) == "1970-12-17"  # day 6.58, where 11 December is day 1


def test_the_published_covariance_is_the_gammas_inverse_information():
    timing = fit(PAIRS, "published")
    scale, shape = timing.scale, timing.shape
    trigamma = special.polygamma(1, shape)
    expected = np.array([[scale**2 * trigamma, -scale], [-scale, shape]])
    assert timing.covariance == pytest.approx(expected / (13 * (shape * trigamma - 1)), rel=1e-5)


def test_the_revised_method_finds_a_curve_and_its_total_from_part_of_it():
    days = days_of(survey_of_counts([1] * 35, first_day=20, poor=range(12, 20), unwatched=[3]))
    exact = 10_000 * stats.gamma.pdf(np.arange(20, 55) + 0.5, 9.5, scale=4.3)
    days = replace(days, total=exact * np.where(days.usable, 1, 0.3) * days.watched)
    passage = estimate_passage(days, "revised", MIGRATION_START)
    assert (passage.timing.scale, passage.timing.shape) == pytest.approx((4.3, 9.5), rel=1e-5)
    assert passage.covered == pytest.approx(np.diff(stats.gamma.cdf([20, 55], 9.5, scale=4.3))[0])
    assert passage.filled == pytest.approx(exact, rel=1e-3)
    assert passage.whales == pytest.approx(10_000, rel=1e-3)


def test_a_poor_day_gets_its_share_of_the_sum_over_the_days_watched():
    days = days_of(survey_of_counts(PAIRS, poor=[5]))
    passage = estimate_passage(days, "published", MIGRATION_START)
    edges = stats.gamma.cdf([0.5, 5.5, 6.5, 13.5], passage.timing.shape, scale=passage.timing.scale)
    share = (edges[2] - edges[1]) / (edges[3] - edges[0])
    assert passage.filled[5] == pytest.approx(share * 4.8 * sum(PAIRS))
    assert np.delete(passage.filled, 5) == pytest.approx(4.8 * np.delete(PAIRS, 5))


def test_the_total_run_minimises_equation_9():
    totals, shares = np.array([3.0, 20, 31, 9]), np.array([0.1, 0.3, 0.3, 0.15])
    best = optimize.minimize_scalar(
        lambda run: np.sum((shares.cumsum() - totals.cumsum() / run) ** 2), bounds=(10, 500)
    )
    assert total_run(totals, shares) == pytest.approx(best.x, rel=1e-5)


def test_equation_7():
    test = equality_test([4.0, 6.0, 8.0], [1.0, 2.0, 3.0])
    assert (test.f, test.degrees_of_freedom) == (2.0, 2)
    assert test.p_value == pytest.approx(np.exp(-2))
    assert equality_test([4.0], [1.0]) is None


@pytest.mark.parametrize(
    ("pairs", "method", "cause"),
    [
        ([1, 3, 5, 3, 1], "published", "needs 7 usable days"),
        ([0, 0, 0, 9, 1, 0, 0, 0], "published", "2 with whales"),
        ([1, 1, 1, 2, 3, 5, 9, 20, 50], "revised", "do not settle"),
        ([50, 20, 9, 5, 3, 2, 1, 1, 1], "revised", "do not settle"),
    ],
)
def test_counts_that_show_no_migration_are_refused(pairs, method, cause):
    with pytest.raises(NotEstimable, match=cause):
        fit(pairs, method)


def test_the_revised_method_needs_its_origin_before_the_census():
    with pytest.raises(NotEstimable, match="before its migration_start"):
        fit(PAIRS, "revised", first_day=-3)
