"""What the schemas of the g(0) and molt routes share."""

from collections.abc import Mapping
from typing import Any

from engine.core.provenance import made_from
from schemas.base.common import Number, about, warnings_field
from schemas.base.derived import Derived
from schemas.base.provenance import provenance_field


def figure(description: str, nullable: bool = False) -> Number:
    """A number in an answer."""
    return Number(allow_none=nullable, metadata=about(description))


class TableAnswer(Derived):
    """The base of an answer."""

    warnings = warnings_field()
    provenance = provenance_field()


def answer(result: Any, request: Mapping[str, Any]) -> dict[str, Any]:
    """An engine's result, with the options, and the warnings and digest of the request's tables."""
    content = {"options": request.get("options"), "provenance": made_from()} | vars(result)
    if tables := request.get("tables"):
        content["warnings"] = tables.warnings + result.warnings
        content["provenance"] = made_from(tables.sha256)
    return content
