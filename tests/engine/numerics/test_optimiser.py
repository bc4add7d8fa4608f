import numpy as np
import pytest
from scipy.optimize import rosen, rosen_der, rosen_hess

from engine.core.problems import NotEstimable
from engine.numerics.optimiser import minimise


def test_a_curved_valley_is_followed_to_its_minimum():
    minimum = minimise(lambda x: (rosen(x), rosen_der(x), rosen_hess(x)), [-1.2, 1], "the fit")
    assert minimum.estimates == pytest.approx([1, 1])
    assert minimum.covariance == pytest.approx(np.linalg.inv(rosen_hess([1.0, 1.0])), rel=1e-4)
    assert not minimum.convergence.at_boundary


def test_a_parameter_at_infinity_is_flagged_and_has_no_standard_error():
    def objective(x):
        tail = np.exp(-x[0])
        return tail + 2 * x[1] ** 2, np.array([-tail, 4 * x[1]]), np.diag([tail, 4])

    minimum = minimise(objective, [0, 1], "the fit")
    assert minimum.convergence.at_boundary
    assert minimum.standard_errors == (None, pytest.approx(0.5))


@pytest.mark.parametrize(
    ("objective", "cause"),
    [
        (lambda x: (x[0], np.ones(1), np.zeros((1, 1))), "did not converge"),
        (lambda x: (-(x[0] ** 2), -2 * x, -2 * np.eye(1)), "saddle point"),
        (lambda x: (np.log(x[0]), 1 / x, np.eye(1)), "not finite"),
    ],
)
def test_what_is_no_minimum_is_refused(objective, cause):
    with pytest.raises(NotEstimable, match=f"the fit .*{cause}"):
        minimise(objective, [0.0], "the fit")
