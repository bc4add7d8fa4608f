"""The covariance of the daytime totals (Laake et al. 2009, eqs. 25-28), and `joint`."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np
import pandas as pd

from engine.abundance.double_count.calibration.model import CalibrationFit, CalibrationMatrix
from engine.abundance.double_count.covariance.gradients import total_gradients
from engine.abundance.double_count.covariance.joint import (
    RatioScatter,
    counts_covariance,
    ratio_variation,
    shared_loadings,
)
from engine.abundance.double_count.detection.model import DetectionFit
from engine.abundance.double_count.migration.ratio import Ratio, apply_ratio, curves_by_season
from engine.abundance.double_count.migration.results import WHALES, MigrationCurve, Vector
from engine.abundance.double_count.options import CovarianceForm
from engine.core.declared import DISTINCT, MODERATE, Amount, Each, Matrix, Year
from engine.numerics import Floats
from engine.numerics.delta import propagate

_Matrix = Annotated[Matrix, MODERATE]


@dataclass(frozen=True)
class Components:
    """The memorandum's three matrices and the matching's, which sum to the covariance before the
    night factor."""

    detection: Annotated[_Matrix, "From the detection and true pod size fits."]
    calibration: Annotated[_Matrix, "From the pod size calibration."]
    migration: Annotated[_Matrix, "From the migration curves and the ratio."]
    matching: Annotated[_Matrix | None, "From the doubt about partners. Zero under the score."] = (
        None
    )


@dataclass(frozen=True)
class Daytime:
    """The totals before the night factor, for the seasons that have one, and their covariance."""

    seasons: Annotated[tuple[Year, ...], "The seasons that have a total.", DISTINCT]
    estimates: Annotated[Floats, "In whales, one for each season.", Each(WHALES)]
    matrix: Annotated[_Matrix, "Their covariance, in whales squared."]
    form: Annotated[CovarianceForm | None, "The `covariance` option that made it."] = None
    components: Components | None = None
    ratio_variance: Annotated[
        Vector | None, "The ratio's part of each season's migration variance."
    ] = None
    ratio_scatter: Annotated[
        Amount | None, "The SD between seasons of the log ratio, where `joint` used one."
    ] = None


@dataclass(frozen=True)
class Corrections:
    """What the corrected curves were made from."""

    linked_pods: pd.DataFrame
    detection_fits: tuple[DetectionFit, ...]
    calibration_fit: CalibrationFit | None
    calibration_matrix: CalibrationMatrix


class Totals:
    """The seasons that have a daytime total, with its derivatives by the curves' totals."""

    def __init__(self, curves: tuple[MigrationCurve, ...], ratio_scatter: float | None) -> None:
        scaling = apply_ratio(curves, ratio_scatter)
        totals = {each.season: each.daytime for each in scaling.totals if each.daytime is not None}
        naive = curves_by_season(curves, "naive")
        self.seasons, self.ratio = tuple(totals), scaling.ratio
        self.estimates = np.array(list(totals.values()))
        self.corrected = curves_by_season(curves, "corrected")
        self.naive_curves = [naive[season] for season in totals]
        self.naive = np.array([each.total for each in self.naive_curves])
        self.paired = np.array([season in self.corrected for season in totals], dtype=bool)

    @property
    def by_corrected(self) -> Floats:
        return np.eye(len(self.paired))[:, self.paired] + self._share[:, None]

    @property
    def by_curves(self) -> Floats:
        """By the corrected totals, and then by the naive ones."""
        pooled = self.estimates[self.paired].sum() / self.naive[self.paired].sum()
        by_naive = pooled * (np.diag(~self.paired) - np.outer(self._share, self.paired))
        return np.hstack([self.by_corrected, by_naive])

    @property
    def _share(self) -> Floats:
        return np.where(self.paired, 0.0, self.naive / self.naive[self.paired].sum())

    def shared_errors(self) -> Floats:
        """How far each log total moves with each error of the pooled curves' shared parameters."""
        loadings = shared_loadings((*self.corrected.values(), *self.naive_curves))
        return self.by_curves @ loadings / self.estimates[:, None]


