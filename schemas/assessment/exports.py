"""What an assessment model takes: the estimates with their matrix, and the forms they come in."""

from typing import Any, get_args

from marshmallow import ValidationError, validates_schema

from engine.abundance.double_count.options import Method
from engine.assessment.trend import Scale
from schemas.base.common import Choice, List, Schema, Text, about, warnings_field
from schemas.base.provenance import provenance_field
from schemas.base.records import matrix_field, needed, seasons_field, vector_field

MEDIA_TYPES = {
    "json": "application/json",
    "csv": "text/csv",
    "table": "text/plain",
    "iwc": "text/plain",
}


class FormatQuery(Schema):
    format = Choice(
        MEDIA_TYPES,
        metadata=about(
            "`table` is separated by spaces, for R's `read.table`. `iwc` is the block of abundances"
            " that the IWC's gray whale trials read. By default `Accept` decides"
            " (application/json, text/csv or text/plain), and failing that it is `json`."
        ),
    )

    @validates_schema(pass_original=True)
    def _iwc_has_one_form(self, data: Any, original: Any, **_: Any) -> None:
        if data.get("format") == "iwc":
            message = "The iwc format always holds the abundances and the matrix of their logs."
            if faults := {name: [message] for name in ("part", "scale") if name in original}:
                raise ValidationError(faults)


class CovarianceQuery(FormatQuery):
    scale = Choice(
        get_args(Scale),
        load_default="natural",
        metadata=about("Of both the estimates and the matrix: whales, or their natural log."),
    )
    part = Choice(
        ["matrix", "estimates"],
        load_default="matrix",
        metadata=about("What a `csv` or `table` answer holds. JSON holds both."),
    )


class MethodQuery(Schema):
    method = Choice(
        get_args(Method),
        load_default="published",
        metadata=about("The `method` option. Every other option has its default."),
    )


class DatasetSeriesQuery(FormatQuery, MethodQuery):
    pass


class DatasetCovarianceQuery(CovarianceQuery, MethodQuery):
    pass


class EstimatesSchema(Schema):
    """The seasons that have an abundance, with their covariance. `/v1/trend` takes it as it is."""

    seasons = seasons_field("The year in which each season starts.")
    labels = List(Text(), **needed("Such as `2006/2007`."))
    series = List(Text(), metadata=about("In a record, the series of each estimate."))
    scale = Choice(get_args(Scale), **needed("Of both the estimates and the matrix."))
    estimates = vector_field(**needed("Whales, or their natural log."))
    matrix = matrix_field(**needed("The covariance of the estimates."))
    warnings = warnings_field(required=True)
    provenance = provenance_field()
