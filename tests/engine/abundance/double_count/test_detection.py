from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy import stats
from scipy.special import expit, logit

from engine.abundance.double_count.calibration.model import CalibrationFit, calibration_matrix
from engine.abundance.double_count.detection.fit import fit_detection
from engine.abundance.double_count.detection.likelihood import joint_likelihood
from engine.abundance.double_count.detection.model import Records
from engine.abundance.double_count.detection.passage import expand_pods
from engine.abundance.double_count.detection.selection import select_model
from engine.abundance.double_count.options import DetectionOptions, Options
from engine.numerics.delta import central_differences
from engine.simulation.errors import POD_EFFECT_SD, recorded_sizes
from tests.engine.abundance.double_count.surveys import small_series, table
from tests.engine.abundance.double_count.test_calibration import TABLE_5

SIZES = np.arange(1, 21)
SIZE_ONLY = DetectionOptions(("pod_size",), ("none",))


@cache
def true_calibration():
    names = small_series().analysis.calibration_fit.names
    fit = CalibrationFit("gamma", "pod", 20, names, np.array(TABLE_5), np.zeros((10, 10)))
    return fit, calibration_matrix(fit, 20)


def size_distribution(log_shape, log_rate):
    mass = np.diff(stats.gamma.cdf(np.arange(21), np.exp(log_shape), scale=np.exp(-log_rate)))
    return mass / mass.sum()


def two_stations(random, pods):
    """Records and primary pods of a population like Table 7's, and its true number of whales."""
    size = random.choice(SIZES, pods, p=size_distribution(-0.06, -0.45))
    seen = random.random((pods, 2)) < expit(-0.2 + 0.65 * size)[:, None]
    effects = random.normal(0, POD_EFFECT_SD, (2, pods))
    recorded = np.column_stack([recorded_sizes(random, size, each) for each in effects])
    either = seen.any(axis=1)
    matches = table(
        pod=np.repeat(np.flatnonzero(either), 2),
        station=np.tile(["primary", "secondary"], either.sum()),
        seen=seen[either].ravel(),
        pod_size=np.where(seen, recorded, recorded[:, ::-1])[either].ravel(),
    )
    return matches, table(pod_size=recorded[seen[:, 0], 0], solo=False), size.sum()


def relative_error(survey, **options):
    matches, pods, whales = survey
    options = Options(detection=SIZE_ONLY, **options)
    (fit,) = fit_detection(matches, pods, *true_calibration(), options).fits
    return expand_pods(Records.of(pods), fit, true_calibration()[1]).whales.sum() / whales - 1


def season_records():
    """The last season's paired records, its solo pods, and its fit."""
    analysis = small_series().analysis
    matches = analysis.tables["matches"].query("season == 2005")
    solo = analysis.tables["linked_pods"].query("season == 2005 and solo")
    seen = matches["seen"].to_numpy().reshape(-1, 2)
    return Records.of(matches), seen, Records.of(solo), analysis.detection_fits[-1]


def detection(fit, records):
    coefficients = fit.estimates[2:]
    return expit((fit.model.design(records) @ coefficients)[:, None] + coefficients[1] * SIZES)


@pytest.mark.parametrize("size_model", ["printed", "conditional"])
def test_the_likelihood_is_eqs_13_and_16_with_exact_derivatives(size_model):
    paired, seen, solo, fit = season_records()
    matrix = true_calibration()[1]
    f, g = size_distribution(*fit.estimates[:2]), matrix.probability.T
    gamma = detection(fit, paired).reshape(-1, 2, 20)
    recorded = g[paired.pod_size - 1].reshape(-1, 2, 20)
    history = np.where(seen[..., None], gamma * recorded, 1 - gamma).prod(axis=1)
    either = 1 - (1 - gamma).prod(axis=1)
    pairs = history / either @ f if size_model == "printed" else history @ f / (either @ f)
    alone = detection(fit, solo) * g[solo.pod_size - 1] @ f / (detection(fit, solo) @ f)

    likelihood = joint_likelihood(fit.model, paired, seen, solo, matrix, size_model)
    value, gradient, hessian = likelihood(fit.estimates)
    assert value == pytest.approx(-np.log(pairs).sum() - np.log(alone).sum(), rel=1e-10)
    for order, ours in enumerate([gradient, hessian]):
        theirs = central_differences(lambda at, i=order: likelihood(at)[i], fit.estimates, 1e-4)
        assert ours == pytest.approx(theirs, abs=1e-3)


