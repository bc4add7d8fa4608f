"""The delta method, and the forms in which a covariance matrix is reported."""

from collections.abc import Callable

import numpy as np

from engine.numerics import Floats


def propagate(jacobian: Floats, covariance: Floats) -> Floats:
    """J V J', exactly symmetric. `jacobian` has a row a quantity and a column a parameter."""
    product = jacobian @ covariance @ jacobian.T
    return (product + product.T) / 2


def standard_error(gradient: Floats, covariance: Floats) -> float:
    """The standard error of one quantity. Rounding can leave a zero variance just below zero."""
    return float(np.sqrt(max(gradient @ covariance @ gradient, 0.0)))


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


def correlation(covariance: Floats) -> Floats:
    """The correlation matrix. A quantity with no variance is uncorrelated with the rest."""
    deviation = np.sqrt(np.diag(covariance))
    deviation = np.where(deviation > 0, deviation, 1.0)
    result = covariance / np.outer(deviation, deviation)
    np.fill_diagonal(result, 1.0)
    return result


def log_covariance(estimates: Floats, covariance: Floats) -> Floats:
    """The covariance of the logarithms of log-normal estimates: log(1 + V_ij / (N_i N_j))."""
    return np.log1p(covariance / np.outer(estimates, estimates))
