"""The results of the datasets that the service holds, by GET."""

from functools import lru_cache
from typing import Any

import orjson
from flask import Response, request

from engine.core.estimates import Estimates
from schemas.assessment.exports import DatasetCovarianceQuery, DatasetSeriesQuery, EstimatesSchema
from schemas.base.common import Choice, Schema, about
from schemas.survey.dataset_list import DatasetListSchema
from service.http.api import Blueprint, options_in_query, query_options
from service.http.negotiation import covariance_response, in_every_format, series_response
from service.jobs import datasets
from service.jobs.estimators import DEFAULT, NAMES, estimator_named, estimators

blueprint = Blueprint("datasets", __name__, description="Surveys that the service holds.")

_RESULTS_KEPT = 16  # by each worker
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


class _EstimatorQuery(Schema):
    estimator = Choice(
        NAMES,
        load_default=DEFAULT,
        metadata=about("Its options go in the query too, such as `night.factor=1.1`."),
    )
    method = Choice(
        dict.fromkeys(method for each in estimators().values() for method in each.methods),
        metadata=about("The `method` option, if the estimator has one. By default `published`."),
    )


class _SeriesQuery(_EstimatorQuery, DatasetSeriesQuery):
    pass


class _CovarianceQuery(_EstimatorQuery, DatasetCovarianceQuery):
    pass


@blueprint.get("/v1/datasets")
@blueprint.response(200, DatasetListSchema)
def listing() -> dict[str, Any]:
    """List the datasets

    `shorecount serve --dataset NAME=FOLDER` adds one. `demo-shifts` suits the N-mixture model. For
    the double count, its pod sizes are by default taken as recorded, and matched by score.
    """
    return {"datasets": [datasets.get(name) for name in datasets.names()]}


@blueprint.get("/v1/datasets/<name>/series", parameters=[_NAME])
@blueprint.doc(responses=_RESPONSES)
@blueprint.arguments(_SeriesQuery, location="query")
@options_in_query
@in_every_format(blueprint, *(estimator_named(name).answer for name in NAMES))
def series(query: dict[str, Any], name: str) -> Response:
    """Give a dataset's series

    What `/v1/series` answers for it or, with another `estimator`, what that one's route answers.
    Each worker keeps its latest results.
    """
    return _unless_held(series_response(_result(name, query), query))


@blueprint.get("/v1/datasets/<name>/covariance", parameters=[_NAME])
@blueprint.doc(responses=_RESPONSES)
@blueprint.arguments(_CovarianceQuery, location="query")
@options_in_query
@in_every_format(blueprint, EstimatesSchema)
def covariance(query: dict[str, Any], name: str) -> Response:
    """Give a dataset's estimates and their matrix

    What `/v1/covariance` answers for it. Each worker keeps its latest results.
    """
    return _unless_held(covariance_response(_result(name, query), query))


def _result(name: str, query: dict[str, Any]) -> Estimates:
    dataset, schema = datasets.get(name), estimator_named(query["estimator"]).request()
    options = query_options(schema, {"method": query["method"]} if "method" in query else {})
    return _estimate(dataset, query["estimator"], orjson.dumps(options, None, orjson.OPT_SORT_KEYS))


@lru_cache(_RESULTS_KEPT)
def _estimate(dataset: datasets.Dataset, name: str, options: bytes) -> Estimates:
    """Kept by the options as given, since one that is left out may take the survey's own value."""
    estimator = estimator_named(name)
    given, schema = {"dataset": dataset.name, "options": orjson.loads(options)}, estimator.request()
    return estimator.estimate(schema.load(datasets.with_demo_options(given, schema)))


def _unless_held(response: Response) -> Response:
    response.add_etag()
    # A restart may bring other data under the same name, so a cache must ask each time.
    response.cache_control.no_cache = True
    response.make_conditional(request)
    return response
