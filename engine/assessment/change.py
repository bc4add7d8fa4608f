"""The latest estimate of a series, and the change between two of its seasons."""

import math
from dataclasses import dataclass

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
    """The last season that has an estimate, or the one that is called `label`.

    Where a season stands twice in a record, only its label with the series' name will do.
    """
    if not (seasons := series.estimated):
        raise NotEstimable("No season of the result has an abundance.")
    wanted = str(max(each.season for each in seasons)) if label is None else str(label)
    names = [series.export_label(each) for each in seasons]
    found = {
        name: each
        for name, each in zip(names, seasons, strict=True)
        if wanted in (name, name.partition("_")[0], each.label, str(each.season))
    }
    if len(found) != 1:
        cause = "stands more than once" if found else "has no estimate"
        message = f"The season {wanted[:80]} {cause}. Choose one of: {', '.join(found or names)}."
        raise InvalidInput([Fault(message, column="season")])
    return next(iter(found.values()))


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
