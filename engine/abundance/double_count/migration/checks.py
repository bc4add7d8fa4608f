"""Whether a season's effort can carry a migration curve."""

import numpy as np

from engine.abundance.double_count.options import Options
from engine.core.problems import NotEstimable, Notice
from engine.core.seasons import season_notice
from engine.numerics import Floats
from engine.numerics.smoothers import TERMS

# A day further than this from every period is drawn by the smoother, not by the counts.
_REACH_DAYS = 3.0
_EXTRAPOLATED_SHARE = 1 / 3
_NEAR_PEAK = 0.75
_DAYS_WITH_WHALES = 3


def refuse_thin_season(
    start: Floats, end: Floats, counts: list[Floats], length: int, for_spline: bool = True
) -> None:
    """Refuse what no curve can be fitted to. Times are in days since the migration's start."""
    if not counts or any(np.isnan(each).any() for each in counts):
        raise NotEstimable("some periods have no count of whales.")
    if start.min() < 0 or start.max() >= length or (end <= start).any():
        raise NotEstimable(
            f"every period must end after it starts, and start within the migration's {length} "
            "days. Check the effort, and migration_start and migration_days in the seasons table."
        )
    if not all(each.any() for each in counts):
        raise NotEstimable(
            "no whales were counted in the usable periods, so there is no migration curve. "
            "Remove the season."
        )
    periods = len(np.unique(start + end))
    if for_spline and periods <= TERMS:
        raise NotEstimable(
            f"there are {periods} usable periods, and the spline needs more than its {TERMS} terms."
        )
    if (days := min(len(np.unique(start[each > 0] // 1)) for each in counts)) < _DAYS_WITH_WHALES:
        raise NotEstimable(
            f"whales were counted on only {days} of the days, and a migration curve needs "
            f"{_DAYS_WITH_WHALES} at the least."
        )


def unused_option_notices(options: Options) -> list[Notice]:
    """Pooled curves are no splines, and always allow for pulses."""
    unused = [f"smoother {options.smoother}"] * (options.smoother != Options.smoother)
    unused += ["curve_variance periods"] * (options.curve_variance == "periods")
    message = (
        f"Pooled curves have a shape and a variance of their own, so {' and '.join(unused)} had no "
        "effect. Set curves to separate to use that."
    )
    return [Notice("curve_options_unused", message)] if unused else []


def coverage_notices(
    season: int, counts: str, middle: Floats, days: Floats, rate: Floats
) -> list[Notice]:
    """Warn where the total rests on days that nobody watched.

    A curve cannot see a peak that effort missed, so its own share outside the effort is not enough
    of a test. The other sign is that the rate is still near its highest when effort stops.
    """
    after = np.clip(np.searchsorted(middle, days), 1, len(middle) - 1)
    gap = np.minimum(np.abs(days - middle[after - 1]), np.abs(days - middle[after]))
    unwatched = gap > _REACH_DAYS
    share = rate[unwatched].sum() / rate.sum()
    # The days that border a long gap, with those inside it.
    exposed = np.convolve(unwatched, np.ones(2 * int(_REACH_DAYS) + 1), "full")
    exposed = exposed[int(_REACH_DAYS) : -int(_REACH_DAYS)] > 0
    at_edge = exposed.any() and rate[exposed].max() > _NEAR_PEAK * rate.max()
    if share < _EXTRAPOLATED_SHARE and not at_edge:
        return []
    message = (
        f"effort may miss the peak of the {counts} curve, so its total may be far out, by more "
        f"than its stated error. {share:.0%} of it is extrapolation, more than {_REACH_DAYS:g} "
        f"days from any usable period, and the rate in or beside such a gap reaches "
        f"{rate[exposed].max() / rate.max():.0%} of the highest."
    )
    return [season_notice("extrapolated_total", season, message)]
