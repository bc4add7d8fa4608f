"""Newton's method for negative log-likelihoods. It converges or refuses."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.core.problems import NotEstimable
from engine.numerics import Booleans, Floats

Objective = Callable[[Floats], tuple[float, Floats, Floats]]
"""Parameters to the value, the gradient and the Hessian."""

# Parameters are on log or logit scales, where this curvature is a standard error above 100.
_FLAT_CURVATURE = 1e-4
_FLAT_SLOPE = 1e-7
_DECREMENT = 1e-12
_LONGEST_STEP = 3.0
_HALVINGS = 30


@dataclass(frozen=True)
class Convergence:
    """How a fit ended. `converged` is false only in fits that a caller supplies."""

    converged: bool
    iterations: int
    max_gradient: float
    at_boundary: bool


@dataclass(frozen=True)
class Minimum:
    """A minimum, with the inverse Hessian over the directions in which the objective curves.

    `flat` has a column for each other direction: a parameter at infinity, or one that the data
    do not identify. `covariance` says nothing of those, so the caller must warn or refuse.
    """

    estimates: Floats
    value: float
    covariance: Floats
    flat: Floats
    convergence: Convergence

    @property
    def undetermined(self) -> Booleans:
        """Which parameters take part in a flat direction."""
        return np.linalg.norm(self.flat, axis=1) > 0.01

    @property
    def standard_errors(self) -> tuple[float | None, ...]:
        """None for an undetermined parameter."""
        errors = np.sqrt(np.diag(self.covariance)).tolist()
        return tuple(None if no else se for se, no in zip(errors, self.undetermined, strict=True))


def minimise(objective: Objective, start: Floats, what: str, max_iterations: int = 200) -> Minimum:
    """Minimise from `start`. `what` names the fit in a refusal, as in "the calibration fit"."""
    estimates = np.array(start, dtype=float)
    state = _evaluate(objective, estimates)
    if state is None:
        raise NotEstimable(f"The likelihood of {what} is not finite at its starting values.")
    for iteration in range(max_iterations):
        value, gradient, hessian = state
        curvature, directions = np.linalg.eigh(hessian)
        slope = directions.T @ gradient
        # Absolute curvature keeps the step downhill where the Hessian is indefinite.
        step = slope / np.maximum(np.abs(curvature), 1e-10)
        flat = np.abs(curvature) < _FLAT_CURVATURE
        if (slope * step)[~flat].sum() < _DECREMENT and np.all(np.abs(slope[flat]) < _FLAT_SLOPE):
            if np.any(curvature[~flat] < 0):
                raise NotEstimable(f"The search for {what} ended at a saddle point.")
            curved = directions[:, ~flat] / np.sqrt(curvature[~flat])
            report = Convergence(True, iteration, float(np.abs(gradient).max()), bool(flat.any()))
            return Minimum(estimates, value, curved @ curved.T, directions[:, flat], report)
        step[flat & (np.abs(slope) < _FLAT_SLOPE)] = 0.0
        move = -directions @ np.clip(step, -_LONGEST_STEP, _LONGEST_STEP)
        rounding = 1e-13 * (1 + abs(value))
        for _ in range(_HALVINGS):
            state = _evaluate(objective, estimates + move)
            if state is not None and state[0] <= value + rounding:
                estimates = estimates + move
                break
            move = move / 2
        else:
            break
    raise NotEstimable(f"The search for {what} did not converge: the data do not settle it.")


def _evaluate(objective: Objective, parameters: Floats) -> tuple[float, Floats, Floats] | None:
    # A trial step may overflow. That only means that the step was too long.
    with np.errstate(all="ignore"):
        value, gradient, hessian = objective(parameters)
    finite = np.isfinite(value) and np.isfinite(gradient).all() and np.isfinite(hessian).all()
    return (float(value), gradient, hessian) if finite else None
