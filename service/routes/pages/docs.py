"""The OpenAPI document, and Swagger UI from files that are installed with the service."""

from flask import Blueprint, Response, current_app, send_from_directory
from swagger_ui_bundle import swagger_ui_path
from werkzeug.exceptions import NotFound

blueprint = Blueprint("docs", __name__)

_ASSETS = frozenset({"swagger-ui.css", "swagger-ui-bundle.js", "favicon-32x32.png"})
# Addresses are relative, so that the page works behind a proxy that adds a prefix.
_PAGE = """\
<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>shorecount API</title>
<link rel="icon" href="docs/favicon-32x32.png">
<link rel="stylesheet" href="docs/swagger-ui.css">
<div id="api"></div>
<script src="docs/swagger-ui-bundle.js"></script>
<script>
SwaggerUIBundle({url: "openapi.json", dom_id: "#api", deepLinking: true, validatorUrl: null});
</script>
</html>
"""


@blueprint.get("/openapi.json")
def openapi() -> dict:
    return current_app.extensions["api"].document()


@blueprint.get("/docs")
def page() -> str:
    return _PAGE


@blueprint.get("/docs/<name>")
def asset(name: str) -> Response:
    if name not in _ASSETS:
        raise NotFound
    return send_from_directory(swagger_ui_path, name)
