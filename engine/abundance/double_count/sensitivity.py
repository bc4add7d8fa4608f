"""How much the series and its trend move under other choices."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Annotated, Any

from engine.abundance.double_count.options import MatchingMethod, Options
from engine.abundance.double_count.series import Series, complete_series
from engine.abundance.double_count.steps import Analysis, with_options
from engine.assessment.series_trend import trend_of
from engine.assessment.trend import Line
from engine.core.declared import SeasonYear
from engine.core.problems import Fault, InvalidInput, Notice, Refusal


def _matching(method: MatchingMethod = "score", **changes: Any) -> Callable[[Options], Options]:
    """The score's weights and rules act only on the score, so they select it."""
    return lambda o: replace(o, matching=replace(o.matching, method=method, **changes))


NAMED_ALTERNATIVES: dict[str, Callable[[Options], Options]] = {
    # Laake et al. (2009), Table A2: the weights that match 98% and 90% of true pairs, not 95%.
    "looser_weights": _matching(time_weight=0.11, distance_weight=3.02),
    "stricter_weights": _matching(time_weight=0.27, distance_weight=5.06),
    "pair_distance_scale": _matching(distance_scale="pair"),
    "sequential_linking": _matching(linking="sequential"),
    "pspline": lambda options: replace(options, smoother="pspline"),
    "conditional_size_model": lambda options: replace(options, size_model="conditional"),
    "probability_matching": _matching("probability"),
    "score_matching": _matching("score"),
    "curve_variance_of_days": lambda options: replace(options, curve_variance="days"),
    "curve_variance_of_periods": lambda options: replace(options, curve_variance="periods"),
    "sizes_as_recorded": lambda options: replace(options, pod_sizes="as_recorded"),
}
"""Each turns the baseline's options into the alternative's."""


@dataclass(frozen=True)
class SeasonChange:
    """A season under one alternative."""

    season: SeasonYear
    abundance: Annotated[float | None, "In whales. Null where the season has none."]
    change_percent: Annotated[float | None, "From the baseline's abundance, where both exist."]


@dataclass(frozen=True)
class Alternative:
    """One run. If it was refused, `errors` says why."""

    name: Annotated[str, "`baseline`, or the alternative's name."]
    options: Annotated[Options, "Every option, as resolved."]
    seasons: tuple[SeasonChange, ...] = ()
    trend: Line | None = None
    trend_change: Annotated[
        float | None, "Its rate less the baseline's, in log abundance a year."
    ] = None
    warnings: tuple[Notice, ...] = ()
    errors: tuple[Fault, ...] = ()


@dataclass(frozen=True)
class Sensitivity:
    """An alternative lists only the warnings that the baseline does not have."""

    baseline: Alternative
    alternatives: tuple[Alternative, ...]


def compare_alternatives(analysis: Analysis, alternatives: Mapping[str, Options]) -> Sensitivity:
    """Estimate the series under the analysis's own options, and under each alternative's."""
    base = complete_series(analysis)
    baseline = _describe("baseline", base, base, None)

    def compare(name: str, options: Options) -> Alternative:
        try:
            series = complete_series(_reusing(base, analysis, options))
        except Refusal as refusal:
            return Alternative(name, options.resolved(), errors=refusal.faults)
        result = _describe(name, series, base, baseline.trend)
        fresh = tuple(notice for notice in result.warnings if notice not in baseline.warnings)
        return replace(result, warnings=fresh)

    return Sensitivity(baseline, tuple(compare(*each) for each in alternatives.items()))


def _reusing(base: Series, given: Analysis, options: Options) -> Analysis:
    """The baseline's products up to the first step that the changed options touch."""
    changed = {
        field.name
        for field in fields(options)
        if getattr(options, field.name) != getattr(given.options, field.name)
    }
    if "calibration" in changed and given.calibration_fit is not None:
        message = "A supplied calibration_fit cannot be refitted under another model."
        raise InvalidInput([Fault(message, table="options", column="calibration")])
    if changed <= {"smoother", "curve_variance", "covariance", "night", "confidence"}:
        return with_options(base.analysis, options, redo="migration")
    if changed <= {"size_model", "bias_correction", "pod_sizes", "distance_breaks_km"}:
        return with_options(base.analysis, options, redo="detection")
    if changed <= {"matching", "method", "size_model", "covariance", "distance_breaks_km"}:
        return with_options(base.analysis, options, redo="linking")
    return replace(given, options=options)


def _describe(name: str, series: Series, base: Series, base_trend: Line | None) -> Alternative:
    before = {each.season: each.abundance for each in base.seasons}
    changes = []
    for each in series.seasons:
        old, new = before.get(each.season), each.abundance
        changes.append(
            SeasonChange(each.season, new, 100 * (new / old - 1) if old and new else None)
        )
    try:
        trend, warnings = trend_of(series).gls, series.warnings
    except Refusal as refusal:
        trend, warnings = None, (*series.warnings, Notice("no_trend", str(refusal)))
    change = trend.rate - base_trend.rate if trend and base_trend else None
    return Alternative(name, series.options, tuple(changes), trend, change, warnings)
