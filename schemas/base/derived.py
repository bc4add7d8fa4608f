"""Schemas whose fields are made from what a dataclass declares (see `engine.core.declared`).

    class CensusDaySchema(Answer, of=Day): ...

A field that is written in the class, or inherited, takes the place of the declared one. A dataclass
within another is given the schema that the module has for it, or the one in `parts`. `order` names
the fields that come first, where the JSON's order is not the dataclass's, and `...` in it stands
for all the others.
"""

import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import is_dataclass
from datetime import date
from functools import partial
from typing import Any, ClassVar, get_args, get_origin

import numpy as np
from marshmallow import ValidationError, fields, validate
from marshmallow.schema import SchemaMeta

from engine.core.declared import (
    TWO_AXES,
    Bounds,
    Declaration,
    Each,
    Example,
    Length,
    Rule,
    declarations,
)
from schemas.base import common

_SCALARS: dict[Any, type[fields.Field]] = {
    bool: common.Flag,
    int: common.WholeNumber,
    float: common.Number,
    str: common.Text,
    np.datetime64: common.Text,
    date: fields.Date,
}


class _Deriving(SchemaMeta):
    def __new__(
        mcs,
        name: str,
        bases: tuple[type, ...],
        body: dict[str, Any],
        of: type | None = None,
        order: str = "",
        parts: Iterable[type] = (),
    ) -> Any:
        written = [key for key, each in body.items() if isinstance(each, fields.Field)]
        schema: Any = super().__new__(mcs, name, bases, body)
        if of is not None:
            in_module = vars(sys.modules[schema.__module__]).values()
            known = {vars(each).get("makes"): each for each in in_module if isinstance(each, mcs)}
            schema.makes = of
            schema._parts = known | {getattr(each, "makes", None): each for each in parts}
            schema._declared_fields = _in_order(_with_derived(schema, written), order.split())
        return schema

    def __init__(cls, name: str, bases: tuple[type, ...], body: dict[str, Any], **_: Any) -> None:
        super().__init__(name, bases, body)


def _with_derived(schema: Any, written: list[str]) -> dict[str, fields.Field]:
    """The inherited fields, the dataclass's in its order, any others, and the keyword-only."""
    given, declared = schema._declared_fields, dict(declarations(schema.makes))
    inherited = [name for name in given if name not in written]
    own = schema.makes.__dataclass_fields__
    names = (*inherited, *own, *declared, *written)
    return {
        name: given[name] if name in given else schema._derive(declared[name])
        for name in sorted(names, key=lambda name: name in own and own[name].kw_only is True)
        if name in given or name in declared
    }


def _in_order(found: dict[str, fields.Field], order: list[str]) -> dict[str, fields.Field]:
    place = order.index("...") if "..." in order else len(order)
    others = [name for name in found if name not in order]
    return {name: found[name] for name in (*order[:place], *others, *order[place + 1 :])}


class Derived(common.Schema, metaclass=_Deriving):
    """Its subclasses say which fields are required, and what a loaded object becomes."""

    makes: ClassVar[type]
    _parts: ClassVar[dict[Any, type[common.Schema]]]
    _has_sections: ClassVar[bool] = False

    @classmethod
    def _arguments(cls, declared: Declaration) -> dict[str, Any]:
        """What a kind of schema adds to the arguments of a field."""
        return {}

    @classmethod
    def _derive(cls, declared: Declaration) -> fields.Field:
        return cls._field(declared, **cls._arguments(declared))

    @classmethod
    def _field(cls, declared: Declaration, **given: Any) -> Any:
        kind, origin = declared.kind, get_origin(declared.kind)
        given |= {
            "allow_none": declared.is_nullable,
            "validate": [each for each in map(validator, declared.marks) if each],
            "metadata": _metadata(declared) | given.get("metadata", {}),
        }
        if declared.choices:
            return common.Choice(declared.choices, **given)
        if kind in _SCALARS:
            return _SCALARS[kind](**given)
        if declared.item:
            return common.List(cls._field(declared.item), **given)
        if each := declared.mark(Each):
            return common.Vector(common.Number(validate=validator(each.bounds)), **given)
        if origin is np.ndarray:
            return (common.Matrix if TWO_AXES in declared.marks else common.Vector)(**given)
        if origin is Mapping:
            keys, values = (cls._field(Declaration.of(each)) for each in get_args(kind))
            return fields.Dict(keys, values, **given)
        if is_dataclass(kind) and kind in cls._parts:
            is_section = cls._has_sections and not declared.is_nullable
            return (common.Section if is_section else fields.Nested)(cls._parts[kind], **given)
        raise TypeError(
            f"{cls.__name__} has no field for {kind}. Write its schema above this one, name that in"
            " `parts`, or write the field in the class."
        )


def _metadata(declared: Declaration) -> dict[str, Any]:
    example = declared.mark(Example)
    return common.about(declared.meaning, example and example.value) if declared.meaning else {}


def validator(mark: Any) -> Callable[[Any], Any] | None:
    """What enforces a mark, if it is a rule."""
    if isinstance(mark, Bounds):
        return validate.Range(mark.least, mark.most, min_inclusive=not mark.above)
    if isinstance(mark, Length):
        return validate.Length(mark.least, mark.most)
    return partial(enforce, mark) if isinstance(mark, Rule) else None


def enforce(rule: Rule, value: Any) -> None:
    if not rule.holds(value):
        raise ValidationError(rule.message)


class Answer(Derived):
    """A result. Every field is there, unless it may be null."""

    @classmethod
    def _arguments(cls, declared: Declaration) -> dict[str, Any]:
        return {"required": not declared.is_nullable}
