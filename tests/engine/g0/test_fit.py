import numpy as np
import pytest
from scipy.linalg import expm
from scipy.optimize import minimize
from scipy.special import expit, logit

from engine.core.problems import InvalidInput, NotEstimable
from engine.g0.availability import Diving
from engine.g0.fit import FitOptions, fit_trials
from engine.g0.g0 import g0_from_parameters
from engine.g0.likelihood import Likelihood, conditional_availability, time_from_view
from engine.g0.simulation import TABLE_2, simulate_trials
from engine.g0.view import View
from engine.numerics.delta import central_differences
from tests.engine.g0 import study


def simulated(trials, seed=0, **parameters):
    return simulate_trials(np.random.default_rng(seed), trials, TABLE_2 | parameters)


def test_g0_from_table_2():
    result = g0_from_parameters(TABLE_2, None, View(), {})
    assert result.availability.estimate == pytest.approx(0.338, abs=0.0005)
    assert [each.g0.estimate for each in result.observers] == pytest.approx(
        [0.292, 0.079], abs=0.0005
    )
    assert [each.perception.estimate for each in result.observers] == pytest.approx(
        [0.865, 0.234], abs=0.001
    )


def test_the_delta_method_agrees_with_finite_differences():
    def g0(values, covariance=None):
        parameters = dict(zip([*TABLE_2, "beaufort"], values, strict=True))
        return g0_from_parameters(parameters, covariance, View(), {"beaufort": 2}).observers[0].g0

    values = np.array([*TABLE_2.values(), -0.3])
    covariance = np.outer(values, values) * (0.01 + 0.02 * np.eye(6))
    gradient = central_differences(lambda at: g0(at).estimate, values, step=1e-7)
    assert g0(values, covariance).se == pytest.approx(np.sqrt(gradient @ covariance @ gradient))


@pytest.mark.parametrize(("lag", "apart"), [(-40, 40), (0, 0), (3, 0), (45, 40)])
def test_eq_8_agrees_with_the_markov_chain(lag, apart):
    generator = np.array([[-0.0172, 0.0172], [0.0078, -0.0078]])
    hidden = expm(generator * apart)[0, 1] * np.exp(-0.0078 * 5)
    in_view = np.array([5.0])
    found = conditional_availability(
        np.log([0.0078, 0.0172]), time_from_view(np.array([lag]), in_view), in_view
    )
    assert np.ravel(found) == pytest.approx([1 - hidden, hidden])


def test_the_likelihood_has_the_right_derivatives():
    rng = np.random.default_rng(0)
    apart = np.append(0, rng.uniform(0, 200, 49))
    likelihood = Likelihood(rng.random(50) < 0.4, apart, np.full(50, 4.0), rng.normal(size=(50, 2)))
    point = np.array([-4.5, -3.5, 0.4, -0.7])
    _, gradient, hessian = likelihood(point)
    assert gradient == pytest.approx(central_differences(lambda at: likelihood(at)[0], point))
    assert hessian == pytest.approx(central_differences(lambda at: likelihood(at)[1], point))


def test_many_trials_recover_the_parameters_and_tell_real_covariates_from_idle_ones():
    truth = TABLE_2 | {"beaufort": -0.5}
    options = FitOptions(
        covariates=("beaufort", "distance", "observer"),
        candidates=("cloud_cover", "group_size"),
        at={"beaufort": 0},
        reference_diving=Diving(1 / 0.0172, 1 / 0.0078),
    )
    fit = fit_trials(simulated(6000, **truth), options)
    assert fit.identification == "adequate"
    assert list(fit.parameters) == list(truth)
    for name, value in truth.items():
        assert abs(fit.parameters[name] - value) < 3 * fit.standard_errors[name]
    assert abs(fit.observers[0].g0.estimate - 0.292) < 3 * fit.observers[0].g0.se < 0.06
    significant = {test.term for test in fit.tests if test.p_value < 0.01}
    assert significant == {"diving", "observer", "distance", "beaufort"}
    assert len(fit.tests) == 7


