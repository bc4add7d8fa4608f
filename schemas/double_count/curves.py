"""A migration curve as JSON, and the totals that the ratio makes of the curves."""

from collections.abc import Mapping
from datetime import date
from typing import Any, get_args

from marshmallow import ValidationError, fields, validates_schema
from marshmallow.validate import Range

from engine.abundance.double_count.migration.curve import (
    Counts,
    DailyRates,
    MigrationCurve,
    PassageDate,
    PeriodFits,
)
from engine.abundance.double_count.migration.ratio import Total
from engine.abundance.double_count.options import Smoother
from schemas.base.common import Choice, List, Number, Text, Vector, about
from schemas.base.records import (
    ConvergenceSchema,
    Record,
    amount,
    distinct,
    matrix_field,
    needed,
    nullable,
    records,
    season_field,
    vector_field,
)
from schemas.double_count.covariance import TOTAL_RANGE
from schemas.double_count.series import basis_field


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


class DailyRatesSchema(_Columns):
    """The curve at the middle of each day, with its pointwise band."""

    makes = DailyRates

    day = vector_field(**needed("Days since the migration's start."))
    rate = vector_field(**needed("Whales a day."))
    lower = Vector(**needed("The band's lower edge, in whales a day."))
    upper = Vector(**needed("Its upper edge."))


class PeriodFitsSchema(_Columns):
    """The periods that the curve was fitted to."""

    makes = PeriodFits

    period = List(Text(), validate=distinct, **needed("Each period's id."))
    day = vector_field(**needed("Its middle, in days since the migration's start."))
    hours = vector_field(**needed("Its length."))
    observed = vector_field(**needed("Its whales."))
    fitted = vector_field(**needed("The curve's whales for it."))
    influence = vector_field(**needed("The derivative of the total by its whales."))


class PassageDateSchema(Record):
    """The day by which a share of the season's whales had passed."""

    makes = PassageDate

    share = Number(validate=Range(0, 1), **needed("0.1, 0.5 (the median) or 0.9."))
    day = amount(**needed("Days since the migration's start."))
    date = _Day(required=True, metadata=about("The date of that day.") | {"format": "date"})


class MigrationCurveSchema(Record):
    """A season's curve (eqs. 20-22). The ratio step needs only the required fields."""

    makes = MigrationCurve

    season = season_field()
    counts = Choice(get_args(Counts), **needed("Fitted to recorded, or to corrected whales."))
    total = Number(validate=TOTAL_RANGE, **needed("Whales under the curve (eq. 20)."))
    variance = amount(**needed("The total's variance (eq. 25), in whales squared."))
    curve_variance = amount(**nullable("The first term of eq. 25, from the curve's coefficients."))
    multiplier = amount(**nullable("The total over the whales fitted to the periods (eq. 21)."))
    passage_dates = records(PassageDateSchema)
    daily = fields.Nested(DailyRatesSchema, allow_none=True)
    periods = fields.Nested(PeriodFitsSchema, allow_none=True)
    smoother = Choice(get_args(Smoother), **nullable("The spline."))
    scale = amount(**nullable("The quasi-Poisson dispersion."))
    pulse_cv = amount(**nullable("The CV of a day's rate about the curve, under `days`."))
    edf = amount(**nullable("The effective degrees of freedom."))
    gcv = amount(**nullable("The smoothing criterion, at its minimum."))
    coefficients = vector_field(**nullable("Of the spline's basis."))
    covariance = matrix_field(**nullable("Their Bayesian covariance."))
    convergence = fields.Nested(ConvergenceSchema, allow_none=True)

    @validates_schema
    def _is_sound(self, data: Mapping[str, Any], **_: Any) -> None:
        if data.get("convergence") and not data["convergence"].converged:
            raise ValidationError("The fit did not converge, so it cannot be used.", "convergence")
        if (data.get("curve_variance") or 0) > data["variance"]:
            raise ValidationError(
                "Must be at most variance, of which it is a part.", "curve_variance"
            )


class TotalSchema(Record):
    """A season's whales before the night factor (eq. 24)."""

    makes = Total

    season = season_field()
    basis = basis_field()
    naive = amount(**needed("The naive curve's total."))
    daytime = amount(load_default=None, **nullable("The corrected total, if there is one."))
