"""The migration curve, and the season's total under it (eqs. 20-22, 25 and 26)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import chain
from typing import Self

import numpy as np
import pandas as pd

from engine.abundance.double_count.migration.checks import (
    coverage_notices,
    refuse_thin_season,
    unused_option_notices,
)
from engine.abundance.double_count.migration.pooled.curves import (
    FEWEST_SEASONS,
    Pool,
    SharedCurve,
    pool_seasons,
)
from engine.abundance.double_count.migration.pulses import allow_for_pulses
from engine.abundance.double_count.migration.results import (
    Counts,
    DailyRates,
    MigrationCurve,
    PassageDate,
    PeriodFits,
    SeasonCounts,
    passage_dates,
)
from engine.abundance.double_count.options import Options, Smoother
from engine.core.problems import NotEstimable, Notice
from engine.core.seasons import Result, for_each_season, migration_windows, season_notice
from engine.core.words import counted
from engine.numerics import Floats
from engine.numerics.optimiser import Convergence
from engine.numerics.quasi_poisson import QuasiPoisson, SmoothFit
from engine.numerics.smoothers import LEAST_PENALTY, Basis, make_basis
from engine.survey.periods import DAY, microseconds, season_rows
from engine.survey.timing import Watched, timing_of_curve, unfinished_notices

__all__ = ["PassageDate"]  # Release 1.1 had it here.

_COLUMNS: dict[Counts, str] = {"naive": "recorded_whales", "corrected": "whales"}


@dataclass(frozen=True)
class Migration:
    """`shared` is there if the curves are pooled."""

    curves: tuple[MigrationCurve, ...]
    warnings: tuple[Notice, ...]
    shared: SharedCurve | None = None


@dataclass(frozen=True)
class Watches:
    """A season's periods in days since `origin`, and the basis that its curves share.

    The basis and `exposure` have the anchors after the periods.
    """

    season: int
    origin: datetime
    names: tuple[str, ...]
    middle: Floats
    exposure: Floats
    days: Floats
    basis: Basis


@dataclass(frozen=True)
class _Prediction:
    """What a fit says of each day and of their total. `gradient` is by the coefficients."""

    fit: SmoothFit
    scale: float
    covariance: Floats
    daily: DailyRates
    total: float
    gradient: Floats
    variance: float

    @classmethod
    def of(cls, model: QuasiPoisson, fit: SmoothFit, watches: Watches, confidence: float) -> Self:
        design, scale = watches.basis.days, model.scale(fit)
        covariance = scale * (fit.unscaled + fit.unscaled.T) / 2
        by_day = (design @ covariance * design).sum(axis=1)
        daily = DailyRates.of(design @ fit.coefficients, by_day, confidence)
        gradient = daily.rate @ design
        variance = float(gradient @ covariance @ gradient)
        return cls(fit, scale, covariance, daily, float(daily.rate.sum()), gradient, variance)

    @property
    def is_bounded(self) -> bool:
        finite = bool(np.isfinite(self.daily.upper).all())
        return finite and 0 < self.variance < self.total * self.total < math.inf


def fit_migration(
    passage: pd.DataFrame, seasons: pd.DataFrame | None, options: Options
) -> Migration:
    """A naive curve for each season with recorded whales, and a corrected one where there are."""
    counts = season_counts(passage, seasons)
    if options.resolved_curves == "separate":
        return _separate_curves(counts, options)
    if len(counts) < FEWEST_SEASONS:
        message = (
            f"Pooled curves need {FEWEST_SEASONS} seasons, and there "
            f"{'is' if len(counts) == 1 else 'are'} {counted(len(counts), 'season')}. Each curve "
            "is fitted alone, and supposes that no whale passes on the first and last days. In a "
            "record, the seasons of all the surveys count."
        )
        return _separate_curves(counts, options, Notice("too_few_to_pool", message))
    refuse_unpoolable(counts)
    return pooled_curves(counts, pool_seasons(counts), options)


def season_counts(passage: pd.DataFrame, seasons: pd.DataFrame | None) -> list[SeasonCounts]:
    """Each season's periods in order, with times in days since the start of its window."""
    passage = passage.iloc[np.lexsort((microseconds(passage["start"]), passage["season"]))]
    windows = {row.season: row for row in migration_windows(passage, seasons).itertuples()}
    start, end = microseconds(passage["start"]), microseconds(passage["end"])
    names = np.asarray(passage["period"].array, dtype=object)
    counts = {
        kind: passage[name].to_numpy(float) for kind, name in _COLUMNS.items() if name in passage
    }
    found = []
    for season, rows in season_rows(passage).items():
        given = {
            kind: each[rows] for kind, each in counts.items() if not np.isnan(each[rows]).all()
        }
        origin = np.datetime64(windows[season].migration_start, "us")
        first, last = ((each[rows] - origin.astype(int)) / DAY for each in (start, end))
        whales = next(iter(given.values()), np.zeros(len(first)))
        watched = Watched(int(season), origin.item(), first, last, whales)
        days = windows[season].migration_days
        found.append(SeasonCounts(watched, tuple(names[rows]), days, given))
    return found


def refuse_unpoolable(counts: Sequence[SeasonCounts]) -> None:
    """Refuse the seasons that even a pooled curve cannot be fitted to."""
    _each(counts, lambda season: _refuse_thin(season, for_spline=False))


def pooled_curves(counts: Sequence[SeasonCounts], pool: Pool, options: Options) -> Migration:
    """The curves of one survey's seasons, from a pool that may hold others' too."""
    curves = _each(counts, lambda s: [pool.curve(s, kind, options.confidence) for kind in s.counts])
    unfinished = [notice for each in counts for notice in unfinished_notices(each.watched)]
    warnings = (*unused_option_notices(options), *unfinished)
    return Migration(tuple(chain.from_iterable(curves)), warnings, pool.shared)


