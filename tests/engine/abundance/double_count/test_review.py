"""The diagnostics, against values worked by hand and against statsmodels."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.special import expit
from statsmodels.genmod.families import Poisson
from statsmodels.tsa.stattools import acf

from engine.abundance.double_count.detection.diagnostics import (
    mean_detection,
    recorded_sizes,
    true_sizes,
)
from engine.abundance.double_count.detection.model import DetectionModel, Records
from engine.abundance.double_count.migration.curve import MigrationCurve, PeriodFits
from engine.abundance.double_count.migration.diagnostics import (
    curve_residuals,
    normal_quantiles,
    observed_rates,
    running_mean,
)
from engine.abundance.double_count.review import series_trend
from tests.engine.abundance.double_count.surveys import SMALL, small_series

OBSERVED, FITTED = np.array([0.0, 6, 1, 9, 4]), np.array([1.0, 3, 2, 8, 6])
PERIODS = PeriodFits(
    tuple("abcde"),
    day=np.array([10.4, 10.6, 11.5, 13.4, 13.5]),
    hours=np.array([1.0, 3, 2, 4, 4]),
    observed=OBSERVED,
    fitted=FITTED,
    influence=np.ones(5),
)
CURVE = MigrationCurve(2001, "naive", 100, 10, periods=PERIODS, scale=4.0)


def test_a_days_rate_is_its_whales_over_its_hours():
    rates = observed_rates(CURVE)
    assert rates.rate == pytest.approx([24 * 6 / 4, 24 * 1 / 2, 24 * 13 / 8])
    assert rates.day == pytest.approx([10.55, 11.5, 13.45])


def test_residuals_are_those_of_statsmodels():
    residuals = curve_residuals(CURVE, 0.95)
    assert residuals.deviance == pytest.approx(Poisson().resid_dev(OBSERVED, FITTED, scale=4.0))
    pearson = (OBSERVED - FITTED) / np.sqrt(FITTED)
    assert residuals.autocorrelation == pytest.approx(acf(pearson, nlags=1)[1])
    assert residuals.chance_limit == pytest.approx(1.959964 / np.sqrt(5))


def test_a_perfect_fit_with_a_vanished_tail_has_finite_residuals():
    periods = replace(PERIODS, observed=np.zeros(5), fitted=np.zeros(5))
    residuals = curve_residuals(replace(CURVE, periods=periods), 0.95)
    assert residuals.deviance == pytest.approx(0)
    assert np.isfinite(residuals.autocorrelation)


def test_the_guides_of_the_residual_plots():
    assert normal_quantiles(4) == pytest.approx(stats.norm.ppf([1 / 8, 3 / 8, 5 / 8, 7 / 8]))
    by = np.arange(20.0)[::-1]
    assert np.array(running_mean(by, 2 * by)).tolist() == [[4.5, 14.5], [9, 29]]


def test_the_fit_for_large_pods_is_a_mixture_over_their_true_sizes():
    matrix = SimpleNamespace(probability=np.eye(6), max_size=6)
    table = pd.DataFrame({"true_size": [1, 1, 4, 4, 4, 6], "recorded_size": [1, 2, 3, 4, 4, 5]})
    one, two, _, large = recorded_sizes(matrix, table)
    assert one.observed.tolist() == [0.5, 0.5, 0, 0, 0, 0]
    assert (two.records, two.observed) == (0, None)
    assert large.observed.tolist() == [0, 0, 0.25, 0.5, 0.25, 0]
    assert large.fitted.tolist() == [0, 0, 0, 0.75, 0, 0.25]


def test_a_dataset_named_after_a_paired_season_is_set_against_it():
    def exponential(rate):
        mass = np.diff(stats.expon(scale=1 / rate).cdf(np.arange(6)))
        return mass / mass.sum()

    fits = [
        SimpleNamespace(season=season, estimates=np.log([1, rate]), max_pod_size=5)
        for season, rate in ((1992, 0.5), (1993, 1.0))
    ]
    table = pd.DataFrame(
        {
            "dataset": ["1992/1993"] * 3 + ["1978/79", "1993 aerial"],
            "pod": ["A", "A", "B", "A", "A"],
            "true_size": [3, 3, 1, 2, 2],
        }
    )
    pooled, unpaired, named, other = true_sizes(fits, table)
    assert (pooled.pods, pooled.calibration.tolist()) == (4, [0.25, 0.5, 0.25, 0, 0])
    assert [each.season for each in (pooled, unpaired, named, other)] == [None, None, 1992, None]
    assert named.survey == pytest.approx(exponential(0.5))
    assert unpaired.survey == pytest.approx((exponential(0.5) + exponential(1.0)) / 2)


def test_detection_is_averaged_over_the_observers_who_counted():
    model = DetectionModel(True, (1.0, 3.0), ("A", "B"), "none")
    fit = SimpleNamespace(model=model, estimates=np.array([9, 9, 0.2, 0.5, -0.4, -1.5, 1.0]))
    pods = Records.of(pd.DataFrame({"pod_size": 7, "distance_km": 2.0, "observer": list("AAAB")}))
    logit = 0.2 + 0.5 * np.array([[1], [3]]) + np.array([0, -0.4, -1.5])
    expected = 0.75 * expit(logit) + 0.25 * expit(logit + 1)
    assert mean_detection(fit, pods, [1, 3]) == pytest.approx(expected)


def test_the_trend_has_additional_variance_and_covers_the_truth():
    trend, _ = series_trend(small_series())
    assert trend.additional_variance is not None
    assert trend.gls.lower < SMALL.growth_rate < trend.gls.upper