def test_the_fit_and_its_profile_limits_agree_with_a_plain_search():
    trials = simulated(1000)
    fit = fit_trials(trials, FitOptions(covariates=()))
    w = np.sqrt(250**2 - trials["distance_m"].to_numpy() ** 2) / 51
    lag, seen = trials["lag_s"].to_numpy(), trials["seen"].to_numpy()
    t = np.select([lag <= 0, lag >= w], [-lag, lag - w], 0)

    def deviance(log_rates, g0):
        dive, surface = np.exp(log_rates)
        down = surface / (dive + surface)
        perception = g0 / (1 - down * np.exp(-dive * 250 / 51))
        p = perception * (1 - down * (1 - np.exp(-(dive + surface) * t)) * np.exp(-dive * w))
        return -2 * np.log(np.where(seen, p, 1 - p)).sum() if perception < 1 else 1e9

    def profile(g0):
        return minimize(deviance, np.log([0.01, 0.01]), (g0,), method="Nelder-Mead").fun

    (found,) = fit.observers
    assert profile(found.g0.estimate) == pytest.approx(fit.deviance, abs=1e-3)
    rises = [profile(limit) - fit.deviance for limit in (found.lower, found.upper)]
    assert rises == pytest.approx([3.841, 3.841], abs=0.005)
    assert fit.tests[0].deviance == pytest.approx(fit.null_deviance - fit.deviance)
    assert found.perception.estimate == pytest.approx(expit(fit.parameters["intercept"]))


def test_the_null_deviance_of_the_papers_50_in_164():
    trials = simulated(164).assign(seen=np.arange(164) < 50)
    fit = fit_trials(trials, FitOptions(covariates=()))
    assert fit.null_deviance == pytest.approx(201.7, abs=0.05)


def test_coverage_on_simulated_trials():
    fits = study.simulated_fits(1000, 20, seed=1)
    found = study.recovery(fits, "experienced")
    assert len(fits) == 20
    assert found["mean"] == pytest.approx(0.292, abs=3 * found["sd"] / np.sqrt(20))
    assert 0.65 < found["median_se"] / found["sd"] < 1.5
    # True coverage of 95% gives under 16 in 20 once in 400 runs.
    assert min(found["delta_coverage"], found["profile_coverage"]) >= 16 / 20


def test_at_the_papers_size_every_fit_is_called_weak_and_its_limits_still_cover():
    fits = study.simulated_fits(164, 10, seed=2)
    assert [fit.identification for fit in fits] == ["weak"] * 10
    assert all(fit.warnings[0].code == "weak_identification" for fit in fits)
    assert study.recovery(fits, "experienced")["profile_coverage"] >= 8 / 10


def test_trials_with_no_sign_of_resurfacing_give_limits_but_no_estimate():
    fit = fit_trials(simulated(164, seed=1), FitOptions())
    experienced = fit.observers[0]
    assert (experienced.g0.estimate, experienced.g0.se) == (None, None)
    assert (fit.parameters["dive_rate"], fit.covariance) == (None, None)
    assert experienced.lower < 0.001 < 0.1 < experienced.upper


def test_trials_that_all_catch_the_group_at_the_surface_say_nothing_of_availability():
    trials = simulated(164).assign(lag_s=0.0, seen=np.arange(164) % 4 > 0)
    fit = fit_trials(trials, FitOptions(covariates=()))
    (found,) = fit.observers
    assert fit.parameters["intercept"] == pytest.approx(logit(0.75))
    assert (fit.availability.estimate, found.g0.estimate) == (None, None)
    assert found.lower < 0.001 < 0.75 < found.upper


def test_conditions_default_to_their_means_and_extrapolation_is_flagged():
    trials = simulated(600)
    options = FitOptions(covariates=("beaufort", "cloud_cover"), at={"beaufort": 5})
    fit = fit_trials(trials, options)
    assert fit.options.at == {"beaufort": 5, "cloud_cover": trials["cloud_cover"].mean()}
    assert fit.warnings[-1].code == "extrapolation"


@pytest.mark.parametrize(
    ("columns", "options", "refusal", "words"),
    [
        ({"seen": False}, {}, NotEstimable, "There are 0 and 164"),
        ({"experienced": True}, {}, NotEstimable, "same in every trial"),
        ({"experienced": lambda t: t["distance_m"] > 100}, {}, NotEstimable, "follows from"),
        ({"distance_m": 300.0}, {}, InvalidInput, "beyond the radius"),
        ({"beaufort": np.nan}, {"candidates": ["beaufort"]}, InvalidInput, "needs this column"),
        ({}, {"at": {"beaufort": 1}}, InvalidInput, "not in the model"),
    ],
)
def test_refusals(columns, options, refusal, words):
    with pytest.raises(refusal, match=words):
        fit_trials(simulated(164).assign(**columns), FitOptions(**options))