def _separate_curves(counts: Sequence[SeasonCounts], options: Options, *said: Notice) -> Migration:
    curves, warnings = [], list(said)

    def fit_season(season: SeasonCounts) -> None:
        _refuse_thin(season, for_spline=True)
        watched = season.watched
        spans = watched.start, watched.end, season.days
        watches = lay_out(watched.season, watched.origin, season.periods, *spans, options.smoother)
        for kind, observed in season.counts.items():
            curve, notices = fit_curve(watches, observed, kind, options)
            curves.append(curve)
            warnings.extend(notices)
        warnings.extend(unfinished_notices(watched))

    _each(counts, fit_season)
    return Migration(tuple(curves), tuple(warnings))


def _each(counts: Sequence[SeasonCounts], work: Callable[[SeasonCounts], Result]) -> list[Result]:
    by_season = {each.watched.season: each for each in counts}
    return for_each_season(by_season, lambda season: work(by_season[season]))


def _refuse_thin(season: SeasonCounts, for_spline: bool) -> None:
    watched, counts = season.watched, list(season.counts.values())
    refuse_thin_season(watched.start, watched.end, counts, season.days, for_spline)


def lay_out(
    season: int,
    origin: datetime,
    names: tuple[str, ...],
    start: Floats,
    end: Floats,
    length: int,
    smoother: Smoother,
) -> Watches:
    """Add an anchor, a day watched with no whales, at each end that the effort does not reach."""
    anchors = [0.5] * bool(start.min() >= 1) + [length - 0.5] * bool(end.max() < length - 1)
    middle, days = (start + end) / 2, np.arange(length) + 0.5
    exposure = np.concatenate([end - start, np.ones(len(anchors))])
    basis = make_basis(smoother, np.concatenate([middle, anchors]), days)
    return Watches(season, origin, names, middle, exposure, days, basis)


def fit_curve(
    watches: Watches, observed: Floats, counts: Counts, options: Options
) -> tuple[MigrationCurve, list[Notice]]:
    """Fit one set of counts. The total is eq. 20, with the Bayesian covariance in eq. 25."""
    basis, periods = watches.basis, slice(len(observed))
    padded = np.pad(observed, (0, len(watches.exposure) - len(observed)))
    model = QuasiPoisson(basis.periods, padded, watches.exposure)
    with np.errstate(all="ignore"):
        minima = [
            _Prediction.of(model, fit, watches, options.confidence)
            for fit in model.gcv_minima(LEAST_PENALTY[options.smoother])
        ]
    # With almost no smoothing, a curve can swing without bound across days that nobody watched.
    bounded = [each for each in minima if each.is_bounded]
    if not bounded:
        raise NotEstimable(
            f"the periods do not determine the {counts} migration curve: its error is larger than "
            "its total, or has no bound. Effort may miss most of the migration."
        )
    best = bounded[0]
    fit, total, rate = best.fit, best.total, best.daily.rate

    notices = coverage_notices(watches.season, counts, watches.middle, watches.days, rate)
    others = [each.total for each in bounded if abs(each.total / total - 1) > 0.01]
    if others or best is not minima[0]:
        message = f"the smoothing criterion of the {counts} curve has more than one minimum. " + (
            f"The lowest gives {total:.0f} whales and is used; another gives {others[0]:.0f}."
            if best is minima[0]
            else f"The lowest gives a curve with no bound, so the next is used: {total:.0f} whales."
        )
        notices.append(season_notice("ambiguous_smoothing", watches.season, message))
    if fit.at_boundary:
        end = "a straight line on the log scale" if fit.edf < 2.5 else "as rough as it can be"
        message = f"the {counts} curve lies at a boundary of its smoothing parameter: it is {end}."
        notices.append(season_notice("smoothing_at_boundary", watches.season, message))
    variance, pulse_cv = best.variance, None
    if options.resolved_curve_variance == "days":
        design = basis.periods[periods], basis.days
        pulses = allow_for_pulses(fit, *design, watches.middle, observed, best.scale)
        variance, pulse_cv = pulses.variance, pulses.cv
    reach = watches.exposure[periods] / 2
    spans = watches.middle - reach, watches.middle + reach
    watched = Watched(watches.season, watches.origin, *spans, observed)
    # Pulses widen the error of the timing as they do that of the total.
    widened = best.covariance * variance / best.variance
    curve = MigrationCurve(
        season=watches.season,
        counts=counts,
        total=total,
        variance=variance + best.scale * total,
        curve_variance=variance,
        periods=PeriodFits(
            period=watches.names,
            day=watches.middle,
            hours=24 * watches.exposure[periods],
            observed=observed,
            fitted=fit.fitted[periods],
            # From the penalised score equations, at this smoothing parameter.
            influence=basis.periods[periods] @ (fit.unscaled @ best.gradient),
        ),
        daily=best.daily,
        multiplier=total / float(fit.fitted[periods].sum()),
        passage_dates=passage_dates(rate, watches.origin),
        smoother=options.smoother,
        scale=best.scale,
        edf=fit.edf,
        gcv=fit.gcv,
        coefficients=fit.coefficients,
        covariance=best.covariance,
        convergence=Convergence(True, fit.iterations, fit.max_gradient, fit.at_boundary),
        pulse_cv=pulse_cv,
        timing=timing_of_curve(watched, rate, widened, options.confidence, basis.days),
    )
    return curve, notices
