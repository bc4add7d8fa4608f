"""The datasets and the estimators that a service holds."""

from typing import Any

from marshmallow import fields, pre_dump

from schemas.base.common import Flag, Schema, Text, about
from schemas.base.records import needed, records
from schemas.survey.validation_report import ValidationReportSchema


class DatasetSchema(Schema):
    """A read-only survey."""

    name = Text(**needed("What a request gives as its `dataset`."))
    simulated = Flag(
        attribute="is_simulated",
        **needed("True for the demos, and for a folder from `shorecount simulate`."),
    )
    contents = fields.Nested(
        ValidationReportSchema, attribute="tables", **needed("What `/v1/validate` says of it.")
    )


class DatasetListSchema(Schema):
    datasets = records(DatasetSchema, required=True)


class MethodSchema(Schema):
    """A choice of an estimator's `method` option."""

    name = Text(**needed("What a request gives as that option."))
    description = Text(**needed("What it does."))


class EstimatorSchema(Schema):
    """An estimator of abundance."""

    name = Text(**needed("What a request gives as its `estimator`."))
    title = Text(**needed("Its name in prose."))
    description = Text(**needed("What it is."))
    methods = records(MethodSchema, **needed("The first is the default. There may be none."))
    demo = Text(attribute="demo.name", **needed("A simulated dataset that suits it."))
    estimate_route = Text(attribute="estimate_route.path", metadata=about("Its whole answer."))
    covariance_route = Text(
        attribute="covariance_route.path", metadata=about("Its estimates and their matrix alone.")
    )

    @pre_dump
    def _list_methods(self, estimator: dict[str, Any], **_: Any) -> dict[str, Any]:
        methods = estimator["methods"].items()
        return estimator | {"methods": [{"name": k, "description": text} for k, text in methods]}


class EstimatorListSchema(Schema):
    estimators = records(EstimatorSchema, required=True)
