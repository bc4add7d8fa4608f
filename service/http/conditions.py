"""`If-Match`, as RFC 9110 has it (13.1.1 and 13.2).

Werkzeug fails `If-Match: *`, sends the result with its 412, and confuses the header with
`If-None-Match` when both come. So the header is hidden from it, and judged here.
"""

from flask import Flask, Response, g, request
from werkzeug.http import parse_etags

from service.http.errors import problem


def judge_if_match(app: Flask) -> None:
    """Answer 412 to a GET or HEAD whose `If-Match` does not hold."""
    app.before_request(_hide)
    app.after_request(_judge)


def _hide() -> None:
    g.if_match = request.environ.pop("HTTP_IF_MATCH", None)


def _judge(response: Response) -> Response:
    if request.method not in ("GET", "HEAD") or response.status_code >= 400:
        return response
    header, (tag, _) = g.get("if_match"), response.get_etag()
    if not header or parse_etags(header).contains(tag or ""):
        return response
    response.close()
    return problem(412, "The answer does not have an ETag that `If-Match` gave.")
