"""The search for the maximum of eq. 10, which with few trials can have several."""

import math
from collections.abc import Iterable

import numpy as np

from engine.core.problems import NotEstimable
from engine.g0.likelihood import Likelihood
from engine.numerics import Floats
from engine.numerics.optimiser import Minimum, minimise

NEVER_HIDDEN = np.log([1e3, 1e-12])
"""Log rates at which eq. 8 is 1, so that the model is a plain logistic regression."""


def starting_points(likelihood: Likelihood) -> list[Floats]:
    """Dive cycles short, middling and long beside the trials' lags, with even perception."""
    typical = max(float(likelihood.apart_s.mean()), 1.0)
    flat = np.zeros(likelihood.design.shape[1])
    return [np.append(np.log([0.5, 1.0]) - math.log(typical * x), flat) for x in (1, 0.15, 4)]


def best_fit(likelihood: Likelihood, also_from: Iterable[Floats] = ()) -> Minimum:
    """The best of the searches. Refused if one that failed had already passed it."""
    lowest = math.inf

    def objective(parameters: Floats) -> tuple[float, Floats, Floats]:
        nonlocal lowest
        state = likelihood(parameters)
        lowest = min(lowest, state[0])
        return state

    best = None
    for start in [*starting_points(likelihood), *also_from]:
        try:
            found = minimise(objective, start, "the g(0) fit", max_iterations=100)
        except NotEstimable:
            continue
        if best is None or found.value < best.value - 1e-6:
            best = found
    if best is None or best.value > lowest + 1e-3:
        raise NotEstimable(
            "The g(0) fit did not converge: the trials do not settle it. It needs both hits and "
            "misses, at lags from a few seconds to well over a dive. Try fewer covariates."
        )
    return best


def fit_with_rates(likelihood: Likelihood, log_rates: Floats) -> tuple[float, Floats]:
    """The least value with the two rates held fixed, and all the parameters there."""

    def objective(coefficients: Floats) -> tuple[float, Floats, Floats]:
        value, gradient, hessian = likelihood(np.append(log_rates, coefficients))
        return value, gradient[2:], hessian[2:, 2:]

    found = minimise(objective, np.zeros(likelihood.design.shape[1]), "perception")
    return found.value, np.append(log_rates, found.estimates)
