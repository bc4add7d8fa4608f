from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from engine.assessment.record import Member, join_series
from engine.assessment.series_trend import trend_of
from engine.assessment.supplied import supplied_series
from engine.assessment.trend import TrendOptions, fit_trend
from engine.core.estimates import Timing
from engine.core.problems import InvalidInput, NotEstimable, Notice


def series(seasons, night_cv, own_cv=0.05, level=10.0, **more):
    """Log estimates with an error of their own, and a shared one from the night factor."""
    count = len(seasons)
    matrix = own_cv**2 * np.eye(count) + night_cv**2
    logs = level + 0.01 * (np.array(seasons) - 2000)
    return supplied_series(seasons, logs, matrix, "log", more.get("stated_cv", night_cv))


def codes(result):
    return [notice.code for notice in result.warnings]


def test_the_matrix_is_that_of_draws_with_one_night_error():
    record = join_series(
        [Member("new", series([2006, 2009], 0.2)), Member("old", series([2001, 2006], 0.1))]
    )
    assert [(each.season, each.series) for each in record.seasons] == [
        (2001, "old"),
        (2006, "new"),
        (2006, "old"),
        (2009, "new"),
    ]
    assert record.covariance.labels == ("2001/2002", "2006/2007_new", "2006/2007_old", "2009/2010")
    random = np.random.default_rng(1)
    night = random.normal(size=(400_000, 1)) * [0.1, 0.2, 0.1, 0.2]
    errors = night + 0.05 * random.normal(size=night.shape)
    np.testing.assert_allclose(record.covariance.log_matrix, np.cov(errors.T), rtol=0.02)
    draws = record.abundances * np.exp(errors) / np.exp(errors).mean(axis=0)
    np.testing.assert_allclose(record.covariance.matrix, np.cov(draws.T), rtol=0.02)
    assert codes(record) == ["season_in_two_series"]


def test_a_series_keeps_its_own_figures_and_a_range_cuts_its_matrix():
    own = series([2001, 2002, 2003], 0.03)
    record = join_series([Member("a", own, first_season=2002), Member("b", series([2010], 0))])
    np.testing.assert_array_equal(record.covariance.matrix[:2, :2], own.covariance.matrix[1:, 1:])
    assert record.seasons[0].lower == own.seasons[1].lower
    assert not record.covariance.matrix[2, :2].any()
    with pytest.raises(NotEstimable, match="a has no season with an abundance in the range"):
        join_series([Member("a", own, last_season=1999)])


def test_a_night_error_that_a_series_does_not_hold_is_refused_or_warned_of():
    years = list(range(2001, 2011))
    other = Member("sound", series([2020, 2021], 0.2, own_cv=0.01))
    with pytest.raises(NotEstimable, match="The matrix of the series bare does not hold"):
        join_series([Member("bare", series(years, 0.0, stated_cv=0.2)), other])
    other = Member("sound", series([2020], 0.02, own_cv=0.3))
    record = join_series([Member("bare", series(years, 0.0, stated_cv=0.03)), other])
    assert codes(record) == ["unshared_night_error"]


def test_a_series_that_is_no_covariance_is_named():
    matrix = np.array([[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]]) / 100
    faulty = supplied_series([1, 2, 3], np.full(3, 9.0), matrix, "log", 0)
    with pytest.raises(NotEstimable, match="series odd is not positive semi-definite by itself"):
        join_series([Member("odd", faulty)])


def test_series_of_the_same_seasons_and_of_the_same_name():
    one = series([2001, 2002], 0.03)
    assert "same_counts_twice" in codes(join_series([Member("a", one), Member("b", one)]))
    with pytest.raises(InvalidInput, match="Two series are called a_b"):
        join_series([Member("a b", one), Member("a_b", one)])


