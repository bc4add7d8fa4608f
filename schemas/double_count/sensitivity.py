"""The request to rerun a series under other choices, and how much each moves it."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, fields, post_load, pre_load
from marshmallow.validate import Length

from engine.abundance.double_count.sensitivity import (
    NAMED_ALTERNATIVES,
    Alternative,
    SeasonChange,
    Sensitivity,
    usual_alternatives,
)
from schemas.assessment.trend import LineSchema
from schemas.base import limits
from schemas.base.common import Choice, List, Schema, Section, Text, about, warnings_field
from schemas.base.derived import Answer
from schemas.base.faults import FaultSchema
from schemas.base.provenance import provenance_field
from schemas.base.records import distinct, laid_over, needed, nullable, records
from schemas.double_count.options import OptionChangesSchema, OptionsSchema
from schemas.double_count.series import SeriesRequest


class CustomAlternativeSchema(Schema):
    """The caller's own alternative."""

    name = Text(validate=Length(1, 100), **needed("What the answer calls it."))
    options = Section(OptionChangesSchema, **needed("They are laid over the baseline's."))


class SensitivityRequest(SeriesRequest):
    """A survey, the baseline's options, and the alternatives to try."""

    alternatives = List(
        Choice(NAMED_ALTERNATIVES),
        validate=distinct,
        metadata=about(
            "Named alternatives. By default those that bear on the baseline's method, or none if"
            " there is `custom`."
        ),
    )
    custom = records(
        CustomAlternativeSchema,
        metadata=about(
            "Your own. With the named ones they may number up to the limit `sensitivity_runs`,"
            f" by default {limits.Limits.sensitivity_runs}."
        ),
    )

    @pre_load
    def _refuse_too_many(self, data: Any, **_: Any) -> Any:
        """Loading thousands of runs would take seconds, so they are counted first."""
        if isinstance(data, Mapping) and isinstance(custom := data.get("custom"), list):
            limits.current().enforce("sensitivity_runs", len(custom), "alternatives")
        return data

    @post_load
    def _gather(self, data: dict[str, Any], **_: Any) -> Mapping[str, Any]:
        """`alternatives` becomes each run's name with its whole options."""
        base, custom = data["options"], data.pop("custom", [])
        usual = usual_alternatives(base, data.get("calibration_fit") is not None)
        named = data.get("alternatives", [] if custom else usual)
        limits.current().enforce("sensitivity_runs", len(named) + len(custom), "alternatives")
        runs = {name: NAMED_ALTERNATIVES[name](base) for name in named}
        for position, each in enumerate(custom):
            if each["name"] in ("baseline", *runs):
                fault = {position: {"name": ["Another run has this name."]}}
                raise ValidationError(fault, "custom")
            runs[each["name"]] = laid_over(base, each["options"])
        return data | {"alternatives": runs}


class SeasonChangeSchema(Answer, of=SeasonChange):
    """A season under one alternative."""


class AlternativeSchema(Answer, of=Alternative, parts=[OptionsSchema]):
    """One run. If it was refused, `errors` says why, and it has no seasons."""

    trend = fields.Nested(
        LineSchema,
        **nullable("`gls` of `/v1/trend`, with additional variance given three seasons or more."),
    )
    warnings = warnings_field(required=True)
    errors = records(FaultSchema, required=True)


class SensitivitySchema(Answer, of=Sensitivity):
    """An alternative lists only the warnings that the baseline does not have."""

    warnings = warnings_field(required=True)
    provenance = provenance_field()
