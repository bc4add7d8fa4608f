from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from engine.core.problems import InvalidInput, NotEstimable
from engine.molt.change_in_ratio import RatioOptions, change_in_ratio
from engine.molt.counts import MoltCounts
from engine.numerics.delta import central_differences
from tests.engine.molt import study
from tests.engine.molt.study import EXAMPLE, TIMING


def estimate(counts=EXAMPLE, **options):
    return change_in_ratio(counts, RatioOptions(**{"last_day": 80} | options))


def with_surveys(**columns):
    return replace(EXAMPLE, surveys=EXAMPLE.surveys.assign(**columns))


def codes(result):
    return {notice.code for notice in result.warnings}


def test_the_worked_example():
    result = estimate()
    assert result.from_molts_begun == pytest.approx(129.9, abs=0.3)
    assert result.from_molts_completed == pytest.approx(result.from_molts_begun)
    assert result.last_pre_molt_share == pytest.approx(0.5085, abs=5e-5)
    begun = [round(interval.molts_begun, 1) for interval in result.intervals]
    assert begun == [1.2, 1.1, 0, 5.4, 2.3, 7.8, 5.6, 12.3, 18.0, 20.2]
    completed = [interval.molts_completed for interval in result.intervals]
    assert completed[2] + completed[3] == pytest.approx(3.2, abs=0.05)
    assert completed[4:] == pytest.approx([3.4, 2.3, 7.8, 5.7, 12.5, 18.0], abs=0.06)
    assert {"zero_counts_pooled", "onset_incomplete"} <= codes(result)


# 1000 seals, of which 10 begin a molt each day. Each is found molting by 10 daily surveys.
STEADY = {
    "onset": pd.DataFrame({"first_day": [1], "last_day": [100], "probability": [0.01]}),
    "duration": pd.DataFrame({"days": [11], "probability": [1.0]}),
}


def steady_surveys(days, haul_out):
    molting = round(100 * haul_out)
    pre_molt = (1000 - 10 * np.array(days)) // 2
    columns = {"day": days, "molting": molting, "pre_molt": pre_molt, "total": 450 + molting}
    return pd.DataFrame(columns | {"haul_out": haul_out})


@pytest.mark.parametrize(
    ("estimator", "days", "haul_out", "length"),
    [
        ("general", [20, 23, 50, 70], 0.8, 11),
        ("demaster", [20, 23, 50, 70], 0.8, 10),
        ("eberhardt", [20, 30, 40, 50], 1.0, 10),
    ],
)
def test_each_estimator_is_exact_under_its_own_assumptions(estimator, days, haul_out, length):
    duration = STEADY["duration"].assign(days=length)
    counts = MoltCounts(steady_surveys(days, haul_out), STEADY["onset"], duration)
    result = estimate(counts, estimator=estimator, last_day=None)
    assert result.from_molts_begun == pytest.approx(1000)
    assert result.from_molts_completed == pytest.approx(1000)


def test_surveys_that_span_the_season_give_the_sum_of_molts_begun():
    surveys = pd.DataFrame(
        {
            "day": [0, 50, 100, 120],
            "molting": [0, 90, 100, 0],
            "pre_molt": [300, None, None, 0],
            "total": [300, None, None, 280],
            "haul_out": 1.0,
        }
    )
    result = estimate(MoltCounts(surveys, **STEADY), last_day=None)
    assert result.abundance.estimate == pytest.approx(5 * 90 + 5 * 100)
    assert result.abundance.variance == pytest.approx(25 * 90 + 25 * 100)
    with pytest.raises(NotEstimable, match="after day 50"):
        estimate(MoltCounts(surveys.drop(2), **STEADY), last_day=None)


def test_zeros_may_stand_and_rows_may_come_in_any_order():
    result = estimate(replace(EXAMPLE, surveys=EXAMPLE.surveys[::-1]), include_zero_counts=True)
    assert result.intervals[3].molts_begun == pytest.approx(3 * 0.0128 / 0.01262 / 0.91, abs=1e-3)
    assert "zero_counts_pooled" not in codes(result)


