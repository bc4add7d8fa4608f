"""Requests to the molt count estimators, and their answers."""

from collections.abc import Mapping
from typing import Any

from marshmallow import fields, post_load
from marshmallow.validate import Range

from engine.molt.change_in_ratio import RatioOptions
from engine.molt.least_squares import LeastSquaresOptions
from schemas.base.common import Choice, Flag, List, Number, Schema, Section, WholeNumber, about
from schemas.base.fields import MappingField, TablesField
from schemas.base.options import option
from schemas.base.table_answers import TableAnswer, figure
from schemas.molt.tables import CHANGE_IN_RATIO, LAST_DAY, LEAST_SQUARES


def _optional_count(description: str, least: int, most: int) -> WholeNumber:
    return WholeNumber(allow_none=True, validate=Range(least, most), metadata=about(description))


def _confidence(quantile: str) -> Number:
    description = (
        f"The level of the limits, from {quantile}. By default they are the report's approximate "
        "95% limits: two standard errors either way."
    )
    return Number(allow_none=True, validate=Range(0.5, 0.999), metadata=about(description))


class MoltRatioOptionsSchema(Schema):
    """Options of a change in ratio."""

    estimator = Choice(
        ("general", "demaster", "eberhardt"),
        metadata=option(
            "`general` needs `onset` and `duration`, `demaster` only `duration`, and `eberhardt` "
            "neither.",
            RatioOptions.estimator,
        ),
    )
    first_day = _optional_count("The first survey used. By default the earliest.", 0, LAST_DAY)
    last_day = _optional_count("The last survey used. By default the latest.", 0, LAST_DAY)
    include_zero_counts = Flag(
        metadata=option(
            "For `general`: let a count of 0 stand, rather than pool its interval with the next.",
            RatioOptions.include_zero_counts,
        )
    )
    count_variance = Choice(
        ("poisson", "binomial"),
        metadata=option(
            "The variance of a count of molting seals. `binomial` is given the survey's `total`.",
            RatioOptions.count_variance,
        ),
    )
    haul_out_errors = Choice(
        ("shared", "independent"),
        metadata=option(
            "`shared` where one study gave `haul_out` for all surveys, `independent` where each "
            "survey has its own estimate.",
            RatioOptions.haul_out_errors,
        ),
    )
    onset_sample_size = _optional_count(
        "The seals from which `onset` was estimated. By default it is taken as known.", 1, 10**9
    )
    duration_sample_size = _optional_count(
        "The seals from which `duration` was estimated. By default it is taken as known.", 1, 10**9
    )
    confidence = _confidence("the normal distribution")

    @post_load
    def _build(self, data: Mapping[str, Any], **_: Any) -> RatioOptions:
        return RatioOptions(**data)


class MoltLeastSquaresOptionsSchema(Schema):
    """Options of the least squares estimators."""

    include_zero_counts = Flag(
        metadata=option(
            "Put surveys with no molting seal in `additive` and `weighted`. The report leaves "
            "them out, which biases the estimates upward.",
            LeastSquaresOptions.include_zero_counts,
        )
    )
    confidence = _confidence("Student's t")

    @post_load
    def _build(self, data: Mapping[str, Any], **_: Any) -> LeastSquaresOptions:
        return LeastSquaresOptions(**data)


class MoltRatioRequest(Schema):
    """Beach surveys, for a change in ratio."""

    tables = TablesField(CHANGE_IN_RATIO, required=True)
    mapping = MappingField()
    options = Section(MoltRatioOptionsSchema)


class MoltLeastSquaresRequest(Schema):
    """Beach surveys, for least squares."""

    tables = TablesField(LEAST_SQUARES, required=True)
    mapping = MappingField()
    options = Section(MoltLeastSquaresOptionsSchema)


class MoltAbundanceSchema(Schema):
    """A number of seals."""

    estimate = figure("Seals in the population.")
    se = figure("Its standard error.")
    variance = figure("The square of `se`.")
    cv = figure("`se` over `estimate`.")
    lower = figure("The lower limit. It is not cut off at 0, or at the seals counted.")
    upper = figure("The upper limit.")


class MoltVarianceSchema(Schema):
    """The variance of the estimate, by source."""

    counts = figure("From the counts of molting seals.")
    shares = figure("From the two pre-molt shares.")
    haul_out = figure("From `haul_out_se`.")
    onset = figure("From `onset_sample_size`.")
    duration = figure("From `duration_sample_size`.")


class MoltIntervalSchema(Schema):
    """From one survey to the next. A pooled interval's molts begun are credited to the next."""

    from_day = WholeNumber(metadata=about("The earlier survey."))
    to_day = WholeNumber(metadata=about("The later survey."))
    molts_begun = figure("The report's b.")
    molts_completed = figure("The report's c. By chance it can be negative.")


class MoltRatioSchema(TableAnswer):
    """A change-in-ratio estimate."""

    abundance = fields.Nested(MoltAbundanceSchema)
    from_molts_begun = figure("The estimator's first form, which is `abundance.estimate`.")
    from_molts_completed = figure("Its second form, which is algebraically the same.")
    molts_begun = figure("Between the first and last surveys.")
    molts_completed = figure("Between the first and last surveys.")
    first_pre_molt_share = figure("Among the seals not molting at the first survey.")
    last_pre_molt_share = figure("Among the seals not molting at the last survey.")
    variance_components = fields.Nested(MoltVarianceSchema)
    intervals = List(fields.Nested(MoltIntervalSchema))
    options = fields.Nested(MoltRatioOptionsSchema)


class MoltFitSchema(MoltAbundanceSchema):
    """A least squares estimate. A multiplicative one's `se` is `estimate` times that of its log."""

    surveys_used = WholeNumber(metadata=about("The surveys in this fit."))


class MoltSurveyEstimateSchema(Schema):
    """What one survey says alone."""

    day = WholeNumber(metadata=about("The survey's day."))
    molting = WholeNumber(metadata=about("Molting seals counted."))
    chance_molting = figure("The chance that a seal is molting on that day.")
    estimate = figure("The moment estimate. Null where no seal can be molting.", nullable=True)
    weight = figure("The count's weight in the weighted fits.", nullable=True)


class MoltLeastSquaresSchema(TableAnswer):
    """The least squares estimates: arithmetic and geometric means of the moment estimates."""

    additive = fields.Nested(MoltFitSchema)
    multiplicative = fields.Nested(MoltFitSchema, allow_none=True)
    weighted = fields.Nested(MoltFitSchema)
    weighted_multiplicative = fields.Nested(MoltFitSchema, allow_none=True)
    surveys = List(fields.Nested(MoltSurveyEstimateSchema))
    options = fields.Nested(MoltLeastSquaresOptionsSchema)
