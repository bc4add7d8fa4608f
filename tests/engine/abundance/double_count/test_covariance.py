from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from engine.abundance.double_count.covariance.daytime import Daytime
from engine.abundance.double_count.covariance.joint import counts_covariance, ratio_variation
from engine.abundance.double_count.covariance.night import apply_night
from engine.abundance.double_count.migration.curve import MigrationCurve, PeriodFits
from engine.abundance.double_count.migration.ratio import apply_ratio, curves_by_season
from engine.abundance.double_count.options import NightOptions, Options
from engine.core.problems import InvalidInput
from tests.engine.abundance.double_count.surveys import codes, small_series

DAYTIME = Daytime((2001, 2002), np.array([100.0, 200.0]), np.array([[25.0, 10.0], [10.0, 100.0]]))
NIGHT = NightOptions(factor=2.0, se=0.1)


def test_the_ratio_of_table_8():
    naive = [15934, 10438, 13195, 13741, 14507, 10571, 9808, 11484, 8558]
    corrected = [24883, 14571, 18585, 19362, 19539, 15133, 14822, 17682]
    curves = [
        MigrationCurve(2001 + index, counts, total, 1.0)
        for counts, totals in (("naive", naive), ("corrected", corrected))
        for index, total in enumerate(totals)
    ]
    scaling = apply_ratio(tuple(curves))
    assert (scaling.ratio.estimate, scaling.ratio.se) == pytest.approx((1.450, 0.030), abs=5e-4)
    assert scaling.totals[-1].daytime * 1.0817 == pytest.approx(
        13426, rel=1e-4
    )  # the inputs are rounded


@pytest.mark.parametrize("form", ["printed", "archive"])
def test_the_migration_component_is_eqs_25_to_28(form):
    series = small_series(Options(covariance=form))
    naive = list(curves_by_season(series.analysis.curves, "naive").values())
    last = series.analysis.curves[-1]
    ratio, variance = series.ratio.estimate, series.ratio.se**2
    matrix = series.covariance.components.migration
    assert matrix[4, 4] == pytest.approx(last.curve_variance + last.scale * last.total)
    assert matrix[3, 4] == 0
    assert matrix[0, 0] == pytest.approx(
        naive[0].total ** 2 * variance * (3 + 1) + ratio**2 * naive[0].variance
    )
    assert matrix[0, 1] == pytest.approx(naive[0].total * naive[1].total * variance)
    second = (
        last.total**2 / naive[4].total ** 3
        if form == "printed"
        else ratio * last.total / naive[4].total ** 2
    )
    expected = naive[0].total * (last.variance / naive[4].total - second * naive[4].variance)
    assert matrix[0, 4] == matrix[4, 0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ("printed", [[200, 40], [40, 800]]),
        ("archive", [[125, 50], [50, 500]]),
        ("joint", [[200, 240], [240, 800]]),
    ],
)
def test_the_night_factor(form, expected):
    night = apply_night(DAYTIME, Options(covariance=form, night=NIGHT, confidence=0.9))
    assert night.covariance.matrix == pytest.approx(np.array(expected))
    assert night.covariance.log_matrix[0, 1] == pytest.approx(np.log(1 + expected[0][1] / 80000))
    sigma = np.sqrt(np.log(1 + expected[0][0] / 200**2))
    first = night.abundances[0]
    assert (first.lower, first.upper) == pytest.approx(
        stats.lognorm(sigma, scale=200).interval(0.9)
    )
    assert ("archive_covariance" in codes(night)) == (form == "archive")


def test_a_matrix_that_is_not_positive_definite_is_warned_of():
    daytime = replace(DAYTIME, matrix=np.array([[25.0, 200.0], [200.0, 100.0]]))
    night = apply_night(daytime, Options(night=NIGHT))
    assert night.covariance.min_eigenvalue < 0
    assert codes(night) == {"not_positive_definite"}


def test_a_matrix_of_one_form_is_not_finished_as_another():
    with pytest.raises(InvalidInput, match="another covariance option"):
        apply_night(replace(DAYTIME, form="archive"), Options())


def test_every_joint_component_is_positive_semi_definite_and_the_shares_sum_to_one():
    covariance = small_series(Options(size_model="conditional", covariance="joint")).covariance
    for matrix in (*vars(covariance.components).values(), covariance.matrix):
        assert np.linalg.eigvalsh(matrix)[0] >= -1e-9 * matrix.max()
        assert np.array_equal(matrix, matrix.T)
    shares = np.array(list(vars(covariance.shares).values()))
    assert shares.min() >= 0
    assert shares.sum(axis=0) == pytest.approx(np.ones(5))
    assert covariance.shares.ratio[2:].tolist() == [0, 0, 0]


def test_the_ratios_variation_leaves_out_the_scatter_that_sampling_explains():
    paired = np.arange(9) > 0
    naive = np.full(9, 1000.0)
    whales = 1500 * np.exp(np.append(0, np.resize([0.05, -0.05], 8)))
    scatter = 0.05**2 * 8 / 7 * (stats.t.ppf(0.975, 7) / stats.norm.ppf(0.975)) ** 2

    def relative_variance(own_cv, shared_cv):
        sampling = np.zeros((17, 17))
        sampling[:8, :8] = (own_cv**2 * np.eye(8) + shared_cv**2) * np.outer(whales[1:], whales[1:])
        return ratio_variation(whales, naive, paired, sampling)[0, 0] / whales[0] ** 2

    assert relative_variance(0, 0) == pytest.approx(scatter * (1 + 1 / 8), rel=1e-3)
    assert relative_variance(0, 0.2) == pytest.approx(relative_variance(0, 0))
    assert relative_variance(0.03, 0) == pytest.approx((scatter - 0.03**2) * 9 / 8, rel=1e-3)
    assert relative_variance(0.2, 0) == 0


@pytest.mark.parametrize(("pulse_cv", "correlation"), [(None, 0), (0.2, 1)])
def test_a_seasons_two_totals_covary_as_its_periods_do_or_with_pulses_its_days(
    pulse_cv, correlation
):
    def curve(counts, variance, residuals):
        day, ones = np.array([1.3, 1.6, 2.3, 2.6]), np.ones(4)
        periods = PeriodFits(tuple("abcd"), day, ones, 5 + np.array(residuals), 5 * ones, ones)
        return MigrationCurve(2001, counts, 100, variance, variance, periods, pulse_cv=pulse_cv)

    # The two agree in each day's sum, but in only half of the periods.
    corrected, naive = curve("corrected", 9, [1, 1, 1, -1]), curve("naive", 4, [1, 1, -1, 1])
    between = 3 * 2 * correlation
    assert counts_covariance([corrected], [naive]).tolist() == [[9, between], [between, 4]]
