"""The main job: a survey in, and the series with its covariance out."""

from typing import Any

from flask import Response

from schemas.assessment.exports import CovarianceQuery, EstimatesSchema, FormatQuery
from schemas.double_count.series import SeriesRequest, SeriesSchema
from service.http.api import Blueprint
from service.http.negotiation import covariance_response, in_every_format, series_response
from service.jobs.any_estimator import EstimatorRequest, estimate_any

blueprint = Blueprint(
    "series", __name__, description="Gray whale abundance, by Laake et al. (2009)."
)


@blueprint.post("/v1/series")
@blueprint.arguments(SeriesRequest, example={"dataset": "demo", "options": {"method": "revised"}})
@blueprint.arguments(FormatQuery, location="query")
@in_every_format(blueprint, SeriesSchema)
def series(request: dict[str, Any], query: dict[str, Any]) -> Response:
    """Estimate every season's abundance, and their covariance

    Runs all the steps. Seasons with paired data are corrected directly, and the others by the
    ratio. `csv` and `table` give a row a season. The example's `demo` is simulated; the example
    of `/v1/steps/screening` shows `tables`.
    """
    return series_response(estimate_any(request), query)


@blueprint.post("/v1/covariance")
@blueprint.arguments(EstimatorRequest, example={"dataset": "demo"})
@blueprint.arguments(CovarianceQuery, location="query")
@in_every_format(blueprint, EstimatesSchema)
def covariance(request: dict[str, Any], query: dict[str, Any]) -> Response:
    """Give the estimates and their matrix alone

    Takes what `/v1/series` takes, or an `estimator` with what its own route takes. `table` is a
    line of season labels, then a line a season with its label and its row. Seasons with no
    abundance are left out, with a warning.
    """
    return covariance_response(estimate_any(request), query)
