"""The derivatives behind the covariance, against finite differences of the refitted pipeline."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from engine.abundance.double_count.calibration.model import calibration_matrix
from engine.abundance.double_count.covariance.gradients import total_gradients
from engine.abundance.double_count.detection.model import Records
from engine.abundance.double_count.detection.passage import expand_pods
from engine.abundance.double_count.migration.ratio import apply_ratio, curves_by_season
from engine.abundance.double_count.options import Options
from engine.abundance.double_count.series import estimate_series
from engine.abundance.double_count.steps import run_step
from engine.numerics.delta import central_differences
from engine.numerics.quasi_poisson import QuasiPoisson
from engine.numerics.smoothers import make_basis
from tests.engine.abundance.double_count.surveys import seasons_of, small_series, small_survey

MODELS = ["printed", "conditional"]
SEASON = 2004


@cache
def one_season(size_model):
    options = Options(size_model=size_model, bias_correction=False)
    return estimate_series(seasons_of(small_survey().tables, SEASON), options).analysis


def gradient(analysis):
    matrix = calibration_matrix(analysis.calibration_fit, 20)
    fits = {fit.season: fit for fit in analysis.detection_fits}
    corrected = curves_by_season(analysis.curves, "corrected")
    return total_gradients(corrected, fits, analysis.tables["linked_pods"], matrix)[0]


def total(analysis):
    """The corrected total from the detection fit onward, with the smoothing chosen anew."""
    return run_step("migration", run_step("passage", analysis)).curves[1].total


def with_calibration(analysis, estimates, **changes):
    fit = replace(analysis.calibration_fit, estimates=estimates, **changes)
    return run_step("detection", replace(analysis, calibration_fit=fit))


def assert_close(ours, theirs, covariance):
    """The smoothing parameter is held still in ours, which may cost 1% of the standard error."""
    difference = ours - theirs
    assert difference @ covariance @ difference < 0.01**2 * (theirs @ covariance @ theirs)


@pytest.mark.parametrize("size_model", MODELS)
def test_the_total_by_the_detection_parameters(size_model):
    analysis = one_season(size_model)
    (fit,) = analysis.detection_fits

    def refit(estimates):
        return total(replace(analysis, detection_fits=(replace(fit, estimates=estimates),)))

    theirs = central_differences(refit, fit.estimates, 1e-3)
    assert_close(gradient(analysis).by_detection, theirs, fit.covariance)


@pytest.mark.parametrize("size_model", MODELS)
def test_the_detection_fit_and_the_total_by_the_calibration(size_model):
    analysis = one_season(size_model)

    def refit(estimates):
        moved = with_calibration(analysis, estimates)
        return np.append(moved.detection_fits[0].estimates, total(moved))

    theirs = central_differences(refit, analysis.calibration_fit.estimates, 1e-3)
    assert analysis.detection_fits[0].calibration_response == pytest.approx(
        theirs[:-1], abs=1e-3, rel=1e-3
    )
    assert_close(gradient(analysis).by_calibration, theirs[-1], analysis.calibration_fit.covariance)


def test_the_total_by_each_count_is_exact_at_a_fixed_smoothing():
    curve = one_season("printed").curves[1]
    periods, days = curve.periods, curve.daily.day
    basis = make_basis("thin_plate", np.append(periods.day, days[[0, -1]]), days)
    exposure = np.append(periods.hours / 24, [1, 1])

    def model(counts):
        return QuasiPoisson(basis.periods, np.append(counts, [0, 0]), exposure)

    best = model(periods.observed).gcv_minima(1e-300)[0]
    for period in np.flatnonzero(periods.observed > 1)[::10]:
        nudge = 0.1 * np.eye(len(periods.day))[period]
        fits = (
            model(periods.observed + each).fit_near(best, best.log_penalty)
            for each in (nudge, -nudge)
        )
        up, down = (np.exp(basis.days @ fit.coefficients).sum() for fit in fits)
        assert periods.influence[period] == pytest.approx((up - down) / 0.2, rel=1e-4)


@pytest.mark.parametrize("name", ["detection", "calibration"])
def test_the_ratio_carries_each_component_to_the_other_seasons(name):
    series = small_series()
    curves = series.analysis.curves
    corrected = [curve for curve in curves if curve.counts == "corrected"]
    naive = [curve for curve in curves if curve.counts == "naive"]

    def daytime(totals):
        moved = [replace(curve, total=each) for curve, each in zip(corrected, totals, strict=True)]
        return np.array([each.daytime for each in apply_ratio((*naive, *moved)).totals])

    jacobian = central_differences(daytime, np.array([curve.total for curve in corrected]))
    matrix = getattr(series.covariance.components, name)
    assert matrix == pytest.approx(jacobian @ matrix[2:, 2:] @ jacobian.T, rel=1e-6, abs=1e-3)


def test_the_calibrations_part_of_the_bias_is_the_curvature_of_refits():
    analysis = one_season("conditional")
    calibration, pods = analysis.calibration_fit, Records.of(analysis.tables["linked_pods"])

    def whales(shift):
        moved = with_calibration(analysis, calibration.estimates + shift)
        matrix = calibration_matrix(moved.calibration_fit, 20)
        return expand_pods(pods, moved.detection_fits[0], matrix).whales.sum()

    def bias(covariance):
        corrected = replace(analysis, options=Options(size_model="conditional"))
        moved = with_calibration(corrected, calibration.estimates, covariance=covariance)
        return moved.detection_fits[0].bias

    axes = 0.05 * np.linalg.cholesky(calibration.covariance).T
    curvature = (sum(whales(each) + whales(-each) for each in axes) / whales(0) - 20) / 0.05**2
    ours = bias(calibration.covariance) - bias(0 * calibration.covariance)
    assert ours == pytest.approx(curvature / 2, rel=0.02, abs=5e-5)
