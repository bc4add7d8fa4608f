"""`calibration.sizes: smooth`, against scipy's distributions, closed forms and the real pods."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from engine.abundance.double_count.calibration.comparison import compare_calibrations
from engine.abundance.double_count.calibration.fit import calibrate
from engine.abundance.double_count.options import CalibrationOptions, Options
from engine.abundance.double_count.steps import Analysis, run_step, with_options
from engine.core.problems import InvalidInput, NotEstimable
from engine.numerics.delta import central_differences
from schemas.double_count.calibration_fit import CalibrationFitSchema
from tests.engine.abundance.double_count.surveys import codes, real_tables, seasons_of, small_survey
from tests.real_data import later_tables

SMOOTH = CalibrationOptions(sizes="smooth")
TRUTH = np.array([-0.5, 1.3, 1.6])


def pods(true_size, recorded_size, pod=None):
    pod = np.arange(len(true_size)) if pod is None else pod
    sizes = {"true_size": true_size, "recorded_size": recorded_size}
    return pd.DataFrame({"dataset": "simulated", "pod": pod, "observer": "A", **sizes})


def recorded_gamma(parameters, true_size, effect=0.0):
    log_mean, slope, shape = *parameters[:2], np.exp(parameters[2])
    mean = np.exp(log_mean + effect) * ((true_size + 1) / 2) ** slope
    return stats.gamma(shape, scale=mean / shape)


def simulated(seed, count=50, records=1, effect_sd=0.0):
    """Pods that were chosen for being large, each judged `records` times."""
    random = np.random.default_rng(seed)
    true_size = np.minimum(1 + random.negative_binomial(3, 0.5, count), 9).repeat(records)
    effect = random.normal(0, effect_sd, count).repeat(records)
    drawn = recorded_gamma(TRUTH, true_size, effect).rvs(random_state=random)
    return pods(
        true_size, np.minimum(np.ceil(drawn), 20).astype(int), np.arange(count).repeat(records)
    )


def test_the_fit_is_the_maximum_of_the_likelihood_with_its_curvature():
    table = simulated(1)
    true_size, recorded = table["true_size"].to_numpy(), table["recorded_size"].to_numpy()

    def value(parameters):
        cdf = recorded_gamma(parameters, true_size).cdf
        return -np.log((cdf(recorded) - cdf(recorded - 1)) / cdf(20)).sum()

    fit, best = calibrate(table, SMOOTH, 20).fit, optimize.minimize(value, TRUTH)
    assert fit.names == ("log_mean", "mean_slope", "log_shape")
    assert fit.estimates == pytest.approx(best.x, abs=1e-4)
    hessian = central_differences(lambda at: central_differences(value, at, 1e-3), best.x, 1e-3)
    assert np.linalg.inv(fit.covariance) == pytest.approx(hessian, rel=1e-3, abs=1e-2)


def test_fifty_pods_determine_it_and_its_errors_are_as_stated():
    found = [calibrate(simulated(seed), SMOOTH, 20) for seed in range(40)]
    assert all(codes(each) == {"random_effect_dropped"} for each in found)
    z = np.array([(f.fit.estimates - f.fit.bias - TRUTH) / f.fit.se for f in found])
    # Each limit is three standard errors of 40 normal draws.
    assert z.mean(axis=0) == pytest.approx(0, abs=3 / 40**0.5)
    assert z.std(axis=0) == pytest.approx(1, abs=3 / 80**0.5)


def test_a_random_effect_is_kept_where_repeated_records_show_one():
    kept = calibrate(simulated(1, 150, records=4, effect_sd=0.35), SMOOTH, 20)
    assert (kept.fit.random_effect, codes(kept)) == ("pod", set())
    assert np.abs((kept.fit.estimates - [np.log(0.35), *TRUTH]) / kept.fit.se).max() < 3
    dropped = calibrate(simulated(1, 40, records=4), SMOOTH, 20)
    assert (dropped.fit.random_effect, codes(dropped)) == ("none", {"random_effect_dropped"})


def test_the_bias_of_a_poissons_log_mean_is_the_textbooks():
    """With two true sizes the line fits each mean m of n counts, whose log is low by 1 / 2nm."""
    table = pods([1] * 10 + [3] * 20, [1, 2] * 5 + [2, 4] * 10)
    fit = calibrate(table, replace(SMOOTH, family="poisson"), 20).fit
    design = np.array([[1, 0], [1, np.log(2)]])
    assert design @ fit.estimates == pytest.approx(np.log([0.5, 2]), abs=1e-6)
    assert design @ fit.bias == pytest.approx([-1 / (2 * 10 * 0.5), -1 / (2 * 20 * 2)], rel=1e-5)


def test_the_bias_of_a_large_shape_is_that_of_a_normal_precision():
    """After a line is fitted to n points, the log of their variance is low by 3 / n."""
    quantiles = (np.arange(30) + 0.5) / 30
    recorded = np.ceil([stats.gamma.ppf(quantiles, 40, scale=mean / 40) for mean in (25, 45)])
    fit = calibrate(pods(np.repeat([25, 45], 30), recorded.ravel().astype(int)), SMOOTH, 80).fit
    assert fit.bias[-1] == pytest.approx(3 / 60, rel=0.03)


@cache
def calibrated_season():
    tables = seasons_of(small_survey().tables, 2004) | {"calibration": simulated(1)}
    return run_step(
        "passage", Analysis(tables, Options(size_model="conditional", calibration=SMOOTH))
    )


def test_the_count_is_corrected_by_what_the_calibrations_bias_adds_to_it():
    analysis = calibrated_season()
    fit = analysis.calibration_fit

    def log_whales(bias_correction, **changes):
        options = replace(analysis.options, bias_correction=bias_correction)
        moved = replace(analysis, calibration_fit=replace(fit, **changes))
        passage = run_step("passage", with_options(moved, options, "detection")).tables["passage"]
        return np.log(passage["whales"].sum())

    up, down = (log_whales(False, estimates=fit.estimates + k * fit.bias) for k in (0.1, -0.1))
    taken_off = log_whales(True, bias=None) - log_whales(True)
    assert taken_off == pytest.approx((up - down) / 0.2, rel=0.01)
    assert abs(taken_off) > 1e-3


def test_a_saved_fit_gives_the_same_count_and_one_without_sizes_is_free():
    analysis = calibrated_season()
    saved = CalibrationFitSchema().dump(analysis.calibration_fit)

    def whales(document):
        opened = replace(analysis, calibration_fit=CalibrationFitSchema().load(document))
        return run_step("passage", run_step("detection", opened)).tables["passage"]["whales"]

    assert whales(saved).tolist() == pytest.approx(analysis.tables["passage"]["whales"].tolist())
    with pytest.raises(InvalidInput, match="one for each name"):
        whales(saved | {"bias": [0.0]})
    del saved["sizes"]
    with pytest.raises(InvalidInput, match="log_rate_1"):
        whales(saved)


def test_a_table_that_cannot_carry_the_line_is_refused_or_warned_of():
    table = simulated(1, 100)
    with pytest.raises(NotEstimable, match="fewer than two true sizes"):
        calibrate(table[table["true_size"] == 3], SMOOTH, 20)
    narrow = calibrate(table[table["true_size"] > 2], SMOOTH, 20)
    assert any("only 3 to 9" in each.message for each in narrow.warnings)
    unrelated = table.assign(recorded_size=np.resize([1, 2, 3, 2], 100))
    assert any("rising" in each.message for each in calibrate(unrelated, SMOOTH, 20).warnings)


@pytest.mark.parametrize("wrong", [0, 1])
def test_observers_who_hardly_err_are_refused_with_a_remedy_that_works(wrong):
    true_size = np.resize([1, 2, 3, 4, 5], 30)
    table = pods(true_size, true_size - wrong * (np.arange(30) == 3))
    with pytest.raises(NotEstimable, match="family to poisson"):
        calibrate(table, SMOOTH, 20)
    assert codes(calibrate(table, replace(SMOOTH, family="poisson"), 20)) == {
        "random_effect_dropped"
    }


def test_a_slope_that_nothing_determines_is_weak():
    found = calibrate(pods(np.resize([1, 2, 3, 4, 5], 30), 1), SMOOTH, 20)
    assert {"calibration_at_boundary", "weak_calibration"} <= codes(found)


def test_the_comparison_has_only_models_that_the_table_can_tell_apart():
    models = compare_calibrations(simulated(1), 20, "smooth").models
    smooth = {(each.family, each.random_effect) for each in models if each.sizes == "smooth"}
    assert {("gamma", "none"), ("poisson", "pod")} <= smooth
    assert not {("gamma", "pod"), ("gamma", "observer")} & smooth
    assert [each.sizes for each in models].count("free") == 1


def test_the_drones_pods_leave_no_fit_at_a_boundary():
    analysis = run_step("passage", Analysis(later_tables(drones=True).frames, Options("pooled")))
    assert analysis.calibration_fit.pods == 51
    assert {each.severity for step in analysis.warnings.values() for each in step} == {"note"}


def test_the_old_seasons_move_by_less_than_the_calibrations_own_error():
    """That error is a CV of 0.036 in Laake et al. (2009). No season moves so far, nor the mean by
    a quarter of it."""

    def whales(analysis):
        passage = run_step("passage", analysis).tables["passage"].dropna()
        return passage.groupby("season")["whales"].sum().to_numpy()

    free = run_step("matching", Analysis(real_tables(), Options(size_model="conditional")))
    smooth = replace(free, options=replace(free.options, calibration=SMOOTH))
    change = np.log(whales(smooth) / whales(free))
    assert np.abs(change).max() < 0.036
    assert abs(change.mean()) < 0.009
