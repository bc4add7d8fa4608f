"""Checks a survey, and estimates nothing."""

from typing import Any

from schemas.survey.request import SurveyRequest
from schemas.survey.validation_report import ValidationReportSchema
from schemas.tables import CheckedTables
from service.http.api import Blueprint
from service.jobs import datasets

blueprint = Blueprint("validate", __name__, description="Check a survey's tables.")


@blueprint.post("/v1/validate")
@blueprint.arguments(SurveyRequest, example={"dataset": "demo"})
@blueprint.response(200, ValidationReportSchema)
def validate(request: dict[str, Any]) -> CheckedTables:
    """Check a survey's tables

    Runs the checks that every route runs on its tables. Faults come back all at once as a 422, by
    table, row and column. Tables that pass may still be too thin for the model.
    """
    return datasets.resolve(request)
