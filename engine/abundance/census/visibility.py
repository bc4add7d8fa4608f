"""Whether poor visibility lowers the count: the analysis of variance of Reilly et al. (1983)."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.special import fdtrc

from engine.abundance.census.daily import DailyTotals
from engine.abundance.census.timing import TimingFit
from engine.core.problems import NotEstimable, Notice
from engine.numerics import Floats


@dataclass(frozen=True)
class VisibilityClass:
    """The days whose mean visibility is above `visibility` - 1 and at most `visibility`."""

    visibility: int
    days: int
    mean_residual: float
    mean_squared_residual: float


@dataclass(frozen=True)
class Contrast:
    """The worse class's mean residual less the better's, with Scheffe's p-value."""

    better: int
    worse: int
    difference: float
    p_value: float


@dataclass(frozen=True)
class VisibilityTest:
    """`critical_visibility` is the class before the first that counts low against a better one."""

    classes: tuple[VisibilityClass, ...]
    f: float
    degrees_of_freedom: tuple[int, int]
    p_value: float
    contrasts: tuple[Contrast, ...]
    critical_visibility: int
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
