"""How much the series and its trend move under other choices."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any

from engine.abundance.double_count.options import CalibrationSizes, MatchingMethod, Method, Options
from engine.abundance.double_count.series import Series, complete_series
from engine.abundance.double_count.steps import Analysis, with_options
from engine.assessment.series_trend import trend_of
from engine.assessment.trend import Line
from engine.core.declared import SeasonYear
from engine.core.problems import Fault, InvalidInput, Notice, Refusal


def _matching(method: MatchingMethod = "score", **changes: Any) -> Callable[[Options], Options]:
    """The score's weights and rules act only on the score, so they select it."""
    return lambda o: replace(o, matching=replace(o.matching, method=method, **changes))


def _sizes(sizes: CalibrationSizes) -> Callable[[Options], Options]:
    return lambda o: replace(o, calibration=replace(o.calibration, sizes=sizes))


def _method(method: Method) -> Callable[[Options], Options]:
    """The whole method, even where the baseline spells out the choices that its own one makes."""
    return lambda o: replace(
        o,
        method=method,
        size_model=None,
        covariance=None,
        curve_variance=None,
        curves=None,
        matching=replace(o.matching, method=None),
        calibration=replace(o.calibration, sizes=None),
        ratio_scatter=None if method == "published" else o.ratio_scatter,
    )


_OF_SEPARATE_CURVES: dict[str, Callable[[Options], Options]] = {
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
_OF_POOLING: dict[str, Callable[[Options], Options]] = {
    "separate_curves": lambda options: replace(options, curves="separate"),
    "pooled_curves": lambda options: replace(options, curves="pooled"),
    "free_sizes": _sizes("free"),
    "smooth_sizes": _sizes("smooth"),
    "published_method": _method("published"),
    "revised_method": _method("revised"),
    "pooled_method": _method("pooled"),
}
NAMED_ALTERNATIVES = _OF_SEPARATE_CURVES | _OF_POOLING
"""Each turns the baseline's options into the alternative's."""

# Each step, with the options that leave every earlier step as it is.
_LEAVE_EARLIER_STEPS = {
    "migration": {
        "smoother",
        "curve_variance",
        "covariance",
        "night",
        "confidence",
        "ratio_scatter",
    },
    "detection": {"size_model", "bias_correction", "pod_sizes", "distance_breaks_km"},
    "linking": {"matching", "method"},
}


def usual_alternatives(options: Options, has_calibration_fit: bool = False) -> list[str]:
    """The named alternatives that bear on a baseline. A supplied calibration is never refitted."""
    if options.method != "pooled" and options.resolved_curves == "separate":
        return list(_OF_SEPARATE_CURVES)
    names = ["probability_matching", "score_matching", "sizes_as_recorded", *_OF_POOLING]
    if has_calibration_fit or options.pod_sizes == "as_recorded":
        names = [name for name in names if name not in ("free_sizes", "smooth_sizes")]
    return [name for name in names if _changed(options, NAMED_ALTERNATIVES[name](options))]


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
    changed = _changed(given.options, options)
    if given.calibration_fit is not None and "calibration" in changed:
        # A supplied fit overrides the model that a method implies, but not one that is asked for.
        if options.calibration not in (was := given.options.calibration, replace(was, sizes=None)):
            message = "A supplied calibration_fit cannot be refitted under another model."
            raise InvalidInput([Fault(message, table="options", column="calibration")])
        changed.remove("calibration")
    for step, names in _LEAVE_EARLIER_STEPS.items():
        changed -= names
        if not changed:
            return with_options(base.analysis, options, redo=step)
    return replace(given, options=options)


def _changed(before: Options, after: Options) -> set[str]:
    """The options that differ, those that a method implies included."""
    old, new = vars(before.resolved()), vars(after.resolved())
    return {name for name in old if old[name] != new[name]}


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
