from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from engine.core.problems import InvalidInput, NotEstimable
from engine.molt.least_squares import LeastSquaresOptions, least_squares
from tests.engine.molt import study
from tests.engine.molt.study import EXAMPLE


def fit(counts=EXAMPLE, **options):
    return least_squares(counts, LeastSquaresOptions(**options))


def figures(found):
    return found.estimate, found.lower, found.upper


def codes(result):
    return {notice.code for notice in result.warnings}


def test_the_worked_example():
    result = fit()
    assert figures(result.additive) == pytest.approx((175.2, 139.9, 210.5), abs=0.3)
    assert figures(result.multiplicative) == pytest.approx((163.4, 132.3, 201.9), abs=0.3)
    assert result.additive.surveys_used == 14
    assert codes(result) == {"zero_counts_left_out", "onset_incomplete"}
    chances = [0, 358, 441, 767, 1262, 2634, 3979, 6093, 8451, 10713, 10218, 9931, 6843, 5787]
    assert [round(1e5 * each.chance_molting) for each in result.surveys] == [*chances, 6381, 6490]
    alone = [307, 249, 0, 261, 83, 193, 90, 143, 164, 194, 100, 177, 133, 207, 152]
    assert [round(each.estimate) for each in result.surveys[1:]] == alone
    assert result.surveys[0].estimate is None


def test_zeros_join_the_additive_fits_but_not_the_day_with_no_chance_of_a_molt():
    default, result = fit(), fit(include_zero_counts=True)
    assert result.additive.surveys_used == result.weighted.surveys_used == 15
    assert result.additive.estimate == pytest.approx(default.additive.estimate * 14 / 15)
    assert result.multiplicative == default.multiplicative


def test_weighted_fits_agree_with_regression_through_the_origin():
    weight = np.arange(1.0, 17)
    result = fit(replace(EXAMPLE, surveys=EXAMPLE.surveys.assign(weight=weight)), confidence=0.9)
    m = EXAMPLE.surveys["molting"].to_numpy()
    x = 0.91 * np.array([each.chance_molting for each in result.surveys])
    m, x, root = m[m > 0], x[m > 0], np.sqrt(weight[m > 0])
    (slope,), (squares,), *_ = np.linalg.lstsq((root * x)[:, None], root * m)
    se = np.sqrt(squares / 13 / np.sum((root * x) ** 2))
    assert figures(result.weighted) == pytest.approx((slope, *stats.t.interval(0.9, 13, slope, se)))
    geometric = stats.gmean(m / x, weights=(root * x) ** 2)
    assert result.weighted_multiplicative.estimate == pytest.approx(geometric)
    assert fit().weighted.estimate == pytest.approx(m.sum() / x.sum())


def test_leaving_zeros_out_biases_a_simulated_population_upward():
    rng = np.random.default_rng(3)
    samples = [study.closed_population(rng, 150) for _ in range(200)]
    assert study.squares(samples[:80], 150)["additive"].bias > 0.08
    found = study.squares(samples, 150, include_zero_counts=True)
    assert abs(found["additive"].bias) < 0.03
    assert abs(found["weighted"].bias) < 0.015
    assert min(found["additive"].coverage, found["weighted"].coverage) > 0.91


def test_one_count_above_zero():
    counts = replace(EXAMPLE, surveys=EXAMPLE.surveys.iloc[2:4])
    with pytest.raises(NotEstimable, match="two surveys"):
        fit(counts)
    result = fit(counts, include_zero_counts=True)
    assert result.multiplicative is None
    assert {"no_multiplicative_fit", "few_surveys", "limit_below_count"} <= codes(result)


@pytest.mark.parametrize(("table", "factor"), [("onset", 15), ("onset", 0), ("duration", 0.9)])
def test_probabilities_with_an_impossible_sum_are_refused(table, factor):
    frame = getattr(EXAMPLE, table)
    with pytest.raises(InvalidInput, match="sum to"):
        fit(replace(EXAMPLE, **{table: frame.assign(probability=factor * frame["probability"])}))


def test_rounded_durations_are_rescaled_with_a_warning():
    rounded = EXAMPLE.duration.assign(probability=0.995 * EXAMPLE.duration["probability"])
    result = fit(replace(EXAMPLE, duration=rounded))
    assert result.additive.estimate == pytest.approx(fit().additive.estimate)
    assert "duration_rescaled" in codes(result)