class Sampling:
    """The covariances of the corrected totals that come from the corrections."""

    def __init__(self, totals: Totals, corrections: Corrections) -> None:
        self._totals = totals
        fits = {fit.season: fit for fit in corrections.detection_fits}
        matrix = corrections.calibration_matrix
        gradients = total_gradients(totals.corrected, fits, corrections.linked_pods, matrix)
        self.detection = np.diag(
            [
                each.by_detection @ fits[season].covariance @ each.by_detection
                for season, each in zip(totals.corrected, gradients, strict=True)
            ]
        )
        by_calibration = np.array([each.by_calibration for each in gradients])
        self.calibration = propagate(by_calibration, matrix.covariance)
        self.matching = np.diag([each.by_matching**2 for each in gradients])

    @cached_property
    def counts(self) -> Floats:
        """Of the corrected totals followed by the naive ones."""
        return counts_covariance(list(self._totals.corrected.values()), self._totals.naive_curves)

    @property
    def whole(self) -> Floats:
        corrections = self.detection + self.calibration + self.matching
        return self.counts + np.pad(corrections, (0, len(self._totals.naive)))

    def ratio_scatter(self) -> RatioScatter:
        """Separate curves keep the whole of Student's widening, as the revised method has it."""
        totals, whole = self._totals, self.whole
        whales = totals.estimates[totals.paired]
        scatter = RatioScatter.of(whales, totals.naive, totals.paired, whole)
        if any(curve.shared_errors is None for curve in totals.corrected.values()):
            return scatter
        typical = np.median(np.diag(whole)[: len(whales)] / whales**2)
        return scatter._replace(others=float(scatter.freedom * typical))


def daytime_covariance(
    curves: tuple[MigrationCurve, ...],
    corrections: Corrections | None,
    form: CovarianceForm,
    ratio_scatter: float | None = None,
) -> Daytime:
    """The delta method. `corrections` may be None only if no curve is corrected."""
    totals = Totals(curves, ratio_scatter)
    if not totals.seasons or corrections is None:
        empty = np.zeros((0, 0))
        return Daytime((), np.zeros(0), empty, form, Components(*[empty] * 4), np.zeros(0))
    sampling, scatter = Sampling(totals, corrections), None
    if form == "joint":
        if not totals.paired.all():
            scatter = sampling.ratio_scatter().sd if ratio_scatter is None else ratio_scatter
        parts = totals.estimates, totals.naive, totals.paired, sampling.whole
        between = ratio_variation(*parts, scatter)
        migration: Floats = propagate(totals.by_curves, sampling.counts) + between
    else:
        curve_sets = totals.naive_curves, totals.corrected
        migration, between = _printed_migration(*curve_sets, totals.ratio, form)
    detection, calibration, matching = (
        propagate(totals.by_corrected, each)
        for each in (sampling.detection, sampling.calibration, sampling.matching)
    )
    matrix = detection + calibration + migration + matching
    components = Components(detection, calibration, migration, matching)
    by_ratio = np.diag(between).copy()
    return Daytime(totals.seasons, totals.estimates, matrix, form, components, by_ratio, scatter)


def _printed_migration(
    naive_curves: list[MigrationCurve],
    corrected: dict[int, MigrationCurve],
    ratio: Ratio | None,
    form: CovarianceForm,
) -> tuple[Floats, Floats]:
    """Eqs. 25-28, and the part of them that comes from the ratio's variance."""
    paired = np.array([curve.season in corrected for curve in naive_curves])
    whales, variance = np.array([(curve.total, curve.variance) for curve in corrected.values()]).T
    matrix = np.zeros((len(paired),) * 2)
    matrix[paired, paired] = variance
    if ratio is None:
        return matrix, np.zeros_like(matrix)
    naive, naive_variance = np.array([(curve.total, curve.variance) for curve in naive_curves]).T
    scaled = np.where(paired, 0.0, naive)
    between = ratio.se**2 * (np.outer(scaled, scaled) + len(whales) * np.diag(scaled**2))
    matrix += between + np.diag(np.where(paired, 0.0, ratio.estimate**2 * naive_variance))
    # Eq. 28 has the season's own ratio where the archive has the pooled one.
    factor = ratio.estimate if form == "archive" else whales / naive[paired]
    link = np.zeros(len(paired))
    link[paired] = (variance - factor * whales * naive_variance[paired] / naive[paired]) / naive[
        paired
    ]
    return matrix + np.outer(scaled, link) + np.outer(link, scaled), between
