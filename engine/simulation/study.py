"""One replicate of a simulation study: draw a survey, and estimate it by each method."""

from dataclasses import dataclass, field
from typing import Any, Literal, Self

from engine.abundance.double_count.options import MatchingOptions, Method, Options
from engine.abundance.double_count.series import complete_series
from engine.abundance.double_count.steps import Analysis, with_options
from engine.assessment.series_trend import trend_of
from engine.core.estimates import Estimates
from engine.core.problems import Refusal
from engine.simulation.identities import with_known_identities
from engine.simulation.settings import SimulationSettings
from engine.simulation.survey import SimulatedSurvey, simulate_survey

Matcher = Literal["known", "day", "pair"]
"""`known` has the pods' true identities. The others are the score's scales of distance."""

METHODS: tuple[Method, ...] = ("published", "revised")
"""What a study compares unless it is told otherwise, and so what every earlier one compared."""


@dataclass(frozen=True)
class Design:
    """All that a replicate depends on, besides its number.

    With `first_release`, `revised` matches by the score and has the curve variance of periods.
    """

    simulation: SimulationSettings
    matcher: Matcher = "known"
    # Opening a checkpoint of release 1.0 sets this in place, which must not change the hash.
    first_release: bool = field(default=False, hash=False)
    methods: tuple[Method, ...] = METHODS


@dataclass(frozen=True)
class Outcome:
    """One method's estimates, each as (estimate, standard error, lower, upper).

    `trend_reml` has additional variance, and needs three seasons. `failure` says why `seasons` is
    empty, or why there is no trend.
    """

    seasons: tuple[tuple[float, ...], ...] = ()
    trend: tuple[float, ...] | None = None
    trend_reml: tuple[float, ...] | None = None
    failure: str | None = None


@dataclass(frozen=True)
class WarnedOutcome(Outcome):
    """With the codes of the fit's warnings."""

    warnings: tuple[str, ...] = ()

    @classmethod
    def of(cls, result: Estimates) -> Self:
        codes = tuple(sorted({notice.code for notice in result.warnings}))
        return cls(**vars(outcome_of(result)), warnings=codes)


class Outcomes(dict[Method, Outcome]):
    """A replicate's outcomes, which say whether their `revised` is that of release 1.0."""

    first_release = False


def run_replicate(design: Design, replicate: int) -> Outcomes:
    """The same design and number give the same outcomes, wherever and whenever they are run."""
    survey = simulate_survey(design.simulation, replicate)
    redo = "detection" if design.matcher == "known" or design.first_release else "linking"
    outcomes, shared = Outcomes(), None
    outcomes.first_release = design.first_release
    for method in design.methods:
        options = options_for(design.simulation, design.matcher, method)
        if design.first_release and method in METHODS:
            options = options.as_first_release()
        try:
            # `published` and `revised` agree up to the step `redo`, so one starts from the other.
            if shared is not None and method in METHODS:
                series = complete_series(with_options(shared, options, redo))
            else:
                series = complete_series(first_analysis(survey, design.matcher, options))
            shared = series.analysis if method in METHODS else shared
            outcomes[method] = outcome_of(series)
        except Refusal as refusal:
            outcomes[method] = Outcome(failure=refusal.faults[0].message)
    return outcomes


def options_for(settings: SimulationSettings, matcher: Matcher, method: Method) -> Options:
    """A method's defaults, with the night factor from which the true one is drawn."""
    matching = MatchingOptions(distance_scale="pair" if matcher == "pair" else "day")
    return Options(method, matching=matching, night=settings.night)


def first_analysis(survey: SimulatedSurvey, matcher: Matcher, options: Options) -> Analysis:
    """The analysis from which a study's estimate starts."""
    if matcher == "known":
        return with_known_identities(survey, options)
    return Analysis(survey.tables, options)


def outcome_of(series: Estimates) -> Outcome:
    """What a study keeps of any estimator's result."""
    estimates: list[Any] = series.estimated
    if len(estimates) < len(series.seasons):
        return Outcome(failure="Some seasons have only a naive count.")
    seasons = tuple((each.abundance, each.se, each.lower, each.upper) for each in estimates)

    def trend(additional_variance: bool) -> tuple[float, ...]:
        line = trend_of(series, additional_variance).gls
        return line.rate, line.se, line.lower, line.upper

    try:
        return Outcome(seasons, trend(False), trend(True) if len(seasons) > 2 else None)
    except Refusal as refusal:
        return Outcome(seasons, failure=refusal.faults[0].message)
