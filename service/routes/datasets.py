"""The results of the datasets that the service holds, by GET."""

from functools import cache
from typing import Any

from flask import Response, request

from engine.abundance.double_count.options import Method, Options
from schemas.assessment.exports import DatasetCovarianceQuery, DatasetSeriesQuery, EstimatesSchema
from schemas.double_count.series import SeriesSchema
from schemas.survey.dataset_list import DatasetListSchema
from service.http.api import Blueprint
from service.http.negotiation import covariance_response, in_every_format, series_response
from service.jobs import datasets
from service.jobs.estimation import Estimate, estimate

blueprint = Blueprint("datasets", __name__, description="Surveys that the service holds.")

_NAME = {
    "in": "path",
    "name": "name",
    "description": "The dataset. `demo`, a simulated survey, is always there.",
    "example": "demo",
}
_RESPONSES = {
    200: {
        "headers": {"ETag": {"description": "For `If-None-Match`.", "schema": {"type": "string"}}}
    },
    304: {"description": "The answer still has the ETag that `If-None-Match` gave."},
    400: "BadRequest",  # a query value that starts like JSON, and is not
}


@blueprint.get("/v1/datasets")
@blueprint.response(200, DatasetListSchema)
def listing() -> dict[str, Any]:
    """List the datasets

    `shorecount serve --dataset NAME=FOLDER` adds one.
    """
    return {"datasets": [datasets.get(name) for name in datasets.names()]}


@blueprint.get("/v1/datasets/<name>/series", parameters=[_NAME])
@blueprint.doc(responses=_RESPONSES)
@blueprint.arguments(DatasetSeriesQuery, location="query")
@in_every_format(blueprint, SeriesSchema)
def series(query: dict[str, Any], name: str) -> Response:
    """Give a dataset's series

    What `/v1/series` answers for it. Each worker computes it once.
    """
    return _unless_held(series_response(_estimate(datasets.get(name), query["method"]), query))


@blueprint.get("/v1/datasets/<name>/covariance", parameters=[_NAME])
@blueprint.doc(responses=_RESPONSES)
@blueprint.arguments(DatasetCovarianceQuery, location="query")
@in_every_format(blueprint, EstimatesSchema)
def covariance(query: dict[str, Any], name: str) -> Response:
    """Give a dataset's estimates and their matrix

    What `/v1/covariance` answers for it. Each worker computes it once.
    """
    return _unless_held(covariance_response(_estimate(datasets.get(name), query["method"]), query))


@cache
def _estimate(dataset: datasets.Dataset, method: Method) -> Estimate:
    return estimate({"dataset": dataset.name, "options": Options(method)})


def _unless_held(response: Response) -> Response:
    response.add_etag()
    # A restart may bring other data under the same name, so a cache must ask each time.
    response.cache_control.no_cache = True
    response.make_conditional(request)
    return response
