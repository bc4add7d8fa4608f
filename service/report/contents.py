"""What an estimator adds to the report.

Each has a folder here, whose module `contents` has a function `contents(series)`, and whose
`report.html` extends the common page. Those are found by the estimator's name. The module may
also have `describe(series)`. An estimator with no folder gets the common page.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from engine.assessment.series_trend import series_trend
from engine.assessment.supplied import Supplied
from engine.assessment.trend import Trend
from engine.core.estimates import Estimates
from engine.core.problems import Notice
from engine.core.words import counted
from engine.survey.drones import DRAFT
from service.jobs.estimators import estimator_named
from service.report.drawing import Plate
from service.report.series_figures import abundance_series, correlation_map, median_dates
from service.report.table import abundance_table, flat_options, timing_table


@dataclass(frozen=True)
class Contents:
    """The common page shows the plates `series` and `correlation`, and the table `abundance`.

    `options` has each option's dotted name, its value, and whether that is not the default.
    `warnings` are the report's own, and `of_input` those of the series that are about its input.
    `context` is for the estimator's own template.
    """

    trend: Trend | None
    plates: Iterable[Plate | None]
    tables: Mapping[str, Any]
    options: Sequence[tuple[str, str, bool]]
    warnings: tuple[Notice, ...] = ()
    of_input: Sequence[Notice] = ()
    context: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Caveat:
    """What a reader must know of a method, which its intervals do not tell."""

    name: str
    title: str
    text: str


NOT_REVIEWED = Caveat(
    "not-reviewed",
    "Not an official estimate",
    "The pooled method has not been reviewed by NOAA or the IWC.",
)


@dataclass(frozen=True)
class Description:
    """How a series was made. `method` follows "estimated by"."""

    method: str
    caveats: Sequence[Caveat] = ()


def folder_of(series: Estimates) -> str | None:
    """The folder of the estimator's part of the report, if it has one."""
    folder = series.estimator.replace("-", "_")
    return folder if find_spec(f"{__package__}.{folder}") else None


def contents_of(series: Estimates) -> Contents:
    return (_own(series, "contents") or _common_contents)(series)


def description_of(series: Estimates) -> Description:
    return (_own(series, "describe") or _common_description)(series)


def listed_options(series: Estimates) -> list[tuple[str, str, bool]]:
    """`Contents.options`, for an estimator whose options class holds its defaults."""
    if series.options is None:
        return []
    schema = estimator_named(series.estimator).answer().fields["options"].schema  # type: ignore[attr-defined]
    usual = dict(flat_options(schema.dump(type(series.options)())))
    values = flat_options(schema.dump(series.options))
    return [(name, value, value != usual.get(name)) for name, value in values]


def draft_caveat(pods: int | None = None) -> Caveat:
    """For a series whose calibration is that of the drones."""
    size = "" if pods is None else f" of {counted(pods, 'pod')}"
    text = (
        f"The drone data that correct the pod sizes are a NOAA draft{size}, which gives no"
        " correction factor yet. The pods were not chosen at random, so the abundance is less sure"
        " than its interval says."
    )
    return Caveat("draft-calibration", "A draft calibration", text)


def _own(series: Estimates, name: str) -> Any:
    folder = folder_of(series)
    return folder and getattr(import_module(f"{__package__}.{folder}.contents"), name, None)


def _common_contents(series: Estimates) -> Contents:
    trend, warnings = series_trend(series)
    plates = (
        abundance_series(series, trend),
        correlation_map(series.covariance),
        median_dates(series),
    )
    tables = {"abundance": abundance_table(series, "Whales.", {}), "timing": timing_table(series)}
    return Contents(trend, plates, tables, listed_options(series), warnings)


def _common_description(series: Estimates) -> Description:
    if isinstance(series, Supplied):
        caveats = [NOT_REVIEWED] * series.was_pooled
        caveats += [draft_caveat()] * any(each.code == DRAFT.code for each in series.warnings)
        return Description("another analysis, whose figures were supplied", caveats)
    return Description(f"the estimator “{series.estimator}”")
