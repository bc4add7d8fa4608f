"""The series as a page for people to read."""

from typing import Any

from flask import Response

from service.http.api import Blueprint
from service.jobs.any_estimator import EstimatorRequest, estimate_any
from service.report.policy import REPORT_POLICY

blueprint = Blueprint("report", __name__, description="The series as a report.")


@blueprint.post("/v1/report")
@blueprint.arguments(EstimatorRequest, example={"dataset": "demo"})
@blueprint.response(200, {"type": "string"}, content_type="text/html")
def report(request: dict[str, Any]) -> Response:
    """Make a report of the series

    Takes what `/v1/series` takes, or an `estimator` with what its own route takes. The answer is
    one HTML page with no script, which needs no other file. It has the figures, tables and
    warnings, and carries the series and the matrix as CSV.
    """
    from service.report.page import make_report

    name = request.get("dataset")
    source = "the tables that were sent" if name is None else f"the dataset “{name}”"
    page = make_report(estimate_any(request), source).html
    return Response(page, mimetype="text/html", headers={"Content-Security-Policy": REPORT_POLICY})