@pytest.mark.parametrize("estimator", ["general", "demaster"])
def test_the_variance_from_the_distributions_agrees_with_finite_differences(estimator):
    options = {"estimator": estimator, "first_day": 8, "last_day": 32}
    early = TIMING.onset[:32]

    def abundance(onset, duration):
        counts = replace(
            EXAMPLE,
            onset=pd.DataFrame({"first_day": np.arange(1, 33), "probability": onset}),
            duration=pd.DataFrame({"days": np.arange(1, 14), "probability": duration}),
        )
        return estimate(counts, **options).abundance.estimate

    def multinomial(function, chances):
        gradient = central_differences(function, chances, step=1e-7)
        return gradient @ (np.diag(chances) - np.outer(chances, chances)) @ gradient

    sizes = {"onset_sample_size": 200, "duration_sample_size": 50}
    found = estimate(**options, **sizes).variance_components
    duration = multinomial(lambda f: abundance(early, f), TIMING.duration)
    assert found.duration == pytest.approx(duration / 50, rel=1e-4)
    if estimator == "general":
        onset = multinomial(lambda g: abundance(g, TIMING.duration), early)
        assert found.onset == pytest.approx(onset / 200, rel=1e-4)


def test_haul_out_errors_and_binomial_counts():
    surveys = steady_surveys([0, 50, 100, 120], 0.8).assign(
        molting=[0, 80, 80, 0], pre_molt=[400, 0, 0, 0], total=400, haul_out_se=0.04
    )
    counts = MoltCounts(surveys, **STEADY)
    shared = estimate(counts, last_day=None).variance_components
    assert shared.haul_out == pytest.approx((1000 * 0.05) ** 2)
    other = estimate(
        counts, last_day=None, haul_out_errors="independent", count_variance="binomial"
    ).variance_components
    assert other.haul_out == pytest.approx(2 * (500 * 0.05) ** 2)
    assert other.counts == pytest.approx(shared.counts * (1 - 80 / 400))


def test_the_variance_is_right_for_independent_counts_and_estimated_probabilities():
    rng = np.random.default_rng(1)
    samples = [
        study.with_estimated_probabilities(rng, study.independent_counts(rng, 3000), 1000, 0.02)
        for _ in range(300)
    ]
    sizes = {"onset_sample_size": 1000, "duration_sample_size": 1000}
    found = study.ratio(samples, 3000, first_day=32, **sizes)
    # Three Monte Carlo standard errors.
    assert abs(found.bias) < 0.01
    assert found.se_over_sd == pytest.approx(1, abs=0.12)
    assert found.coverage == pytest.approx(0.954, abs=0.036)


def test_a_closed_population_is_recovered_within_cautious_limits():
    rng = np.random.default_rng(2)
    found = study.ratio([study.closed_population(rng, 1500) for _ in range(80)], 1500)
    assert abs(found.bias) < 0.01
    assert found.coverage > 0.95


def test_a_small_change_and_an_estimate_below_a_count_are_flagged():
    assert {"small_change_in_ratio", "limit_below_count"} <= codes(estimate(last_day=48))
    assert "small_change_in_ratio" not in codes(estimate())
    crowded = with_surveys(total=EXAMPLE.surveys["total"].mask(EXAMPLE.surveys["day"] == 8, 500))
    assert "estimate_below_count" in codes(estimate(crowded))


@pytest.mark.parametrize(
    ("counts", "options", "refusal", "words"),
    [
        (EXAMPLE, {"last_day": 81}, InvalidInput, "day of a survey"),
        (EXAMPLE, {"first_day": 80}, NotEstimable, "two surveys"),
        (EXAMPLE, {"last_day": 8}, NotEstimable, "must fall"),
        (replace(EXAMPLE, onset=None), {}, InvalidInput, "`onset`"),
        (replace(EXAMPLE, duration=None), {"estimator": "demaster"}, InvalidInput, "`duration`"),
        (with_surveys(haul_out=np.nan), {}, InvalidInput, "`haul_out` is needed"),
        (with_surveys(molting=0), {}, NotEstimable, "not positive"),
        (with_surveys(molting=1, pre_molt=range(16, 0, -1)), {}, NotEstimable, "no chance"),
        (with_surveys(total=EXAMPLE.surveys["molting"]), {}, NotEstimable, "no ratio"),
    ],
)
def test_refusals(counts, options, refusal, words):
    with pytest.raises(refusal, match=words):
        estimate(counts, **options)
