"""Requests whose values all come as text: multipart forms and query strings."""

import io
from collections.abc import Iterable, Mapping
from typing import Any

from marshmallow import Schema, fields
from werkzeug.exceptions import BadRequest, RequestEntityTooLarge
from werkzeug.formparser import FormDataParser

from engine.core.problems import Fault, InvalidInput
from schemas.base.fields import TablesField
from schemas.base.json_text import parse_json
from schemas.base.limits import LimitExceeded
from schemas.readers import UnreadableFile, Upload

MULTIPART = "multipart/form-data"

_MAX_PARTS = 100


def takes_files(schema: Schema) -> bool:
    """Whether a request has `tables`, which may then be uploaded."""
    return isinstance(schema.fields.get("tables"), TablesField)


def read_form(body: bytes, parameters: Mapping[str, str], schema: Schema) -> dict[str, Any]:
    """A multipart form as the JSON request that it stands for, with its files under `tables`."""
    # Files are kept in memory: nothing that a request sends may reach the disk.
    parser = FormDataParser(lambda *_, **__: io.BytesIO(), silent=False, max_form_parts=_MAX_PARTS)
    try:
        _, form, files = parser.parse(io.BytesIO(body), MULTIPART, len(body), dict(parameters))
    except RequestEntityTooLarge:
        raise LimitExceeded(f"The form has more than {_MAX_PARTS} parts.") from None
    except ValueError:
        raise BadRequest("The multipart form is cut short, or lacks its boundary.") from None

    texts, uploads = list(form.items(multi=True)), []
    others = _by_key(schema).keys() - {"tables"}
    for name, file in files.items(multi=True):
        data = file.read()
        if name in others:  # as from `curl -F calibration_fit=@fit.json`
            texts.append((name, data.decode("utf-8-sig", errors="replace")))
        elif data or file.filename:  # a browser also sends the file inputs that were left empty
            uploads.append(Upload(name or "", file.filename or "", data))
    values = read_fields([(name or "", text) for name, text in texts if text.strip()], schema)
    if uploads and "tables" in values:
        raise InvalidInput("Give the tables as files or as JSON in `tables`, not both.")
    return values | ({"tables": uploads} if uploads else {})


def read_fields(pairs: Iterable[tuple[str, str]], schema: Schema) -> dict[str, Any]:
    """Each value as JSON where it is JSON, and otherwise as the plain string."""
    known = _by_key(schema)
    values: dict[str, Any] = {}
    for name, text in pairs:
        if name in values:
            raise InvalidInput([Fault(f"{name}: Given more than once.", column=name)])
        values[name] = _read_value(name, text, known[name]) if name in known else text
    return values


def describe_form(schema: Schema) -> dict[str, Any]:
    """The OpenAPI schema of the form that stands for a request."""
    file = {"type": "string", "format": "binary"}
    tables = schema.fields["tables"]
    assert isinstance(tables, TablesField)
    properties: dict[str, Any] = {
        name: file | {"description": f"The `{name}` table, as CSV, TSV or xlsx."}
        for name in tables.table_set.tables
    }
    properties["tables"] = file | {
        "description": "A workbook with a sheet a table, or a file that is named after its table."
    }
    required = []
    for key, field in _by_key(schema).items():
        if key != "tables":
            form = "" if isinstance(field, fields.String) else " As JSON text."
            description = f"{field.metadata.get('description', '')}{form}".strip()
            properties[key] = {"type": "string", "description": description}
            required += [key] if field.required else []
    return {"type": "object", "properties": properties} | (
        {"required": required} if required else {}
    )


def _by_key(schema: Schema) -> dict[str, fields.Field]:
    return {field.data_key or name: field for name, field in schema.load_fields.items()}


def _read_value(name: str, text: str, field: fields.Field) -> Any:
    is_structured = text.lstrip().startswith(("{", "[", '"'))
    if isinstance(field, fields.String) and not is_structured:
        return text  # a dataset may be called 2006
    if isinstance(field, fields.Boolean) and text in ("TRUE", "FALSE"):  # as R writes them
        return text == "TRUE"
    try:
        return parse_json(text.encode(), f"`{name}`")
    except UnreadableFile:
        if is_structured:
            raise
        return text
