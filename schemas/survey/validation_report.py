"""What is said of tables that passed their checks."""

from typing import Any

from marshmallow import fields, pre_dump

from schemas.base.common import Flag, Schema, Text, Vector, WholeNumber, about, warnings_field
from schemas.tables import CheckedTables


class ValidationReportSchema(Schema):
    """Dumps a survey's CheckedTables."""

    valid = Flag(required=True, metadata=about("Always true: faults give a 422.", True))
    rows = fields.Dict(
        Text(),
        WholeNumber(),
        required=True,
        metadata=about("The rows read from each table.", {"effort": 2, "sightings": 3}),
    )
    seasons = Vector(
        WholeNumber(), required=True, metadata=about("The seasons with effort.", [2006])
    )
    warnings = warnings_field(required=True)
    input_sha256 = Text(
        required=True,
        metadata=about("A digest of the tables' values, the same whatever format they came in."),
    )

    @pre_dump
    def _summarise(self, tables: CheckedTables, **_: Any) -> dict[str, Any]:
        return {
            "valid": True,
            "rows": {name: len(frame) for name, frame in tables.frames.items()},
            "seasons": sorted(tables.frames["effort"]["season"].unique()),
            "warnings": tables.warnings,
            "input_sha256": tables.sha256,
        }
