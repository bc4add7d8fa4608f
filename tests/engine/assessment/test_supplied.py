import numpy as np
import pytest
from scipy import stats

from engine.assessment.record import Member, join_series
from engine.assessment.supplied import supplied_series
from engine.assessment.trend import fit_trend
from engine.core.problems import NotEstimable

SEASONS = np.array([2001, 2002])


def codes(sizes, variances):
    given = SEASONS, np.array(sizes, float), np.diag(variances).astype(float)
    found = [each.code for each in supplied_series(*given, "natural", 0).warnings]
    assert found == [each.code for each in fit_trend(*given).warnings]
    return found


def test_the_matrix_of_the_logs_is_that_of_log_normal_estimates():
    # With X, Y and Z independent and log-normal, the logs of XZ and YZ covary by var(log Z).
    x, y, z = (stats.lognorm(sd) for sd in (0.3, 0.5, 0.4))
    means = np.array([x.mean(), y.mean()]) * z.mean()
    products = [[x.moment(2), x.mean() * y.mean()], [x.mean() * y.mean(), y.moment(2)]]
    matrix = np.array(products) * z.moment(2) - np.outer(means, means)
    series = supplied_series(SEASONS, 1000 * means, 1e6 * matrix, "natural", 0)
    np.testing.assert_allclose(series.covariance.log_matrix, [[0.25, 0.16], [0.16, 0.41]])


@pytest.mark.parametrize(
    ("cv", "found"), [(0.0009, ["looks_like_logs"]), (0.0011, []), (0.025, []), (0.3, [])]
)
def test_only_a_cv_under_a_thousandth_looks_like_that_of_logs(cv, found):
    assert codes([1000, 1000], [(1000 * cv) ** 2] * 2) == found


@pytest.mark.parametrize(
    ("sizes", "variances"),
    [([3400, 3600], [250, 270]), ([3400, 3600], [250**2, 270]), ([4e5, 5e5], [3e4, 4e4])],
)
def test_a_standard_error_in_place_of_a_variance_is_named(sizes, variances):
    assert codes(sizes, variances) == ["se_for_variance"]


def test_small_or_precise_counts_raise_no_false_alarm():
    assert not codes([100, 110], [25, 25])
    assert not codes([20000, 21000], [200**2, 210**2])


def test_a_refusal_that_such_a_slip_causes_names_it():
    given = SEASONS, np.array([3400.0, 3600]), np.array([[250.0, 12000], [12000, 270]])
    members = [Member("a", supplied_series(*given, "natural", 0))]
    for work in (lambda: fit_trend(*given), lambda: join_series(members)):
        with pytest.raises(NotEstimable) as refusal:
            work()
        assert [each.code for each in refusal.value.warnings] == ["se_for_variance"]
