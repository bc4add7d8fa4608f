"""The base schema, and the fields that every request and answer is built from.

Loading is strict about meaning and lenient about R's notation: jsonlite writes a scalar as `[4]`,
NULL as `{}` and an empty list as `[]`, and with `auto_unbox` a vector of one as a bare value.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from enum import Enum
from itertools import islice
from typing import Any

import marshmallow
import numpy as np
from marshmallow import ValidationError, fields, validate

from engine.core.problems import InvalidInput, Notice
from engine.core.warning_codes import SEVERITIES, severity_of

# Above this a double, which is all that R and JavaScript have, no longer holds every integer.
_LARGEST_WHOLE_NUMBER = 2**53
_LONGEST_NAME = 80
_MOST_HINTS = 100


class Schema(marshmallow.Schema):
    """Refuses unknown keys, reads NULL as "left out" and a.b as nested, and reports all faults."""

    error_messages = {"type": "Must be an object.", "unknown": "Unknown name."}  # noqa: RUF012

    class Meta:
        unknown = marshmallow.RAISE

    @marshmallow.pre_load
    def _read_nulls(self, data: Any, **_: Any) -> Any:
        if _is_empty(data, list):
            return {}
        if not isinstance(data, Mapping):
            return data
        data = nested_names(data)
        for name, field in self.load_fields.items():
            key = field.data_key or name
            if key in data and _is_null(data[key], field):
                if field.allow_none:
                    data[key] = None
                else:
                    del data[key]
        return data

    def handle_error(self, error: ValidationError, data: Any, **_: Any) -> None:
        """An unknown name is told the nearest that is known."""
        unknown = [self.error_messages["unknown"]]
        by_name = error.messages.items() if isinstance(error.messages, dict) else ()
        for name, messages in islice(by_name, _MOST_HINTS):
            if messages == unknown:
                messages[0] += _nearest(str(name), self)

    def on_bind_field(self, field_name: str, field_obj: fields.Field) -> None:
        # A field's InvalidInput would end the load, and hide the faults of the other fields.
        def deserialize(*args: Any, **kwargs: Any) -> Any:
            try:
                return type(field_obj).deserialize(field_obj, *args, **kwargs)
            except InvalidInput as refusal:
                raise ValidationError([refusal]) from refusal

        vars(field_obj)["deserialize"] = deserialize


def nested_names(data: Mapping[Any, Any]) -> dict[Any, Any]:
    """{"night.factor": 1} is {"night": {"factor": 1}}. Only the first dot of a name is opened."""
    nested = {name: each for name, each in data.items() if not _is_dotted(name)}
    for name in filter(_is_dotted, data):
        section, rest = name.split(".", 1)
        held = nested.get(section)
        inner = {} if held is None or _is_empty(held, list) else held
        if not isinstance(inner, Mapping) or rest in inner:
            raise ValidationError("Given more than once.", name)
        nested[section] = {**inner, rest: data[name]}
    return nested


def _is_dotted(name: Any) -> bool:
    return isinstance(name, str) and "." in name.strip(".")


def _nearest(name: str, schema: marshmallow.Schema) -> str:
    """A known name that is spelt like this one, here or in a section below."""
    paths = {path.rpartition(".")[2]: path for path in reversed(known_names(schema))}
    close = get_close_matches(name[:_LONGEST_NAME].lower(), paths, n=1, cutoff=0.7)
    if close:
        return f" Did you mean {paths[close[0]]}?"
    return f" The names here are: {', '.join(schema.load_fields)}." if schema.load_fields else ""


def known_names(schema: marshmallow.Schema) -> list[str]:
    """A schema's names and, with dots, those of its sections. The shallowest come first."""
    known = {field.data_key or name: field for name, field in schema.load_fields.items()}
    below = [
        f"{name}.{inner}"
        for name, field in known.items()
        if isinstance(field, Section)
        for each in schemas_of(field)
        for inner in known_names(each)
    ]
    return [*known, *below]


def _is_empty(value: Any, kind: type) -> bool:
    return isinstance(value, kind) and not value


def _is_null(value: Any, field: fields.Field) -> bool:
    if isinstance(field, _Scalar):
        return value is None or _is_empty(value, dict) or _is_empty(value, list)
    if isinstance(field, Section):
        return value is None
    return value is None or _is_empty(value, dict)


class _Scalar(fields.Field):
    def deserialize(self, value: Any, *args: Any, **kwargs: Any) -> Any:
        if isinstance(value, list) and len(value) == 1:
            value = value[0]
        return super().deserialize(value, *args, **kwargs)


def _finite(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float | np.integer | np.floating):
        raise ValidationError("Must be a number.")
    try:
        if math.isfinite(value):
            return float(value)
    except OverflowError:
        pass
    raise ValidationError("Must be a finite number.")


class Number(_Scalar, fields.Float):
    """A finite number. Text and booleans are refused."""

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> float:
        return _finite(value)


