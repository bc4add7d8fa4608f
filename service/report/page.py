"""Puts the report together: its figures, tables and words in one HTML page."""

import base64
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import jinja2

from engine.abundance.double_count.review import Review, review_series
from engine.core.problems import Notice
from engine.core.seasons import season_label
from engine.core.words import counted
from service.exports.estimates import export_covariance, export_series
from service.jobs.estimation import Estimate
from service.report import curve_figures, model_tables, pod_figures, series_figures, tables, words
from service.report.drawing import ImageFormat, Plate, house_style, mark_simulated, save
from service.report.policy import REPORT_POLICY, STYLESHEET

_REPEATS_SHOWN = 3


@dataclass(frozen=True)
class Report:
    """`figures` maps a file's name to its bytes. `warnings` are the series' and the report's."""

    html: str
    figures: dict[str, bytes]
    warnings: tuple[Notice, ...]


def make_report(series: Estimate, source: str, figure_format: ImageFormat = "svg") -> Report:
    """The report of a series. `source` names its data. The page's own figures are always SVG."""
    review = review_series(series)
    figures: dict[str, bytes] = {}
    images: dict[str, list[str]] = defaultdict(list)
    with house_style():
        plates = _plates(series, review)
        for plate in plates.values():
            for place, sheet in enumerate(plate.sheets, 1):
                if series.is_simulated:
                    mark_simulated(sheet)
                svg = save(sheet, "svg")
                images[plate.name].append(_data_address("image/svg+xml", svg))
                name = plate.name + f"-{place:02d}" * (len(plate.sheets) > 1)
                file = svg if figure_format == "svg" else save(sheet, figure_format)
                figures[f"{name}.{figure_format}"] = file

    warnings = series.warnings + review.warnings
    html = _template().render(
        series=series,
        review=review,
        source=source,
        estimated=[each for each in series.seasons if each.abundance is not None],
        bases=Counter(each.basis for each in series.seasons),
        warnings=warnings,
        kinds=_by_kind(warnings, series.analysis.warnings.get("input", ())),
        plates=plates,
        images=images,
        tables=_tables(series, review),
        options=model_tables.option_values(series.options),
        downloads=_downloads(series),
    )
    return Report(html, figures, warnings)


def _plates(series: Estimate, review: Review) -> dict[str, Plate]:
    plates = (
        series_figures.abundance_series(series, review.trend),
        series_figures.correlation_map(series.covariance),
        series_figures.variance_shares(series.covariance),
        curve_figures.migration_curves(series, "naive"),
        curve_figures.migration_curves(series, "corrected"),
        curve_figures.residual_diagnostics(review.residuals, series.options.confidence),
        pod_figures.calibration_fit(review.recorded_sizes),
        pod_figures.pod_sizes(review.true_sizes),
        pod_figures.detection(series, review),
    )
    return {plate.name: plate for plate in plates if plate is not None}


def _tables(series: Estimate, review: Review) -> dict[str, object]:
    fits, calibration = series.analysis.detection_fits or (), series.analysis.calibration_fit
    is_supplied = not review.calibration_models
    return {
        "abundance": tables.abundance(series),
        "counts": tables.counts(series),
        "curves": tables.curves(series, review),
        "paired_pods": tables.paired_pods(series),
        "corrections": tables.corrections(series, review),
        "calibration_models": model_tables.calibration_models(series, review),
        "calibration": calibration
        and model_tables.calibration_parameters(calibration, is_supplied),
        "detection": list(model_tables.detection_parameters(fits, review)),
        "observers": model_tables.observer_effects(fits),
    }


def _by_kind(warnings: Sequence[Notice], of_input: Sequence[Notice]) -> list[dict[str, Any]]:
    """The warnings of each code.

    A warning that comes once a season would bury the others, so its repeats go to an appendix.
    """
    groups, from_input = defaultdict(list), set(of_input)
    for notice in warnings:
        groups[notice.code, notice in from_input].append(notice)
    kinds: list[dict[str, Any]] = []
    for (code, is_of_input), notices in groups.items():
        count = len(notices) if len(notices) <= _REPEATS_SHOWN else 1
        shown, rest = notices[:count], notices[count:]
        seasons = dict.fromkeys(season_label(each.season) for each in rest if each.season)
        kind = {"code": code, "shown": shown, "rest": rest, "seasons": list(seasons)}
        kinds.append(kind | {"is_of_input": is_of_input, "anchor": f"repeats-{len(kinds) + 1}"})
    return kinds


def _downloads(series: Estimate) -> dict[str, str]:
    """The page carries its own numbers, so whoever holds it need not compute them again."""
    exports = {"series": export_series(series, "csv")}
    if series.covariance.seasons:
        exports["covariance"] = export_covariance(series, "csv", "natural", "matrix")
    return {name: _data_address("text/csv", data) for name, data in exports.items()}


def _data_address(media_type: str, data: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("service.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        each.__name__: each for each in (words.number, counted, words.level, words.yearly)
    }
    constants = {"stylesheet": STYLESHEET, "policy": REPORT_POLICY}
    return environment.get_template("report.html", globals=constants)
