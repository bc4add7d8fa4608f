"""Every reason for a refusal in one flat form, whether a table or an option is at fault."""

from collections.abc import Iterator, Mapping
from typing import Any

import orjson
from marshmallow import ValidationError, fields
from marshmallow.exceptions import SCHEMA

from engine.core.problems import Fault, InvalidInput, Refusal
from schemas.base.common import List, NoticeSchema, Schema, Text, WholeNumber, about

_LISTED_OPTION_FAULTS = 100
_QUOTED_CHARACTERS = 80


class FaultSchema(Schema):
    """An `engine.core.problems.Fault`. What does not apply is null."""

    table = Text(allow_none=True, metadata=about("The table at fault.", "sightings"))
    row = WholeNumber(allow_none=True, metadata=about("Its data row, counted from 1.", 12))
    column = Text(
        allow_none=True,
        metadata=about("Its column or, with no table, the path of an option.", "pod_size"),
    )
    value = Text(allow_none=True, metadata=about("The value that was refused.", "0"))
    season = WholeNumber(allow_none=True, metadata=about("The season at fault.", 1987))
    message = Text(required=True, metadata=about("The cause."))


class ProblemSchema(Schema):
    """An error, as RFC 9457 lays it out."""

    type = Text(required=True, metadata=about("Always `about:blank`.", "about:blank"))
    title = Text(required=True, metadata=about("The name of the status."))
    status = WholeNumber(required=True, metadata=about("The HTTP status.", 422))
    detail = Text(required=True, metadata=about("What went wrong."))
    errors = List(fields.Nested(FaultSchema), metadata=about("The faults, up to a cap."))
    error_count = WholeNumber(metadata=about("How many faults there are, listed or not.", 1))
    warnings = List(
        fields.Nested(NoticeSchema),
        metadata=about("The warnings of the input, which often hold the cause."),
    )


def as_refusal(error: ValidationError | Refusal) -> Refusal:
    """One refusal with all the faults of a load: those of the options, then those of tables."""
    if isinstance(error, Refusal):
        return error
    options: list[Fault] = []
    refusals: list[Refusal] = []
    for path, value, message in _leaves(error.messages, error.data, ""):
        if isinstance(message, Refusal):
            refusals.append(message)
        else:
            text = f"{path}: {message}" if path else str(message)
            options.append(Fault(text, column=path or None, value=_quote(value)))
    # Marshmallow finds unknown names in set order, which differs from one process to the next.
    options.sort(key=lambda fault: (len(fault.column or ""), fault.column or ""))
    return InvalidInput(
        options[:_LISTED_OPTION_FAULTS] + [fault for each in refusals for fault in each.faults],
        len(options) + sum(each.count for each in refusals),
        [notice for each in refusals for notice in each.warnings],
    )


def describe(fault: Fault) -> str:
    """A fault on one line: "effort, row 3, beaufort = '12': Must be at most 9."."""
    if fault.table is None or (fault.row is None and fault.column is None):
        return fault.message
    cell = fault.column if fault.value is None else f"{fault.column or 'value'} = {fault.value!r}"
    place = filter(None, [fault.table, fault.row and f"row {fault.row}", cell])
    return f"{', '.join(map(str, place))}: {fault.message}"


def _leaves(messages: Any, value: Any, path: str) -> Iterator[tuple[str, Any, Any]]:
    if isinstance(messages, list):
        for message in messages:
            yield from _leaves(message, value, path)
    elif not isinstance(messages, Mapping):
        yield path, value, messages
    else:
        for key, inner in messages.items():
            if key == SCHEMA:
                yield from _leaves(inner, value, path)
            elif isinstance(key, int):
                # Counted from 1, like rows, and like R.
                item = value[key] if isinstance(value, list) and key < len(value) else value
                yield from _leaves(inner, item, f"{path}[{key + 1}]")
            else:
                item = value.get(key) if isinstance(value, Mapping) else None
                yield from _leaves(inner, item, f"{path}.{_shorten(key)}".removeprefix("."))


def _quote(value: Any) -> str | None:
    if isinstance(value, list) and len(value) == 1:
        value = value[0]
    if isinstance(value, bool):
        return orjson.dumps(value).decode()
    return _shorten(str(value)) if isinstance(value, str | int | float) else None


def _shorten(text: str) -> str:
    return text if len(text) <= _QUOTED_CHARACTERS else text[:_QUOTED_CHARACTERS] + "..."
