"""The migration curve, and the season's total under it (eqs. 20-22, 25 and 26)."""

import math
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Literal, Self

import numpy as np
import pandas as pd

from engine.abundance.double_count.migration.checks import coverage_notices, refuse_thin_season
from engine.abundance.double_count.migration.pulses import allow_for_pulses
from engine.abundance.double_count.options import Options, Smoother
from engine.core.problems import NotEstimable, Notice
from engine.core.seasons import for_each_season, migration_windows, season_notice
from engine.numerics import Floats
from engine.numerics.intervals import critical_value
from engine.numerics.optimiser import Convergence
from engine.numerics.quasi_poisson import QuasiPoisson, SmoothFit
from engine.numerics.smoothers import LEAST_PENALTY, Basis, make_basis
from engine.survey.periods import DAY, microseconds, season_rows

Counts = Literal["naive", "corrected"]

_COLUMNS: dict[Counts, str] = {"naive": "recorded_whales", "corrected": "whales"}


@dataclass(frozen=True)
class DailyRates:
    """Whales a day at the middle of each day, with a pointwise band."""

    day: Floats
    rate: Floats
    lower: Floats
    upper: Floats


@dataclass(frozen=True)
class PeriodFits:
    """Each period's count, its fitted count, and the derivative of the total by its count."""

    period: tuple[str, ...]
    day: Floats
    hours: Floats
    observed: Floats
    fitted: Floats
    influence: Floats


@dataclass(frozen=True)
class PassageDate:
    """The day by which a share of the season's whales had passed."""

    share: float
    day: float
    date: date


@dataclass(frozen=True)
class MigrationCurve:
    """`variance` is eq. 25, and `curve_variance` its first term alone.

    The ratio step needs only the first four fields, so a total from elsewhere can stand in.
    `pulse_cv` is there if the variance allows for daily pulses.
    """

    season: int
    counts: Counts
    total: float
    variance: float
    curve_variance: float | None = None
    periods: PeriodFits | None = None
    daily: DailyRates | None = None
    multiplier: float | None = None
    passage_dates: tuple[PassageDate, ...] = ()
    smoother: Smoother | None = None
    scale: float | None = None
    edf: float | None = None
    gcv: float | None = None
    coefficients: Floats | None = None
    covariance: Floats | None = None
    convergence: Convergence | None = None
    pulse_cv: float | None = None


@dataclass(frozen=True)
class Migration:
    curves: tuple[MigrationCurve, ...]
    warnings: tuple[Notice, ...]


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
        log_rate = design @ fit.coefficients
        rate = np.exp(log_rate)
        band = critical_value(confidence) * np.sqrt((design @ covariance * design).sum(axis=1))
        daily = DailyRates(watches.days, rate, np.exp(log_rate - band), np.exp(log_rate + band))
        gradient = rate @ design
        variance = float(gradient @ covariance @ gradient)
        return cls(fit, scale, covariance, daily, float(rate.sum()), gradient, variance)

    @property
    def is_bounded(self) -> bool:
        finite = bool(np.isfinite(self.daily.upper).all())
        return finite and 0 < self.variance < self.total * self.total < math.inf


def fit_migration(
    passage: pd.DataFrame, seasons: pd.DataFrame | None, options: Options
) -> Migration:
    """A naive curve for each season with recorded whales, and a corrected one where there are."""
    passage = passage.iloc[np.lexsort((microseconds(passage["start"]), passage["season"]))]
    windows = {row.season: row for row in migration_windows(passage, seasons).itertuples()}
    start, end = microseconds(passage["start"]), microseconds(passage["end"])
    names = np.asarray(passage["period"].array, dtype=object)
    counts = {
        kind: passage[name].to_numpy(float) for kind, name in _COLUMNS.items() if name in passage
    }
    rows_of = season_rows(passage)
    warnings: list[Notice] = []

    def fit_season(season: int) -> list[MigrationCurve]:
        rows, window = rows_of[season], windows[season]
        given = {
            kind: each[rows] for kind, each in counts.items() if not np.isnan(each[rows]).all()
        }
        origin = np.datetime64(window.migration_start, "us")
        first, last = ((each[rows] - origin.astype(int)) / DAY for each in (start, end))
        refuse_thin_season(first, last, list(given.values()), window.migration_days)
        watches = lay_out(
            season,
            origin.item(),
            tuple(names[rows]),
            first,
            last,
            window.migration_days,
            options.smoother,
        )
        curves = []
        for kind, observed in given.items():
            curve, notices = fit_curve(watches, observed, kind, options)
            curves.append(curve)
            warnings.extend(notices)
        return curves

    fitted = for_each_season(rows_of, fit_season)
    return Migration(tuple(curve for pair in fitted for curve in pair), tuple(warnings))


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
    rivals = [each.total for each in bounded if abs(each.total / total - 1) > 0.01]
    if rivals or best is not minima[0]:
        message = f"the smoothing criterion of the {counts} curve has more than one minimum. " + (
            f"The lowest gives {total:.0f} whales and is used; another gives {rivals[0]:.0f}."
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
        passage_dates=_passage_dates(rate, watches.origin),
        smoother=options.smoother,
        scale=best.scale,
        edf=fit.edf,
        gcv=fit.gcv,
        coefficients=fit.coefficients,
        covariance=best.covariance,
        convergence=Convergence(True, fit.iterations, fit.max_gradient, fit.at_boundary),
        pulse_cv=pulse_cv,
    )
    return curve, notices


def _passage_dates(rate: Floats, origin: datetime) -> tuple[PassageDate, ...]:
    passed = np.concatenate([[0.0], np.cumsum(rate)]) / rate.sum()
    shares = (0.1, 0.5, 0.9)
    days = np.interp(shares, passed, np.arange(len(passed))).tolist()
    return tuple(
        PassageDate(share, day, (origin + timedelta(days=day)).date())
        for share, day in zip(shares, days, strict=True)
    )
