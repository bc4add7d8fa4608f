"""The sources of the `joint` covariance that replace eqs. 25-28. See docs/covariance.md."""

from typing import NoReturn

import numpy as np

from engine.abundance.double_count.migration.curve import MigrationCurve, PeriodFits
from engine.core.problems import Fault, NotEstimable
from engine.core.seasons import season_label
from engine.numerics import Booleans, Floats
from engine.numerics.delta import propagate
from engine.numerics.intervals import critical_value


def counts_covariance(corrected: list[MigrationCurve], naive: list[MigrationCurve]) -> Floats:
    """The covariance, due to the counts, of the corrected totals followed by the naive ones.

    Seasons are independent. A season's two totals come from the same pods, so they are correlated
    as the periods' weighted residuals are, or the days' if the variances allow for pulses.
    """
    matrix = np.diag([_parts(curve)[0] for curve in (*corrected, *naive)])
    place = {curve.season: index for index, curve in enumerate(naive)}
    for row, curve in enumerate(corrected):
        column = len(corrected) + place[curve.season]
        ours, theirs = _parts(curve)[1], _parts(naive[place[curve.season]])[1]
        if ours.period != theirs.period:
            _refuse(curve, "its naive and corrected curves fitted to the same periods")
        one, other = (each.influence * (each.observed - each.fitted) for each in (ours, theirs))
        if curve.pulse_cv is not None:
            day = np.unique(ours.day // 1, return_inverse=True)[1]
            one, other = (np.bincount(day, each).astype(float) for each in (one, other))
        lengths = np.linalg.norm(one) * np.linalg.norm(other)
        correlation = one @ other / lengths if lengths > 0 else 1.0
        covariance = correlation * np.sqrt(matrix[row, row] * matrix[column, column])
        matrix[row, column] = matrix[column, row] = covariance
    return matrix


def ratio_variation(estimates: Floats, naive: Floats, paired: Booleans, sampling: Floats) -> Floats:
    """The covariance that comes from the true ratio differing between seasons.

    The paired seasons' ratios scatter partly by `sampling`, the covariance of their corrected
    totals followed by all the naive totals. That is already counted, so only the excess is taken.
    """
    if paired.all():
        return np.zeros((len(paired),) * 2)
    whales, count = estimates[paired], int(paired.sum())
    to_log_ratio = np.hstack([np.diag(1 / whales), -np.diag(1 / naive)[paired]])
    centring = np.eye(count) - 1 / count
    expected = np.trace(propagate(centring @ to_log_ratio, sampling)) / (count - 1)
    # The scatter is known from few seasons. Widening it from the normal's 95% point to Student's
    # puts that doubt in the matrix, where models downstream will meet it.
    widening = (critical_value(0.95, count - 1) / critical_value(0.95)) ** 2
    between = max(widening * np.var(np.log(whales / naive[paired]), ddof=1) - expected, 0.0)
    # A scaled season is out by its own departure from the mean ratio, and by the pooled ratio's.
    scaled = np.where(paired, 0.0, estimates)
    pooling = np.sum((whales / whales.sum()) ** 2)
    return between * (np.diag(scaled**2) + pooling * np.outer(scaled, scaled))


def _parts(curve: MigrationCurve) -> tuple[float, PeriodFits]:
    if curve.curve_variance is None or curve.periods is None:
        _refuse(curve, f"the curve_variance and the periods of its {curve.counts} curve")
    return curve.curve_variance, curve.periods


def _refuse(curve: MigrationCurve, what: str) -> NoReturn:
    message = f"{season_label(curve.season)}: the joint covariance needs {what}."
    raise NotEstimable([Fault(message, table="curves", season=curve.season)])
