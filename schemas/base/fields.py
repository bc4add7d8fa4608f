"""Marshmallow fields that carry tables.

Tables are read and written by column, not through marshmallow, which would take seconds. The nested
schemas here only describe them to the OpenAPI document.
"""

from collections.abc import Mapping
from functools import cache
from typing import Any

import marshmallow
import pandas as pd
import pandera.pandas as pa
from marshmallow import fields, validate

from schemas.readers import read_tables
from schemas.tables import CheckedTables, TableSet, mapping
from schemas.tables.columns import about
from schemas.tables.writing import row_objects

_FIELDS: dict[str, type[fields.Field]] = {
    "whole_number": fields.Integer,
    "season": fields.Integer,
    "number": fields.Float,
    "flag": fields.Boolean,
    "date": fields.Date,
    # Not DateTime: OpenAPI's date-time needs a UTC offset, and these are local clock times.
    "time": fields.String,
    "text": fields.String,
    "choice": fields.String,
}
_LAYOUT = (
    "Each table is a list of row objects. In a request it may also be an object of equal-length"
    " column lists."
)
# Pandera's schemas cannot be keys, so each is held here beside its id.
_row_schemas: dict[int, tuple[pa.DataFrameSchema, type[marshmallow.Schema]]] = {}


class TableField(fields.List):
    """Dumps one frame as a list of row objects, and loads one table to a checked frame."""

    def __init__(self, schema: pa.DataFrameSchema, **kwargs: Any) -> None:
        kwargs["metadata"] = {"description": schema.description} | kwargs.get("metadata", {})
        super().__init__(fields.Nested(_row_schema(schema)), **kwargs)
        self.table = schema

    def _serialize(self, value: pd.DataFrame | None, *_: Any, **__: Any) -> Any:
        return None if value is None else row_objects(value, self.table)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        name = str(self.table.name)
        return read_tables({name: value}, TableSet(optional=[self.table])).frames.get(name)


class TablesField(fields.Nested):
    """Loads JSON tables or Uploads to CheckedTables, and dumps a mapping of frames."""

    def __init__(self, table_set: TableSet, **kwargs: Any) -> None:
        kwargs["metadata"] = {"description": _LAYOUT} | kwargs.get("metadata", {})
        super().__init__(_set_schema(table_set), **kwargs)
        self.table_set = table_set

    def _serialize(self, *args: Any, **_: Any) -> Any:
        given = args[0]  # which the two base classes call by different names
        if given is None:
            return None
        frames = given.frames if isinstance(given, CheckedTables) else given
        return {
            name: row_objects(frames[name], schema)
            for name, schema in self.table_set.tables.items()
            if frames.get(name) is not None
        }

    def _deserialize(self, value: Any, *args: Any, **_: Any) -> CheckedTables:
        request = args[1] if len(args) > 1 and isinstance(args[1], Mapping) else {}
        return read_tables(value, self.table_set, request.get("mapping"))


class MappingField(fields.Dict):
    """A request's `mapping`. The TablesField beside it checks and applies it."""

    def __init__(self) -> None:
        metadata = {"description": mapping.DESCRIPTION, "example": {"sightings.Grp": "pod_size"}}
        super().__init__(load_only=True, metadata=metadata)

    def _deserialize(self, value: Any, attr: Any, data: Any, **_: Any) -> Any:
        if value != [] and data.get("tables") is None:  # [] is R's empty list
            raise marshmallow.ValidationError("Needs `tables`, whose names it translates.")
        return value


@cache
def _set_schema(table_set: TableSet) -> type[marshmallow.Schema]:
    tables: dict[str, fields.Field] = {
        name: TableField(schema, required=name in table_set.required)
        for name, schema in table_set.tables.items()
    }
    return marshmallow.Schema.from_dict(tables, name=f"{_camel(table_set.name)}Tables")


def _row_schema(schema: pa.DataFrameSchema) -> type[marshmallow.Schema]:
    if id(schema) not in _row_schemas:
        columns = {name: _column_field(column) for name, column in schema.columns.items()}
        if (schema.metadata or {})["dated_by"]:
            columns["season"].required = False
        row = marshmallow.Schema.from_dict(columns, name=f"{_camel(str(schema.name))}Row")
        row.opts.unknown = marshmallow.INCLUDE  # other columns only give a warning
        _row_schemas[id(schema)] = (schema, row)
    return _row_schemas[id(schema)][1]


def _column_field(column: pa.Column) -> fields.Field:
    details = about(column)
    description = str(column.description)
    if details.unit:
        description += f" Unit: {details.unit}."
    if details.aliases:
        description += f" Also read from: {', '.join(f'`{name}`' for name in details.aliases)}."
    metadata = {"description": description, "example": details.example}
    bounds = {
        "minimum": details.at_least if details.above is None else details.above,
        "maximum": details.at_most if details.below is None else details.below,
        "exclusiveMinimum": details.above is not None or None,
        "exclusiveMaximum": details.below is not None or None,
    }
    metadata |= {keyword: bound for keyword, bound in bounds.items() if bound is not None}
    return _FIELDS[details.kind](
        required=not column.nullable,
        allow_none=column.nullable,
        validate=validate.OneOf(details.choices) if details.choices else None,
        metadata=metadata,
    )


def _camel(name: str) -> str:
    return "".join(word[:1].upper() + word[1:] for word in name.split("_"))
