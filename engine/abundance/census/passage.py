"""From daily totals to the season's passage: poor days filled, and the tails added."""

from dataclasses import dataclass

import numpy as np

from engine.abundance.census.daily import DailyTotals
from engine.abundance.census.options import Method
from engine.abundance.census.timing import TimingFit, fit_timing
from engine.numerics import Booleans, Floats


@dataclass(frozen=True)
class Passage:
    """The whales that passed in sight of the station, by day and by night, in the whole season.

    `basis` marks the days whose totals set the level of the filled days. `filled` has every
    day's total, counted or not. `covered` is theta, the migration's share within the census.
    """

    days: DailyTotals
    timing: TimingFit
    basis: Booleans
    filled: Floats
    covered: float
    whales: float


def estimate_passage(days: DailyTotals, method: Method, migration_start: int) -> Passage:
    """Refit the timing to the usable days, and apply Reilly et al. (1983), eqs. 8-10.

    The paper scales the filled days to the sum over all days watched, the undercounted ones
    included. `revised` scales them to the usable days alone.
    """
    timing = fit_timing(days, days.usable, method, migration_start)
    basis = days.usable if method == "revised" else days.watched
    shares = timing.shares
    filled = fill_days(days, basis, shares)
    return Passage(days, timing, basis, filled, float(shares.sum()), total_run(filled, shares))


def fill_days(days: DailyTotals, basis: Booleans, shares: Floats) -> Floats:
    """Eq. 8. As in eq. 5, a day's proportion is relative to the days that are summed."""
    return np.where(days.usable, days.total, shares / shares[basis].sum() * days.total[basis].sum())


def total_run(totals: Floats, shares: Floats) -> float:
    """Eq. 10, derived from eq. 9: sum(C^2) / sum(C theta), where both accumulate by day."""
    passed = totals.cumsum()
    return float(passed @ passed / (passed @ shares.cumsum()))


def daily_gradient(passage: Passage) -> Floats:
    """The response of the passage to each day's counted total, with the timing held fixed."""
    shares = passage.timing.shares
    passed, theta = passage.filled.cumsum(), shares.cumsum()
    to_passed = (2 * passed - passage.whales * theta) / (passed @ theta)
    to_filled = to_passed[::-1].cumsum()[::-1]
    usable = passage.days.usable
    through_fill = to_filled[~usable] @ shares[~usable] / shares[passage.basis].sum()
    return to_filled * usable + through_fill * passage.basis
