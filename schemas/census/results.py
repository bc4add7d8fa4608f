"""Answers of the census estimator. Equation numbers are those of Reilly et al. (1983)."""

from typing import Any

from marshmallow import fields, post_dump

from engine.core.seasons import season_label
from schemas.base.common import (
    Flag,
    List,
    Matrix,
    Number,
    Schema,
    Text,
    Vector,
    WholeNumber,
    about,
    warnings_field,
)
from schemas.base.provenance import provenance_field
from schemas.census.requests import CensusOptionsSchema
from schemas.survey.timing import WithTiming


def _number(description: str, **kwargs: Any) -> Number:
    return Number(metadata=about(description), **kwargs)


def _count(description: str) -> WholeNumber:
    return WholeNumber(metadata=about(description))


class _Season(Schema):
    season = _count("The year in which the season starts.")
    label = fields.Function(
        lambda result: getattr(result, "label", None) or season_label(result.season),
        metadata=about("Its name.", "1979/80") | {"type": "string"},
    )


class _Answer(Schema):
    warnings = warnings_field()
    options = fields.Nested(CensusOptionsSchema)
    provenance = provenance_field()

    @post_dump
    def _results_first(self, answer: dict[str, Any], **_: Any) -> dict[str, Any]:
        last = {name: answer.pop(name) for name in ("warnings", "options", "provenance")}
        return answer | last


class CensusGammaSchema(Schema):
    """The gamma distribution of the time of passage (eq. 6), in days since `origin`."""

    origin = Text(metadata=about("The local time at which days are 0.", "1979-12-09T12:00:00"))
    scale = _number("Alpha, in days.")
    shape = _number("Beta.")
    covariance = Matrix(metadata=about("The covariance of scale and shape."))
    mean_day = _number("Scale times shape.")
    mean_date = Text(metadata=about("The date on which the mean falls.", "1980-01-13"))
    sd_days = _number("The standard deviation of the time of passage.")
    days_fitted = _count("The usable days, to which the model is fitted.")


class CensusOffshoreSchema(Schema):
    """The correction for whales that pass too far out."""

    pods = _count("Pods with a distance, on usable days in the middle third of the census.")
    recorded_shares = Vector(metadata=about("Their whales' shares, by estimated class."))
    reclassified_shares = Vector(metadata=about("The shares by true class (eq. 2)."))
    shore_share = _number("The share within the last break, from shore.")
    aerial_share = _number("The share within the last break, from the air.")
    factor = _number("h, the ratio of the two (eq. 3).")
    se = _number("The standard error of h.")


class CensusComponentsSchema(Schema):
    """The variance of the abundance, by source."""

    counts = _number("Errors of pod size. With `revised`, all scatter of the daily totals.")
    filled_days = _number("Filled days. With `revised` null, and in `counts`.", allow_none=True)
    tails = _number("The tails. With `revised` null, and in `counts`.", allow_none=True)
    offshore = _number("The offshore correction.")


class CensusSubsamplesSchema(Schema):
    """Estimates from blocks of the day, and the test of their variance (eq. 12)."""

    estimates = Vector(metadata=about("The abundance from each block alone."))
    mean = _number("Their mean.")
    variance = _number("Their variance: that of one block's estimate, not of the mean.")
    chi_square = _number("Eq. 12.")
    degrees_of_freedom = _count("One less than the blocks.")
    p_value = _number("Two-sided, for the equality of `variance` and the square of `se`.")


class CensusSeasonSchema(_Season):
    """One season's abundance."""

    Meta = WithTiming

    pods = _count("Pods recorded, on all days.")
    whales = _count("Whales recorded, on all days.")
    effort_hours = _number("Hours watched, on all days.")
    census_days = _count("Days from the first watched to the last.")
    usable_days = _count("Days that stand on their own count.")
    abundance = _number("Eq. 11: `passage` times the offshore factor.")
    se = _number("Its standard error, by the delta method.")
    cv = _number("Its coefficient of variation.")
    lower = _number("The lower confidence limit: symmetric, or with `revised` log-normal.")
    upper = _number("The upper confidence limit.")
    passage = _number("Whales that passed in sight of the station, tails included (eq. 10).")
    covered = _number("Theta, the share of the migration that passed during the census.")
    timing = fields.Nested(CensusGammaSchema)
    offshore = fields.Nested(CensusOffshoreSchema)
    variance_components = fields.Nested(CensusComponentsSchema)
    subsamples = fields.Nested(CensusSubsamplesSchema, allow_none=True)


