"""When a season's whales passed, and whether the watches cover the migration.

Times are in days since the origin of the season's window. A curve has a rate for each whole day
from that origin, in any unit, and a day's whales pass evenly through it.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from typing import Self

import numpy as np

from engine.core.estimates import Timing
from engine.core.problems import Notice
from engine.core.seasons import season_notice
from engine.numerics import Booleans, Floats, Integers
from engine.numerics.intervals import critical_value

# A week evens out the daily pulses, and holds one turn of a crew's days off.
_WEEK = 7
_FEWEST_DAYS = 3
_TOKEN_EFFORT = 1 / 4  # of a usual day's
# One SD from the centre of a bell, a sixth of the whales lie beyond. With an SD of 12 days, the
# week inside that point holds a fifth of the rest.
_SHARE_IN_A_WEEK = 1 / 5
# These are shares of the busiest week's rate, so they hold for a migration of any length. Where a
# bell is down to a third of its height, only 7% lies beyond.
_IN_FLOW, _AT_PEAK = 1 / 3, 0.9


@dataclass(frozen=True)
class Watched:
    """A season's usable periods at the primary station, and the whales recorded in each."""

    season: int
    origin: datetime
    start: Floats
    end: Floats
    whales: Floats

    @property
    def day(self) -> Integers:
        return ((self.start + self.end) / 2).astype(int)

    def during(self, kept: Booleans) -> Self:
        return replace(self, start=self.start[kept], end=self.end[kept], whales=self.whales[kept])

    def date_of(self, day: float) -> date:
        return (self.origin + timedelta(days=day)).date()


def timing_of_curve(
    watched: Watched,
    rate: Floats,
    covariance: Floats,
    confidence: float,
    design: Floats | None = None,
) -> Timing:
    """`covariance` is that of the log rates, or of coefficients that `design` turns into them.

    The share that has passed by the median has an error by the delta method. The limits are the
    days by which the ends of that share's interval have passed, as in Woodruff's method.
    """
    median = passage_day(rate, 0.5)
    before = np.clip(median - np.arange(len(rate)), 0, 1)
    gradient = rate * (before - 0.5) / rate.sum()
    if design is not None:
        gradient = gradient @ design
    # On the logit scale, whose slope at a half is 4, the limits stay inside the migration.
    reach = 4 * critical_value(confidence) * np.sqrt(max(gradient @ covariance @ gradient, 0.0))
    limits = [passage_day(rate, (1 + np.tanh(side * reach / 2)) / 2) for side in (-1, 1)]
    return _timing(watched, unwatched_share(watched, rate), [median, *limits])


def timing_of_draws(watched: Watched, rates: Floats, confidence: float) -> Timing:
    """Posterior medians and a central interval, from daily rates as [day, draw]."""
    levels = [0.5, (1 - confidence) / 2, (1 + confidence) / 2]
    days = np.quantile(passage_day(rates, 0.5), levels)
    return _timing(watched, np.median(unwatched_share(watched, rates)), days)


def passage_day(rates: Floats, share: float) -> Floats:
    """The time by which this share of the whales has passed, for a curve or for each draw."""
    wanted = share * rates.sum(axis=0)
    before = rates.cumsum(axis=0) - rates
    needed = np.clip(wanted - before, 0, rates)
    # A day without whales has gone by if any are still wanted.
    return np.divide(needed, rates, out=1.0 * (before < wanted), where=rates > 0).sum(axis=0)


def unwatched_share(watched: Watched, rates: Floats) -> Floats:
    """The share that passes before the first watch or after the last."""
    days = np.arange(len(rates))
    inside = np.clip(watched.end.max() - days, 0, 1) - np.clip(watched.start.min() - days, 0, 1)
    return (1 - inside) @ rates / rates.sum(axis=0)


def _timing(watched: Watched, share: Floats | np.floating, days: Iterable[Floats]) -> Timing:
    median, lower, upper = (watched.date_of(float(day)) for day in days)
    return Timing(
        unwatched_share=float(share),
        median_date=median,
        median_date_lower=lower,
        median_date_upper=upper,
    )


def unfinished_notices(watched: Watched) -> list[Notice]:
    """Warn where the watches begin or end well inside the migration.

    A curve that is pinned to zero at the window's ends understates what was missed, so only the
    counts are asked. An end is inside if its week is about as busy as any. It is also inside if
    its week holds a fifth of the whales, at a rate clearly over a third of the busiest week's.
    """
    watched = _without_token_ends(watched)
    day = watched.day - watched.day.min()
    whales, effort = (
        np.bincount(day, each).astype(float)
        for each in (watched.whales, watched.end - watched.start)
    )
    if not whales.any():
        return []
    weekly = _weekly_rates(whales, effort)
    ends = {
        f"begin on {_in_words(watched.date_of(watched.start.min()))}": ("first", 1),
        f"end on {_in_words(watched.date_of(watched.start.max()))}": ("last", -1),
    }
    findings = [
        f"{when}, and whales passed in the {which} week at {level:.0%} of the busiest week's rate"
        for when, (which, step) in ends.items()
        if (level := _level_if_inside(whales[::step], effort[::step], weekly))
    ]
    if not findings:
        return []
    message = (
        f"the watches {'. They '.join(findings)}. So much of the migration was not watched, and"
        " the abundance and the median date rest on the shape that the curve is given there. Add"
        " the rest of the season's counts, or treat both as provisional."
    )
    return [season_notice("season_unfinished", watched.season, message)]


def _without_token_ends(watched: Watched) -> Watched:
    """A few minutes' watch, weeks before or after the rest, would pass for a quiet week."""
    days, day = np.unique(watched.day, return_inverse=True)
    effort = np.bincount(day, watched.end - watched.start)
    full = days[effort >= _TOKEN_EFFORT * np.median(effort)]
    return watched.during((watched.day > full[0] - _WEEK) & (watched.day < full[-1] + _WEEK))


def _weekly_rates(whales: Floats, effort: Floats) -> Floats:
    """For each day, the rate in the week about it. Longer gaps are bridged by a line."""
    seen, watched = (
        np.convolve(each, np.ones(_WEEK))[_WEEK // 2 : -(_WEEK // 2)] for each in (whales, effort)
    )
    days = np.flatnonzero(watched)
    return np.interp(np.arange(len(whales)), days, seen[days] / watched[days])


def _level_if_inside(whales: Floats, effort: Floats, weekly: Floats) -> float | None:
    """The first week's rate over the busiest week's, if the migration was by then in full flow."""
    week = slice(max(_WEEK, np.flatnonzero(effort)[:_FEWEST_DAYS][-1] + 1))
    count = whales[week].sum()
    rate = count / effort[week].sum()
    level = min(rate / weekly.max(), 1.0)
    # Two Poisson errors are taken off, so that a few chance pods raise no alarm.
    in_flow = level * (1 - 2 / np.sqrt(max(count, 1))) > _IN_FLOW
    is_much = _WEEK * rate > _SHARE_IN_A_WEEK * weekly.sum() or level > _AT_PEAK
    return float(level) if in_flow and is_much else None


def _in_words(day: date) -> str:
    return f"{day.day} {day:%B}"
