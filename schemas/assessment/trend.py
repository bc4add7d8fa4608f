"""Requests for a trend and for potential biological removal, and their answers."""

from typing import Any, get_args

from marshmallow import fields, pre_load
from marshmallow.validate import Range

from engine.assessment.trend import Scale, TrendOptions
from schemas.assessment.estimates import YEAR, from_whole_answer, sent_seasons, within_limits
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

_SHARE = Range(0, 1, min_inclusive=False)


class TrendOptionsSchema(Record):
    """The range of seasons includes both its ends."""

    makes = TrendOptions

    first_season = WholeNumber(validate=YEAR, **nullable("Earlier seasons are left out."))
    last_season = WholeNumber(validate=YEAR, **nullable("Later seasons are left out."))
    additional_variance = Flag(
        metadata=option(
            "Whether to estimate, by REML, a variance that each season has beyond its stated one.",
            TrendOptions.additional_variance,
        )
    )
    confidence = confidence_field()
    series_levels = Flag(
        metadata=option(
            "Whether each series of a record has a level of its own, about one rate.",
            TrendOptions.series_levels,
        )
    )


class TrendRequest(Schema):
    """Any estimates with their covariance, such as the JSON answer of `/v1/covariance`.

    The whole answer of `/v1/record` is read too, with any `options` added to it; and so is that
    of an estimator, once its own `options` are taken out or replaced.
    """

    seasons = sent_seasons()
    estimates = vector_field(**needed("Animals, or their natural log."))
    matrix = matrix_field(**needed("The covariance of the estimates."))
    scale = Choice(
        get_args(Scale),
        load_default="natural",
        metadata=about("Of both the estimates and the matrix."),
    )
    options = Section(TrendOptionsSchema)
    warnings = warnings_field()
    series = List(Text(), metadata=about("In a record, the series of each estimate."))
    labels = List(Text(), metadata=about("Ignored."))
    provenance = fields.Nested(ProvenanceSchema, metadata=about("Ignored."))

    @pre_load
    def _read_any_answer(self, data: Any, **_: Any) -> Any:
        if (found := from_whole_answer(data)) is not data:
            data = found | {name: each for name, each in data.items() if _is_options(name)}
        return within_limits(data)


def _is_options(name: Any) -> bool:
    return str(name).partition(".")[0] == "options"


class LineSchema(Schema):
    """`intercept + rate * (season - origin)`."""

    origin = WholeNumber(**needed("The season at which the line is `intercept`."))
    intercept = Number(**needed("In log animals; for `linear`, in animals."))
    intercept_se = Number(**needed("Its standard error."))
    rate = Number(**needed("The change a year in log animals; for `linear`, in animals."))
    se = Number(**needed("The rate's standard error."))
    lower = Number(**needed("The lower end of the rate's interval."))
    upper = Number(**needed("The upper end."))


class LevelSchema(Schema):
    """How far one series lies above another, in log abundance, given one rate for both."""

    series = Text(**needed("The series."))
    reference = Text(**needed("The series of the earliest season, whose level the lines have."))
    difference = Number(**needed("0.1 is about 10% higher."))
    se = Number(**needed("Its standard error."))
    lower = Number(**needed("The lower end of its interval."))
    upper = Number(**needed("The upper end."))


class GoodnessOfFitSchema(Schema):
    """The scatter about the line against the stated errors, before any additional variance."""

    chi_square = Number(**needed("The weighted residual sum of squares."))
    degrees_of_freedom = WholeNumber(**needed("The seasons less two, and less any levels."))
    p_value = Number(**nullable("Null with two seasons."))


class TrendSchema(Schema):
    """The trend by generalised least squares, and three simpler fits to compare."""

    seasons = List(WholeNumber(), **needed("Those in the range, in order."))
    series = List(Text(), **nullable("For a record, the series of each."))
    gls = fields.Nested(LineSchema, **needed("On the log scale, with the full covariance."))
    levels = List(fields.Nested(LevelSchema), **needed("Empty without `series_levels`."))
    fitted = Vector(**needed("That line at each season, with its series' level, in animals."))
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
    warnings = warnings_field(required=True)
    provenance = provenance_field()
