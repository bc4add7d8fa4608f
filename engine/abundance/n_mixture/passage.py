"""The whales that pass, when each day takes one curve or the other by how well it fits."""

from dataclasses import dataclass, field

import numpy as np
from numpy.random import Generator
from scipy.special import expit

from engine.abundance.n_mixture.counts import Counts
from engine.abundance.n_mixture.model import Fit
from engine.numerics import Floats

_DRAWS_AT_ONCE = 100
# Dates are given to the day, so about this many draws of the daily rates are enough to keep.
_DAILY_DRAWS = 1000


@dataclass(frozen=True)
class Passage:
    """The totals are [season, draw], before the night factor. `replicated` has, for each draw, the
    D of paired counts simulated from it. `specific_share` is each day's share of the draws in
    which it took the specific curve. `daily` is [day, draw], for evenly spaced draws."""

    totals: Floats
    common_totals: Floats
    specific_totals: Floats
    replicated: Floats
    specific_share: Floats
    daily: Floats = field(default_factory=lambda: np.empty((0, 0)))


def choose_curves(counts: Counts, common: Fit, specific: Fit, random: Generator) -> Passage:
    """Both are judged with the specific fit's detection. A day with no shift tosses a coin."""
    draws = len(specific.average_detection)
    totals = np.empty((3, len(counts.lengths), draws))
    replicated, times_chosen = np.empty(draws), np.zeros(counts.lengths.sum())
    daily, spacing = [], max(draws // _DAILY_DRAWS, 1)
    for first in range(0, draws, _DRAWS_AT_ONCE):
        part = slice(first, first + _DRAWS_AT_ONCE)
        logit = counts.settings @ specific.detection[:, part]
        log_rates = common.log_rates(part), specific.log_rates(part)
        fits = [counts.daily_fit(each[counts.watched], logit) for each in log_rates]
        # The curves have equal prior odds, so the posterior odds are the likelihood ratio.
        log_odds = np.zeros_like(log_rates[0])
        log_odds[counts.watched] = fits[1] - fits[0]
        is_specific = random.random(log_odds.shape) < expit(log_odds)
        # The cap keeps a curve finite where no counts hold it. No other comes near the cap.
        rates = np.exp(np.minimum(log_rates, 40))
        chosen = np.where(is_specific, rates[1], rates[0])
        totals[:, :, part] = np.add.reduceat([chosen, *rates], counts.first_days, axis=1)
        replicated[part] = disagreement(*_paired_counts(counts, chosen, expit(logit), random))
        times_chosen += is_specific.sum(axis=1)
        daily.append(chosen[:, -first % spacing :: spacing].copy())
    return Passage(
        totals[0], totals[1], totals[2], replicated, times_chosen / draws, np.hstack(daily)
    )


def disagreement(first: np.ndarray, second: np.ndarray) -> Floats:
    """D: the sum of (n1 - n2)² over the sum of n1 + n2. It is 0 where there are no whales."""
    return ((first - second) ** 2).sum(axis=0) / np.maximum((first + second).sum(axis=0), 1)


def _paired_counts(
    counts: Counts, rates: Floats, chance: Floats, random: Generator
) -> tuple[np.ndarray, np.ndarray]:
    """What the model would have the two stations count in the paired shifts."""
    shifts = counts.paired
    passing = random.poisson(counts.duration[shifts, None] * rates[counts.day_of_shift[shifts]])
    first = random.binomial(passing, chance[counts.first_setting[shifts]])
    return first, random.binomial(passing, chance[counts.second_setting])
