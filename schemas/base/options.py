"""The fields of options. The engine's dataclasses fill in the defaults, which these only show."""

from typing import Any, get_args

from marshmallow.validate import Range

from schemas.base.common import Choice, Number, about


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
