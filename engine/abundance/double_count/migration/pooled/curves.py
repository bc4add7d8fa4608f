"""From the seasons' periods to their pooled curves, and to what those curves share."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Annotated

import numpy as np

from engine.abundance.double_count.migration.pooled.fit import (
    PooledFit,
    Posterior,
    bell_design,
    fit_pooled,
)
from engine.abundance.double_count.migration.pooled.season import DailyCounts
from engine.abundance.double_count.migration.pulses import pearson_within_days
from engine.abundance.double_count.migration.results import (
    Counts,
    DailyRates,
    MigrationCurve,
    PeriodFits,
    SeasonCounts,
    passage_dates,
)
from engine.core.declared import Amount
from engine.core.problems import NotEstimable
from engine.numerics import Floats, Integers
from engine.numerics.optimiser import Convergence
from engine.survey.timing import Watched, timing_of_curve

FEWEST_SEASONS = 5
"""Fewer say too little of how much seasons differ."""

# A season's dispersion leans on that of all the seasons, by this many degrees of freedom.
_PRIOR_FREEDOM = 30.0


@dataclass(frozen=True)
class SharedCurve:
    """What pooled migration curves share."""

    seasons: Annotated[int, "How many seasons it was learnt from, in all the surveys."]
    width_days: Annotated[Amount, "The typical bell's width: its SD, were it a normal curve."]
    tail_weight: Annotated[Amount, "0 is a normal curve. At 1 the tails are nearly exponential."]
    skew: Annotated[float, "Above 0, the rate falls more slowly than it rose."]
    peak_sd_days: Annotated[Amount, "The SD of a season's peak about that expected in its year."]
    width_cv: Annotated[Amount, "The SD of the log of a season's width."]
    pulse_sd: Annotated[Amount, "The SD of the log rate about the season's bell."]
    pulse_days: Annotated[Amount, "Pulses this many days apart have a correlation near a half."]
    day_sd: Annotated[Amount, "The CV of a day's own level, which no other day shares."]


@dataclass(frozen=True)
class Pool:
    """The fit of some seasons together. `posteriors` go by the season's counts, and their kind."""

    shared: SharedCurve
    posteriors: dict[tuple[SeasonCounts, Counts], Posterior]
    convergence: Convergence

    def curve(self, season: SeasonCounts, kind: Counts, confidence: float) -> MigrationCurve:
        """The total is the sum of the daily rates, and its variance is that of a log-normal."""
        fit, watched = self.posteriors[season, kind], season.watched
        log_rate = fit.log_rate - fit.bias
        rate, covariance = np.exp(log_rate), fit.own_covariance + fit.shared @ fit.shared.T
        total = float(rate.sum())
        share = rate / total
        if not 0 < (log_variance := share @ covariance @ share) < np.log(2):
            raise NotEstimable(
                f"the periods do not determine the {kind} migration curve, even with the other"
                " seasons' help: its error is larger than its total. Too little of the migration"
                " was watched."
            )
        variance = float(total**2 * np.expm1(log_variance))
        day, length = _day_of_each(season), watched.end - watched.start
        fitted, place = length * rate[day], np.unique(day, return_inverse=True)[1]
        return MigrationCurve(
            season=watched.season,
            counts=kind,
            total=total,
            variance=variance + fit.dispersion * total,
            curve_variance=variance,
            periods=PeriodFits(
                period=season.periods,
                day=(watched.start + watched.end) / 2,
                hours=24 * length,
                observed=season.counts[kind],
                fitted=fitted,
                influence=(rate @ fit.smoother)[place],
            ),
            daily=DailyRates.of(log_rate, np.diag(covariance), confidence),
            multiplier=total / float(fitted.sum()),
            passage_dates=passage_dates(rate, watched.origin),
            scale=fit.dispersion,
            edf=float(fitted @ fit.smoother[day, place]),
            convergence=self.convergence,
            pulse_cv=float(np.hypot(self.shared.pulse_sd, self.shared.day_sd)),
            timing=timing_of_curve(watched, rate, covariance, confidence),
            shared_errors=share @ fit.shared,
        )


