"""The steps of the shore census of Reilly et al. (1983)."""

from typing import Any

from engine.abundance.census.steps import assess_visibility, estimate_offshore, estimate_timing
from schemas.census.requests import CensusRequest
from schemas.census.results import (
    CensusOffshoreCorrectionsSchema,
    CensusTimingSchema,
    CensusVisibilitySchema,
)
from service.jobs.estimators.census import answer_census
from service.routes.estimators import routes_of

blueprint, estimate, covariance = routes_of("census")

_DEMO = {"dataset": "demo"}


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
