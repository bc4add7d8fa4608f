"""Every error is answered as RFC 9457 problem+json."""

import errno
from http import HTTPStatus
from typing import Any

from flask import Flask, Response, request
from marshmallow import ValidationError
from werkzeug.exceptions import HTTPException, NotFound, ServiceUnavailable, default_exceptions

from engine.core.problems import Refusal
from schemas.base.common import NoticeSchema
from schemas.base.faults import FaultSchema, as_refusal, describe
from schemas.base.limits import LimitExceeded
from schemas.readers import UnreadableFile
from service.exports.json_text import to_json
from service.jobs import datasets
from service.runtime.logs import logger

PROBLEM_JSON = "application/problem+json"
RETRY_SECONDS = 2

# RFC 9110's names, which Python has only from 3.13.
_RENAMED = {413: "Content Too Large", 414: "URI Too Long", 422: "Unprocessable Content"}
_PLAINER = {
    404: "There is no such route. The `docs` page lists them.",
    405: "This route does not take that method. The Allow header lists those that it takes.",
}


def answer_errors(app: Flask) -> None:
    """Register the handlers."""
    app.register_error_handler(Refusal, _refused)
    app.register_error_handler(ValidationError, _refused)
    app.register_error_handler(HTTPException, _http_error)
    app.register_error_handler(MemoryError, _out_of_memory)
    app.register_error_handler(OSError, _system_error)
    app.register_error_handler(Exception, _bug)


def title(status: int) -> str:
    """The name of a status."""
    return _RENAMED.get(status) or HTTPStatus(status).phrase


def problem(status: int, detail: str, **more: Any) -> Response:
    """An error's answer. It holds no request id, so the same request gives the same bytes."""
    body = {
        "type": "about:blank",
        "title": title(status),
        "status": status,
        "detail": detail,
    } | more
    return Response(to_json(body), status, mimetype=PROBLEM_JSON)


def busy(reason: str) -> ServiceUnavailable:
    """The error for a request that may succeed if it is sent again."""
    return ServiceUnavailable(f"{reason} Try again shortly.", retry_after=RETRY_SECONDS)


def _refused(error: Refusal | ValidationError) -> Response:
    refusal = as_refusal(error)
    status = 422
    if isinstance(refusal, LimitExceeded):
        status = 413
    elif isinstance(refusal, UnreadableFile):
        status = 400
    detail = describe(refusal.faults[0])
    if refusal.count > 1:
        detail = f"There are {refusal.count:,} faults. The first: {detail}"
    errors = FaultSchema(many=True).dump(refusal.faults)
    warnings = NoticeSchema(many=True).dump(refusal.warnings)
    return problem(status, detail, errors=errors, error_count=refusal.count, warnings=warnings)


def _http_error(error: HTTPException) -> Response:
    status = error.code or 500
    detail = getattr(error, "data", {}).get("message") or error.description or error.name
    if status in _PLAINER and detail == default_exceptions[status].description:
        detail = _PLAINER[status]
        if status == 404 and request.path.startswith("/v1/datasets/"):
            detail = _not_of_a_dataset(request.path.split("/")[3])
    response = problem(status, detail)
    for name, value in error.get_headers():
        if name == "Allow":  # which comes from a set
            response.headers[name] = ", ".join(sorted(value.split(", ")))
        elif name != "Content-Type":
            response.headers.add(name, value)
    return response


def _not_of_a_dataset(name: str) -> str:
    try:
        datasets.get(name)
    except NotFound as unknown:
        return unknown.description
    return f"A dataset has two routes: /v1/datasets/{name}/series and /covariance."


def _out_of_memory(_: MemoryError) -> Response:
    logger.warning("Out of memory")
    return problem(413, "The request needs more memory than this service has.")


def _system_error(error: OSError) -> Response:
    if error.errno not in (errno.EMFILE, errno.ENFILE):
        return _bug(error)
    logger.warning("Out of open files")
    return _http_error(busy("The service has run out of open files."))


def _bug(error: Exception) -> Response:
    logger.error("Unexpected error", exc_info=error)
    return problem(500, "This is a bug in shorecount. The log has it under the X-Request-ID.")