def pool_seasons(seasons: Sequence[SeasonCounts]) -> Pool:
    """The recorded whales fix the shared parameters, which then serve the corrected ones too."""
    centre, spread = _centre_and_spread(seasons)
    years = [each.watched.season for each in seasons]
    first, span = min(years), max(max(years) - min(years), 1)
    all_pearson, all_freedom = np.sum([_pearson(each) for each in seasons], axis=0).tolist()
    # With one period a day, it starts as a Poisson count's.
    typical = (all_pearson + 1) / (all_freedom + 1)

    def daily(season: SeasonCounts, kind: Counts) -> DailyCounts:
        watched, whales = season.watched, season.counts[kind]
        days, place = np.unique(_day_of_each(season), return_inverse=True)
        pearson, freedom = _pearson(season)
        dispersion = (pearson + _PRIOR_FREEDOM * typical) / (freedom + _PRIOR_FREEDOM)
        return DailyCounts(
            time=(_first_day(watched) + np.arange(season.days) + 0.5 - centre) / spread,
            watched=days,
            effort=np.bincount(place, watched.end - watched.start).astype(float),
            whales=np.bincount(place, whales).astype(float),
            # In proportion, so that a season's two curves are smoothed alike.
            dispersion=dispersion * whales.sum() / watched.whales.sum(),
            design=bell_design((watched.season - first) / span),
        )

    leading = [(each, next(iter(each.counts))) for each in seasons]
    following = [(each, kind) for each in seasons for kind in list(each.counts)[1:]]
    first_rows, other_rows = ([daily(*each) for each in rows] for rows in (leading, following))
    fit = fit_pooled(first_rows, other_rows, all_freedom)
    posteriors = dict(zip([*leading, *following], fit.seasons, strict=True))
    return Pool(_in_days(fit, spread, len(seasons)), posteriors, fit.convergence)


def _day_of_each(season: SeasonCounts) -> Integers:
    middle = (season.watched.start + season.watched.end) / 2
    return np.minimum(middle.astype(int), season.days - 1)


def _first_day(watched: Watched) -> float:
    """The window's origin, in days since the end of the year that names the season."""
    return (watched.origin - datetime(watched.season + 1, 1, 1)) / timedelta(days=1)


def _centre_and_spread(seasons: Sequence[SeasonCounts]) -> tuple[float, float]:
    """The typical day on which whales were counted, and the SD within a season."""
    times = [_first_day(each.watched) + _day_of_each(each) + 0.5 for each in seasons]
    pairs = [(time, each.watched.whales) for time, each in zip(times, seasons, strict=True)]
    means = np.array([np.average(time, weights=whales) for time, whales in pairs])
    _refuse_other_migrations(seasons, means)
    variances = [np.cov(time, aweights=whales, ddof=0) for time, whales in pairs]
    return float(np.median(means)), float(np.sqrt(np.mean(variances)))


def _refuse_other_migrations(seasons: Sequence[SeasonCounts], means: Floats) -> None:
    if np.ptp(means) > max(each.days for each in seasons):
        early, late = (date(1, 1, 1) + timedelta(days=m % 365) for m in (min(means), max(means)))
        raise NotEstimable(
            f"Some seasons' whales pass about {early.day} {early:%B}, and others' some"
            f" {np.ptp(means):.0f} days later in their season, about {late.day} {late:%B}. They are"
            " not one migration, so their curves cannot be pooled. Estimate them apart, or set"
            " curves to separate."
        )


def _pearson(season: SeasonCounts) -> tuple[float, int]:
    watched, place = season.watched, np.unique(_day_of_each(season), return_inverse=True)[1]
    return pearson_within_days(watched.whales, watched.end - watched.start, place)


def _in_days(fit: PooledFit, spread: float, seasons: int) -> SharedCurve:
    _, log_width, log_tails, skew = fit.coefficients[:4].tolist()
    return SharedCurve(
        seasons=seasons,
        width_days=spread * float(np.exp(log_width)),
        tail_weight=float(np.exp(log_tails)),
        skew=skew,
        peak_sd_days=spread * fit.variation.peak_sd,
        width_cv=fit.variation.log_width_sd,
        pulse_sd=fit.variation.pulse_sd,
        pulse_days=spread * fit.variation.pulse_range,
        day_sd=fit.variation.day_sd,
    )
