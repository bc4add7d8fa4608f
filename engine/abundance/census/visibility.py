"""Whether poor visibility lowers the count: the analysis of variance of Reilly et al. (1983)."""

from dataclasses import dataclass
from itertools import combinations
from typing import Annotated

import numpy as np
from scipy.special import fdtrc

from engine.abundance.census.daily import DailyTotals
from engine.abundance.census.timing import TimingFit
from engine.core.problems import NotEstimable, Notice
from engine.numerics import Floats


@dataclass(frozen=True)
class VisibilityClass:
    """A residual is a day's observed proportion of its season, less the model's."""

    visibility: Annotated[int, "The day's mean visibility, rounded up."]
    days: Annotated[int, "Days in the class."]
    mean_residual: Annotated[float, "Below 0 where whales are missed."]
    mean_squared_residual: Annotated[float, "As in the paper's Figure 7."]


@dataclass(frozen=True)
class Contrast:
    """Two visibility classes compared."""

    better: Annotated[int, "The class of better visibility."]
    worse: Annotated[int, "The class of worse visibility."]
    difference: Annotated[float, "The worse class's mean residual, less the better's."]
    p_value: Annotated[float, "Scheffe's, which allows for all contrasts being made."]


@dataclass(frozen=True)
class VisibilityTest:
    """The analysis of variance of daily residuals by visibility class, over all seasons."""

    classes: tuple[VisibilityClass, ...]
    f: Annotated[float, "The F statistic."]
    degrees_of_freedom: Annotated[tuple[int, int], "Between and within classes."]
    p_value: Annotated[float, "The chance of so large an F."]
    contrasts: tuple[Contrast, ...]
    critical_visibility: Annotated[
        int,
        "The class before the first that is significantly below a better one, or else the worst"
        " class. A guide to `max_visibility`.",
    ]
    warnings: tuple[Notice, ...] = ()


def residuals(days: DailyTotals, timing: TimingFit) -> Floats:
    """Each day's observed proportion of the days watched (eq. 5), less the model's."""
    shares = timing.shares
    return days.total / days.total.sum() - shares / shares[days.watched].sum()


def compare_classes(visibility: Floats, residual: Floats, confidence: float) -> VisibilityTest:
    """A one-way analysis of variance of days' residuals, and every contrast of two classes."""
    codes, group, size = np.unique(np.ceil(visibility), return_inverse=True, return_counts=True)
    between, within = len(codes) - 1, len(residual) - len(codes)
    if between < 1 or within < 1:
        raise NotEstimable(
            "The test of visibility needs days in two classes or more, and more days than classes."
        )
    mean = np.bincount(group, residual) / size
    error = np.sum((residual - mean[group]) ** 2) / within
    if not error > 0:
        raise NotEstimable("The residuals do not vary within the visibility classes.")
    f = float(size @ (mean - residual.mean()) ** 2 / between / error)

    contrasts = []
    for a, b in combinations(range(len(codes)), 2):
        difference = float(mean[b] - mean[a])
        scheffe = difference**2 / (error * (1 / size[a] + 1 / size[b]) * between)
        p_value = float(fdtrc(between, within, scheffe))
        contrasts.append(Contrast(int(codes[a]), int(codes[b]), difference, p_value))
    low = [c.worse for c in contrasts if c.difference < 0 and c.p_value < 1 - confidence]
    squared = np.bincount(group, residual**2) / size
    return VisibilityTest(
        classes=tuple(
            VisibilityClass(int(codes[k]), int(size[k]), float(mean[k]), float(squared[k]))
            for k in range(len(codes))
        ),
        f=f,
        degrees_of_freedom=(between, within),
        p_value=float(fdtrc(between, within, f)),
        contrasts=tuple(contrasts),
        critical_visibility=min(low) - 1 if low else int(codes[-1]),
    )
