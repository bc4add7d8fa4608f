"""What the schemas of the g(0) and molt routes share."""

from collections.abc import Mapping
from typing import Any

from marshmallow import fields

from engine import __version__
from schemas.base.common import Number, Schema, Text, about, warnings_field


def option(description: str, default: Any) -> dict[str, Any]:
    """The metadata of an option whose default the engine fills in."""
    return about(description) | {"default": default}


def figure(description: str, nullable: bool = False) -> Number:
    """A number in an answer."""
    return Number(allow_none=nullable, metadata=about(description))


class TableAnswer(Schema):
    """The base of an answer."""

    warnings = warnings_field()
    provenance = fields.Dict(
        Text(),
        Text(),
        metadata=about("The `version` of shorecount, and the `input_sha256` of any tables."),
    )


def answer(result: Any, request: Mapping[str, Any]) -> dict[str, Any]:
    """An engine's result, with the options, and the warnings and digest of the request's tables."""
    content: dict[str, Any] = {
        "options": request.get("options"),
        "provenance": {"version": __version__},
    }
    content |= vars(result)
    if tables := request.get("tables"):
        content["warnings"] = tables.warnings + result.warnings
        content["provenance"]["input_sha256"] = tables.sha256
    return content
