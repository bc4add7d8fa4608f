"""The whole estimator: Reilly et al. (1983), eq. 11, with both of its variances."""

from dataclasses import dataclass, field, replace
from typing import Annotated

import numpy as np

from engine.abundance.census.daily import watched_days
from engine.abundance.census.offshore import OffshoreCorrection, correct_offshore
from engine.abundance.census.options import Options
from engine.abundance.census.steps import Counts, count_days, passage_warnings, season_passage
from engine.abundance.census.subsamples import Subsamples, subsample
from engine.abundance.census.timing import TimingFit, median_timing
from engine.abundance.census.variance import Components, variance_components
from engine.core.covariance import Covariance
from engine.core.estimates import Estimates, Timing
from engine.core.problems import NotEstimable, Notice
from engine.core.provenance import Provenance, made_from
from engine.core.seasons import for_each_season, season_label, season_notice
from engine.numerics.delta import log_covariance
from engine.numerics.intervals import lognormal_interval, symmetric_interval
from engine.survey.tables import Survey
from engine.survey.timing import unfinished_notices

# A revised standard error this many times the published one is beyond its own noise.
_MUCH_LARGER = 1.5


@dataclass(frozen=True)
class SeasonCensus(Timing):
    """One season's abundance."""

    season: int
    pods: Annotated[int, "Pods recorded, on all days."]
    whales: Annotated[int, "Whales recorded, on all days."]
    effort_hours: Annotated[float, "Hours watched, on all days."]
    census_days: Annotated[int, "Days from the first watched to the last."]
    usable_days: Annotated[int, "Days that stand on their own count."]
    timing: TimingFit
    covered: Annotated[float, "Theta, the share of the migration that passed during the census."]
    passage: Annotated[
        float, "Whales that passed in sight of the station, tails included (eq. 10)."
    ]
    offshore: OffshoreCorrection
    abundance: Annotated[float, "Eq. 11: `passage` times the offshore factor."]
    se: Annotated[float, "Its standard error, by the delta method."]
    lower: Annotated[float, "The lower confidence limit: symmetric, or with `revised` log-normal."]
    upper: Annotated[float, "The upper confidence limit."]
    variance_components: Components
    subsamples: Subsamples | None
    warnings: tuple[Notice, ...]
    label: str = ""

    @property
    def cv(self) -> Annotated[float, "Its coefficient of variation."]:
        return self.se / self.abundance


@dataclass(frozen=True)
class Census(Estimates):
    """Every season, in order."""

    estimator = "census"

    seasons: tuple[SeasonCensus, ...]
    covariance: Covariance
    warnings: tuple[Notice, ...]
    options: Options = field(default_factory=Options)
    provenance: Provenance = field(default_factory=made_from)


def estimate_census(survey: Survey, options: Options) -> Census:
    """The abundance of every season with effort."""
    counts = count_days(survey, options)
    seasons = for_each_season(counts.days, lambda season: _season(counts, season, options))
    shared = np.array([season.passage * season.offshore.errors for season in seasons])
    matrix = shared @ shared.T
    np.fill_diagonal(matrix, [season.se**2 for season in seasons])
    abundances = np.array([season.abundance for season in seasons])
    covariance = Covariance(tuple(counts.days), matrix, log_covariance(abundances, matrix))
    notices = tuple(notice for season in seasons for notice in season.warnings)
    return Census(tuple(seasons), covariance, counts.warnings + notices, options)


def _season(counts: Counts, season: int, options: Options) -> SeasonCensus:
    records, days = counts.records[season], counts.days[season]
    passage = season_passage(counts, season, options)
    offshore = correct_offshore(records, days, options.offshore)
    components = variance_components(passage, offshore)
    abundance, se = passage.whales * offshore.factor, components.total**0.5
    watched = watched_days(records, days)
    notices = [*unfinished_notices(watched), *passage_warnings(season, passage), *offshore.warnings]

    interval = lognormal_interval if options.method == "revised" else symmetric_interval
    lower, upper = interval(abundance, se, options.confidence)
    if lower < 0:
        message = f"the lower limit, {lower:,.0f}, is given as 0."
        notices.append(season_notice("negative_limit", season, message))
    try:
        subsamples = subsample(records, offshore.factor, components.total, options)
    except NotEstimable as refusal:
        subsamples = None
        message = f"there is no variance from subsamples. {refusal}"
        notices.append(season_notice("no_subsamples", season, message))

    result = SeasonCensus(
        season=season,
        pods=int(days.pods.sum()),
        whales=int(days.whales.sum()),
        effort_hours=float(days.hours.sum()),
        census_days=len(days.hours),
        usable_days=int(days.usable.sum()),
        timing=passage.timing,
        covered=passage.covered,
        passage=passage.whales,
        offshore=offshore,
        abundance=abundance,
        se=se,
        lower=max(lower, 0.0),
        upper=upper,
        variance_components=components,
        subsamples=subsamples,
        warnings=(),
        label=season_label(season),
        **vars(median_timing(passage.timing, watched, options.confidence)),
    )
    if options.method == "published":
        notices += _doubts(counts, result, options)
    return replace(result, warnings=tuple(notices))


def _doubts(counts: Counts, published: SeasonCensus, options: Options) -> list[Notice]:
    """The published method gives a narrow interval even where its assumptions fail. Say when."""
    try:
        passage = season_passage(counts, published.season, replace(options, method="revised"))
    except NotEstimable as refusal:
        finding = f"gives no estimate. {refusal}"
    else:
        abundance = passage.whales * published.offshore.factor
        se = variance_components(passage, published.offshore).total ** 0.5
        if published.lower <= abundance <= published.upper and se <= _MUCH_LARGER * published.se:
            return []
        finding = f"gives {abundance:,.0f} with a standard error of {se:,.0f}."
    message = (
        f"do not rely on the interval, {published.lower:,.0f} to {published.upper:,.0f}. The "
        f"revised method, which allows for days not watched and for counting noise, {finding}"
    )
    return [season_notice("published_interval_doubtful", published.season, message)]
