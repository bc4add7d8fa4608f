"""Puts the Flask application together."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from flask import Flask, Response

from engine import __version__
from schemas.base import limits
from service.http.access import require_token
from service.http.answers import AnswerProvider
from service.http.api import Api, Blueprint
from service.http.conditions import judge_if_match
from service.http.errors import answer_errors
from service.jobs.datasets import Dataset, read_datasets
from service.jobs.estimators import estimators
from service.runtime.collector import seldom_collecting
from service.runtime.discovery import discover
from service.runtime.logs import log_requests
from service.runtime.metrics import Metrics
from service.runtime.settings import Settings

ROUTE_PACKAGES = ("service.routes",)

# The Swagger UI that is bundled for /docs cannot show OpenAPI 3.1.
_OPENAPI_VERSION = "3.0.3"
_DESCRIPTION = """\
Whale abundance and its full covariance matrix from shore counts.

A table is a list of row objects or an object of equal-length columns, or an uploaded CSV, TSV or \
xlsx file. A body may be sent with `Content-Encoding: gzip`. JSON as R's jsonlite writes it is \
read too: `[4]` for a scalar, `{}` for NULL, and a bare value for a list of one. Nothing that a \
request sends is stored.

Any option may also go in the query string, with dots for its sections and commas for a list: \
`?method=revised&night.factor=1.1&distance_breaks_km=1,2,3`. A name that is given twice must have \
the same value both times."""


def create_app(
    settings: Settings | None = None, route_packages: Sequence[str] = ROUTE_PACKAGES
) -> Flask:
    """The whole service. Its datasets are read and checked now. Settings default to SHORECOUNT_*.

    It computes in the caller's thread; `service.http.server` adds the workers and their queue.
    """
    settings = settings or Settings.from_environment()
    with limits.applied(settings.limits):
        datasets = read_datasets(settings.datasets)
    app = create_routes(settings, datasets, route_packages)
    log_requests(app)
    Metrics(app)
    if settings.token is not None:
        require_token(app, settings.token)
    app.after_request(_forbid_sniffing)
    judge_if_match(app)  # last, so that the log and the metrics see its answer
    return app


@seldom_collecting()
def create_routes(
    settings: Settings, datasets: Mapping[str, Dataset], route_packages: Sequence[str]
) -> Flask:
    """The routes alone, with no token, log or metrics: the part that a worker runs."""
    app = Flask(__name__, static_folder=None)
    app.json = AnswerProvider(app)
    app.url_map.merge_slashes = False
    app.extensions["datasets"] = datasets
    app.extensions["demos"] = {each.demo.name: each.demo for each in estimators().values()}
    app.wsgi_app = _within_limits(app.wsgi_app, settings)  # type: ignore[method-assign]
    answer_errors(app)
    about = {"title": "shorecount", "version": __version__, "info": {"description": _DESCRIPTION}}
    # The routes lie beside the document, under whatever prefix a proxy has given them both.
    layout = {"openapi_version": _OPENAPI_VERSION, "servers": [{"url": "."}]}
    api = Api(app, spec_kwargs=about | layout)
    app.extensions["api"] = api
    for blueprint in dict.fromkeys(_blueprints(route_packages)):
        # A plain Flask blueprint serves pages, which the OpenAPI document leaves out.
        (api if isinstance(blueprint, Blueprint) else app).register_blueprint(blueprint)
    return app


def _blueprints(packages: Sequence[str]) -> Iterator[Any]:
    for package in packages:
        yield from discover(package, "blueprint")
        for several in discover(package, "blueprints"):
            yield from several


def _within_limits(wsgi_app: Callable, settings: Settings) -> Callable:
    def limited(environ: dict, start_response: Callable) -> Any:
        with limits.applied(settings.limits):
            return wsgi_app(environ, start_response)

    return limited


def _forbid_sniffing(response: Response) -> Response:
    # Answers quote users' text, which a browser must never take for a page.
    response.headers["X-Content-Type-Options"] = "nosniff"
    return response
