"""The double count of Laake et al. (2009)."""

from collections.abc import Iterator, Mapping
from dataclasses import fields
from typing import TYPE_CHECKING, Any

from engine.abundance.double_count.series import Series
from engine.core.estimates import Timing
from engine.core.words import counted
from schemas.double_count.series import SeasonMatchingSchema, SeriesRequest, SeriesSchema
from schemas.double_count.table_checks import enforce_candidate_pairs
from service.jobs import datasets
from service.jobs.estimation import estimate
from service.jobs.estimators import Estimator, Progress, Route

if TYPE_CHECKING:
    from engine.simulation.declared import Study

_NO_MATCHING = dict.fromkeys(SeasonMatchingSchema().fields)


def _run(request: Mapping[str, Any], _: Progress | None) -> Series:
    enforce_candidate_pairs(datasets.resolve(request).frames, request["options"])
    return estimate(request)


def _heading(series: Series) -> str:
    options = series.options
    curves = "curves pooled" if series.shared_curve else f"smoother {options.smoother}"
    return (
        f"Method {options.method}: size model {options.size_model}, covariance"
        f" {options.covariance}, {curves}"
    )


def _footnotes(series: Series) -> Iterator[str]:
    options, shared = series.options, series.shared_curve
    if ratio := series.ratio:
        yield (
            f"Ratio of corrected to naive: {ratio.estimate:.3f} (SE {ratio.se:.3f}), from"
            f" {counted(len(ratio.seasons), 'season')} with paired data"
        )
    if series.ratio_scatter is not None and (shared or options.ratio_scatter is not None):
        source = "learnt from the paired seasons" if options.ratio_scatter is None else "as given"
        yield f"Scatter of the log ratio between seasons: {series.ratio_scatter:.3f}, {source}"
    if shared:
        yield (
            f"Curves pooled over {shared.seasons} seasons: typical width {shared.width_days:.1f}"
            f" days, and an SD of {shared.peak_sd_days:.1f} days in the peak"
        )
    variance = "" if shared else f" curve variance of {options.curve_variance};"
    sizes, fit = options.pod_sizes.replace("_", " "), series.analysis.calibration_fit
    if options.pod_sizes == "calibrated" and fit and fit.sizes == "smooth":
        sizes += " by the smooth model"
    yield f"Matching by {options.matching.method};{variance} pod sizes {sizes}"
    yield f"Night factor: {options.night.factor:g} (SE {options.night.se:g})"


def _flatten(season: Mapping[str, Any]) -> dict[str, Any]:
    row = dict(season)
    matching = row.pop("matching")
    # These go last, so that the columns of earlier releases keep their places.
    timing = {each.name: row.pop(each.name) for each in fields(Timing)}
    return row | (matching or _NO_MATCHING) | timing


def _study() -> "Study":
    from engine.simulation.studies import DOUBLE_COUNT

    return DOUBLE_COUNT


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
    title="Double count",
    description="Gray whale abundance, by Laake et al. (2009). It needs a season with two stations,"
    " and a calibration of pod sizes.",
    methods={
        "published": "The equations of Laake et al. (2009), as printed.",
        "revised": "Matches pods by probability, and allows for large pods being easier to see, for"
        " daily pulses, and for the night factor's error being shared by all seasons.",
        "pooled": "As revised, with curves that borrow their shape from the other seasons, and a"
        " size model for a small calibration. It suits short or unfinished seasons. NOAA and the"
        " IWC have not reviewed it.",
    },
    estimate_route=Route(
        "/v1/series",
        "Estimate every season's abundance, and their covariance",
        "Runs all the steps. Seasons with paired data are corrected directly, and the others by the"
        " ratio. `csv` and `table` give a row a season. The example's `demo` is simulated; the"
        " example of `/v1/steps/screening` shows `tables`.",
        {"method": "revised"},
    ),
    covariance_route=Route(
        "/v1/covariance",
        "Give the estimates and their matrix alone",
        "Takes what `/v1/series` takes, or an `estimator` with what its own route takes. `table` is"
        " a line of season labels, then a line a season with its label and its row. Seasons with no"
        " abundance are left out, with a warning.",
    ),
    tag="series",
    study=_study,
    asked={
        "pooled": {
            "ratio_scatter": "How much the correction differs between seasons, as an SD of logs."
            " With few paired seasons and no figure here, the other seasons get very wide"
            " intervals. The gray whale surveys together give about 0.05."
        }
    },
)
