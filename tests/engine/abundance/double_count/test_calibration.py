from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

from engine.abundance.double_count.calibration.comparison import (
    additive_corrections,
    compare_calibrations,
)
from engine.abundance.double_count.calibration.fit import calibrate
from engine.abundance.double_count.calibration.model import calibration_matrix
from engine.abundance.double_count.options import CalibrationOptions
from engine.core.problems import InvalidInput, NotEstimable
from engine.numerics.delta import central_differences
from engine.simulation import SimulationSettings, simulate_survey
from tests.engine.abundance.double_count.surveys import codes, small_survey

TABLE_5 = [-0.9361, 1.0040, 1.6177, 1.2783, 1.6714, -0.1998, 0.4934, 1.7361, 1.8518, 1.5882]
DEFAULT = CalibrationOptions()


def records():
    return small_survey().tables["calibration"]


@cache
def fitted(family="gamma", effect="pod"):
    return calibrate(records(), CalibrationOptions(family, effect), 20)


def chances(fit, estimates, true_size, effect):
    """Eqs. 6 and 7 from scipy's distributions, as [pod, recorded size, effect]."""
    named = dict(zip(fit.names, estimates, strict=True))
    rows = []
    for size in true_size:
        name = size if size < 4 else "4plus"
        rate = np.exp(named[f"log_rate_{name}"] + named["rate_slope"] * size * (size > 3) + effect)
        if fit.family == "poisson":
            mass = stats.poisson.pmf(np.arange(20)[:, None], rate)
        else:
            shape = np.exp(named[f"log_shape_{name}"])
            mass = -np.diff(stats.gamma.sf(np.arange(21)[:, None] * rate, shape), axis=0)
        rows.append(mass / mass.sum(axis=0))
    return np.array(rows)


def likelihood_by_trapezium(fit, estimates, groups):
    z = np.linspace(-6, 6, 241)
    sizes = np.unique(records()["true_size"])
    table = chances(fit, estimates, sizes, np.exp(estimates[0]) * z)
    each = table[np.searchsorted(sizes, records()["true_size"]), records()["recorded_size"] - 1]
    grouped = pd.DataFrame(np.log(each + 1e-300)).groupby(records()[groups].to_numpy()).sum()
    return -np.log(integrate.trapezoid(np.exp(grouped) * stats.norm.pdf(z), z)).sum()


@pytest.mark.parametrize("family", ["gamma", "poisson"])
def test_the_fit_is_the_minimum_of_eq_10_with_its_curvature(family):
    fit = fitted(family).fit

    def value(estimates):
        return likelihood_by_trapezium(fit, estimates, "pod")

    assert fit.negative_log_likelihood == pytest.approx(value(fit.estimates), abs=1e-3)
    # One standard error along any axis of the covariance costs a half, on either side alike.
    for axis in 0.02 * np.linalg.cholesky(fit.covariance).T:
        up, down = (value(fit.estimates + sign * axis) - value(fit.estimates) for sign in (1, -1))
        assert (up + down) / 0.02**2 == pytest.approx(1, abs=0.005)
        assert abs(up - down) / 0.04 < 0.005


def test_the_simulations_parameters_are_recovered():
    settings = SimulationSettings(seasons=1, paired_seasons=0, abundance=100, calibration_pods=8000)
    fit = calibrate(simulate_survey(settings).tables["calibration"], DEFAULT, 20).fit
    error = fit.estimates - TABLE_5
    assert error @ np.linalg.solve(fit.covariance, error) < stats.chi2.ppf(0.99, 10)
    assert max(fit.se) < 0.06


