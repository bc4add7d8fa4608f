"""One replicate of a simulation study: draw a survey, and estimate it by each method."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from engine.abundance.double_count.options import MatchingOptions, Method, Options
from engine.abundance.double_count.series import complete_series
from engine.abundance.double_count.steps import Analysis, with_options
from engine.assessment.series_trend import trend_of
from engine.core.estimates import Estimates
from engine.core.problems import Refusal
from engine.simulation.identities import with_known_identities
from engine.simulation.settings import SimulationSettings
from engine.simulation.survey import simulate_survey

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
    matcher: Matcher
    first_release: bool = False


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


def run_replicate(design: Design, replicate: int) -> dict[Method, Outcome]:
    """The same design and number give the same outcomes, wherever and whenever they are run."""
    settings = design.simulation
    survey = simulate_survey(settings, replicate)
    matching = MatchingOptions(distance_scale="pair" if design.matcher == "pair" else "day")
    options = Options(matching=matching, night=settings.night)
    if design.first_release:
        options = options.as_first_release()
    known = design.matcher == "known"
    redo = "detection" if known or design.first_release else "linking"
    analysis = None
    outcomes = {}
    for method in METHODS:
        try:
            if analysis is None:
                analysis = (
                    with_known_identities(survey, options) if known else Analysis(survey.tables)
                )
            # The methods agree up to the step `redo`, so the second starts from the first.
            series = complete_series(with_options(analysis, replace(options, method=method), redo))
            analysis = series.analysis
            outcomes[method] = outcome_of(series)
        except Refusal as refusal:
            outcomes[method] = Outcome(failure=refusal.faults[0].message)
    return outcomes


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
