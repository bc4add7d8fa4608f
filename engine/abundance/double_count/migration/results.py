"""What a migration curve is fitted to, and what the fit gives."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Annotated, Literal, Self

import numpy as np

from engine.core.declared import (
    DISTINCT,
    MODERATE,
    Amount,
    Bounds,
    Matrix,
    SeasonYear,
)
from engine.core.estimates import Timing
from engine.numerics import Floats
from engine.numerics.intervals import critical_value
from engine.numerics.optimiser import Convergence
from engine.numerics.smoothers import Smoother
from engine.survey.timing import Watched, passage_day

Counts = Literal["naive", "corrected"]
WHALES = Bounds(1e-6, 1e12)
Vector = Annotated[Floats, MODERATE]


@dataclass(frozen=True, eq=False)
class SeasonCounts:
    """A season's usable periods, with their names and whales, in a window of `days` days."""

    watched: Watched
    periods: tuple[str, ...]
    days: int
    counts: dict[Counts, Floats]


@dataclass(frozen=True)
class DailyRates:
    """Whales a day at the middle of each day, with a pointwise band."""

    day: Annotated[Vector, "Days since the migration's start."]
    rate: Annotated[Vector, "Whales a day."]
    lower: Annotated[Floats, "The band's lower edge, in whales a day."]
    upper: Annotated[Floats, "Its upper edge."]

    @classmethod
    def of(cls, log_rate: Floats, variance: Floats, confidence: float) -> Self:
        band = critical_value(confidence) * np.sqrt(variance)
        days = np.arange(len(log_rate)) + 0.5
        return cls(days, np.exp(log_rate), np.exp(log_rate - band), np.exp(log_rate + band))


@dataclass(frozen=True)
class PeriodFits:
    """The periods that a curve was fitted to."""

    period: Annotated[tuple[str, ...], "Each period's id.", DISTINCT]
    day: Annotated[Vector, "Its middle, in days since the migration's start."]
    hours: Annotated[Vector, "Its length."]
    observed: Annotated[Vector, "Its whales."]
    fitted: Annotated[Vector, "The curve's whales for it."]
    influence: Annotated[Vector, "The derivative of the total by its whales."]


@dataclass(frozen=True)
class PassageDate:
    """The day by which a share of the season's whales had passed."""

    share: Annotated[float, "0.1, 0.5 (the median) or 0.9.", Bounds(0, 1)]
    day: Annotated[Amount, "Days since the migration's start."]
    date: Annotated[date, "The date of that day."]


def passage_dates(rate: Floats, origin: datetime) -> tuple[PassageDate, ...]:
    days = {share: float(passage_day(rate, share)) for share in (0.1, 0.5, 0.9)}
    return tuple(
        PassageDate(share, day, (origin + timedelta(days=day)).date())
        for share, day in days.items()
    )


@dataclass(frozen=True)
class MigrationCurve:
    """The ratio step needs only the first four fields, so a total from elsewhere can stand in."""

    season: SeasonYear
    counts: Annotated[Counts, "Fitted to recorded, or to corrected whales."]
    total: Annotated[float, "Whales under the curve (eq. 20).", WHALES]
    variance: Annotated[Amount, "The total's variance (eq. 25), in whales squared."]
    curve_variance: Annotated[
        Amount | None, "The first term of eq. 25, from the curve's coefficients."
    ] = None
    periods: PeriodFits | None = None
    daily: DailyRates | None = None
    multiplier: Annotated[
        Amount | None, "The total over the whales fitted to the periods (eq. 21)."
    ] = None
    passage_dates: tuple[PassageDate, ...] = ()
    smoother: Annotated[Smoother | None, "The spline."] = None
    scale: Annotated[Amount | None, "The quasi-Poisson dispersion."] = None
    edf: Annotated[Amount | None, "The effective degrees of freedom."] = None
    gcv: Annotated[Amount | None, "The smoothing criterion, at its minimum."] = None
    coefficients: Annotated[Vector | None, "Of the spline's basis."] = None
    covariance: Annotated[Matrix | None, "Their Bayesian covariance.", MODERATE] = None
    convergence: Convergence | None = None
    pulse_cv: Annotated[Amount | None, "The CV of a day's rate about the curve, under `days`."] = (
        None
    )
    timing: Timing | None = None
    shared_errors: Annotated[
        Vector | None,
        "Of a pooled curve: how far the log total moves with each independent error of the shared"
        " parameters. `curve_variance` holds them.",
    ] = None