@pytest.mark.parametrize("family", ["gamma", "poisson"])
def test_the_matrix_is_eq_11_with_its_derivatives(family):
    fit, matrix = fitted(family).fit, fitted(family).matrix
    z = np.linspace(-7, 7, 281)
    theirs = chances(fit, fit.estimates, range(1, 21), np.exp(fit.estimates[0]) * z)
    assert matrix.probability == pytest.approx(
        integrate.trapezoid(theirs * stats.norm.pdf(z), z), abs=1e-8
    )

    def logs(estimates):
        return np.log(calibration_matrix(replace(fit, estimates=estimates), 20).probability)

    assert matrix.log_derivative == pytest.approx(
        central_differences(logs, fit.estimates), abs=1e-5
    )
    axes = 0.01 * np.linalg.cholesky(fit.covariance).T
    bend = sum(logs(fit.estimates + each) + logs(fit.estimates - each) for each in axes)
    bend = (bend - 2 * len(axes) * np.log(matrix.probability)) / 0.01**2
    assert matrix.log_curvature == pytest.approx(bend, abs=1e-3, rel=1e-3)


def test_the_pooled_poisson_rate_is_the_mean_excess():
    pairs = records().query("true_size == 2")["recorded_size"]
    assert np.exp(fitted("poisson", "none").fit.estimates[1]) == pytest.approx(pairs.mean() - 1)


def test_the_aicc_table_chooses_the_model_that_made_the_data():
    models = compare_calibrations(records(), 20).models
    best = models[0]
    assert (best.family, best.random_effect, best.by_dataset) == ("gamma", "pod", False)
    assert best.aicc == pytest.approx(2 * best.negative_log_likelihood + 20 + 220 / (196 - 11))
    assert sorted(each.parameters for each in models if each.by_dataset) == [20, 36]


def test_additive_corrections_are_mean_errors_at_each_recorded_size():
    table = pd.DataFrame({"true_size": [1, 2, 3, 2], "recorded_size": [1, 1, 1, 3]})
    assert [tuple(vars(each).values()) for each in additive_corrections(table)] == [
        (1, 3, 1, pytest.approx(3**-0.5)),
        (3, 1, -1, None),
    ]


@pytest.mark.parametrize(
    ("kept", "cause"),
    [
        ("true_size < 4", "no large pods"),
        ("true_size < 5", "only one size"),
        ("true_size != 2", "true size 2"),
    ],
)
def test_a_calibration_that_lacks_a_size_is_refused(kept, cause):
    with pytest.raises(NotEstimable, match=cause):
        calibrate(records().query(kept), DEFAULT, 20)


def test_a_size_above_the_maximum_is_refused_by_row():
    table = records().copy()
    table.loc[7, "recorded_size"] = 21
    with pytest.raises(NotEstimable) as refusal:
        calibrate(table, DEFAULT, 20)
    assert [(f.table, f.row, f.column) for f in refusal.value.faults] == [
        ("calibration", 7, "recorded_size")
    ]


def test_a_random_effect_of_zero_is_a_boundary_and_gives_the_pooled_fit():
    # Two observers with the same records differ by less than chance.
    twice = pd.concat([records().assign(observer=name) for name in "AB"])
    result = calibrate(twice, CalibrationOptions("gamma", "observer"), 20)
    assert "calibration_at_boundary" in codes(result)
    assert result.fit.se[0] is None
    assert result.matrix.probability == pytest.approx(
        fitted("gamma", "none").matrix.probability, abs=1e-6
    )


def test_large_pods_whose_records_do_not_grow_are_warned_of():
    table = records().copy()
    large = table["true_size"] > 3
    table.loc[large, "recorded_size"] = np.resize([2, 3, 4, 3, 5], large.sum())
    assert "weak_calibration" in codes(calibrate(table, DEFAULT, 20))


@pytest.mark.parametrize("field", ["names", "estimates", "covariance", "convergence"])
def test_a_faulty_supplied_fit_is_refused(field):
    fit = fitted().fit
    faulty = {
        "names": fit.names[::-1],
        "estimates": fit.estimates[1:],
        "covariance": fit.covariance - 0.9 * np.diag(np.diag(fit.covariance)),
        "convergence": replace(fit.convergence, converged=False),
    }
    with pytest.raises(InvalidInput) as refusal:
        calibration_matrix(replace(fit, **{field: faulty[field]}), 20)
    assert refusal.value.faults[0].column == field
