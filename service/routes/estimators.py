"""The routes that each estimator declares, and the list of the estimators."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from flask import Response

from schemas.assessment.exports import CovarianceQuery, EstimatesSchema, FormatQuery
from schemas.base.common import Schema
from schemas.survey.dataset_list import EstimatorListSchema
from service.http.api import Blueprint, ignores_strays
from service.http.negotiation import covariance_response, in_every_format, series_response
from service.jobs.any_estimator import EstimatorRequest, estimate_any
from service.jobs.estimators import DEFAULT, NAMES, Route, estimator_named, estimators

blueprint = Blueprint("estimators", __name__, description="The estimators of abundance.")


@blueprint.get("/v1/estimators")
@blueprint.response(200, EstimatorListSchema)
def listing() -> dict[str, Any]:
    """List the estimators of abundance

    Each has its methods, its demo and its routes. The first is the default.
    """
    return {"estimators": [vars(each) | {"name": name} for name, each in estimators().items()]}


class Routes(NamedTuple):
    """An estimator's group of routes, to which more may be added, and its two views."""

    blueprint: Blueprint
    estimate: Callable[..., Response]
    covariance: Callable[..., Response]


@cache
def routes_of(name: str) -> Routes:
    estimator = estimator_named(name)
    group = Blueprint(estimator.tag or name, __name__, description=estimator.description)

    def estimate(request: dict[str, Any], query: dict[str, Any] | None = None) -> Response:
        return series_response(estimate_any({"estimator": name} | request), query or {})

    def covariance(request: dict[str, Any], query: dict[str, Any]) -> Response:
        return covariance_response(estimate_any({"estimator": name} | request), query)

    def add(view: Callable, route: Route | None, *schemas: type[Schema]) -> Callable:
        if route is None:
            return view
        request, query, answer = schemas
        options = {"options": dict(route.example)} if route.example else {}
        view = in_every_format(group, answer)(view)
        view = group.arguments(query, location="query")(view)
        view = group.arguments(request, example={"dataset": estimator.demo.name} | options)(view)
        view = group.doc(summary=route.summary, description=route.description)(view)
        return group.post(route.path)(ignores_strays(view) if route.ignores_strays else view)

    # The default's covariance route also serves any other estimator that a request names.
    either = EstimatorRequest if name == DEFAULT else estimator.request
    return Routes(
        group,
        add(estimate, estimator.estimate_route, estimator.request, FormatQuery, estimator.answer),
        add(covariance, estimator.covariance_route, either, CovarianceQuery, EstimatesSchema),
    )


blueprints = [routes_of(name).blueprint for name in NAMES]
