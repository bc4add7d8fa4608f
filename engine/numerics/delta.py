"""The delta method, and the forms in which a covariance matrix is reported."""

from collections.abc import Callable

import numpy as np

from engine.core.covariance import correlation
from engine.numerics import Floats


def propagate(jacobian: Floats, covariance: Floats) -> Floats:
    """J V J', exactly symmetric. `jacobian` has a row a quantity and a column a parameter."""
    product = jacobian @ covariance @ jacobian.T
    return (product + product.T) / 2


def standard_error(gradient: Floats, covariance: Floats) -> float:
    """The standard error of one quantity. Rounding can leave a zero variance just below zero."""
    return max(float(gradient @ covariance @ gradient), 0.0) ** 0.5


def central_differences(
    function: Callable[[Floats], Floats | float], at: Floats, step: float = 1e-5
) -> Floats:
    """The Jacobian of a cheap, smooth function. Its last axis runs over the parameters."""
    steps = step * np.maximum(np.abs(at), 1.0)
    columns = [
        (np.asarray(function(at + shift)) - function(at - shift)) / (2 * size)
        for shift, size in zip(np.diag(steps), steps, strict=True)
    ]
    return np.stack(columns, axis=-1)


def log_covariance(estimates: Floats, covariance: Floats) -> Floats:
    """The covariance of the logarithms of log-normal estimates: log(1 + V_ij / (N_i N_j))."""
    return np.log1p(covariance / np.outer(estimates, estimates))


def is_positive_definite(covariance: Floats) -> bool:
    """Whether it can be inverted safely. The test is on correlations, so units do not matter."""
    if not (np.isfinite(covariance).all() and np.all(np.diag(covariance) > 0)):
        return False
    return bool(np.linalg.eigvalsh(correlation(covariance))[0] > 1e-10)


def covariance_fault(matrix: Floats, size: int, definite: bool = True) -> str | None:
    """Why a supplied matrix is no covariance of `size` quantities, allowing for its rounding."""
    if matrix.shape != (size, size):
        return f"The covariance matrix must have {size} rows of {size} numbers."
    if not size:
        return None
    if np.any(np.diag(matrix) < 0):
        return "The covariance matrix has a negative variance."
    with np.errstate(all="ignore"):
        scaled = correlation(matrix)
        if not np.allclose(scaled, scaled.T, rtol=0, atol=1e-6) or np.abs(scaled).max() > 1e6:
            return "The covariance matrix is not symmetric, or its terms are out of proportion."
    if definite and np.linalg.eigvalsh(scaled)[0] < -1e-6:
        return (
            "The covariance matrix is not positive semi-definite. Was it rounded? "
            "jsonlite keeps four decimals unless it is given digits = NA."
        )
    return None
