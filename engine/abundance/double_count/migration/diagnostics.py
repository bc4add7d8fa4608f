"""How well a migration curve fits its counts (Laake et al. 2009, Figs. 1 and 3)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import kl_div, ndtri

from engine.abundance.double_count.migration.curve import MigrationCurve
from engine.numerics import Floats
from engine.numerics.intervals import critical_value


@dataclass(frozen=True)
class ObservedRates:
    """Whales a day, for each day with usable effort. `day` is the mean time of that effort."""

    day: Floats
    rate: Floats


@dataclass(frozen=True)
class Residuals:
    """A curve's deviance residuals over the root of its scale, a period each, in time order.

    `autocorrelation` is that of successive periods' Pearson residuals. Eq. 25 takes the periods to
    be independent, and it would then lie within `chance_limit` of zero.
    """

    season: int
    day: Floats
    fitted: Floats
    deviance: Floats
    autocorrelation: float
    chance_limit: float


def observed_rates(curve: MigrationCurve) -> ObservedRates:
    """Pool each day's periods. Alone, a period of a few minutes can have any rate."""
    periods = curve.periods
    assert periods is not None
    _, day = np.unique(np.floor(periods.day), return_inverse=True)
    hours = np.bincount(day, periods.hours)
    return ObservedRates(
        day=np.bincount(day, periods.day * periods.hours) / hours,
        rate=24 * np.bincount(day, periods.observed) / hours,
    )


def curve_residuals(curve: MigrationCurve, confidence: float) -> Residuals:
    """The residuals of the quasi-Poisson fit. The anchors are no counts, and have none."""
    periods = curve.periods
    assert periods is not None
    assert curve.scale is not None
    # Far out in a tail the fitted count can underflow to zero.
    fitted = np.maximum(periods.fitted, 1e-100)
    excess = periods.observed - fitted
    deviance = 2 * np.maximum(kl_div(periods.observed, fitted), 0.0)
    pearson = excess / np.sqrt(fitted)
    pearson -= pearson.mean()
    squares = pearson @ pearson
    return Residuals(
        season=curve.season,
        day=periods.day,
        fitted=fitted,
        deviance=np.sign(excess) * np.sqrt(deviance / curve.scale),
        autocorrelation=float(pearson[1:] @ pearson[:-1] / squares) if squares else 0.0,
        chance_limit=critical_value(confidence) / len(pearson) ** 0.5,
    )


def normal_quantiles(count: int) -> Floats:
    """Where `count` sorted standard normal values are expected to lie."""
    return ndtri((np.arange(count) + 0.5) / count)


def running_mean(by: Floats, values: Floats, groups: int = 15) -> tuple[Floats, Floats]:
    """The means of `by` and of `values`, in groups of equal size along `by`."""
    parts = np.array_split(np.argsort(by, kind="stable"), max(min(groups, len(by) // 10), 1))
    return np.array([by[p].mean() for p in parts]), np.array([values[p].mean() for p in parts])
