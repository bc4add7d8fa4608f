"""The double count's figures and tables."""

from collections import Counter

from engine.abundance.double_count.review import Review, review_series
from engine.abundance.double_count.series import Series
from service.report.contents import Contents, Description
from service.report.double_count import (
    caveats,
    curve_figures,
    matching,
    model_tables,
    pod_figures,
    tables,
)
from service.report.double_count.variance_figure import variance_shares
from service.report.drawing import Plate
from service.report.series_figures import Marks, abundance_series, correlation_map, median_dates
from service.report.table import timing_table
from service.report.words import level


def contents(series: Series) -> Contents:
    review = review_series(series)
    plates = (
        _series(series, review),
        correlation_map(series.covariance, _why_correlated(series)),
        variance_shares(series.covariance),
        median_dates(series),
        curve_figures.migration_curves(series, "naive"),
        curve_figures.migration_curves(series, "corrected"),
        curve_figures.residual_diagnostics(
            review.residuals, series.options.confidence, series.analysis.curves or ()
        ),
        pod_figures.calibration_fit(review.recorded_sizes),
        pod_figures.pod_sizes(review.true_sizes),
        matching.lags_figure(review.lags),
        pod_figures.detection(series, review),
    )
    return Contents(
        trend=review.trend,
        plates=plates,
        tables=_tables(series, review),
        options=_options(series),
        warnings=review.warnings,
        of_input=series.analysis.warnings.get("input", ()),
        context={"bases": Counter(each.basis for each in series.seasons)},
    )


def describe(series: Series) -> Description:
    method = series.options.method
    amends = ", which amends that" * series.options.is_revised
    return Description(f"the {method} method{amends} of Laake et al. (2009)", caveats.of(series))


def _options(series: Series) -> list[tuple[str, str, bool]]:
    """A random effect that the fit itself dropped is no change of the user's."""
    is_dropped = any(each.code == "random_effect_dropped" for each in series.warnings)
    values = model_tables.option_values(series.options, series.shared_curve is not None)
    return [
        (name, value, is_changed and not (is_dropped and name == "calibration.random_effect"))
        for name, value, is_changed in values
    ]


def _why_correlated(series: Series) -> str:
    options = series.options
    sources = {
        "the calibration": options.pod_sizes == "calibrated",
        "the ratio": any(each.basis == "ratio" for each in series.seasons),
        "the pooled curves' parameters": series.shared_curve is not None,
        "the night factor": options.covariance == "joint" and options.night.se > 0,
    }
    shared = ", ".join(source for source, is_shared in sources.items() if is_shared)
    return shared and f"Seasons are correlated through the errors that they share: {shared}."


def _series(series: Series, review: Review) -> Plate:
    """The memorandum's Fig. 4, with the trend."""
    direct, by_ratio, naive = (
        [each for each in series.seasons if each.basis == basis]
        for basis in ("detection", "ratio", "naive")
    )
    marks = [
        Marks("By detection", direct),
        Marks("From the ratio", by_ratio),
        Marks("Naive count only: no abundance", naive, [each.naive for each in naive]),
    ]
    sentences = []
    if direct:
        sentences.append(f"Bars are {level(series.confidence)} log-normal intervals.")
    if by_ratio:
        sentences.append(
            "A season with paired observers is corrected by its own detection. Any other is its "
            "naive count times the ratio of corrected to naive whales in the paired seasons."
        )
    if naive:
        sentences.append("A cross is a naive count. It has no correction, and is no abundance.")
    caption = " ".join([*sentences, "Cf. memorandum Fig. 4."])
    return abundance_series(series, review.trend, marks, caption)


def _tables(series: Series, review: Review) -> dict[str, object]:
    fits, calibration = series.analysis.detection_fits or (), series.analysis.calibration_fit
    if series.options.pod_sizes == "as_recorded":
        calibration = None
    is_supplied = not review.calibration_models
    return {
        "abundance": tables.abundance(series),
        "timing": timing_table(series),
        "counts": tables.counts(series),
        "curves": tables.curves(series, review),
        "shared_curve": tables.shared_curve(series),
        "paired_pods": tables.paired_pods(series),
        "matching": matching.fits_table(series.matching_fits),
        "corrections": tables.corrections(series, review),
        "calibration_models": model_tables.calibration_models(series, review),
        "calibration": calibration
        and model_tables.calibration_parameters(calibration, is_supplied),
        "detection": list(model_tables.detection_parameters(fits, review)),
        "observers": model_tables.observer_effects(fits),
    }
