"""The sources of the `joint` covariance that replace eqs. 25-28."""

from collections.abc import Iterable
from typing import NamedTuple, NoReturn, Self

import numpy as np

from engine.abundance.double_count.migration.results import MigrationCurve, PeriodFits
from engine.core.problems import Fault, NotEstimable
from engine.core.seasons import season_label
from engine.numerics import Booleans, Floats
from engine.numerics.delta import propagate
from engine.numerics.intervals import critical_value


def counts_covariance(corrected: list[MigrationCurve], naive: list[MigrationCurve]) -> Floats:
    """The covariance, due to the counts, of the corrected totals followed by the naive ones.

    Seasons covary only through what pooled curves share. A season's two totals come from the same
    pods, so they covary closely.
    """
    curves = (*corrected, *naive)
    loadings = shared_loadings(curves)
    shared = loadings @ loadings.T
    own = np.array([_parts(curve)[0] for curve in curves]) - np.diag(shared)
    if (own < 0).any():
        _refuse(curves[own.argmin()], "a curve_variance that holds the curve's shared_errors")
    matrix = np.diag(own)
    place = {curve.season: index for index, curve in enumerate(naive, start=len(corrected))}
    for row, curve in enumerate(corrected):
        column = place[curve.season]
        together = _within_season(curve, curves[column], own[[row, column]])
        matrix[row, column] = matrix[column, row] = together
    return matrix + shared


def shared_loadings(curves: Iterable[MigrationCurve]) -> Floats:
    """A row a curve: the whales by which its total moves with each error of a pooled fit."""
    rows = [(each, each.shared_errors) for each in curves]
    widths = [len(errors) for _, errors in rows if errors is not None]
    loadings = np.zeros((len(rows), max(widths, default=0)))
    for row, (curve, errors) in enumerate(rows):
        if errors is not None:
            if len(errors) < loadings.shape[1]:
                _refuse(curve, "shared_errors of one length in every curve")
            loadings[row] = curve.total * errors
    return loadings


def _within_season(corrected: MigrationCurve, naive: MigrationCurve, variances: Floats) -> float:
    """A season's two totals are correlated as the periods' weighted residuals are, or the days' if
    the variances allow for pulses.

    Pooled curves are smoothed alike, and err alike about the whales that nobody counted. So their
    residuals give the variance of the totals' log ratio, and the covariance follows from that.
    """
    ours, theirs = _parts(corrected)[1], _parts(naive)[1]
    if ours.period != theirs.period:
        _refuse(corrected, "its naive and corrected curves fitted to the same periods")
    one, other = (each.influence * (each.observed - each.fitted) for each in (ours, theirs))
    most = np.sqrt(variances.prod())
    if corrected.shared_errors is not None:
        totals = np.array([corrected.total, naive.total])
        of_ratio = np.sum((one / corrected.total - other / naive.total) ** 2)
        return np.clip(totals.prod() * (variances @ totals**-2 - of_ratio) / 2, -most, most)
    if corrected.pulse_cv is not None:
        day = np.unique(ours.day // 1, return_inverse=True)[1]
        one, other = (np.bincount(day, each).astype(float) for each in (one, other))
    lengths = np.linalg.norm(one) * np.linalg.norm(other)
    return most * (one @ other / lengths if lengths > 0 else 1.0)


class RatioScatter(NamedTuple):
    """The paired seasons' log ratios about their survey's mean: the sum of their squares, the part
    of it that sampling error would give, and its degrees of freedom. `others` is a season's
    relative variance from all other sources, times that freedom. Surveys' figures add."""

    squares: float = 0.0
    expected: float = 0.0
    freedom: int = 0
    others: float = 0.0

    @classmethod
    def of(cls, whales: Floats, naive: Floats, paired: Booleans, sampling: Floats) -> Self:
        """`sampling` is the covariance of the corrected totals followed by all the naive ones."""
        count = len(whales)
        to_log_ratio = np.hstack([np.diag(1 / whales), -np.diag(1 / naive)[paired]])
        centring = np.eye(count) - 1 / count
        expected = np.trace(propagate(centring @ to_log_ratio, sampling))
        squares = count * np.var(np.log(whales / naive[paired]))
        return cls(float(squares), float(expected), count - 1)

    @property
    def sd(self) -> float:
        """That of the true log ratio. Sampling error is already counted, so it is taken off.

        The scatter is known from few seasons. Widening it from the normal's 95% point to Student's
        puts that doubt in the matrix, where models downstream will meet it. Beside other errors,
        which are better known, it needs only its own share of that (Welch 1947).
        """
        whole = (critical_value(0.95, self.freedom) / critical_value(0.95)) ** 2
        share = self.squares / (self.squares + self.others) if self.others else 1.0
        widening = 1 + share * (whole - 1)
        return (max(widening * self.squares - self.expected, 0.0) / self.freedom) ** 0.5


def ratio_variation(
    estimates: Floats, naive: Floats, paired: Booleans, sampling: Floats, sd: float | None = None
) -> Floats:
    """The covariance that comes from the true log ratio differing between seasons by `sd`.

    Unless it is given, that is learnt from the paired seasons, as `RatioScatter`.
    """
    if paired.all():
        return np.zeros((len(paired),) * 2)
    whales = estimates[paired]
    if sd is None:
        sd = RatioScatter.of(whales, naive, paired, sampling).sd
    # A scaled season is out by its own departure from the mean ratio, and by the pooled ratio's.
    scaled = np.where(paired, 0.0, estimates)
    pooling = np.sum((whales / whales.sum()) ** 2)
    return sd**2 * (np.diag(scaled**2) + pooling * np.outer(scaled, scaled))


def _parts(curve: MigrationCurve) -> tuple[float, PeriodFits]:
    if curve.curve_variance is None or curve.periods is None:
        _refuse(curve, f"the curve_variance and the periods of its {curve.counts} curve")
    return curve.curve_variance, curve.periods


def _refuse(curve: MigrationCurve, what: str) -> NoReturn:
    message = f"{season_label(curve.season)}: the joint covariance needs {what}."
    raise NotEstimable([Fault(message, table="curves", season=curve.season)])
