"""What a reader needs, beyond the series itself, to judge it."""

from dataclasses import dataclass

from engine.abundance.double_count.calibration.comparison import ComparedModel, compare_calibrations
from engine.abundance.double_count.calibration.model import calibration_matrix
from engine.abundance.double_count.detection.diagnostics import (
    RecordedSizes,
    TrueSizes,
    mean_detection,
    recorded_sizes,
    true_sizes,
)
from engine.abundance.double_count.detection.model import Records
from engine.abundance.double_count.migration.diagnostics import Residuals, curve_residuals
from engine.abundance.double_count.migration.ratio import curves_by_season
from engine.abundance.double_count.pairing.probability.diagnostics import Lags, lags_of
from engine.abundance.double_count.series import Series
from engine.assessment.series_trend import series_trend
from engine.assessment.trend import Trend
from engine.core.problems import Notice
from engine.numerics import Floats
from engine.survey.periods import season_rows

DETECTION_SIZES = (1, 2, 3, 4)


@dataclass(frozen=True)
class Review:
    """`residuals` are those of the curve on which each season's estimate rests.

    `detection` has a row for each of DETECTION_SIZES. It and `mean_linked_size` are by season.
    """

    trend: Trend | None
    residuals: tuple[Residuals, ...]
    calibration_models: tuple[ComparedModel, ...]
    recorded_sizes: tuple[RecordedSizes, ...]
    true_sizes: tuple[TrueSizes, ...]
    detection: dict[int, Floats]
    mean_linked_size: dict[int, float]
    warnings: tuple[Notice, ...]
    lags: tuple[Lags, ...] = ()


def review_series(series: Series) -> Review:
    """Fit the trend, compare the calibration models, and work out the diagnostics."""
    analysis, options = series.analysis, series.options
    trend, warnings = series_trend(series)
    curves = curves_by_season(analysis.curves or (), "naive")
    curves |= curves_by_season(analysis.curves or (), "corrected")
    residuals = tuple(curve_residuals(curve, options.confidence) for curve in curves.values())
    fits = analysis.detection_fits
    calibration = analysis.calibration_fit if options.pod_sizes == "calibrated" else None
    if not fits:
        return Review(trend, residuals, (), (), (), {}, {}, warnings)

    # Where a fit was supplied the calibration step never ran, and any table beside it is unused.
    table = None
    if calibration and "calibration" in analysis.warnings:
        table = analysis.tables["calibration"]
    models: tuple[ComparedModel, ...] = ()
    if calibration and table is not None:
        comparison = compare_calibrations(table, options.max_pod_size, calibration.sizes)
        models, warnings = comparison.models, warnings + comparison.warnings
    linked = analysis.tables["linked_pods"]
    records, rows = Records.of(linked), season_rows(linked)
    pods = {fit.season: records[rows[fit.season]] for fit in fits}
    matrix = calibration and calibration_matrix(calibration, options.max_pod_size)
    paired = [analysis.tables.get(name) for name in ("linked_paired", "matches", "usable_effort")]
    return Review(
        trend=trend,
        residuals=residuals,
        calibration_models=models,
        recorded_sizes=tuple(recorded_sizes(matrix, table)) if matrix else (),
        true_sizes=tuple(true_sizes(fits, table)) if matrix else (),
        detection={f.season: mean_detection(f, pods[f.season], DETECTION_SIZES) for f in fits},
        mean_linked_size={season: float(each.pod_size.mean()) for season, each in pods.items()},
        warnings=warnings,
        lags=tuple(lags_of(fit, *paired) for fit in series.matching_fits),
    )
