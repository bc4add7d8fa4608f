"""The datasets that a service holds."""

from marshmallow import fields

from schemas.base.common import Flag, Schema, Text
from schemas.base.records import needed, records
from schemas.survey.validation_report import ValidationReportSchema


class DatasetSchema(Schema):
    """A read-only survey."""

    name = Text(**needed("What a request gives as its `dataset`."))
    simulated = Flag(
        attribute="is_simulated",
        **needed("True for `demo`, and for a folder from `shorecount simulate`."),
    )
    contents = fields.Nested(
        ValidationReportSchema, attribute="tables", **needed("What `/v1/validate` says of it.")
    )


class DatasetListSchema(Schema):
    datasets = records(DatasetSchema, required=True)
