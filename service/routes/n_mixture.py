"""The N-mixture model of Durban et al. (2015)."""

from typing import Any

from flask import Response

from schemas.assessment.exports import CovarianceQuery, EstimatesSchema, FormatQuery
from schemas.n_mixture.answer import NMixtureSchema
from schemas.n_mixture.request import NMixtureRequest
from service.http.api import Blueprint
from service.http.negotiation import covariance_response, in_every_format, series_response
from service.jobs.estimators.n_mixture import estimator

blueprint = Blueprint(
    "n-mixture",
    __name__,
    description="The N-mixture model of Durban et al. (2015), for counts in 90-minute shifts.",
)

_DEMO = {"dataset": "demo-shifts", "options": {"draws": 2000}}


@blueprint.post("/v1/n-mixture")
@blueprint.arguments(NMixtureRequest, example=_DEMO)
@blueprint.arguments(FormatQuery, location="query")
@in_every_format(blueprint, NMixtureSchema)
def estimate(request: dict[str, Any], query: dict[str, Any] | None = None) -> Response:
    """Estimate each season's abundance by the N-mixture model

    This is the model of the official estimates since 2006/07. Each `watch` is a shift, and shifts
    that two stations counted give the share of whales that are missed. The posterior is sampled,
    which takes some seconds. The limits `shifts`, `draws`, `coefficients` and `paired_whales` bound
    the job.
    """
    return series_response(estimator.estimate(request), query or {})


@blueprint.post("/v1/n-mixture/covariance")
@blueprint.arguments(NMixtureRequest, example=_DEMO)
@blueprint.arguments(CovarianceQuery, location="query")
@in_every_format(blueprint, EstimatesSchema)
def covariance(request: dict[str, Any], query: dict[str, Any]) -> Response:
    """Give the N-mixture estimates and their matrix alone

    Takes what `/v1/n-mixture` takes, and answers as `/v1/covariance` does.
    """
    return covariance_response(estimator.estimate(request), query)
