"""The shore census of Reilly et al. (1983)."""

from collections.abc import Callable, Mapping
from typing import Any

from engine.abundance.census.census import Census, estimate_census
from engine.abundance.census.options import Options
from engine.core.provenance import made_from
from engine.survey.tables import Survey
from schemas.census.requests import CensusRequest
from schemas.census.results import CensusEstimateSchema
from service.jobs import datasets
from service.jobs.estimators import Estimator

# These tell how the series screens its watches. The census screens days, and says so itself.
_OF_THE_SERIES = ("missing_conditions", "fractional_conditions")


def answer_census(
    step: Callable[[Survey, Options], Any], request: Mapping[str, Any]
) -> dict[str, Any]:
    """The fields of a step's result, with the options, warnings and provenance of its request."""
    tables = datasets.resolve(request)
    result = step(Survey.of(tables.frames), request["options"])
    flaws = [notice for notice in tables.warnings if notice.code not in _OF_THE_SERIES]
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
)
