"""Profile likelihood limits for g(0), which hold where the delta method does not."""

from functools import lru_cache

import numpy as np
from scipy.optimize import minimize

from engine.g0.g0 import on_the_line
from engine.g0.likelihood import Likelihood
from engine.g0.search import starting_points
from engine.g0.view import View
from engine.numerics import Floats
from engine.numerics.intervals import critical_value
from engine.numerics.optimiser import Minimum

# Mean intervals from 10 ms to years, and odds beyond any that trials can tell from certainty.
_LOG_RATE_BOUNDS = (-20.0, 4.6)
_COEFFICIENT_BOUNDS = (-40.0, 40.0)


def profile_limits(
    likelihood: Likelihood, fit: Minimum, row: Floats, view: View, confidence: float
) -> tuple[float | None, float | None]:
    """The least and greatest g(0) among parameters that a likelihood ratio test would accept.

    A limit is None if no search for it converged.
    """
    ceiling = fit.value + critical_value(confidence) ** 2 / 2
    bounds = np.array([_LOG_RATE_BOUNDS] * 2 + [_COEFFICIENT_BOUNDS] * len(row))

    @lru_cache(maxsize=1)
    def state(parameters: bytes) -> tuple[float, Floats, Floats]:
        return likelihood(np.frombuffer(parameters))

    accepted = {
        "type": "ineq",
        "fun": lambda parameters: ceiling - state(parameters.tobytes())[0],
        "jac": lambda parameters: -state(parameters.tobytes())[1],
    }

    def limit(sign: int) -> float | None:
        def objective(parameters: Floats) -> tuple[float, Floats]:
            value, gradient = on_the_line(parameters, row, view)[2]
            return sign * value, sign * gradient

        # A search that starts at an infinite estimate feels no slope, so others start inland.
        found = []
        for start in [fit.estimates, *starting_points(likelihood)]:
            with np.errstate(all="ignore"):
                result = minimize(
                    objective,
                    np.clip(start, *bounds.T),
                    jac=True,
                    method="SLSQP",
                    bounds=bounds,
                    constraints=accepted,
                    options={"maxiter": 150, "ftol": 1e-8},
                )
            if result.success and result.fun <= objective(fit.estimates)[0] + 1e-4:
                found.append(float(result.fun))
        return sign * min(found) if found else None

    return limit(1), limit(-1)
