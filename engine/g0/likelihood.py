"""The likelihood of the trials: Laake et al. (1997), eqs. 8-10.

The parameters are log(lambda), log(mu), and the coefficients of the design.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, exprel

from engine.numerics import Booleans, Floats


def time_from_view(lag_s: Floats, in_view_s: Floats) -> Floats:
    """t* of eq. 8: from the land sighting to the nearest moment in view. `lag_s` is T_A - T_L."""
    return np.where(lag_s <= 0, -lag_s, np.maximum(lag_s - in_view_s, 0.0))


def conditional_availability(
    log_rates: Floats, apart_s: Floats, in_view_s: Floats
) -> tuple[Floats, Floats]:
    """Eq. 8 and its complement, each written so as to keep its digits when it is small."""
    dive_rate, surface_rate = np.exp(log_rates)
    both = dive_rate + surface_rate
    stays_down = np.exp(-dive_rate * in_view_s)
    at_surface = (dive_rate + surface_rate * np.exp(-both * apart_s)) / both
    hidden = -surface_rate / both * np.expm1(-both * apart_s) * stays_down
    return at_surface * stays_down - np.expm1(-dive_rate * in_view_s), hidden


@dataclass(frozen=True)
class Likelihood:
    """Minus the logarithm of eq. 10."""

    seen: Booleans
    apart_s: Floats
    in_view_s: Floats
    design: Floats

    def __call__(self, parameters: Floats) -> tuple[float, Floats, Floats]:
        """The value, the gradient and the Hessian."""
        available, hidden = conditional_availability(parameters[:2], self.apart_s, self.in_view_s)
        predictor = self.design @ parameters[2:]
        noticed, overlooked = expit(predictor), expit(-predictor)
        outcome = np.where(self.seen, noticed * available, overlooked + noticed * hidden)
        by_detection = np.where(self.seen, 1.0, -1.0) / outcome
        slope, curvature = self._log_hidden_derivatives(parameters[:2])

        # With p of eq. 9 and c = d log(outcome) / dp, a trial adds c^2 p' p'^T - c p''.
        # `scores` has a row a parameter, and a column a trial.
        by_rates = -by_detection * noticed * hidden
        by_predictor = by_detection * noticed * overlooked * available
        scores = np.vstack([by_rates * slope, by_predictor * self.design.T])
        hessian = scores @ scores.T
        hessian[:2, :2] -= scores[:2] @ slope.T + curvature @ by_rates
        mixed = (scores[:2] * overlooked) @ self.design
        hessian[:2, 2:] -= mixed
        hessian[2:, :2] -= mixed.T
        hessian[2:, 2:] -= (scores[2:] * (overlooked - noticed)) @ self.design
        return -float(np.log(outcome).sum()), -scores.sum(axis=1), hessian

    def _log_hidden_derivatives(self, log_rates: Floats) -> tuple[Floats, Floats]:
        """The first (2, n) and second (2, 2, n) derivatives of log(1 - eq. 8) by the log rates."""
        dive_rate, surface_rate = np.exp(log_rates)
        both = dive_rate + surface_rate
        up, down = dive_rate / both, surface_rate / both
        decay, surfacings = both * self.apart_s, dive_rate * self.in_view_s
        ratio = 1 / exprel(decay)
        first, second = ratio - 1, 1 - ratio / exprel(-decay)
        slope = np.array([up * first - surfacings, 1 + down * first])
        cross = up * down * second
        curvature = np.array(
            [
                [up * (up * second + first) - surfacings, cross],
                [cross, down * (down * second + first)],
            ]
        )
        return slope, curvature
