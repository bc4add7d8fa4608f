"""What a user may choose of a record's report. Nothing here draws, so it is quick to import."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from marshmallow import ValidationError, validates_schema

from engine.core.declared import Bounds, Length, Rule, Year
from schemas.base.faults import as_refusal
from schemas.base.options import OptionSet

_Share = Annotated[float, Bounds(0, 1, above=True)]
_CONSTANTS = ("r_max", "recovery_factor")


@dataclass(frozen=True)
class Span:
    """Calendar years that have a name, such as those of a die-off."""

    name: Annotated[
        str, "What the figures call it.", Length(1, 60), Rule("Must not be blank.", str.strip)
    ]
    first_year: Annotated[Year, "Its first calendar year."]
    last_year: Annotated[Year, "Its last, which may be the same."]


@dataclass(frozen=True)
class ReportChoices:
    """The potential biological removal is given only with both its constants."""

    r_max: Annotated[_Share | None, "The stock's greatest rate of growth, a year."] = None
    recovery_factor: Annotated[_Share | None, "1 for a stock at its optimum."] = None
    spans: Annotated[tuple[Span, ...], "Years to shade in the figures.", Length(0, 8)] = ()


class SpanSchema(OptionSet, of=Span):
    """Calendar years that have a name, such as those of a die-off."""

    def _check(self, built: Span) -> None:
        if built.last_year < built.first_year:
            raise ValidationError("Must not be before first_year.", "last_year")


class ReportChoicesSchema(OptionSet, of=ReportChoices):
    """The potential biological removal is given only with both its constants."""

    @validates_schema
    def _has_both_constants(self, data: Mapping[str, Any], **_: Any) -> None:
        lacking = [name for name in _CONSTANTS if data.get(name) is None]
        if len(lacking) == 1:
            message = "The potential biological removal needs both r_max and recovery_factor."
            raise ValidationError(message, lacking[0])


def checked_choices(choices: Mapping[str, Any] | ReportChoices) -> ReportChoices:
    """Raises `InvalidInput`. Call it before the estimate, to tell a slip at once."""
    if isinstance(choices, ReportChoices):
        return choices
    try:
        return ReportChoicesSchema().load(choices)
    except ValidationError as error:
        raise as_refusal(error) from error
