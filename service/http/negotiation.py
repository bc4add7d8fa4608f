"""Answers that come as JSON, CSV, a table or the IWC's block, by `?format=` or by `Accept`."""

from collections.abc import Callable, Mapping
from typing import Any

from flask import Response, request
from werkzeug.datastructures import MIMEAccept

from engine.core.estimates import Estimates
from schemas.assessment.exports import MEDIA_TYPES
from schemas.base.common import Schema
from service.exports.estimates import export_covariance, export_series
from service.http.api import Blueprint

_WARNINGS_HEADER = "X-Warnings"
_FORMS = {media_type: form for form, media_type in MEDIA_TYPES.items() if form != "iwc"}


def series_response(series: Estimates, query: Mapping[str, Any]) -> Response:
    form = _form(query)
    return _response(export_series(series, form), form, series)


def covariance_response(series: Estimates, query: Mapping[str, Any]) -> Response:
    form = _form(query)
    return _response(export_covariance(series, form, query["scale"], query["part"]), form, series)


def in_every_format(
    blueprint: Blueprint, schema: type[Schema], *others: type[Schema]
) -> Callable[[Callable], Callable]:
    """In place of `blueprint.response`, for a route that returns one of the responses here.

    `others` are the schemas of any further JSON answers that its query can ask for.
    """
    header = {
        "description": "The codes of the warnings, separated by commas. Absent if there are none."
        " Only the JSON answer has their messages.",
        "schema": {"type": "string"},
    }
    text = {MEDIA_TYPES[form]: {"schema": {"type": "string"}} for form in ("csv", "table")}
    shown = {"anyOf": [schema, *others]} if others else schema
    as_json = blueprint.response(200, shown, headers={_WARNINGS_HEADER: header})
    return lambda view: blueprint.doc(responses={200: {"content": text}})(as_json(view))


def _form(query: Mapping[str, Any]) -> str:
    # Each type comes in one variant, so parameters such as `charset` have nothing to choose.
    types = MIMEAccept((kind.partition(";")[0], rank) for kind, rank in request.accept_mimetypes)
    return query.get("format") or _FORMS.get(types.best_match(_FORMS) or "", "json")


def _response(body: bytes, form: str, series: Estimates) -> Response:
    response = Response(body, mimetype=MEDIA_TYPES[form])
    response.vary.add("Accept")
    if codes := dict.fromkeys(notice.code for notice in series.warnings):
        response.headers[_WARNINGS_HEADER] = ", ".join(codes)
    return response