class WholeNumber(_Scalar, fields.Integer):
    """A whole number, which may be written `3.0`."""

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> int:
        if not _finite(value).is_integer():
            raise ValidationError("Must be a whole number.")
        if abs(value) > _LARGEST_WHOLE_NUMBER:
            raise ValidationError(f"Must be at most {_LARGEST_WHOLE_NUMBER} in size.")
        return int(value)

    def _serialize(self, value: Any, *_: Any, **__: Any) -> Any:
        # A NaN goes on as it is, to be refused with the rest of the answer.
        return value if value is None or not math.isfinite(value) else int(value)


class Text(_Scalar, fields.String):
    """A string."""

    default_error_messages = {"invalid": "Must be text."}  # noqa: RUF012

    def _serialize(self, value: Any, *_: Any, **__: Any) -> str | None:
        return None if value is None else str(value.value if isinstance(value, Enum) else value)


class Flag(_Scalar, fields.Boolean):
    """`true` or `false`, and nothing that merely looks like them."""

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> bool:
        if not isinstance(value, bool):
            raise ValidationError("Must be true or false.")
        return value

    def _serialize(self, value: Any, *_: Any, **__: Any) -> bool | None:
        return None if value is None else bool(value)


class Choice(Text):
    """One of a fixed list of words."""

    def __init__(self, choices: Iterable[str], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.validators.append(validate.OneOf([str(choice) for choice in choices]))


class List(fields.List):
    """A list of any field. A single value stands for a list of one."""

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> Any:
        if isinstance(value, np.ndarray):
            value = value.tolist()
        if not isinstance(value, list | tuple):
            value = [value]
        for rule in self.validators:  # a list that is too long is refused unread
            if isinstance(rule, validate.Length) and rule.max is not None and len(value) > rule.max:
                rule(value)
        return super()._deserialize(value, *args, **kwargs)


class Vector(List):
    """A list of finite numbers, held as a numpy array. `item` sets a rule for every element."""

    def __init__(self, item: Number | WholeNumber | None = None, **kwargs: Any) -> None:
        super().__init__(item or Number(), **kwargs)

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> Any:
        kind = np.int64 if isinstance(self.inner, WholeNumber) else np.float64
        return np.array(super()._deserialize(value, *args, **kwargs), kind)

    def _serialize(self, value: Any, *args: Any, **kwargs: Any) -> Any:
        if value is None or isinstance(self.inner, WholeNumber):
            return super()._serialize(value, *args, **kwargs)
        return np.asarray(value, float).tolist()


class Matrix(List):
    """A list of rows of equal length, held as a two-dimensional numpy array."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(Vector(), **kwargs)

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> Any:
        rows = super()._deserialize(value, *args, **kwargs)
        if len({len(row) for row in rows}) > 1:
            raise ValidationError("Every row must have the same length.")
        return np.array(rows) if rows else np.empty((0, 0))

    def _serialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return None if value is None else np.asarray(value, float).tolist()


class Section(fields.Nested):
    """An object of options. Left out, it loads as an empty one, so that its defaults apply."""

    def deserialize(self, value: Any, *args: Any, **kwargs: Any) -> Any:
        if value is marshmallow.missing and not self.required:
            value = {}
        return super().deserialize(value, *args, **kwargs)


class AnySection(Section):
    """A section that stands for one of several, in a request whose own `load` chooses which.

    `choices` is a function, so that the schemas need not be imported until they are asked for.
    """

    def __init__(self, usual: Any, choices: Callable[[], list[Schema]], **kwargs: Any) -> None:
        super().__init__(usual, **kwargs)
        self.choices = choices


def schemas_of(field: fields.Field | None) -> list[marshmallow.Schema]:
    """The schemas by which a field may be loaded. There are none unless it holds an object."""
    if isinstance(field, AnySection):
        return [*field.choices()]
    return [field.schema] if isinstance(field, fields.Nested) else []


def about(description: str, example: Any = None) -> dict[str, Any]:
    """A field's `metadata`: what the OpenAPI document says of it."""
    return {"description": description} | ({} if example is None else {"example": example})


class NoticeSchema(Schema):
    """An `engine.core.problems.Notice`."""

    code = Text(required=True, metadata=about("A stable name for the kind of warning."))
    message = Text(required=True, metadata=about("What was found, and what it means."))
    season = WholeNumber(allow_none=True, metadata=about("The season concerned, if only one is."))
    severity = Choice(
        SEVERITIES,
        metadata=about(
            "`serious`: it can change the number, or make its error wrong. `caution`: something"
            " was left out or assumed. `note`: the method's ordinary course. Always in an answer."
        ),
    )

    @marshmallow.post_dump
    def _graded(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
        return data | {"severity": data.get("severity") or severity_of(data["code"])}


def as_notice(sent: Notice | Mapping[str, Any]) -> Notice:
    """A warning that `NoticeSchema` loaded. One that was stored with no severity has its code's."""
    if isinstance(sent, Notice):
        return sent
    return Notice(**{name: sent[name] for name in Notice.__dataclass_fields__ if name in sent})


def warnings_field(**kwargs: Any) -> List:
    """The `warnings` of an answer."""
    description = "What the reader of this result must know."
    return List(fields.Nested(NoticeSchema), metadata=about(description), **kwargs)
