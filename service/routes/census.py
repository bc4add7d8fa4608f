"""The shore census estimator of Reilly et al. (1983)."""

from typing import Any

from flask import Response

from engine.abundance.census.steps import assess_visibility, estimate_offshore, estimate_timing
from schemas.assessment.exports import CovarianceQuery, EstimatesSchema, FormatQuery
from schemas.census.requests import CensusRequest
from schemas.census.results import (
    CensusEstimateSchema,
    CensusOffshoreCorrectionsSchema,
    CensusTimingSchema,
    CensusVisibilitySchema,
)
from service.http.api import Blueprint, ignores_strays
from service.http.negotiation import covariance_response, in_every_format, series_response
from service.jobs.estimators.census import answer_census, estimator

blueprint = Blueprint(
    "census", __name__, description="The shore census of Reilly, Rice and Wolman (1983)."
)

_DEMO = {"dataset": "demo"}


@blueprint.post("/v1/census/estimate")
@ignores_strays
@blueprint.arguments(CensusRequest, example=_DEMO | {"options": {"method": "revised"}})
@blueprint.arguments(FormatQuery, location="query")
@in_every_format(blueprint, CensusEstimateSchema)
def estimate(request: dict[str, Any], query: dict[str, Any] | None = None) -> Response:
    """Estimate each season's abundance by the 1983 method

    Eqs. 1-12: daily totals, poor days and tails from a gamma model of timing, and the offshore
    correction, with a variance by the delta method and another from subsamples of the day.
    """
    return series_response(estimator.estimate(request), query or {})


@blueprint.post("/v1/census/covariance")
@blueprint.arguments(CensusRequest, example=_DEMO)
@blueprint.arguments(CovarianceQuery, location="query")
@in_every_format(blueprint, EstimatesSchema)
def covariance(request: dict[str, Any], query: dict[str, Any]) -> Response:
    """Give the census estimates and their matrix alone

    Takes what `/v1/census/estimate` takes, and answers as `/v1/covariance` does.
    """
    return covariance_response(estimator.estimate(request), query)


@blueprint.post("/v1/census/timing")
@blueprint.arguments(CensusRequest, example=_DEMO)
@blueprint.response(200, CensusTimingSchema)
def timing(request: dict[str, Any]) -> dict[str, Any]:
    """Fit the gamma model of timing to the daily totals

    Eqs. 4-10, day by day, with the test of whether the seasons differ. Needs no distances.
    """
    return answer_census(estimate_timing, request)


@blueprint.post("/v1/census/visibility")
@blueprint.arguments(CensusRequest, example=_DEMO)
@blueprint.response(200, CensusVisibilitySchema)
def visibility(request: dict[str, Any]) -> dict[str, Any]:
    """Test which visibility classes lower the count

    Fits each season to all its days, and compares the residuals of the classes. Send effort that
    has not been screened for weather.
    """
    return answer_census(assess_visibility, request)


@blueprint.post("/v1/census/offshore")
@blueprint.arguments(CensusRequest, example=_DEMO)
@blueprint.response(200, CensusOffshoreCorrectionsSchema)
def offshore(request: dict[str, Any]) -> dict[str, Any]:
    """Correct for whales that pass too far offshore

    Eqs. 2-3: the distances from shore, reclassified, against those from the air.
    """
    return answer_census(estimate_offshore, request)
