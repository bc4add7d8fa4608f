"""The shore census of Reilly et al. (1983)."""

from collections.abc import Callable, Mapping
from typing import Any

from engine.abundance.census.census import Census, estimate_census
from engine.abundance.census.options import Options
from engine.core.provenance import made_from
from engine.survey.severity import graded
from engine.survey.tables import Survey
from schemas.census.requests import CensusRequest
from schemas.census.results import CensusEstimateSchema
from service.jobs import datasets
from service.jobs.estimators import Estimator, Route

# These tell how the series screens its watches. The census screens days, and says so itself.
_OF_THE_SERIES = ("missing_conditions", "fractional_conditions")


def answer_census(
    step: Callable[[Survey, Options], Any], request: Mapping[str, Any]
) -> dict[str, Any]:
    """The fields of a step's result, with the options, warnings and provenance of its request."""
    tables = datasets.resolve(request)
    result = step(Survey.of(tables.frames), request["options"])
    found = graded(tables.warnings, request["options"])
    flaws = [notice for notice in found if notice.code not in _OF_THE_SERIES]
    return vars(result) | {
        "warnings": (*flaws, *result.warnings),
        "options": request["options"],
        "provenance": made_from(tables.sha256),
    }


estimator = Estimator(
    request=CensusRequest,
    answer=CensusEstimateSchema,
    run=lambda request, _: Census(**answer_census(estimate_census, request)),
    heading=lambda census: f"Census of Reilly et al. (1983), method {census.options.method}",
    columns={"effort_hours": "Hours", "pods": "Pods", "whales": "Whales", "passage": "In sight"},
    flatten=lambda season: {
        name: value
        for name, value in season.items()
        if name not in ("timing", "offshore", "variance_components", "subsamples")
    },
    title="Census",
    description="The shore census of Reilly, Rice and Wolman (1983).",
    methods={
        "published": "For one station. Corrects for poor days, pod size and whales far offshore,"
        " as Reilly et al. (1983) did, and not for pods missed near shore or for the night.",
        "revised": "The same, but it fits the timing allowing for the days not watched, and has"
        " counting noise in its standard error.",
    },
    estimate_route=Route(
        "/v1/census/estimate",
        "Estimate each season's abundance by the 1983 method",
        "Eqs. 1-12: daily totals, poor days and tails from a gamma model of timing, and the"
        " offshore correction, with a variance by the delta method and another from subsamples of"
        " the day.",
        {"method": "revised"},
        ignores_strays=True,
    ),
    covariance_route=Route(
        "/v1/census/covariance",
        "Give the census estimates and their matrix alone",
        "Takes what `/v1/census/estimate` takes, and answers as `/v1/covariance` does.",
    ),
)
