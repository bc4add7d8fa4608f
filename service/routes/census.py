"""The shore census estimator of Reilly et al. (1983)."""

from collections.abc import Callable
from typing import Any

from engine import __version__
from engine.abundance.census.census import estimate_census
from engine.abundance.census.options import Options
from engine.abundance.census.steps import assess_visibility, estimate_offshore, estimate_timing
from engine.survey.tables import Survey
from schemas.census.requests import CensusRequest
from schemas.census.results import (
    CensusEstimateSchema,
    CensusOffshoreCorrectionsSchema,
    CensusTimingSchema,
    CensusVisibilitySchema,
)
from service.http.api import Blueprint
from service.jobs import datasets

blueprint = Blueprint(
    "census", __name__, description="The shore census of Reilly, Rice and Wolman (1983)."
)

_DEMO = {"dataset": "demo"}
# These tell how the series screens its watches. The census screens days, and says so itself.
_OF_THE_SERIES = ("missing_conditions", "fractional_conditions")


@blueprint.post("/v1/census/estimate")
@blueprint.arguments(CensusRequest, example=_DEMO | {"options": {"method": "revised"}})
@blueprint.response(200, CensusEstimateSchema)
def estimate(request: dict[str, Any]) -> dict[str, Any]:
    """Estimate each season's abundance by the 1983 method

    Eqs. 1-12: daily totals, poor days and tails from a gamma model of timing, and the offshore
    correction, with a variance by the delta method and another from subsamples of the day.
    """
    return _answer(estimate_census, request)


@blueprint.post("/v1/census/timing")
@blueprint.arguments(CensusRequest, example=_DEMO)
@blueprint.response(200, CensusTimingSchema)
def timing(request: dict[str, Any]) -> dict[str, Any]:
    """Fit the gamma model of timing to the daily totals

    Eqs. 4-10, day by day, with the test of whether the seasons differ. Needs no distances.
    """
    return _answer(estimate_timing, request)


@blueprint.post("/v1/census/visibility")
@blueprint.arguments(CensusRequest, example=_DEMO)
@blueprint.response(200, CensusVisibilitySchema)
def visibility(request: dict[str, Any]) -> dict[str, Any]:
    """Test which visibility classes lower the count

    Fits each season to all its days, and compares the residuals of the classes. Send effort that
    has not been screened for weather.
    """
    return _answer(assess_visibility, request)


@blueprint.post("/v1/census/offshore")
@blueprint.arguments(CensusRequest, example=_DEMO)
@blueprint.response(200, CensusOffshoreCorrectionsSchema)
def offshore(request: dict[str, Any]) -> dict[str, Any]:
    """Correct for whales that pass too far offshore

    Eqs. 2-3: the distances from shore, reclassified, against those from the air.
    """
    return _answer(estimate_offshore, request)


def _answer(step: Callable[[Survey, Options], Any], request: dict[str, Any]) -> dict[str, Any]:
    tables = datasets.resolve(request)
    result = step(Survey(**tables.frames), request["options"])
    flaws = [notice for notice in tables.warnings if notice.code not in _OF_THE_SERIES]
    return vars(result) | {
        "warnings": (*flaws, *result.warnings),
        "options": request["options"],
        "provenance": {"version": __version__, "input_sha256": tables.sha256},
    }