@pytest.mark.parametrize("size_model", ["printed", "conditional"])
def test_a_pods_whales_are_eqs_17_to_19(size_model):
    _, _, pods, fit = season_records()
    matrix = true_calibration()[1]
    weight = size_distribution(*fit.estimates[:2]) * matrix.probability.T[pods.pod_size - 1]
    gamma = detection(fit, pods)
    if size_model == "printed":
        expected = weight / weight.sum(axis=1, keepdims=True) / gamma
    else:
        expected = weight / (weight * gamma).sum(axis=1, keepdims=True)
    expanded = expand_pods(pods, replace(fit, size_model=size_model), matrix)
    assert expanded.pods == pytest.approx(expected.sum(axis=1))
    assert expanded.whales == pytest.approx(expected @ SIZES)


def test_selection_without_covariates_is_petersens_estimate_with_the_archives_aic():
    paired, seen, _, _ = season_records()
    selection = select_model(2005, paired, seen, Options(detection=DetectionOptions((), ("none",))))
    chance = 2 * seen.all(axis=1).sum() / seen.sum()
    assert selection.coefficients == pytest.approx([logit(chance)])
    aic = 2 - 2 * stats.bernoulli.logpmf(seen, 1 / (2 - chance)).sum()
    assert selection.candidates[0].aic == pytest.approx(aic)


@pytest.mark.parametrize(("when_missed", "chosen"), [(2.0, "beaufort"), (-2.0, "none")])
def test_a_condition_is_chosen_only_if_it_hinders_detection(when_missed, chosen):
    paired, seen, _, _ = season_records()
    noise = np.random.default_rng(1).normal(size=seen.size)
    paired = replace(paired, beaufort=3 + noise + when_missed * ~seen.ravel())
    options = Options(detection=DetectionOptions(conditions=("none", "beaufort")))
    selection = select_model(2005, paired, seen, options)
    assert selection.model.condition == chosen
    assert selection.candidates[1].aic < selection.candidates[0].aic


def test_distance_classes_are_closed_on_the_right():
    paired, _, _, fit = season_records()
    records = replace(paired[np.arange(4)], distance_km=np.array([1, 1.001, 4, 4.001]))
    model = replace(fit.model, distance_breaks_km=(1.0, 2.0, 3.0, 4.0))
    assert (model.design(records)[:, 2:6] @ [1, 2, 3, 4]).tolist() == [0, 1, 3, 4]


def test_the_printed_size_model_runs_low_and_the_conditional_does_not():
    survey = two_stations(np.random.default_rng(1), 200_000)
    assert -0.05 < relative_error(survey, size_model="printed") < -0.025
    assert abs(relative_error(survey, size_model="conditional")) < 0.006


def test_with_constant_detection_the_bias_is_that_of_a_binomials_reciprocal():
    random = np.random.default_rng(2)
    matches, _, _ = two_stations(random, 40)
    # So many solo pods settle the sizes, which leaves detection as the only source of bias.
    solo = two_stations(random, 100_000)[1].assign(solo=True)
    options = Options("revised", detection=DetectionOptions((), ("none",)))
    (fit,) = fit_detection(matches, solo, *true_calibration(), options).fits
    pods, both = len(matches) / 2, matches["seen"].sum() - len(matches) / 2
    # 1 / p = (1 + pods / both) / 2, and 1 / both is high by the square of both's CV.
    assert fit.bias == pytest.approx((1 - both / pods) / both * pods / (pods + both), rel=0.03)
