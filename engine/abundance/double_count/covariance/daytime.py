"""The covariance of the daytime totals (Laake et al. 2009, eqs. 25-28), and `joint`."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.abundance.double_count.calibration.model import CalibrationFit, CalibrationMatrix
from engine.abundance.double_count.covariance.gradients import total_gradients
from engine.abundance.double_count.covariance.joint import counts_covariance, ratio_variation
from engine.abundance.double_count.detection.model import DetectionFit
from engine.abundance.double_count.migration.curve import MigrationCurve
from engine.abundance.double_count.migration.ratio import Ratio, apply_ratio, curves_by_season
from engine.abundance.double_count.options import CovarianceForm
from engine.numerics import Floats
from engine.numerics.delta import propagate


@dataclass(frozen=True)
class Components:
    """The memorandum's three matrices and the matching's, which sum to the covariance before the
    night factor."""

    detection: Floats
    calibration: Floats
    migration: Floats
    matching: Floats | None = None


@dataclass(frozen=True)
class Daytime:
    """The totals before the night factor, for the seasons that have one, and their covariance.

    `ratio_variance` is the part of each season's migration variance that the ratio brings.
    """

    seasons: tuple[int, ...]
    estimates: Floats
    matrix: Floats
    form: CovarianceForm | None = None
    components: Components | None = None
    ratio_variance: Floats | None = None


@dataclass(frozen=True)
class Corrections:
    """What the corrected curves were made from."""

    linked_pods: pd.DataFrame
    detection_fits: tuple[DetectionFit, ...]
    calibration_fit: CalibrationFit | None
    calibration_matrix: CalibrationMatrix


def daytime_covariance(
    curves: tuple[MigrationCurve, ...], corrections: Corrections | None, form: CovarianceForm
) -> Daytime:
    """The delta method. `corrections` may be None only if no curve is corrected."""
    scaling = apply_ratio(curves)
    totals = {each.season: each.daytime for each in scaling.totals if each.daytime is not None}
    if not totals or corrections is None:
        empty = np.zeros((0, 0))
        return Daytime((), np.zeros(0), empty, form, Components(*[empty] * 4), np.zeros(0))
    naive_curves = [curves_by_season(curves, "naive")[season] for season in totals]
    corrected = curves_by_season(curves, "corrected")
    paired = np.array([season in corrected for season in totals])
    estimates, naive = np.array(list(totals.values())), np.array([c.total for c in naive_curves])

    # The derivatives of every season's total by the corrected totals, and by the naive ones.
    share = np.where(paired, 0.0, naive / naive[paired].sum())
    by_corrected = np.eye(len(totals))[:, paired] + share[:, None]
    pooled = estimates[paired].sum() / naive[paired].sum()
    by_naive = pooled * (np.diag(~paired) - np.outer(share, paired))

    fits = {fit.season: fit for fit in corrections.detection_fits}
    gradients = total_gradients(
        corrected, fits, corrections.linked_pods, corrections.calibration_matrix
    )
    own_detection = np.diag(
        [
            each.by_detection @ fits[season].covariance @ each.by_detection
            for season, each in zip(corrected, gradients, strict=True)
        ]
    )
    own_calibration = propagate(
        np.array([each.by_calibration for each in gradients]),
        corrections.calibration_matrix.covariance,
    )
    own_matching = np.diag([each.by_matching**2 for each in gradients])
    if form == "joint":
        counts = counts_covariance(list(corrected.values()), naive_curves)
        sampling = counts.copy()
        sampling[: len(corrected), : len(corrected)] += (
            own_detection + own_calibration + own_matching
        )
        between = ratio_variation(estimates, naive, paired, sampling)
        migration: Floats = propagate(np.hstack([by_corrected, by_naive]), counts) + between
    else:
        migration, between = _printed_migration(naive_curves, corrected, scaling.ratio, form)
    components = Components(
        detection=propagate(by_corrected, own_detection),
        calibration=propagate(by_corrected, own_calibration),
        migration=migration,
        matching=(matching := propagate(by_corrected, own_matching)),
    )
    matrix = components.detection + components.calibration + migration + matching
    return Daytime(tuple(totals), estimates, matrix, form, components, np.diag(between).copy())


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
