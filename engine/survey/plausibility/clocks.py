"""Why sightings lie outside effort: the slip of clock or calendar that would put them there."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.numerics import Booleans, Integers
from engine.survey.periods import DAY, HOUR, MINUTE
from engine.survey.plausibility.counts import Periods
from engine.survey.plausibility.evidence import best_run

Cause = Literal["no_time", "twelve_hour", "day_and_month", "zone", "no_effort"]

# A pod that is seen on effort may cross the line abeam this long before or after.
MARGIN = 20 * MINUTE
# A cause accounts for at least this share of the sightings that lie beyond the margin.
_MOST = 0.7
# Some shift by whole hours would bring any few sightings into effort.
_FEWEST_FOR_A_ZONE = 8
_ZONES = np.array([hours * sign for hours in range(1, 15) for sign in (1, -1) if hours != 12])


@dataclass(frozen=True)
class Slip:
    """`explains` marks the sightings that it put outside effort. `hours` would correct a zone."""

    cause: Cause
    explains: Booleans
    hours: int = 0


def likely_slip(times: Integers, periods: Periods) -> Slip | None:
    """The slip that explains most sightings well outside effort, the simpler one in a tie."""
    is_far = periods.time_outside(times) > MARGIN
    if not is_far.any():
        return None
    best = max(_slips(times, periods, is_far), key=lambda slip: slip.explains.sum())
    unwatched = Slip("no_effort", is_far & ~np.isin(times // DAY, periods.start // DAY))
    enough = _MOST * is_far.sum()
    return next((slip for slip in (best, unwatched) if slip.explains.sum() >= enough), None)


def day_and_month_swapped(times: Integers) -> Integers:
    """2 January for 1 February. A day past the 12th cannot have been swapped, and is kept."""
    dates = (times // DAY).astype("datetime64[D]")
    months, years = dates.astype("datetime64[M]"), dates.astype("datetime64[Y]")
    day, month = (dates - months).astype(np.int64), (months - years).astype(np.int64)
    swapped = (years + day.astype("timedelta64[M]")).astype("datetime64[D]") + month
    return np.where(day < 12, swapped.astype(np.int64) * DAY + times % DAY, times)


def _slips(times: Integers, periods: Periods, is_far: Booleans) -> Iterator[Slip]:
    def mends(corrected: Integers) -> Booleans:
        return is_far & (periods.time_outside(corrected) <= MARGIN)

    clock = times % DAY
    yield Slip("no_time", is_far & (clock == 0))
    zone = _zone(times, periods, is_far) if is_far.sum() >= _FEWEST_FOR_A_ZONE else None
    if zone:
        yield zone
    # On a long day's watch, any time just before its start lies 12 hours from effort.
    if (periods.time_outside(times[is_far]) > HOUR).any():
        yield Slip("twelve_hour", mends(times - clock + (clock + 12 * HOUR) % DAY))
    yield Slip("day_and_month", mends(day_and_month_swapped(times)))


def _zone(times: Integers, periods: Periods, is_far: Booleans) -> Slip | None:
    """A zone moves every sighting of a run of days, so it must push next to none out of effort."""
    mended = (periods.time_outside(times[is_far] + _ZONES[:, None] * HOUR) <= MARGIN).mean(axis=1)
    if not len(zones := _ZONES[mended >= _MOST]):
        return None
    _, day = np.unique(times // DAY, return_inverse=True)
    away = periods.time_outside(times + zones[:, None] * HOUR).T
    change = (periods.time_outside(times) > 0)[:, None].astype(np.int64) - (away > 0)
    gain = np.zeros((day.max() + 1, len(zones)), dtype=np.int64)
    np.add.at(gain, day, change)
    days, best = best_run(gain)
    is_moved = (day >= days.start) & (day < days.stop)
    is_mended = away[:, best] <= MARGIN
    explains = is_moved & is_far & is_mended
    if (is_moved & ~is_far & ~is_mended).sum() > 0.1 * explains.sum():
        return None
    return Slip("zone", explains, int(zones[best]))
