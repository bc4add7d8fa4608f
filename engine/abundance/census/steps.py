"""Single steps of the census, run on every season of a survey."""

from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from engine.abundance.census.daily import DailyTotals, daily_totals
from engine.abundance.census.offshore import OffshoreCorrection, correct_offshore
from engine.abundance.census.options import Options
from engine.abundance.census.passage import Passage, estimate_passage
from engine.abundance.census.records import Records, prepare
from engine.abundance.census.timing import EqualityTest, TimingFit, equality_test, fit_timing
from engine.abundance.census.visibility import VisibilityTest, compare_classes, residuals
from engine.core.declared import Example
from engine.core.problems import Notice
from engine.core.seasons import for_each_season, season_notice
from engine.numerics import Floats
from engine.survey.tables import Survey

_FEW_DAYS = 20


@dataclass(frozen=True)
class Counts:
    """Each season's records and daily totals, from which every step starts."""

    records: dict[int, Records]
    days: dict[int, DailyTotals]
    warnings: tuple[Notice, ...]


@dataclass(frozen=True)
class Day:
    """One day of a census."""

    date: Annotated[np.datetime64, "The day.", Example("1980-01-13")]
    hours: Annotated[float, "Hours watched."]
    visibility: Annotated[float | None, "The mean over those hours, if it is known."]
    usable: Annotated[bool, "Whether the day stands on its own count."]
    pods: Annotated[int, "Pods recorded."]
    whales: Annotated[int, "Whales recorded."]
    counted: Annotated[float | None, "The 24-hour total (eq. 4), if the day was watched."]
    share: Annotated[float, "The day's share of the migration, by the model."]
    total: Annotated[float, "`counted` on a usable day, and otherwise the model's total (eq. 8)."]


@dataclass(frozen=True)
class SeasonTiming:
    """One season's daily totals and timing."""

    season: int
    timing: TimingFit
    covered: Annotated[float, "Theta, the share of the migration that passed during the census."]
    passage: Annotated[
        float, "Whales that passed in sight of the station, tails included (eq. 10)."
    ]
    days: tuple[Day, ...]


@dataclass(frozen=True)
class Timings:
    """The tests of eq. 7 are None for a single season."""

    seasons: tuple[SeasonTiming, ...]
    equal_scale: EqualityTest | None
    equal_shape: EqualityTest | None
    warnings: tuple[Notice, ...]


@dataclass(frozen=True)
class OffshoreCorrections:
    """Every season, in order."""

    seasons: tuple[OffshoreCorrection, ...]
    warnings: tuple[Notice, ...]


def count_days(survey: Survey, options: Options) -> Counts:
    """Eqs. 1 and 4."""
    records, notices = prepare(survey, options.pod_size)
    days = {season: daily_totals(each, options.max_visibility) for season, each in records.items()}
    for season, totals in days.items():
        if periods := np.isnan(records[season].visibility).sum():
            uncoded = np.count_nonzero(totals.watched & np.isnan(totals.visibility))
            message = (
                f"effort periods with no visibility: {periods}. A day takes the mean of its other "
                f"periods. Days that have no other, and are not usable: {uncoded}."
            )
            notices.append(season_notice("no_visibility", season, message))
    return Counts(records, days, tuple(notices))


def season_passage(counts: Counts, season: int, options: Options) -> Passage:
    """Eqs. 5, 6 and 8-10, for one season."""
    start = counts.records[season].migration_start
    return estimate_passage(counts.days[season], options.method, start)


def passage_warnings(season: int, passage: Passage) -> list[Notice]:
    """What makes a season's passage lean on the gamma model more than on the counts."""
    notices = []
    usable = passage.days.usable
    if usable.sum() < _FEW_DAYS:
        message = f"only {usable.sum()} days are usable, so the error is itself uncertain."
        notices.append(season_notice("few_days", season, message))
    share = passage.timing.shares[usable].sum()
    if share < 0.5:
        message = (
            f"the usable days hold only {share:.0%} of the migration. The gamma model gives the "
            "rest."
        )
        notices.append(season_notice("mostly_modelled", season, message))
    return notices


def estimate_timing(survey: Survey, options: Options) -> Timings:
    """The daily totals and the timing of every season, and whether the seasons differ."""
    counts = count_days(survey, options)
    passages = for_each_season(counts.days, lambda season: season_passage(counts, season, options))
    notices = list(counts.warnings)
    seasons = []
    for season, passage in zip(counts.days, passages, strict=True):
        notices += passage_warnings(season, passage)
        seasons.append(
            SeasonTiming(season, passage.timing, passage.covered, passage.whales, _days(passage))
        )
    fits = [passage.timing for passage in passages]
    return Timings(
        tuple(seasons),
        equality_test([fit.scale for fit in fits], [fit.covariance[0, 0] for fit in fits]),
        equality_test([fit.shape for fit in fits], [fit.covariance[1, 1] for fit in fits]),
        tuple(notices),
    )


def assess_visibility(survey: Survey, options: Options) -> VisibilityTest:
    """Fit each season to all its days, whatever their weather, and pool the residuals."""
    counts = count_days(survey, options)

    def coded_days(season: int) -> Floats:
        days, start = counts.days[season], counts.records[season].migration_start
        fit = fit_timing(days, days.watched, options.method, start)
        return np.array([days.visibility, residuals(days, fit)])[:, np.isfinite(days.visibility)]

    visibility, residual = np.hstack(for_each_season(counts.days, coded_days))
    test = compare_classes(visibility, residual, options.confidence)
    return replace(test, warnings=counts.warnings)


def estimate_offshore(survey: Survey, options: Options) -> OffshoreCorrections:
    """Eqs. 2 and 3, for every season."""
    counts = count_days(survey, options)
    seasons = for_each_season(
        counts.days, lambda s: correct_offshore(counts.records[s], counts.days[s], options.offshore)
    )
    notices = tuple(notice for season in seasons for notice in season.warnings)
    return OffshoreCorrections(tuple(seasons), counts.warnings + notices)


def _days(passage: Passage) -> tuple[Day, ...]:
    days = passage.days
    dates, watched = days.midnight.astype("M8[us]").astype("M8[D]"), days.watched
    return tuple(
        Day(
            date=dates[j],
            hours=float(days.hours[j]),
            visibility=None if np.isnan(days.visibility[j]) else float(days.visibility[j]),
            usable=bool(days.usable[j]),
            pods=int(days.pods[j]),
            whales=int(days.whales[j]),
            counted=float(days.total[j]) if watched[j] else None,
            share=float(share),
            total=float(passage.filled[j]),
        )
        for j, share in enumerate(passage.timing.shares)
    )
