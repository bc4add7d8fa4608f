"""The fields that a season has wherever an estimator fits a curve."""

from marshmallow import fields
from marshmallow.validate import Range

from schemas.base.common import Number, Schema
from schemas.base.records import nullable


class WithTiming(Schema.Meta):
    """The `Meta` of a season's schema. It puts the fields of `Timing` after the schema's own."""

    include = {  # noqa: RUF012
        "unwatched_share": Number(
            validate=Range(0, 1),
            **nullable("Of the whales, those before the first watch or after the last."),
        ),
        "median_date": fields.Date(**nullable("The day by which half the whales had passed.")),
        "median_date_lower": fields.Date(**nullable("The earlier end of its interval.")),
        "median_date_upper": fields.Date(**nullable("The later end.")),
    }
