"""Logs are JSON lines on stderr. They say what was asked for, and never with what data."""

import logging
import re
import secrets
import sys
import time
import traceback
import warnings
from datetime import UTC, datetime
from typing import Any

import orjson
from flask import Flask, Response, g, has_request_context, request

logger = logging.getLogger("shorecount")

REQUEST_ID = "shorecount.request_id"

_PLAIN_ID = re.compile(r"[A-Za-z0-9._:=-]{1,128}")
_METHODS = frozenset({"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"})


class JsonFormatter(logging.Formatter):
    """One JSON object a record. Pass further keys as `extra={"fields": {...}}`."""

    def format(self, record: logging.LogRecord) -> str:
        message = record.getMessage()
        if record.name.startswith("gunicorn") and message.startswith("Invalid request"):
            message = "Invalid request"  # gunicorn goes on to quote what it was sent
        line: dict[str, Any] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "message": message.encode(errors="replace").decode(),
            "pid": record.process,
        }
        if has_request_context():
            line["request_id"] = request.environ.get(REQUEST_ID)
        if record.exc_info and record.exc_info[0]:
            # An exception's own message is left out, since it may quote a table.
            line["exception"] = record.exc_info[0].__name__
            frames = traceback.extract_tb(record.exc_info[2])
            line["stack"] = [f"{frame.filename}:{frame.lineno} {frame.name}" for frame in frames]
        return orjson.dumps(line | getattr(record, "fields", {})).decode()


def log_as_json(level: str) -> None:
    """Send all that this process logs or warns of to stderr, as JSON lines."""
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(JsonFormatter())
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logger.setLevel(level.upper())
    warnings.showwarning = _log_warning


def log_requests(app: Flask) -> None:
    """Give each request an id, and a line in the log."""
    app.before_request(_begin)
    app.after_request(_end)


def route_and_method() -> tuple[str, str]:
    """What was asked for, in our words: the path and the method are the client's text."""
    route = request.url_rule.rule if request.url_rule else "unknown"
    return route, request.method if request.method in _METHODS else "OTHER"


def elapsed_seconds() -> float:
    """The time since the current request began."""
    return time.perf_counter() - g.began


def _begin() -> None:
    g.began = time.perf_counter()
    given = request.headers.get("X-Request-ID", "")
    request.environ[REQUEST_ID] = given if _PLAIN_ID.fullmatch(given) else secrets.token_hex(12)


def _end(response: Response) -> Response:
    response.headers["X-Request-ID"] = request.environ[REQUEST_ID]
    route, method = route_and_method()
    fields = {
        "method": method,
        "route": route,
        "status": response.status_code,
        "seconds": round(elapsed_seconds(), 4),
        "request_bytes": request.content_length and min(request.content_length, sys.maxsize),
        "response_bytes": response.content_length,
    }
    logger.info("Request", extra={"fields": fields})
    return response


def _log_warning(
    message: Any, category: type[Warning], filename: str, lineno: int, *_: Any, **__: Any
) -> None:
    logger.warning(category.__name__, extra={"fields": {"source": f"{filename}:{lineno}"}})
