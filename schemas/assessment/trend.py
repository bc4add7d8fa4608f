"""Requests for a trend and for potential biological removal, and their answers."""

from collections.abc import Mapping
from typing import Any, get_args

from marshmallow import fields, pre_load
from marshmallow.validate import Range

from engine.assessment.trend import Scale, TrendOptions
from schemas.base import limits
from schemas.base.common import (
    Choice,
    Flag,
    List,
    Number,
    Schema,
    Section,
    Text,
    Vector,
    WholeNumber,
    about,
    warnings_field,
)
from schemas.base.options import confidence_field, option
from schemas.base.provenance import ProvenanceSchema, provenance_field
from schemas.base.records import Record, matrix_field, needed, nullable, vector_field

# From 0, so that years may also be counted from the first.
_YEAR = Range(0, 9999)
_SHARE = Range(0, 1, min_inclusive=False)


class TrendOptionsSchema(Record):
    """The range of seasons includes both its ends."""

    makes = TrendOptions

    first_season = WholeNumber(validate=_YEAR, **nullable("Earlier seasons are left out."))
    last_season = WholeNumber(validate=_YEAR, **nullable("Later seasons are left out."))
    additional_variance = Flag(
        metadata=option(
            "Whether to estimate, by REML, a variance that each season has beyond its stated one.",
            TrendOptions.additional_variance,
        )
    )
    confidence = confidence_field()


class TrendRequest(Schema):
    """Any estimates with their covariance, such as the JSON answer of `/v1/covariance`."""

    seasons = Vector(WholeNumber(validate=_YEAR), **needed("The year of each estimate."))
    estimates = vector_field(**needed("Animals, or their natural log."))
    matrix = matrix_field(**needed("The covariance of the estimates."))
    scale = Choice(
        get_args(Scale),
        load_default="natural",
        metadata=about("Of both the estimates and the matrix."),
    )
    options = Section(TrendOptionsSchema)
    warnings = warnings_field()
    labels = List(Text(), metadata=about("Ignored."))
    provenance = fields.Nested(ProvenanceSchema, metadata=about("Ignored."))

    @pre_load
    def _is_within_limits(self, data: Any, **_: Any) -> Any:
        if isinstance(data, Mapping) and isinstance(data.get("seasons"), list):
            limits.current().enforce("seasons", len(data["seasons"]), "seasons")
        return data


class LineSchema(Schema):
    """`intercept + rate * (season - origin)`."""

    origin = WholeNumber(**needed("The season at which the line is `intercept`."))
    intercept = Number(**needed("In log animals; for `linear`, in animals."))
    intercept_se = Number(**needed("Its standard error."))
    rate = Number(**needed("The change a year in log animals; for `linear`, in animals."))
    se = Number(**needed("The rate's standard error."))
    lower = Number(**needed("The lower end of the rate's interval."))
    upper = Number(**needed("The upper end."))


class GoodnessOfFitSchema(Schema):
    """The scatter about the line against the stated errors, before any additional variance."""

    chi_square = Number(**needed("The weighted residual sum of squares."))
    degrees_of_freedom = WholeNumber(**needed("The seasons less two."))
    p_value = Number(**nullable("Null with two seasons."))


class TrendSchema(Schema):
    """The trend by generalised least squares, and three simpler fits to compare."""

    seasons = List(WholeNumber(), **needed("Those in the range, in order."))
    gls = fields.Nested(LineSchema, **needed("On the log scale, with the full covariance."))
    fitted = Vector(**needed("That line at each season, in animals."))
    additional_variance = Number(**nullable("On the log scale. Null unless it was asked for."))
    goodness_of_fit = fields.Nested(GoodnessOfFitSchema, required=True)
    ignoring_covariance = fields.Nested(LineSchema, **needed("The same from the variances alone."))
    linear = fields.Nested(
        LineSchema, **nullable("Unweighted, in animals (Reilly et al. 1983). Needs three seasons.")
    )
    weighted_log = fields.Nested(
        LineSchema, **nullable("On the log scale with weights 1 / CV^2, from the same paper.")
    )
    warnings = warnings_field(required=True)
    options = fields.Nested(TrendOptionsSchema, required=True)
    provenance = provenance_field()


class RemovalRequest(Schema):
    """An estimate, and the stock's two parameters. None has a default."""

    abundance = Number(validate=Range(0, 1e12, min_inclusive=False), **needed("In animals."))
    cv = Number(validate=Range(0, 5), **needed("Its coefficient of variation: 0.071, not 7.1."))
    r_max = Number(validate=_SHARE, **needed("The greatest rate of growth, a year."))
    recovery_factor = Number(validate=_SHARE, **needed("1 for a stock at its optimum."))


class RemovalSchema(Schema):
    """Potential biological removal."""

    n_min = Number(**needed("The 20th percentile of the log-normal estimate, in animals."))
    pbr = Number(**needed("n_min * r_max / 2 * recovery_factor, in animals a year."))
    provenance = provenance_field()
