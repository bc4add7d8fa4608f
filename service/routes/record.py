"""Several series as one record."""

from typing import Any

from flask import Response

from schemas.assessment.exports import EstimatesSchema
from schemas.assessment.record import FigureQuery, RecordQuery, RecordSchema
from service.http.api import Blueprint
from service.http.negotiation import covariance_response, in_every_format, series_response
from service.jobs.record import RecordRequest, make_record

blueprint = Blueprint("record", __name__, description="Several series, with one matrix.")

_EXAMPLE = {
    "series": [
        {"name": "early", "estimator": "double-count", "dataset": "demo"},
        {
            "name": "made-up",
            "seasons": [2009, 2010],
            "estimates": [9.9, 10.0],
            "matrix": [[0.0025, 0.0018], [0.0018, 0.0024]],
            "scale": "log",
            "night_cv": 0.033,
        },
    ]
}
_IMAGES = {"svg": "image/svg+xml", "png": "image/png"}
_IMAGE = {"schema": {"type": "string", "format": "binary"}}


@blueprint.post("/v1/record")
@blueprint.arguments(RecordRequest, example=_EXAMPLE)
@blueprint.arguments(RecordQuery, location="query")
@in_every_format(blueprint, RecordSchema, EstimatesSchema)
def record(request: dict[str, Any], query: dict[str, Any]) -> Response:
    """Join series into one vector and one matrix

    Each series keeps its own matrix. Between two series, the covariance of the logs is the product
    of their night factors' CVs, since one night study gave both. Surveys with pooled curves are
    estimated together, and share more. The result is positive semi-definite, or the request is
    refused. The example's `demo` is simulated.
    """
    joined = make_record(request["series"], method=request.get("method"))
    respond = series_response if query["part"] == "seasons" else covariance_response
    return respond(joined, query)


@blueprint.post("/v1/record/figure")
@blueprint.arguments(RecordRequest, example=_EXAMPLE)
@blueprint.arguments(FigureQuery, location="query")
@blueprint.doc(responses={200: {"content": {_IMAGES["png"]: _IMAGE}}})
@blueprint.response(200, _IMAGE["schema"], content_type=_IMAGES["svg"])
def figure(request: dict[str, Any], query: dict[str, Any]) -> Response:
    """Draw a record

    Takes what `/v1/record` takes. Shows every estimate with its interval, by series.
    """
    from service.report.record.figure import record_figure

    joined = make_record(request["series"], method=request.get("method"))
    return Response(record_figure(joined, query["format"]), mimetype=_IMAGES[query["format"]])
