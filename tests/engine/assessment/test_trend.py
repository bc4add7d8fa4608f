import numpy as np
import pytest
from scipy import stats

from engine.assessment.pbr import potential_biological_removal
from engine.assessment.trend import TrendOptions, fit_trend
from engine.core.problems import InvalidInput, NotEstimable

# Reilly et al. (1983), Table 8.
SEASONS = np.arange(1967, 1980)
ESTIMATES = np.array(
    [13095, 11954, 12408, 11177, 10414, 14534, 14676, 13110, 15919, 16621, 14811, 13676, 17577.0]
)
VARIANCES = np.array(
    [
        1628883,
        2388470,
        2622599,
        1050782,
        842864,
        1817229,
        2426376,
        1864729,
        3545588,
        3233889,
        5163965,
        1270429,
        5558979.0,
    ]
)
LOGS = np.log(ESTIMATES)


def test_reillys_two_fits():
    trend = fit_trend(SEASONS, ESTIMATES, np.diag(VARIANCES))
    assert trend.linear.intercept == pytest.approx(11502.29, abs=0.01)
    assert trend.linear.rate == pytest.approx(390.3, abs=0.05)
    assert trend.weighted_log.rate == pytest.approx(0.02513, abs=5e-6)
    assert trend.weighted_log.se == pytest.approx(0.00964, abs=5e-6)


def test_a_shared_error_moves_the_level_and_not_the_rate():
    trend = fit_trend(SEASONS, LOGS, 0.01 * np.eye(13) + 0.03, scale="log")
    ordinary = stats.linregress(SEASONS, LOGS)
    assert trend.gls.rate == pytest.approx(ordinary.slope)
    assert trend.gls.se == pytest.approx(0.1 / 182**0.5)
    assert trend.ignoring_covariance.se == pytest.approx(0.2 / 182**0.5)
    assert trend.gls.upper == pytest.approx(ordinary.slope + 1.959964 * trend.gls.se)
    chi_square = ordinary.stderr**2 * 182 * 11 / 0.01
    assert trend.goodness_of_fit.chi_square == pytest.approx(chi_square)
    assert trend.goodness_of_fit.p_value == pytest.approx(stats.chi2.sf(chi_square, 11))


def test_the_two_scales_and_any_order_agree():
    log_matrix = 0.01 * 0.6 ** np.abs(SEASONS[:, None] - SEASONS)
    natural = np.expm1(log_matrix) * np.outer(ESTIMATES, ESTIMATES)
    trend = fit_trend(SEASONS[::-1], ESTIMATES[::-1], natural[::-1, ::-1])
    assert vars(trend.gls) == pytest.approx(
        vars(fit_trend(SEASONS, LOGS, log_matrix, scale="log").gls)
    )


def test_with_equal_small_errors_additional_variance_gives_ordinary_regression():
    ordinary = stats.linregress(SEASONS, LOGS)
    options = TrendOptions(additional_variance=True)
    trend = fit_trend(SEASONS, LOGS, 0.002 * np.eye(13), options, "log")
    assert trend.additional_variance == pytest.approx(ordinary.stderr**2 * 182 - 0.002, rel=1e-5)
    assert trend.gls.lower == pytest.approx(
        ordinary.slope - stats.t.ppf(0.975, 11) * ordinary.stderr, rel=1e-5
    )
    assert fit_trend(SEASONS, LOGS, 0.1 * np.eye(13), options, "log").additional_variance == 0


def test_a_poor_fit_is_warned_of():
    (warning,) = fit_trend(SEASONS, LOGS, 0.002 * np.eye(13), scale="log").warnings
    assert warning.code == "poor_trend_fit"


def test_a_range_includes_both_its_ends():
    trend = fit_trend(SEASONS, ESTIMATES, np.diag(VARIANCES), TrendOptions(1970, 1971))
    assert trend.seasons == (1970, 1971)
    assert trend.gls.rate == pytest.approx(np.log(10414 / 11177))
    assert (trend.goodness_of_fit.p_value, trend.linear) == (None, None)


@pytest.mark.parametrize(
    ("estimates", "matrix", "error", "cause"),
    [
        ([10, 20, 30], np.ones((3, 3)) + np.eye(3)[::-1], NotEstimable, "not positive definite"),
        ([10, 20, 30], np.tri(3), InvalidInput, "not symmetric"),
        ([10, 20, 30], np.eye(2), InvalidInput, "3 rows"),
        ([10, 0, 30], np.eye(3), InvalidInput, "must lie between"),
        ([10, 20, 30], np.zeros((3, 3)), NotEstimable, "variance"),
    ],
)
def test_bad_input_is_refused(estimates, matrix, error, cause):
    with pytest.raises(error, match=cause):
        fit_trend(SEASONS[:3], estimates, matrix)


def test_potential_biological_removal_of_the_2006_estimate():
    removal = potential_biological_removal(19126, 0.071, 0.062, 1)
    assert removal.n_min == pytest.approx(18017, abs=0.5)
    assert removal.pbr == pytest.approx(558.5, abs=0.05)


def test_each_line_gives_its_fit_at_its_own_origin():
    trend = fit_trend(SEASONS, ESTIMATES, np.diag(VARIANCES))
    cvs = np.sqrt(VARIANCES) / ESTIMATES
    fits = {
        "gls": np.polyfit(SEASONS, LOGS, 1, w=np.log1p(cvs**2) ** -0.5),
        "linear": np.polyfit(SEASONS, ESTIMATES, 1),
        "weighted_log": np.polyfit(SEASONS, LOGS, 1, w=1 / cvs),
    }
    for name, fit in fits.items():
        line = getattr(trend, name)
        assert line.intercept == pytest.approx(np.polyval(fit, line.origin), rel=1e-9), name
    # Reilly et al. count 1967/68 as 0 in their linear fit, and as 1 in that of the logs.
    assert (trend.gls.origin, trend.linear.origin, trend.weighted_log.origin) == (1967, 1967, 1966)


def test_each_level_costs_a_degree_of_freedom_as_in_an_analysis_of_covariance():
    names = np.array(list("aaaaabbbbcccc"))
    options = TrendOptions(additional_variance=True, series_levels=True)
    trend = fit_trend(SEASONS, LOGS, 1e-4 * np.eye(13), options, "log", list(names))
    x, y = ([v[names == n] - v[names == n].mean() for n in "abc"] for v in (SEASONS, LOGS))
    x, y = np.concatenate(x), np.concatenate(y)
    rate = x @ y / (x @ x)
    residual = np.sum((y - rate * x) ** 2)
    half = stats.t.ppf(0.975, 9) * (residual / 9 / (x @ x)) ** 0.5
    assert trend.goodness_of_fit.degrees_of_freedom == 9
    assert [trend.gls.lower, trend.gls.upper] == pytest.approx([rate - half, rate + half], rel=1e-5)
