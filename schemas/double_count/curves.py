"""A migration curve as JSON, and the totals that the ratio makes of the curves."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from marshmallow import ValidationError, fields, validates_schema

from engine.abundance.double_count.migration.pooled.curves import SharedCurve
from engine.abundance.double_count.migration.ratio import Total
from engine.abundance.double_count.migration.results import (
    DailyRates,
    MigrationCurve,
    PassageDate,
    PeriodFits,
)
from engine.core.estimates import Timing
from schemas.base.common import Text, about
from schemas.base.records import ConvergenceSchema, Record


class _Columns(Record):
    """The columns of one table, as lists."""

    @validates_schema
    def _has_one_length(self, data: Mapping[str, Any], **_: Any) -> None:
        if len({len(column) for column in data.values()}) > 1:
            lengths = ", ".join(f"{name} has {len(column)}" for name, column in data.items())
            raise ValidationError(f"The lists must be of one length: {lengths}.")


class _Day(Text):
    def _deserialize(self, *args: Any, **kwargs: Any) -> Any:
        try:
            return date.fromisoformat(super()._deserialize(*args, **kwargs))
        except ValueError:
            raise ValidationError("Must be a date, such as 1988-01-15.") from None


class DailyRatesSchema(_Columns, of=DailyRates):
    """The curve at the middle of each day, with its pointwise band."""


class PeriodFitsSchema(_Columns, of=PeriodFits):
    """The periods that the curve was fitted to."""


class PassageDateSchema(Record, of=PassageDate):
    """The day by which a share of the season's whales had passed."""

    date = _Day(required=True, metadata=about("The date of that day.") | {"format": "date"})


class CurveTimingSchema(Record, of=Timing):
    """When the whales under a curve passed."""


class SharedCurveSchema(Record, of=SharedCurve):
    """What pooled migration curves share."""


_ORDER = (
    "season counts total variance curve_variance multiplier passage_dates daily periods smoother"
    " scale pulse_cv ... convergence timing shared_errors"
)


class MigrationCurveSchema(Record, of=MigrationCurve, order=_ORDER):
    """A season's curve (eqs. 20-22). The ratio step needs only the required fields."""

    convergence = fields.Nested(ConvergenceSchema, allow_none=True)

    @validates_schema
    def _is_sound(self, data: Mapping[str, Any], **_: Any) -> None:
        if data.get("convergence") and not data["convergence"].converged:
            raise ValidationError("The fit did not converge, so it cannot be used.", "convergence")
        if (data.get("curve_variance") or 0) > data["variance"]:
            raise ValidationError(
                "Must be at most variance, of which it is a part.", "curve_variance"
            )


class TotalSchema(Record, of=Total):
    """A season's whales before the night factor (eq. 24)."""
