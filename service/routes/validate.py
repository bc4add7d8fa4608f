"""Checks a survey, and estimates nothing."""

from typing import Any

from flask import Response, jsonify

from schemas.base.common import Flag, Schema, about
from schemas.base.fields import TablesField
from schemas.survey.request import SurveyRequest
from schemas.survey.tables import SURVEY
from schemas.survey.validation_report import ValidationReportSchema
from service.http.api import Blueprint, ignores_strays
from service.jobs import datasets

blueprint = Blueprint("validate", __name__, description="Check a survey's tables.")


class _ValidationQuery(Schema):
    with_tables = Flag(
        load_default=False, metadata=about("Also answer the tables, as they were read.")
    )


class ValidatedSurveySchema(ValidationReportSchema):
    """What was found. `tables` is there only if `with_tables` asked for it."""

    tables = TablesField(SURVEY)


@blueprint.post("/v1/validate")
@ignores_strays
@blueprint.arguments(SurveyRequest, example={"dataset": "demo"})
@blueprint.arguments(_ValidationQuery, location="query")
@blueprint.response(200, ValidatedSurveySchema)
def validate(request: dict[str, Any], query: dict[str, Any] | None = None) -> Response:
    """Check a survey's tables

    Runs the checks that every route runs on its tables. Faults come back all at once as a 422, by
    table, row and column. Tables that pass may still be too thin for the model.
    """
    checked = datasets.resolve(request)
    answer = ValidationReportSchema().dump(checked)
    if query and query["with_tables"]:
        answer["tables"] = TablesField(SURVEY).serialize("frames", checked)
    return jsonify(answer)
