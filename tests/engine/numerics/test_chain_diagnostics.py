"""The diagnostics, on chains whose faults and worth are known."""

import numpy as np
import pytest
from numpy.random import default_rng
from scipy.signal import lfilter

from engine.numerics.chain_diagnostics import bulk_size, median_error, r_hat, tail_size


def independent(length=1000):
    return default_rng(1).normal(size=(8, length))


@pytest.mark.parametrize("memory", [-0.3, 0, 0.8])
def test_an_autoregression_is_worth_what_theory_says(memory):
    draws = lfilter([1], [1, -memory], independent(5000))
    worth = draws.size * (1 - memory) / (1 + memory)
    assert bulk_size(draws) == pytest.approx(worth, rel=0.1)
    assert bulk_size(np.exp(5 * draws)) == bulk_size(draws)
    assert r_hat(draws) < 1.01


def test_independent_draws_give_the_textbook_error_of_a_median():
    draws = independent(5000)
    assert median_error(draws) == pytest.approx((np.pi / 2 / draws.size) ** 0.5, rel=0.15)
    assert tail_size(draws) == pytest.approx(draws.size, rel=0.1)


@pytest.mark.parametrize(
    "fault",
    [
        lambda draws: draws + np.eye(8, 1),
        lambda draws: draws * (1 + 2 * np.eye(8, 1)),
        lambda draws: draws + np.linspace(0, 1.5, 1000),
        lambda draws: draws[:, :1] + 0 * draws,
    ],
    ids=["apart", "wider", "drifting", "stuck"],
)
def test_chains_that_disagree_are_found(fault):
    assert r_hat(fault(independent())) > 1.03


@pytest.mark.parametrize("side", [-1, 1])
def test_a_chain_that_sticks_in_one_tail_is_worth_less_there_than_at_its_median(side):
    """A tenth of the runs of ten draws lie far out, and half of their draws pass the 5% point.

    Two draws of one run then both pass it with chance 0.1 / 4, which is a correlation of 9 / 19.
    """
    is_far = default_rng(2).permutation(np.arange(8 * 2000) % 10 == 0).reshape(8, -1)
    draws = independent(20_000) + side * 20 * is_far.repeat(10, axis=1)
    assert tail_size(draws) == pytest.approx(draws.size / (1 + 9 * 9 / 19), rel=0.1)
