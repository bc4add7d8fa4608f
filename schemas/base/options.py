"""The schemas of options. The engine's dataclasses fill in the defaults, which these only show."""

from dataclasses import MISSING, is_dataclass
from typing import Any, get_args

from marshmallow.validate import Range

from engine.core.declared import Declaration
from schemas.base.common import Choice, Number, about
from schemas.base.derived import Derived
from schemas.base.records import Record


class OptionChanges(Derived):
    """Loads to a dict of the options that were given."""

    _has_sections = True

    @classmethod
    def _arguments(cls, declared: Declaration) -> dict[str, Any]:
        default = declared.default
        if default is MISSING:
            return {"required": True}
        if default is None or is_dataclass(default):
            return {}
        return {"metadata": {"default": _listed(default)}}


class OptionSet(OptionChanges, Record):
    """Loads to its dataclass of options."""


def option(description: str, default: Any) -> dict[str, Any]:
    """The metadata of an option."""
    return about(description) | {"default": _listed(default)}


def number_option(description: str, default: float, least: float, most: float) -> Number:
    return Number(validate=Range(least, most), metadata=option(description, default))


def choice_option(words: Any, description: str) -> Choice:
    """One of the words of a `Literal`, of which the first is the default."""
    return Choice(get_args(words), metadata=option(description, get_args(words)[0]))


def confidence_field() -> Number:
    return Number(
        validate=Range(0, 0.999999, min_inclusive=False),
        metadata=option("The level of every interval.", 0.95),
    )


def _listed(value: Any) -> Any:
    return [_listed(item) for item in value] if isinstance(value, list | tuple) else value
