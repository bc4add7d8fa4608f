"""The `provenance` of an answer."""

from typing import Any

from marshmallow import fields, post_dump

from schemas.base.common import Schema, Text, about


class ProvenanceSchema(Schema):
    """What made a result."""

    version = Text(required=True, metadata=about("The version of shorecount."))
    input_sha256 = Text(
        metadata=about(
            "A digest of the tables' values and any `calibration_fit`, whatever their format; or"
            " of the estimates that were sent. Absent where the input was a few numbers."
        )
    )
    title = Text(metadata=about("What the survey is of. Absent for gray whales with no title."))

    @post_dump
    def _leave_out_gaps(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
        return {name: value for name, value in data.items() if value is not None}


def provenance_field() -> fields.Nested:
    return fields.Nested(ProvenanceSchema, required=True)
