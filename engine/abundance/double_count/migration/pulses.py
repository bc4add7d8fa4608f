"""The variance of a season's total when whales come in pulses that last a day or more.

Each day's rate is the curve's times a random factor, as docs/double-count-derivation.md derives.
"""

from dataclasses import dataclass

import numpy as np

from engine.numerics import Floats, Integers
from engine.numerics.quasi_poisson import SmoothFit

# This share of a pulse's variance lasts into the days that follow, and fades by _MEMORY a day.
_LASTING, _MEMORY = 0.5, 0.5
# The degrees of freedom given to the scale of all the periods, for seasons with one period a day.
_PRIOR_FREEDOM = 5.0
# A day with fewer whales than about this says little of a pulse, and is weighted down.
_QUIET_DAY = 10.0


@dataclass(frozen=True)
class Pulses:
    """`cv` is that of a day's rate about the curve, and `variance` that of the total."""

    cv: float
    variance: float


def allow_for_pulses(
    fit: SmoothFit, design: Floats, by_day: Floats, day: Floats, observed: Floats, scale: float
) -> Pulses:
    """`design`, `day` and `observed` are the periods'. `by_day` is the design of every day."""
    rate = np.exp(by_day @ fit.coefficients)
    gradient = rate @ by_day
    watched, which = np.unique(np.minimum(day.astype(int), len(rate) - 1), return_inverse=True)
    fitted = np.maximum(fit.fitted[: len(observed)], 1e-100)
    expected, counted = np.bincount(which, fitted), np.bincount(which, observed)
    within = _scale_within_days(observed, fitted, which, scale)

    # The curve follows the days' counts a little, so their residuals are `residual` times their
    # errors. The pulses' variance is what makes the residuals' expected squares the observed ones.
    slopes = np.zeros((len(watched), design.shape[1]))
    np.add.at(slopes, which, design * fitted[:, None])
    residual = np.eye(len(watched)) - slopes @ fit.unscaled @ slopes.T / expected
    days = np.arange(len(rate))
    lasting = _LASTING * _MEMORY ** np.abs(days[:, None] - days)
    together = lasting[np.ix_(watched, watched)] + (1 - _LASTING) * np.eye(len(watched))
    carried = residual * expected
    weight = 1 / (expected + _QUIET_DAY)
    excess = (counted - expected) ** 2 - within * residual**2 @ expected
    pulse = max(weight @ excess / (weight @ (carried @ together * carried).sum(axis=1)), 0.0)

    # What each watched day stands for in the total. A lasting pulse is also in the whales that
    # truly passed, by night too, so it errs only as far as that differs from the day's own whales.
    stands_for = slopes @ fit.unscaled @ gradient
    surplus = np.bincount(watched, stands_for, len(rate)) - rate
    by_pulses = (1 - _LASTING) * stands_for @ stands_for + surplus @ lasting @ surplus
    variance = within * gradient @ fit.unscaled @ gradient + pulse * by_pulses
    return Pulses(float(np.sqrt(pulse)), float(variance))


def _scale_within_days(observed: Floats, fitted: Floats, day: Integers, scale: float) -> float:
    pearson, freedom = pearson_within_days(observed, fitted, day)
    return (pearson + _PRIOR_FREEDOM * scale) / (freedom + _PRIOR_FREEDOM)


def pearson_within_days(observed: Floats, fitted: Floats, day: Integers) -> tuple[float, int]:
    """Pearson's statistic of the periods about their own day's level, and its degrees of freedom.

    `day` numbers the watched days from 0. Only the proportions of `fitted` within a day matter.
    """
    counted = np.bincount(day, observed)
    expected = fitted * (counted / np.bincount(day, fitted))[day]
    some = expected > 0
    pearson = ((observed - expected)[some] ** 2 / expected[some]).sum()
    return float(pearson), int(some.sum() - np.count_nonzero(counted))
