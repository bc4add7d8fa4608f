"""What a load balancer and a monitor ask for."""

from flask import Response
from prometheus_client import generate_latest

from engine import __version__
from schemas.base.common import Schema, Text, about
from service.http.api import Blueprint
from service.runtime.metrics import current_metrics

blueprint = Blueprint("operation", __name__, description="Health and metrics.")


class HealthSchema(Schema):
    status = Text(required=True, metadata=about("Always `ok`.", "ok"))
    version = Text(required=True, metadata=about("The version of shorecount."))


@blueprint.get("/healthz")
@blueprint.response(200, HealthSchema)
def health() -> dict[str, str]:
    """Say that the service is up

    It answers at once, however busy the workers are, and needs no token.
    """
    return {"status": "ok", "version": __version__}


@blueprint.get("/metrics")
@blueprint.response(200, {"type": "string"}, content_type="text/plain")
def metrics() -> Response:
    """Give Prometheus metrics

    They cover all the workers of this replica, and need no token.
    """
    text = generate_latest(current_metrics().registry)
    return Response(text, content_type="text/plain; version=0.0.4; charset=utf-8")
