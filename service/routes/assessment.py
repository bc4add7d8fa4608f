"""What assessments do with any series of estimates."""

from typing import Any

from schemas.assessment.trend import RemovalRequest, RemovalSchema, TrendRequest, TrendSchema
from service.http.api import Blueprint
from service.jobs.assessment import answer_removal, answer_trend

blueprint = Blueprint("assessment", __name__, description="Trend and potential biological removal.")

_TREND_EXAMPLE = {
    "seasons": [2000, 2001, 2003, 2006],
    "estimates": [16000, 16500, 17200, 19000],
    "matrix": [
        [1_200_000, 400_000, 400_000, 450_000],
        [400_000, 1_300_000, 420_000, 470_000],
        [400_000, 420_000, 1_500_000, 500_000],
        [450_000, 470_000, 500_000, 1_900_000],
    ],
}


@blueprint.post("/v1/trend")
@blueprint.arguments(TrendRequest, example=_TREND_EXAMPLE)
@blueprint.response(200, TrendSchema)
def trend(request: dict[str, Any]) -> dict[str, Any]:
    """Fit a trend to correlated estimates

    Generalised least squares of log abundance on season. It takes the JSON answer of
    `/v1/covariance` or `/v1/record` as it is, and passes its warnings on. The example's numbers
    are made up.
    """
    return answer_trend(request)


@blueprint.post("/v1/pbr")
@blueprint.arguments(
    RemovalRequest, example={"abundance": 19126, "cv": 0.071, "r_max": 0.062, "recovery_factor": 1}
)
@blueprint.response(200, RemovalSchema)
def pbr(request: dict[str, Any]) -> dict[str, Any]:
    """Find the potential biological removal

    From the 20th percentile of a log-normal estimate.
    """
    return answer_removal(request)