def test_a_level_between_series_is_the_closed_form():
    # With the same seasons in both, the level is a difference of two means of four.
    years = [2001, 2002, 2003, 2004]
    record = join_series(
        [Member("a", series(years, 0.03)), Member("b", series(years, 0.04, level=10.2))]
    )
    given = np.array(record.covariance.seasons), record.abundances, record.covariance.matrix
    trend = fit_trend(*given, TrendOptions(series_levels=True), series=record.series_names)
    (level,) = trend.levels
    assert (level.series, level.reference) == ("b", "a")
    assert level.difference == pytest.approx(0.2)
    assert level.se == pytest.approx((2 * 0.05**2 / 4 + (0.04 - 0.03) ** 2) ** 0.5)
    assert trend.gls.rate == pytest.approx(0.01)
    assert trend.gls.se == pytest.approx(0.05 / 10**0.5)
    assert trend.goodness_of_fit.degrees_of_freedom == 5
    np.testing.assert_allclose(trend.fitted, record.abundances)
    assert not trend.warnings
    assert not trend_of(record).levels


def test_a_level_with_no_overlap_is_warned_of_and_one_season_each_is_refused():
    def fit(first, second):
        record = join_series([Member("a", series(first, 0)), Member("b", series(second, 0))])
        given = np.array(record.covariance.seasons), record.abundances, record.covariance.matrix
        return fit_trend(*given, TrendOptions(series_levels=True), series=record.series_names)

    assert codes(fit([2001, 2002], [2005, 2006])) == ["level_rests_on_trend"]
    with pytest.raises(NotEstimable, match="two different seasons of one series"):
        fit([2001], [2005])


@pytest.mark.parametrize(
    ("estimates", "variance"), [([9.8, 9.9, 9.7], 0.01), ([18e3, 19e3, 17e3], 0.01)]
)
def test_logs_that_are_not_said_to_be_logs_are_warned_of(estimates, variance):
    given = np.array([2001, 2002, 2003]), np.array(estimates), variance * np.eye(3)
    assert "looks_like_logs" in codes(fit_trend(*given))
    assert codes(supplied_series(*given, "natural", 0)) == ["looks_like_logs"]


def test_errors_that_series_share_give_the_matrix_of_their_draws():
    loadings = np.array([[0.10, 0.0], [0.05, 0.08], [0.0, 0.2], [-0.12, 0.1], [0.1, 0.1]])
    night = np.array([0.05, 0.05, 0.05, 0.08, 0.08, 0.03])

    def member(name, seasons, rows, **more):
        own = 0.05**2 * np.eye(len(seasons)) + loadings[rows] @ loadings[rows].T
        cv = night[rows][0]
        estimates = supplied_series(seasons, np.full(len(seasons), 9.0), own + cv**2, "log", cv)
        return Member(name, estimates, shared_errors=loadings[rows], **more)

    record = join_series(
        [
            member("a", [2000, 2001, 2004], slice(3), first_season=2001),
            member("b", [2002, 2003], slice(3, 5)),
            Member("c", series([2005], 0.03)),
        ]
    )
    random = np.random.default_rng(2)
    errors = random.normal(size=(400_000, 1)) * night + 0.05 * random.normal(size=(400_000, 6))
    errors[:, :5] += random.normal(size=(400_000, 2)) @ loadings.T
    expected = np.cov(errors[:, [1, 3, 4, 2, 5]].T)
    np.testing.assert_allclose(record.covariance.log_matrix, expected, atol=2e-4)


def test_the_same_estimate_in_two_series_is_serious_under_any_season():
    def found(first, second, size):
        members = [
            Member(name, supplied_series([year], np.array([size]), np.eye(1) * 1e6, "natural", 0))
            for name, year in (("a", first), ("b", second))
        ]
        return codes(join_series(members))

    assert found(2001, 2001, 18000) == found(2001, 2002, 18234) == ["same_counts_twice"]
    assert not found(2001, 2002, 18000)


def test_an_unfinished_season_that_is_left_out_is_not_warned_of():
    unfinished = Notice("season_unfinished", "It ends early.", 2002)
    own = replace(series([2001, 2002], 0), warnings=(unfinished,))
    assert codes(join_series([Member("a", own)])) == ["season_unfinished"]
    assert not codes(join_series([Member("a", own, last_season=2001)]))


def test_a_ready_made_median_date_must_lie_in_its_season():
    timing = [Timing(median_date=date(year, 1, 15)) for year in (2002, 2013)]
    with pytest.raises(InvalidInput, match="row 2, median_date: 2013-01-15 is not in"):
        supplied_series(
            [2001, 2002], np.array([9e3, 8e3]), 1e6 * np.eye(2), "natural", 0, timing=timing
        )
