"""The front page, its files and the blank tables. None holds any data, so none needs the token."""

from flask import Blueprint, Response, render_template, send_from_directory
from markupsafe import Markup, escape
from werkzeug.exceptions import NotFound

from engine import __version__
from schemas.readers import BOOK_SUFFIXES, UPLOAD_SUFFIXES
from schemas.survey.checks import STATIONS
from schemas.survey.tables import SURVEY
from schemas.tables.columns import about
from service.jobs.estimators import estimators
from service.report.policy import STYLE_SOURCE

blueprint = Blueprint("front", __name__, template_folder="../../front")

_FOR_LOGS = "n-mixture"  # chosen at first for field logs, since it needs no calibration
# Python takes types from the Windows registry, where a script is often text/plain.
_ASSETS = {"front.css": "text/css", "front.js": "text/javascript", "icon.svg": "image/svg+xml"}
# The report is shown in a frame that inherits this policy, so its style and images are allowed.
_POLICY = (
    f"default-src 'none'; script-src 'self'; style-src 'self' {STYLE_SOURCE};"
    " img-src 'self' data:; connect-src 'self'; frame-src blob:; base-uri 'none';"
    " form-action 'none'; frame-ancestors 'self'"
)


@blueprint.get("/")
def page() -> Response:
    html = render_template(
        "front.html",
        survey=SURVEY,
        estimators=estimators(),
        for_logs=_FOR_LOGS,
        stations=STATIONS,
        suffixes=UPLOAD_SUFFIXES,
        book_suffixes=BOOK_SUFFIXES,
        about=about,
        prose=_prose,
        version=__version__,
    )
    return Response(html, mimetype="text/html", headers={"Content-Security-Policy": _POLICY})


@blueprint.get("/front/<name>")
def asset(name: str) -> Response:
    if name not in _ASSETS:
        raise NotFound
    return send_from_directory(f"{blueprint.root_path}/../../front", name, mimetype=_ASSETS[name])


@blueprint.get("/templates/<name>.csv")
def blank_table(name: str) -> Response:
    if name not in SURVEY.tables:
        raise NotFound(f"There is no such table. A survey has: {', '.join(SURVEY.tables)}.")
    header = ",".join(SURVEY.tables[name].columns) + "\n"
    disposition = {"Content-Disposition": f'attachment; filename="{name}.csv"'}
    return Response(header, mimetype="text/csv", headers=disposition)


def _prose(description: str) -> Markup:
    """A description is written for the OpenAPI document, with `code` in backticks."""
    parts = enumerate(description.split("`"))
    return Markup().join(Markup("<code>%s</code>") % p if n % 2 else escape(p) for n, p in parts)
