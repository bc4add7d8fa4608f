"""The maximum likelihood fit of Laake et al. (1997), eqs. 8-10, its tests, and g(0)."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Annotated, Literal

import numpy as np
import pandas as pd
from scipy.linalg import block_diag
from scipy.special import chdtrc, xlogy

from engine.core.declared import Bounds, Choices, Length, Matrix
from engine.core.problems import Fault, InvalidInput, NotEstimable, Notice
from engine.g0.availability import Diving
from engine.g0.covariates import (
    COLUMNS,
    CONDITIONS,
    RATES,
    covariate_values,
    design_matrix,
    in_order,
)
from engine.g0.g0 import observer_rows, on_the_line
from engine.g0.identification import ObserverFit, probability, weaknesses
from engine.g0.likelihood import Likelihood, time_from_view
from engine.g0.profile import profile_limits
from engine.g0.search import NEVER_HIDDEN, best_fit, fit_with_rates
from engine.g0.surfacing import Estimate
from engine.g0.view import NearStrip, View
from engine.numerics import Floats
from engine.numerics.delta import propagate
from engine.numerics.optimiser import Convergence, Minimum

_Model = Callable[[tuple[str, ...]], tuple[Likelihood, Floats]]
"""Covariates to the likelihood, and the matrix from its coefficients to those of eq. 2."""

_Covariates = Annotated[tuple[Annotated[str, Choices(COLUMNS)], ...], Length(most=len(COLUMNS))]


@dataclass(frozen=True)
class FitOptions:
    """The model of perception, and its tests. `at` defaults to the trials' mean conditions."""

    covariates: Annotated[
        _Covariates,
        "The terms of eq. 2. `observer` is 1 for an experienced one, `distance` is 1 beyond"
        " `near_strip_m`, and the others are linear in the column of that name.",
    ] = ("observer", "distance")
    candidates: Annotated[_Covariates, "Terms to test one at a time, and leave out."] = ()
    near_strip_m: NearStrip = 100.0
    view: View = field(default_factory=View)
    at: Mapping[str, float] = field(default_factory=dict)
    reference_diving: Annotated[
        Diving | None, "Mean intervals from another source, to test the fitted rates against."
    ] = None
    confidence: Annotated[float, "The level of the limits.", Bounds(0.5, 0.999)] = 0.95


@dataclass(frozen=True)
class RatioTest:
    """A likelihood ratio test of one term, given all the others in the model."""

    term: Annotated[
        str,
        "A covariate; `diving`, against groups that are always available; or `reference_diving`,"
        " against the rates of that option.",
    ]
    in_model: Annotated[bool, "Whether the term is part of the fitted model."]
    deviance: Annotated[float | None, "Null if the other model could not be fitted."]
    df: Annotated[int, "Degrees of freedom."]
    p_value: Annotated[float | None, "From chi-squared. For `diving` it is only approximate."]


@dataclass(frozen=True)
class TrialFit:
    """The maximum likelihood fit of eqs. 8-10."""

    identification: Annotated[
        Literal["adequate", "weak"],
        "If `weak`, quote `lower` and `upper`. A warning gives the reasons.",
    ]
    availability: Annotated[Estimate, "On the line (eq. 4)."]
    observers: tuple[ObserverFit, ...]
    parameters: Annotated[
        Mapping[str, float | None], "As `/v1/g0/estimate` takes them. Null where not determined."
    ]
    standard_errors: Annotated[Mapping[str, float | None], "Of the parameters."]
    covariance: Annotated[Matrix | None, "In the order of `parameters`. Null if one of them is."]
    tests: tuple[RatioTest, ...]
    trials: Annotated[int, "Trials fitted."]
    seen: Annotated[int, "Trials in which the group was seen from the air."]
    deviance: Annotated[float, "Minus twice the log-likelihood."]
    null_deviance: Annotated[float, "The same for one constant chance of detection."]
    aic: Annotated[float, "The deviance, plus twice the number of parameters."]
    convergence: Convergence
    options: FitOptions
    warnings: tuple[Notice, ...]


