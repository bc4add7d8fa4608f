"""The record as a page for people to read."""

from typing import Any

from flask import Response

from schemas.base.common import Section, about
from service.http.api import Blueprint
from service.jobs.record import RecordRequest, make_record
from service.report.policy import REPORT_POLICY
from service.report.record.choices import ReportChoicesSchema

blueprint = Blueprint("record_report", __name__, description="A record as a report.")

_EXAMPLE = {
    "series": [{"name": "demo", "estimator": "double-count", "dataset": "demo"}],
    "report": {
        "r_max": 0.062,
        "recovery_factor": 1,
        "spans": [{"name": "A made-up event", "first_year": 2010, "last_year": 2012}],
    },
}


class RecordReportRequest(RecordRequest):
    """The series to join, and what to add to their report."""

    report = Section(ReportChoicesSchema, metadata=about("What to add to the page."))


@blueprint.post("/v1/record/report")
@blueprint.arguments(RecordReportRequest, example=_EXAMPLE)
@blueprint.response(200, {"type": "string"}, content_type="text/html")
def report(request: dict[str, Any]) -> Response:
    """Make a report of a record

    Takes what `/v1/record` takes, and `report`. The answer is one HTML page, which opens with the
    latest estimate and its change since the season before. Then come the whole series, the median
    dates, N_min, and the potential biological removal if its two constants are given. The
    example's `demo` is simulated.
    """
    from service.report.record.page import record_report

    record = make_record(request["series"], None, request.get("method"))
    page = record_report(record, request["report"])
    return Response(page, mimetype="text/html", headers={"Content-Security-Policy": REPORT_POLICY})
