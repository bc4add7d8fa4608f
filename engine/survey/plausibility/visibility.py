"""Whether more pods are seen as the visibility code rises, which it should not: 1 is the best."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.numerics import Floats
from engine.survey.periods import DAY
from engine.survey.plausibility.counts import WORST_USABLE, Count

# Few days have a change of visibility, so the statistic has longer tails than a Normal.
_SURE_Z, _FALLING_Z = 4, -2
_MANY_PODS, _MANY_DAYS, _GREAT_SHARE = 100, 40, 0.4


@dataclass(frozen=True)
class VisibilityTrend:
    """The score test of a log-linear trend in pods an hour, with an entry for each day.

    Periods are compared only within a day, which the migration's rise and its pulses do not touch.
    """

    score: Floats
    information: Floats

    @classmethod
    def pooled(cls, trends: list[Self]) -> Self:
        return cls(
            np.concatenate([trend.score for trend in trends]),
            np.concatenate([trend.information for trend in trends]),
        )

    @property
    def slope(self) -> float:
        """Roughly the share by which the rate rises with each step of the code."""
        return float(self.score.sum() / max(self.information.sum(), 1))

    @property
    def z(self) -> float:
        """The variance is the days' own scatter, or Poisson's if that is more."""
        scatter = ((self.score - self.slope * self.information) ** 2).sum()
        return float(self.score.sum() / np.sqrt(max(scatter, self.information.sum(), 1)))

    @property
    def is_rising(self) -> bool:
        return self.z > _SURE_Z


def visibility_trend(count: Count) -> VisibilityTrend:
    periods = count.periods
    known = ~np.isnan(periods.visibility)
    pods, code, hours = count.pods_by_period[known], periods.visibility[known], periods.hours[known]
    day = periods.start[known] // DAY - periods.start[0] // DAY
    hours_that_day = np.bincount(day, hours)[day]
    centred = code - np.bincount(day, code * hours)[day] / hours_that_day
    expected = np.bincount(day, pods)[day] * hours / hours_that_day
    score, information = np.bincount(day, centred * pods), np.bincount(day, expected * centred**2)
    return VisibilityTrend(score.astype(float), information.astype(float))


def is_seen_in_the_worst(count: Count) -> bool:
    """Whether a whole season has a great share of its pods in visibility too poor to use.

    This finds a reversed scale where only good watches were logged, and the trend is too faint.
    Where fewer pods are seen as the code rises, the season was only a foggy one.
    """
    periods = count.periods
    return bool(
        len(count) >= _MANY_PODS
        and periods.end[-1] - periods.start[0] >= _MANY_DAYS * DAY
        and count.pods_by_period[periods.visibility > WORST_USABLE].sum()
        >= _GREAT_SHARE * len(count)
        and visibility_trend(count).z > _FALLING_Z
    )