def fit_trials(trials: pd.DataFrame, options: FitOptions) -> TrialFit:
    """Fit availability and perception to trials with `seen`, `lag_s` and `distance_m`."""
    covariates = in_order(options.covariates)
    candidates = in_order(set(options.candidates) - set(covariates))
    _check(trials, len(covariates) + 3, options.view)
    values = covariate_values(trials, covariates + candidates, options.near_strip_m)
    means = {name: float(values[name].mean()) for name in covariates if name in CONDITIONS}
    options = replace(
        options, covariates=covariates, candidates=candidates, at=means | {**options.at}
    )
    rows = observer_rows(covariates, options.at)
    seen = trials["seen"].to_numpy(bool)
    in_view = options.view.seconds(trials["distance_m"].to_numpy(float))
    apart = time_from_view(trials["lag_s"].to_numpy(float), in_view)

    def model(names: tuple[str, ...]) -> tuple[Likelihood, Floats]:
        design, to_original = design_matrix({name: values[name] for name in names}, len(trials))
        return Likelihood(seen, apart, in_view, design), to_original

    likelihood, to_original = model(covariates)
    fit, tests = _fit_and_test(model, options)
    observers = []
    for label, row in rows.items():
        terms = row @ to_original
        available, noticed, detected = on_the_line(fit.estimates, terms, options.view)
        g0 = probability(detected, fit)
        limits = profile_limits(likelihood, fit, terms, options.view, options.confidence)
        # An estimate of 0 is the edge of the parameter space, and nothing to divide a count by.
        g0 = Estimate(None, None) if g0.estimate == 0 else g0
        observers.append(ObserverFit(label, probability(noticed, fit), g0, *limits))

    parameters, errors, covariance = _parameters(fit, to_original, covariates)
    weak = weaknesses(parameters, errors, observers)
    notices = weak + _extrapolations(values, options.at)
    notices += [
        Notice("test_not_made", f"The model that tests `{test.term}` could not be fitted.")
        for test in tests
        if test.deviance is None
    ]
    outcomes = np.array([seen.sum(), (~seen).sum()])
    return TrialFit(
        "weak" if weak else "adequate",
        probability(available, fit),
        tuple(observers),
        parameters,
        errors,
        covariance,
        tests,
        len(trials),
        int(seen.sum()),
        2 * fit.value,
        float(-2 * xlogy(outcomes, outcomes / len(trials)).sum()),
        2 * fit.value + 2 * len(parameters),
        fit.convergence,
        options,
        tuple(notices),
    )


def _check(trials: pd.DataFrame, parameters: int, view: View) -> None:
    beyond = trials["distance_m"][trials["distance_m"] > view.radius_m]
    if len(beyond):
        message = f"The group lay beyond the radius of the view, {view.radius_m:g} m."
        faults = (
            Fault(message, "trials", int(row), "distance_m", f"{distance:g}")
            for row, distance in zip(beyond.index[:100], beyond, strict=False)
        )
        raise InvalidInput(faults, len(beyond))
    seen = int(trials["seen"].sum())
    if min(seen, len(trials) - seen) < parameters:
        message = (
            f"A model of {parameters} parameters needs at least as many groups seen, and as many "
            f"missed. There are {seen} and {len(trials) - seen}."
        )
        raise NotEstimable([Fault(message, "trials", column="seen")])


def _fit_and_test(model: _Model, options: FitOptions) -> tuple[Minimum, tuple[RatioTest, ...]]:
    """Each search also starts from the models nested in it, so none can fit worse than they do."""
    covariates = options.covariates
    likelihood = model(covariates)[0]
    fixed = {"diving": NEVER_HIDDEN}
    if diving := options.reference_diving:
        fixed["reference_diving"] = -np.log([diving.mean_dive_s, diving.mean_surface_s])
    simpler: dict[str, tuple[float, Floats]] = {}
    for term, log_rates in fixed.items():
        with suppress(NotEstimable):
            simpler[term] = fit_with_rates(likelihood, log_rates)
    for place, term in enumerate(covariates):
        with suppress(NotEstimable):
            without = best_fit(model(covariates[:place] + covariates[place + 1 :])[0])
            simpler[term] = without.value, np.insert(without.estimates, 3 + place, 0.0)
    fit = best_fit(likelihood, [start for _, start in simpler.values()])

    gains = {term: value - fit.value for term, (value, _) in simpler.items()}
    for term in options.candidates:
        with suppress(NotEstimable):
            larger = best_fit(model((*covariates, term))[0], [np.append(fit.estimates, 0.0)])
            gains[term] = fit.value - larger.value
    tests = []
    for term in (*fixed, *covariates, *options.candidates):
        df = 2 if term in fixed else 1
        deviance = max(2 * gains[term], 0.0) if term in gains else None
        p_value = None if deviance is None else float(chdtrc(df, deviance))
        tests.append(RatioTest(term, term in ("diving", *covariates), deviance, df, p_value))
    return fit, tuple(tests)


def _parameters(
    fit: Minimum, to_original: Floats, covariates: tuple[str, ...]
) -> tuple[dict[str, float | None], dict[str, float | None], Floats | None]:
    """The estimates, standard errors and covariance, on the scales of the paper's Table 2."""
    linear = block_diag(np.eye(2), to_original)
    directions = linear / np.linalg.norm(linear, axis=1, keepdims=True)
    undetermined = np.linalg.norm(directions @ fit.flat, axis=1) > 0.01
    estimates = linear @ fit.estimates
    estimates[:2] = np.exp(estimates[:2])
    linear[:2] *= estimates[:2, None]
    covariance = propagate(linear, fit.covariance)
    parameters: dict[str, float | None] = {}
    errors: dict[str, float | None] = {}
    for place, name in enumerate((*RATES, "intercept", *covariates)):
        known = not undetermined[place]
        parameters[name] = float(estimates[place]) if known else None
        errors[name] = math.sqrt(max(covariance[place, place], 0)) if known else None
    return parameters, errors, None if undetermined.any() else covariance


def _extrapolations(values: Mapping[str, Floats], at: Mapping[str, float]) -> list[Notice]:
    return [
        Notice(
            "extrapolation", f"g(0) is given at a `{name}` of {value:g}, which no trial reached."
        )
        for name, value in at.items()
        if not values[name].min() <= value <= values[name].max()
    ]
