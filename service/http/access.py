"""The optional bearer token, which guards /v1."""

import hmac

from flask import Flask, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Unauthorized


def is_api(path: str) -> bool:
    """Whether a path is under /v1, where requests need the token and are run by a worker."""
    return path == "/v1" or path.startswith("/v1/")


def require_token(app: Flask, token: str) -> None:
    """Answer 401 under /v1, before the body is read, unless the request carries the token."""

    @app.before_request
    def check() -> None:
        scheme, _, given = request.headers.get("Authorization", "").partition(" ")
        is_right = hmac.compare_digest(given.strip().encode(), token.encode())
        if is_api(request.path) and not (is_right and scheme.lower() == "bearer"):
            raise Unauthorized(
                "This service needs its token, in the header `Authorization: Bearer TOKEN`.",
                www_authenticate=WWWAuthenticate("bearer"),
            )
