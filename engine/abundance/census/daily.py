"""Daily totals: the hours watched stand for the whole day."""

from dataclasses import dataclass

import numpy as np

from engine.abundance.census.records import Records
from engine.numerics import Booleans, Floats, Integers
from engine.survey.periods import DAY, HOUR
from engine.survey.timing import Watched


@dataclass(frozen=True)
class DailyTotals:
    """Every calendar day from the first watched to the last.

    A day with no watch has a total of 0 and a visibility of NaN. `usable` marks the days that
    stand on their own count. `size_variance` is what errors of pod size give to `total`.
    """

    midnight: Integers
    hours: Floats
    visibility: Floats
    usable: Booleans
    pods: Integers
    whales: Integers
    total: Floats
    size_variance: Floats

    @property
    def watched(self) -> Booleans:
        return self.hours > 0

    def day_of(self, times: Integers) -> Integers:
        """The position of the day that holds each time."""
        return (times - self.midnight[0]) // DAY


def daily_totals(
    records: Records, max_visibility: float, from_hour: float = 0.0, to_hour: float = 24.0
) -> DailyTotals:
    """Reilly et al. (1983), eq. 4, from the part of each day between two hours of the clock.

    A day's visibility is the mean over all of its watch, weighted by time.
    """
    first, last = records.start.min() // DAY, (records.end.max() - 1) // DAY
    midnight = np.arange(first, last + 1) * DAY
    opens, closes = round(from_hour * HOUR), round(to_hour * HOUR)
    watch_day, start, end, code = _split_at_midnight(records, midnight[0])
    in_block = np.maximum(np.minimum(end, closes) - np.maximum(start, opens), 0)
    hours = np.bincount(watch_day, in_block, len(midnight)) / HOUR

    coded = np.where(np.isfinite(code), end - start, 0)
    weight = np.bincount(watch_day, coded, len(midnight))
    weighted = np.bincount(watch_day, coded * np.nan_to_num(code), len(midnight))
    visibility = np.divide(weighted, weight, out=np.full(len(hours), np.nan), where=weight > 0)
    # A day of nothing but 4s must not come out a hair above 4.
    visibility = visibility.round(9)

    day, clock = np.divmod(records.time - midnight[0], DAY)
    inside = (opens <= clock) & (clock < closes)

    def by_day(values: Floats | Integers) -> Floats:
        return np.bincount(day[inside], values[inside], len(midnight)).astype(float)

    expansion = np.divide(24.0, hours, out=np.zeros(len(hours)), where=hours > 0)
    return DailyTotals(
        midnight=midnight,
        hours=hours,
        visibility=visibility,
        usable=(hours > 0) & (visibility <= max_visibility),
        pods=np.bincount(day[inside], minlength=len(midnight)),
        whales=by_day(records.recorded_size).astype(np.int64),
        total=expansion * by_day(records.expected_size),
        size_variance=expansion**2 * by_day(records.size_variance),
    )


def watched_days(records: Records, days: DailyTotals) -> Watched:
    """The usable days, each as one watch about noon. The origin is no later than either method's.

    A poor day is left out, since its undercount would look like the migration's end.
    """
    origin = min(records.migration_start // DAY * DAY, int(days.midnight[0]) - DAY)
    noon, half = (days.midnight[days.usable] - origin) / DAY + 0.5, days.hours[days.usable] / 48
    whales = days.whales[days.usable].astype(float)
    at = np.datetime64(origin, "us").item()
    return Watched(records.season, at, noon - half, noon + half, whales)


def _split_at_midnight(records: Records, first: int) -> tuple[Integers, Integers, Integers, Floats]:
    """The day, the clock times and the visibility of each part of each effort period."""
    start, end = records.start - first, records.end - first
    parts = (end - 1) // DAY - start // DAY + 1
    period = np.repeat(np.arange(len(parts)), parts)
    day = start[period] // DAY + np.arange(len(period)) - (parts.cumsum() - parts)[period]
    opens, closes = (np.clip(times[period] - day * DAY, 0, DAY) for times in (start, end))
    return day, opens, closes, records.visibility[period]
