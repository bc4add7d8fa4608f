"""The double count of Laake et al. (2009)."""

from collections.abc import Iterator, Mapping
from typing import Any

from engine.abundance.double_count.series import Series
from schemas.double_count.series import SeasonMatchingSchema, SeriesRequest, SeriesSchema
from schemas.double_count.table_checks import enforce_candidate_pairs
from service.jobs import datasets
from service.jobs.estimation import estimate
from service.jobs.estimators import Estimator, Progress

_NO_MATCHING = dict.fromkeys(SeasonMatchingSchema().fields)


def _run(request: Mapping[str, Any], _: Progress | None) -> Series:
    enforce_candidate_pairs(datasets.resolve(request).frames, request["options"])
    return estimate(request)


def _heading(series: Series) -> str:
    options = series.options
    return (
        f"Method {options.method}: size model {options.size_model}, covariance"
        f" {options.covariance}, smoother {options.smoother}"
    )


def _footnotes(series: Series) -> Iterator[str]:
    if ratio := series.ratio:
        yield (
            f"Ratio of corrected to naive: {ratio.estimate:.3f} (SE {ratio.se:.3f}), from"
            f" {len(ratio.seasons)} seasons with paired data"
        )
    options = series.options
    yield (
        f"Matching by {options.matching.method}; curve variance of {options.curve_variance}; pod"
        f" sizes {options.pod_sizes.replace('_', ' ')}"
    )
    yield f"Night factor: {series.options.night.factor:g} (SE {series.options.night.se:g})"


def _flatten(season: Mapping[str, Any]) -> dict[str, Any]:
    row = dict(season)
    matching = row.pop("matching")
    return row | (matching or _NO_MATCHING)


estimator = Estimator(
    request=SeriesRequest,
    answer=SeriesSchema,
    run=_run,
    heading=_heading,
    columns={
        "basis": "Basis",
        "effort_hours": "Hours",
        "pods": "Pods",
        "whales": "Whales",
        "naive": "Naive",
    },
    footnotes=lambda series: list(_footnotes(series)),
    flatten=_flatten,
)
