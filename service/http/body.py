"""A request's body, within the limits: JSON or a form, plain or gzipped."""

import gzip
import io
import zlib
from typing import Any

from flask import Request
from gunicorn.http.errors import ParseException
from marshmallow import Schema
from werkzeug.exceptions import BadRequest, UnsupportedMediaType

from schemas.base import limits
from schemas.base.json_text import parse_json
from service.http.forms import MULTIPART, read_form, takes_files

_CHUNK_BYTES = 2**18


class _UnknownEncoding(UnsupportedMediaType):
    """Only this 415 has `Accept-Encoding`, by which a client knows the cause (RFC 9110, 12.5.3)."""

    description = "The only Content-Encoding that is read is gzip."

    def get_headers(self, *args: Any, **kwargs: Any) -> list[tuple[str, str]]:
        return [*super().get_headers(*args, **kwargs), ("Accept-Encoding", "gzip")]


def read_body(request: Request, schema: Schema) -> Any:
    """The values for `schema` to load. No body at all is an empty request."""
    body = read_sent_bytes(request)
    if not body:
        return {}
    is_form = request.mimetype == MULTIPART and takes_files(schema)
    if not (is_form or request.is_json):
        forms = f", or files as {MULTIPART}" if takes_files(schema) else ""
        raise UnsupportedMediaType(f"Send JSON with `Content-Type: application/json`{forms}.")
    body = _decompress(body, request.content_encoding or "identity")
    if is_form:
        return read_form(body, request.mimetype_params, schema)
    return parse_json(body, "the body")


def read_sent_bytes(request: Request) -> bytes:
    """The body as it was sent. One that declares too great a length is refused unread."""
    declared, body = request.content_length or 0, io.BytesIO()
    try:
        while True:
            enforce_length(max(declared, body.tell()))
            if not body.write(request.stream.read(_CHUNK_BYTES)):
                break
    except (OSError, ParseException):
        raise BadRequest("The body is cut short, or its chunks are malformed.") from None
    if body.tell() < declared:
        raise BadRequest("The body is shorter than its Content-Length.")
    return body.getvalue()


def enforce_length(size: int) -> None:
    """Refuse a body of this many bytes, if that is too many."""
    limits.current().enforce("body_bytes", size, "bytes in the body")


def _decompress(body: bytes, encoding: str) -> bytes:
    encoding = encoding.strip().lower()
    if encoding == "identity":
        if body.startswith(b"\x1f\x8b"):
            raise BadRequest("The body is gzipped, so it needs `Content-Encoding: gzip`.")
        return body
    if encoding not in ("gzip", "x-gzip"):
        raise _UnknownEncoding
    try:
        # The first pass only counts, so that refusing a huge body takes no memory.
        size = 0
        with _inflated(body) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                size += len(chunk)
                limits.current().enforce("decompressed_bytes", size, "bytes once decompressed")
        with _inflated(body) as stream:
            return stream.read(size)
    except (OSError, EOFError, zlib.error):
        raise BadRequest("The body is not gzip, or is damaged or cut short.") from None


def _inflated(body: bytes) -> gzip.GzipFile:
    return gzip.GzipFile(fileobj=io.BytesIO(body))