class CensusCovarianceSchema(Schema):
    """The seasons covary because they share the offshore experiments."""

    seasons = List(WholeNumber(), metadata=about("The order of the rows and columns."))
    matrix = Matrix(metadata=about("The covariance of the abundances."))
    log_matrix = Matrix(metadata=about("That of their logs: log(1 + V_ij / (N_i N_j))."))
    correlation = Matrix(metadata=about("The correlation of the abundances."))


class CensusEstimateSchema(_Answer):
    """The abundance of every season."""

    seasons = List(fields.Nested(CensusSeasonSchema))
    covariance = fields.Nested(CensusCovarianceSchema)


class CensusDaySchema(Schema):
    """One day of a census."""

    date = Text(metadata=about("The day.", "1980-01-13"))
    hours = _number("Hours watched.")
    visibility = _number("The mean over those hours, if it is known.", allow_none=True)
    usable = Flag(metadata=about("Whether the day stands on its own count."))
    pods = _count("Pods recorded.")
    whales = _count("Whales recorded.")
    counted = _number("The 24-hour total (eq. 4), if the day was watched.", allow_none=True)
    share = _number("The day's share of the migration, by the model.")
    total = _number("`counted` on a usable day, and otherwise the model's total (eq. 8).")


class CensusSeasonTimingSchema(_Season):
    """One season's daily totals and timing."""

    timing = fields.Nested(CensusGammaSchema)
    covered = _number("Theta, the share of the migration that passed during the census.")
    passage = _number("Whales that passed in sight of the station, tails included (eq. 10).")
    days = List(fields.Nested(CensusDaySchema))


class CensusEqualitySchema(Schema):
    """The test that all seasons share a parameter (eq. 7). Null for a single season."""

    f = _number("The variance among seasons, over the mean variance within them.")
    degrees_of_freedom = _count("The numerator's. The denominator's are infinite.")
    p_value = _number("The chance of so large an F.")


class CensusTimingSchema(_Answer):
    """The timing of every season."""

    seasons = List(fields.Nested(CensusSeasonTimingSchema))
    equal_scale = fields.Nested(CensusEqualitySchema, allow_none=True)
    equal_shape = fields.Nested(CensusEqualitySchema, allow_none=True)


class CensusVisibilityClassSchema(Schema):
    """A residual is a day's observed proportion of its season, less the model's."""

    visibility = _count("The day's mean visibility, rounded up.")
    days = _count("Days in the class.")
    mean_residual = _number("Below 0 where whales are missed.")
    mean_squared_residual = _number("As in the paper's Figure 7.")


class CensusContrastSchema(Schema):
    """Two visibility classes compared."""

    better = _count("The class of better visibility.")
    worse = _count("The class of worse visibility.")
    difference = _number("The worse class's mean residual, less the better's.")
    p_value = _number("Scheffe's, which allows for all contrasts being made.")


class CensusVisibilitySchema(_Answer):
    """The analysis of variance of daily residuals by visibility class, over all seasons."""

    classes = List(fields.Nested(CensusVisibilityClassSchema))
    f = _number("The F statistic.")
    degrees_of_freedom = List(WholeNumber(), metadata=about("Between and within classes."))
    p_value = _number("The chance of so large an F.")
    contrasts = List(fields.Nested(CensusContrastSchema))
    critical_visibility = _count(
        "The class before the first that is significantly below a better one, or else the worst"
        " class. A guide to `max_visibility`."
    )


class CensusSeasonOffshoreSchema(CensusOffshoreSchema, _Season):
    """One season's offshore correction."""


class CensusOffshoreCorrectionsSchema(_Answer):
    """The offshore correction of every season."""

    seasons = List(fields.Nested(CensusSeasonOffshoreSchema))
