"""Requests whose values all come as text: multipart forms and query strings."""

import io
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from marshmallow import Schema, fields
from werkzeug.exceptions import BadRequest, RequestEntityTooLarge
from werkzeug.formparser import FormDataParser

from engine.core.problems import Fault, InvalidInput
from schemas.base.common import schemas_of
from schemas.base.fields import TablesField
from schemas.base.json_text import parse_json
from schemas.base.limits import LimitExceeded
from schemas.readers import UnreadableFile, Upload

MULTIPART = "multipart/form-data"

_MAX_PARTS = 1000  # field logs come as a file a day


def takes_files(schema: Schema) -> bool:
    """Whether a request may come as a form with uploaded files."""
    return _files_key(schema) is not None


def read_form(body: bytes, parameters: Mapping[str, str], schema: Schema) -> dict[str, Any]:
    """A multipart form as the JSON request that it stands for, with its files as uploads."""
    # Files are kept in memory: nothing that a request sends may reach the disk.
    parser = FormDataParser(lambda *_, **__: io.BytesIO(), silent=False, max_form_parts=_MAX_PARTS)
    try:
        _, form, files = parser.parse(io.BytesIO(body), MULTIPART, len(body), dict(parameters))
    except RequestEntityTooLarge:
        raise LimitExceeded(f"The form has more than {_MAX_PARTS} parts.") from None
    except ValueError:
        raise BadRequest("The multipart form is cut short, or lacks its boundary.") from None

    texts, uploads = list(form.items(multi=True)), defaultdict(list)
    for name, file in files.items(multi=True):
        name, data = name or "", file.read()
        if (key := _upload_key(name, schema)) is None:  # as from `curl -F options=@options.json`
            texts.append((name, data.decode("utf-8-sig", errors="replace")))
        elif data or file.filename:  # a browser also sends the file inputs that were left empty
            uploads[key].append(Upload(name, file.filename or "", data))
    given = [(_form_name(name or "", text, schema), text) for name, text in texts if text.strip()]
    values = read_fields(given, schema)
    for key in uploads.keys() & values.keys():
        raise InvalidInput(f"Give `{key}` as uploaded files or as JSON, not both.")
    return values | uploads


def _upload_key(name: str, schema: Schema) -> str | None:
    """The field that gets a file of this name, or None if the file holds a value as text."""
    field = field_at(schema, name)
    if field is None:
        return _files_key(schema)
    return name if name == _files_key(schema) or _takes_uploads(field) else None


def _form_name(name: str, text: str, schema: Schema) -> str:
    """As in the query, an option may go by its bare name."""
    option, first = f"options.{name}", name.partition(".")[0]
    # A step's document has a part called `covariance`, which is an object, beside that option.
    is_field = field_at(schema, first) and (text.lstrip()[0] in "{[" or first != name)
    return option if field_at(schema, f"options.{first}") and not is_field else name


def read_fields(pairs: Iterable[tuple[str, str]], schema: Schema) -> dict[str, Any]:
    """Each value as JSON where it is JSON, and otherwise as the plain string."""
    values: dict[str, Any] = {}
    for name, text in pairs:
        if name in values:
            raise InvalidInput([Fault(f"{name}: Given more than once.", column=name)])
        values[name] = _read_value(name, text, field_at(schema, name))
    return values


def field_at(schema: Schema, name: str) -> fields.Field | None:
    """The field of a name such as `options.night.factor`, where the schema declares one."""
    first, is_dotted, rest = name.partition(".")
    field = _by_key(schema).get(first)
    if not is_dotted:
        return field
    return next(filter(None, (field_at(each, rest) for each in schemas_of(field))), None)


def describe_form(schema: Schema) -> dict[str, Any]:
    """The OpenAPI schema of the form that stands for a request."""
    properties: dict[str, Any] = {}
    required = []
    for key, field in _by_key(schema).items():
        if key == _files_key(schema):
            properties = _describe_files(key, field) | properties
        elif _takes_uploads(field):
            properties |= _describe_files(key, field)
        else:
            form = "" if isinstance(field, fields.String) else " As JSON text."
            description = f"{field.metadata.get('description', '')}{form}".strip()
            properties[key] = {"type": "string", "description": description}
            required += [key] if field.required else []
    return {"type": "object", "properties": properties} | (
        {"required": required} if required else {}
    )


def _files_key(schema: Schema) -> str | None:
    """The field that gets a form's files: the tables, or one that says that it `takes_uploads`."""
    if isinstance(schema.fields.get("tables"), TablesField):
        return "tables"
    return next((key for key, field in _by_key(schema).items() if _takes_uploads(field)), None)


def _takes_uploads(field: fields.Field) -> bool:
    return getattr(field, "takes_uploads", False)


def _describe_files(key: str, field: fields.Field) -> dict[str, Any]:
    file = {"type": "string", "format": "binary"}
    if not isinstance(field, TablesField):
        return {key: {"type": "array", "items": file, "description": field.metadata["description"]}}
    about = {
        name: f"The `{name}` table, as CSV, TSV or a workbook." for name in field.table_set.tables
    }
    about[key] = "A workbook with a sheet a table, or a file that is named after its table."
    return {name: file | {"description": text} for name, text in about.items()}


def _by_key(schema: Schema) -> dict[str, fields.Field]:
    return {field.data_key or name: field for name, field in schema.load_fields.items()}


def _read_value(name: str, text: str, field: fields.Field | None) -> Any:
    is_structured = text.lstrip().startswith(("{", "[", '"'))
    if isinstance(field, fields.String) and not is_structured:
        return text  # a dataset may be called 2006
    if not is_structured and (isinstance(field, fields.List) or (field is None and "," in text)):
        inner = getattr(field, "inner", None)
        return [_read_value(name, item.strip(), inner) for item in text.split(",")]
    if text in ("TRUE", "FALSE"):  # as R writes them
        return text == "TRUE"
    try:
        return parse_json(text.encode(), f"`{name}`")
    except UnreadableFile:
        if is_structured:
            raise
        return text
