"""What a simulation study shows: bias, the truth of the standard errors, and coverage."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.abundance.double_count.options import Method
from engine.core.problems import InvalidInput
from engine.core.seasons import season_label
from engine.numerics import Booleans, Floats
from engine.simulation.study import Design, Outcome, Outcomes, WarnedOutcome


@dataclass(frozen=True)
class Figure:
    """A figure and its Monte Carlo standard error."""

    value: float
    error: float


@dataclass(frozen=True)
class Performance:
    """How one quantity, or a group of seasons, was estimated.

    `bias` is relative for abundances, and in the rate's own units for the trend. `se_ratio` is the
    stated over the real standard error, each as a root mean square, so a few wild fits can rule it.
    `z_spread` is the root mean square of each error over its own stated standard error, which they
    cannot. All need three fits. A failed fit counts against `coverage`, as an interval that missed.
    """

    name: str
    failed: int
    bias: Figure | None
    se_ratio: Figure | None
    z_spread: Figure | None
    coverage: Figure


@dataclass(frozen=True)
class Failure:
    replicate: int
    message: str


@dataclass(frozen=True)
class MethodSummary:
    """`groups` are the seasons with paired data, those without, and the two trends."""

    method: str
    groups: tuple[Performance, ...]
    seasons: tuple[Performance, ...]
    failures: tuple[Failure, ...]


@dataclass(frozen=True)
class StudySummary:
    design: Any
    replicates: int
    methods: tuple[MethodSummary, ...]


@dataclass(frozen=True)
class WarnedSummary(StudySummary):
    """`warnings` counts the replicates that drew each. A fit is in the figures however warned."""

    warnings: dict[str, int]


def warning_counts(replicates: Sequence[Mapping[str, WarnedOutcome]]) -> dict[str, int]:
    drawn = ({code for each in found.values() for code in each.warnings} for found in replicates)
    return dict(sorted(Counter(code for codes in drawn for code in codes).items()))


def summarise(design: Design, replicates: Sequence[Mapping[Method, Outcome]]) -> StudySummary:
    """Summarise two or more replicates, given in order of their numbers."""
    if len({each.first_release for each in replicates if isinstance(each, Outcomes)}) > 1:
        raise InvalidInput(
            "Some of these replicates have the revised method of release 1.0, and some the present"
            " one. Run them all with the design that opened the checkpoint."
        )
    methods = (
        method_summary(design.simulation, name, [each[name] for each in replicates])
        for name in design.methods
    )
    return StudySummary(design, len(replicates), tuple(methods))


def summarise_warned(
    design: Any, replicates: Sequence[Mapping[str, WarnedOutcome]]
) -> WarnedSummary:
    """The same for any estimator's outcomes, with their warnings."""
    methods = (
        method_summary(design.simulation, name, [each[name] for each in replicates])
        for name in replicates[0]
    )
    return WarnedSummary(design, len(replicates), tuple(methods), warning_counts(replicates))


def method_summary(
    settings: Any,
    method: str,
    outcomes: Sequence[Outcome],
    grouping: Mapping[str, Booleans] | None = None,
) -> MethodSummary:
    """One method's outcomes against the truth of `settings`, which are any simulator's.

    `grouping` names sets of seasons, in place of the paired and the unpaired.
    """
    count = len(outcomes)
    truth = np.array(settings.abundances)
    fits = np.array([each.seasons for each in outcomes if each.seasons]).reshape(-1, len(truth), 4)
    relative = fits / truth[:, None]
    paired = np.arange(len(truth)) >= settings.seasons - settings.paired_seasons
    groups = [
        performance(name, relative[:, chosen], 1.0, count)
        for name, chosen in (grouping or {"paired": paired, "unpaired": ~paired}).items()
        if chosen.any()
    ]
    for name in ("trend", "trend_reml") if len(truth) > 2 else ("trend",):
        trends = np.array([line for each in outcomes if (line := getattr(each, name))])
        groups.append(performance(name, trends.reshape(-1, 1, 4), settings.growth_rate, count))
    seasons = (
        performance(season_label(settings.first_season + index), relative[:, [index]], 1.0, count)
        for index in range(len(truth))
    )
    failures = (Failure(index, each.failure) for index, each in enumerate(outcomes) if each.failure)
    return MethodSummary(method, tuple(groups), tuple(seasons), tuple(failures))


def performance(name: str, fits: Floats, truth: float, replicates: int) -> Performance:
    """`fits` is [replicate, season, 4]. A replicate's seasons share errors, so each Monte Carlo
    error comes from the spread between whole replicates."""
    estimate, se, lower, upper = fits.transpose(2, 0, 1)
    failed = replicates - len(fits)
    covered = np.pad(((lower <= truth) & (truth <= upper)).mean(axis=1), (0, failed))
    if len(fits) < 3:
        return Performance(name, failed, None, None, None, _mean(covered))
    stated = (se**2).mean(axis=1)
    real = ((estimate - estimate.mean(axis=0)) ** 2).mean(axis=1) * len(fits) / (len(fits) - 1)
    ratio = float(np.sqrt(stated.mean() / real.mean()))
    error = ratio / 2 * _mean(stated / stated.mean() - real / real.mean()).error
    bias = _mean(estimate.mean(axis=1) - truth)
    squared = _mean((((estimate - truth) / se) ** 2).mean(axis=1))
    spread = Figure(squared.value**0.5, squared.error / 2 / squared.value**0.5)
    return Performance(name, failed, bias, Figure(ratio, error), spread, _mean(covered))


def _mean(values: Floats) -> Figure:
    return Figure(float(values.mean()), float(values.std(ddof=1) / np.sqrt(len(values))))
