"""Puts the report together: its figures, tables and words in one HTML page."""

import base64
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import jinja2

from engine.core.estimates import Estimates
from engine.core.problems import Notice
from engine.core.seasons import calendar_years, season_label
from engine.core.warning_codes import SEVERITIES
from engine.core.words import counted
from service.exports.estimates import export_covariance, export_series
from service.report import words
from service.report.contents import Contents, contents_of, description_of, folder_of
from service.report.dates import day_and_month
from service.report.drawing import ImageFormat, house_style, mark_simulated, save
from service.report.policy import REPORT_POLICY, STYLESHEET
from service.report.table import unfinished

_REPEATS_SHOWN = 3
_SVG = "image/svg+xml"


@dataclass(frozen=True)
class Report:
    """`figures` maps a file's name to its bytes. `warnings` are the series' and the report's."""

    html: str
    figures: dict[str, bytes]
    warnings: tuple[Notice, ...]


def make_report(
    series: Estimates,
    source: str,
    figure_format: ImageFormat = "svg",
    made_by: Callable[[Any], Contents] | None = None,
) -> Report:
    """The report of a series. `source` names its data. The page's own figures are always SVG.

    `made_by` gives other contents than its estimator's usual ones.
    """
    with calendar_years(series.has_calendar_years):
        return _make_report(series, source, figure_format, made_by or contents_of)


def _make_report(
    series: Estimates, source: str, figure_format: ImageFormat, made_by: Callable[[Any], Contents]
) -> Report:
    folder = folder_of(series)
    figures: dict[str, bytes] = {}
    images: dict[str, list[str]] = defaultdict(list)
    with house_style():
        contents = made_by(series)
        plates = {plate.name: plate for plate in contents.plates if plate is not None}
        for plate in plates.values():
            for sheet in plate.drawn if series.is_simulated else ():
                mark_simulated(sheet)
            for place, sheet in enumerate(plate.sheets, 1):
                svg = save(sheet, "svg")
                images[plate.name].append(_data_address(_SVG, svg))
                name = plate.name + f"-{place:02d}" * (len(plate.sheets) > 1)
                file = svg if figure_format == "svg" else save(sheet, figure_format)
                figures[f"{name}.{figure_format}"] = file
        narrow_images = {
            name: plate.narrow and _data_address(_SVG, save(plate.narrow, "svg"))
            for name, plate in plates.items()
        }

    warnings = series.warnings + contents.warnings
    html = (
        _environment()
        .get_template(f"{folder}/report.html" if folder else "report.html")
        .render(
            series=series,
            trend=contents.trend,
            source=source,
            estimated=series.estimated,
            warnings=warnings,
            kinds=_by_kind(warnings, contents.of_input),
            plates=plates,
            images=images,
            narrow_images=narrow_images,
            description=description_of(series),
            unfinished=unfinished(series),
            tables=contents.tables,
            options=contents.options,
            downloads=_downloads(series),
            **contents.context,
        )
    )
    return Report(html, figures, warnings)


def _by_kind(warnings: Sequence[Notice], of_input: Sequence[Notice]) -> list[dict[str, Any]]:
    """The warnings of each code, the most serious first.

    A warning that comes once a season would bury the others, so its repeats go to an appendix.
    """
    groups, from_input = defaultdict(list), set(of_input)
    for notice in sorted(warnings, key=lambda each: SEVERITIES.index(each.severity)):
        groups[notice.code, notice in from_input, notice.severity == "serious"].append(notice)
    kinds: list[dict[str, Any]] = []
    for (code, is_of_input, is_serious), notices in groups.items():
        count = len(notices) if len(notices) <= _REPEATS_SHOWN else 1
        shown, rest = notices[:count], notices[count:]
        seasons = dict.fromkeys(season_label(each.season) for each in rest if each.season)
        kind = {"code": code, "shown": shown, "rest": rest, "seasons": list(seasons)}
        flags = {"is_of_input": is_of_input, "is_serious": is_serious}
        kinds.append({**kind, **flags, "anchor": f"repeats-{len(kinds) + 1}"})
    return kinds


def _downloads(series: Estimates) -> dict[str, str]:
    """The page carries its own numbers, so whoever holds it need not compute them again."""
    exports = {"series": export_series(series, "csv")}
    if series.covariance.seasons:
        exports["covariance"] = export_covariance(series, "csv", "natural", "matrix")
    return {name: _data_address("text/csv", data) for name, data in exports.items()}


def _data_address(media_type: str, data: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("service.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    numbers = words.number, words.level, words.yearly, words.percent, words.share, words.removal
    environment.filters |= {each.__name__: each for each in (*numbers, counted, day_and_month)}
    environment.globals |= {"stylesheet": STYLESHEET, "policy": REPORT_POLICY}
    return environment
