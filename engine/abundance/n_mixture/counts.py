"""The likelihood of the shifts' counts, with the number of whales that passed summed out.

In a shift, m whales are expected to pass, and the stations miss each with chances q1 and q2; with
no second station, q2 is 1. So u = m q1 q2 are expected to pass unseen. Up to a constant, the log
chance of the counts n1 and n2 is

    u - m + n1 logit(p1) + n2 logit(p2) + max(n1, n2) log(u) + sum of log(u + r),

where r runs over the roots of the Laguerre polynomial of degree min(n1, n2) and order |n1 - n2|.
The manual derives it.
"""

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.linalg import eigvalsh_tridiagonal

from engine.abundance.n_mixture.shifts import Shifts
from engine.numerics import Floats, Integers

_MINUTES_A_DAY = 1440
# Far beyond this, rounding swamps u - m, and an absurd point could seem the likeliest of all.
_MOST_WHALES = 1e12


class Counts:
    """The shifts as arrays. A *setting* is an observer in one Beaufort and visibility.

    The likelihood takes the log rate of each `watched` day and the logit of detection in each
    setting, with a column for each draw.
    """

    def __init__(self, shifts: Shifts) -> None:
        table, pairs = shifts.table, shifts.pairs
        self.lengths: Integers = shifts.seasons["migration_days"].to_numpy()
        self.first_days = np.cumsum(self.lengths) - self.lengths
        season = shifts.seasons.index.get_indexer(table["season"])
        self.day_of_shift = self.first_days[season] + table["day"].to_numpy() - 1
        self.duration = table["minutes"].to_numpy() / _MINUTES_A_DAY
        self.paired = pairs.index.to_numpy()
        self.mean_rate = table["whales"].sum() / self.duration.sum()

        # The first and last days each add a whole day in which no whale passed.
        ends = np.concatenate([self.first_days, self.first_days + self.lengths - 1])
        self.watched, day = np.unique(np.append(self.day_of_shift, ends), return_inverse=True)
        exposure = np.bincount(day, np.append(self.duration, np.ones(len(ends))))
        self._exposure = exposure.astype(float)[:, None]
        self._by_day = _sums(day[: len(table)], len(self.watched))

        self.settings, setting = _settings(shifts)
        self.first_setting, self.second_setting = np.split(setting, [len(table)])
        first, second = table["whales"].to_numpy(), pairs["second_whales"].to_numpy(int)
        self._counted = np.bincount(setting, np.append(first, second))[:, None]
        station_shift = np.append(np.arange(len(table)), self.paired)
        by_setting = _sums(setting, len(self._counted)) @ _sums(station_shift, len(table)).T
        # log(u) = log(duration) + log(rate) + log(q1) + log(q2) is linear in the last three.
        self._log_unseen_transposed = sparse.vstack([self._by_day, by_setting], "csr")
        self._log_unseen_design = self._log_unseen_transposed.T.tocsr()
        self._log_duration = np.log(self.duration)[:, None]

        larger = first.astype(float)
        larger[self.paired] = np.maximum(first[self.paired], second)
        self._larger_count = larger[:, None]
        roots = [_roots(*sorted(pair)) for pair in zip(first[self.paired], second, strict=True)]
        self._roots = np.concatenate([np.empty(0), *roots])[:, None]
        self._shift_of_root = np.repeat(self.paired, [len(each) for each in roots])
        self._by_shift = _sums(self._shift_of_root, len(table))

    def log_likelihood(self, log_rate: Floats, logit: Floats) -> tuple[Floats, Floats, Floats]:
        """Its value, and its gradients by the two arguments."""
        missed = 1 / (1 + np.exp(logit))
        log_unseen, unseen, factors = self._unseen(log_rate, np.log(missed))
        passing = self._exposure * np.exp(log_rate)
        # These are the terms of the bivariate Poisson likelihood at the head of this module.
        value = (
            _total(unseen)
            - _total(passing)
            + self._counted[:, 0] @ logit
            + self._larger_count[:, 0] @ log_unseen
            + _total(np.log(factors))
        )
        value[_total(passing) > _MOST_WHALES] = -np.inf
        # The derivative by log(u) is max(n1, n2) + u (1 + the sum of 1 / (u + r)).
        by_log_unseen = self._larger_count + unseen * (1 + self._by_shift @ (1 / factors))
        by_predictors = self._log_unseen_transposed @ by_log_unseen
        days = len(log_rate)
        return (
            value,
            by_predictors[:days] - passing,
            self._counted - by_predictors[days:] * (1 - missed),
        )

    def daily_fit(self, log_rate: Floats, logit: Floats) -> Floats:
        """Each watched day's log likelihood, less the terms that do not hold the rate."""
        log_unseen, unseen, factors = self._unseen(log_rate, -np.logaddexp(0, logit))
        by_shift = unseen + self._larger_count * log_unseen + self._by_shift @ np.log(factors)
        return self._by_day @ by_shift - self._exposure * np.exp(log_rate)

    def _unseen(self, log_rate: Floats, log_missed: Floats) -> tuple[Floats, Floats, Floats]:
        """log(u) and u for each shift, and u + r for each root."""
        log_unseen = (
            self._log_unseen_design @ np.concatenate([log_rate, log_missed]) + self._log_duration
        )
        unseen = np.exp(log_unseen)
        return log_unseen, unseen, unseen.take(self._shift_of_root, axis=0) + self._roots


def _total(values: Floats) -> Floats:
    """Each column's sum. With few columns a product is several times faster than `sum`."""
    return np.ones(len(values)) @ values


def _sums(group: Integers, groups: int) -> sparse.csr_array:
    """The matrix that adds up rows by their group."""
    rows = np.arange(len(group))
    return sparse.csr_array((np.ones(len(group)), (group, rows)), (groups, len(group)))


def _settings(shifts: Shifts) -> tuple[sparse.csr_array, Integers]:
    """The design of the logits: an intercept, Beaufort, visibility, and a column an observer.

    With it comes the setting of each primary shift, and then of each second count.
    """
    table, pairs, observers = shifts.table, shifts.pairs, pd.Index(shifts.observers)
    who = observers.get_indexer([*table["observer"], *pairs["second_observer"]])
    conditions = pd.concat([table, pairs])[["beaufort", "visibility"]].to_numpy(float)
    distinct, setting = np.unique(np.column_stack([conditions, who]), axis=0, return_inverse=True)
    fixed = np.column_stack([np.ones(len(distinct)), distinct[:, :2]])
    effects = _sums(distinct[:, 2].astype(int), len(observers)).T
    return sparse.csr_array(sparse.hstack([fixed, effects])), setting


def _roots(smaller: int, larger: int) -> Floats:
    """A Laguerre polynomial's roots are the eigenvalues of its three-term recurrence."""
    if not smaller:
        return np.empty(0)
    order, index = larger - smaller, np.arange(smaller, dtype=float)
    return eigvalsh_tridiagonal(2 * index + order + 1, np.sqrt(index * (index + order))[1:])
