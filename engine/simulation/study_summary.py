"""What a simulation study shows: bias, the truth of the standard errors, and coverage."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.abundance.double_count.options import Method
from engine.core.seasons import season_label
from engine.numerics import Floats
from engine.simulation.study import METHODS, Design, Outcome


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


def summarise(design: Design, replicates: Sequence[Mapping[Method, Outcome]]) -> StudySummary:
    """Summarise two or more replicates, given in order of their numbers."""
    methods = (
        method_summary(design.simulation, name, [each[name] for each in replicates])
        for name in METHODS
    )
    return StudySummary(design, len(replicates), tuple(methods))


def method_summary(settings: Any, method: str, outcomes: list[Outcome]) -> MethodSummary:
    """One method's outcomes against the truth of `settings`, which are any simulator's."""
    count = len(outcomes)
    truth = np.array(settings.abundances)
    fits = np.array([each.seasons for each in outcomes if each.seasons]).reshape(-1, len(truth), 4)
    relative = fits / truth[:, None]
    paired = np.arange(len(truth)) >= settings.seasons - settings.paired_seasons
    groups = [
        _performance(name, relative[:, chosen], 1.0, count)
        for name, chosen in (("paired", paired), ("unpaired", ~paired))
        if chosen.any()
    ]
    for name in ("trend", "trend_reml") if len(truth) > 2 else ("trend",):
        trends = np.array([line for each in outcomes if (line := getattr(each, name))])
        groups.append(_performance(name, trends.reshape(-1, 1, 4), settings.growth_rate, count))
    seasons = (
        _performance(season_label(settings.first_season + index), relative[:, [index]], 1.0, count)
        for index in range(len(truth))
    )
    failures = (Failure(index, each.failure) for index, each in enumerate(outcomes) if each.failure)
    return MethodSummary(method, tuple(groups), tuple(seasons), tuple(failures))


def _performance(name: str, fits: Floats, truth: float, replicates: int) -> Performance:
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
