"""The latest estimate of a series, and the change between two of its seasons."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from engine.assessment.record import plain_name
from engine.core.estimates import Estimates, Season
from engine.core.problems import Fault, InvalidInput, NotEstimable
from engine.numerics.intervals import symmetric_interval


@dataclass(frozen=True)
class Change:
    """`change` and its interval are shares of the earlier estimate: 0.1 is a rise of 10%.

    `log_se` is the standard error of the log ratio. `independent_log_se` is what it would be if the
    two estimates shared no error.
    """

    earlier: Season
    later: Season
    change: float
    lower: float
    upper: float
    log_se: float
    independent_log_se: float


def latest_season(series: Estimates, label: str | None = None) -> Season:
    """The last season that has an estimate, or the one that is called `label`."""
    return series.estimated[chosen_row(series.covariance.seasons, series.series_names, label)]


def chosen_row(seasons: Sequence[int], names: Sequence[str] | None, label: str | None) -> int:
    """The place of the latest season, or of the one called `label`: 2006, 2006/07 or 2006/2007.

    Where a season stands twice in a record, the label must end in a series' name: 2006/07_old.
    """
    if not seasons:
        raise NotEstimable("No season of the result has an abundance.")
    year, _, name = str(max(seasons) if label is None else label).partition("_")
    rows = [
        row
        for row, each in enumerate(seasons)
        if year in (str(each), f"{each}/{each + 1}", f"{each}/{(each + 1) % 100:02d}")
        and (not name or (names and plain_name(name) == plain_name(names[row])))
    ]
    if len(rows) == 1:
        return rows[0]
    if rows and names:
        choices = ", ".join(f"{year}_{plain_name(names[row])}" for row in rows)
        message = f"The season {year} stands more than once. Choose one of: {choices}."
    else:
        known = ", ".join(map(str, sorted(set(seasons))))
        message = f"No estimate is of {str(label)[:80]}. The seasons start in: {known}."
    raise InvalidInput([Fault(message, column="season")])


def change_between(series: Estimates, earlier: int, later: int) -> Change:
    """Between two rows of the matrix. The log ratio's variance is L_ii + L_jj - 2 L_ij, so an
    error that both seasons share cancels."""
    logs, sizes, seasons = series.covariance.log_matrix, series.abundances, series.estimated
    apart = logs[earlier, earlier] + logs[later, later]
    if (variance := apart - 2 * logs[earlier, later]) < -1e-12 * apart:
        raise NotEstimable(
            f"The matrix gives the change from {seasons[earlier].label} to {seasons[later].label}"
            " a negative variance."
        )
    log_ratio, se = math.log(sizes[later] / sizes[earlier]), math.sqrt(max(variance, 0.0))
    lower, upper = map(math.expm1, symmetric_interval(log_ratio, se, series.confidence))
    change = math.expm1(log_ratio)
    return Change(seasons[earlier], seasons[later], change, lower, upper, se, math.sqrt(apart))


def latest_change(series: Estimates) -> Change | None:
    """From the season before to the last estimate. None if there is only one season.

    Where the season before stands twice, its estimate from the same series is taken.
    """
    seasons = series.covariance.seasons
    names = series.series_names or [""] * len(seasons)
    if len(set(seasons)) < 2:
        return None
    later = max(range(len(seasons)), key=lambda row: (seasons[row], row))
    earlier = max(
        (row for row, season in enumerate(seasons) if season < seasons[later]),
        key=lambda row: (seasons[row], names[row] == names[later], row),
    )
    return change_between(series, earlier, later)
