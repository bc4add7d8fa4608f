"""The answer of an N-mixture fit."""

from marshmallow import fields

from schemas.base.common import (
    Flag,
    Matrix,
    Number,
    Schema,
    Text,
    Vector,
    WholeNumber,
    warnings_field,
)
from schemas.base.provenance import provenance_field
from schemas.base.records import needed, nullable, records, season_field, seasons_field
from schemas.n_mixture.request import NMixtureOptionsSchema
from schemas.survey.timing import WithTiming


class NMixtureSeasonSchema(Schema):
    """A season's abundance, what was counted, and how well the sampler found it."""

    Meta = WithTiming

    season = season_field()
    label = Text(**needed("Such as `2024/25`."))
    abundance = Number(**needed("The posterior median, in whales, with the night factor."))
    se = Number(**needed("The posterior standard deviation, in whales."))
    cv = Number(**needed("`se` over `abundance`."))
    lower = Number(**needed("The lower end of the central posterior interval, in whales."))
    upper = Number(**needed("The upper end."))
    watches = WholeNumber(**needed("The primary station's usable shifts."))
    whales = WholeNumber(**needed("The whales that it counted in them."))
    effort_hours = Number(**needed("Their length."))
    paired_watches = WholeNumber(**needed("Those that have a second count."))
    r_hat = Number(**needed("Rank-normalised split R-hat, before the night factor. 1 is best."))
    effective_size = Number(**needed("The independent draws that the chains are worth."))
    tail_effective_size = Number(**needed("The same, for the 5% and 95% points."))
    monte_carlo_error = Number(**needed("The SD of `abundance` between seeds, in whales."))


class NMixtureCovarianceSchema(Schema):
    """The seasons covary because they share detection and the night factor."""

    seasons = seasons_field("The order of the rows and columns.")
    matrix = Matrix(**needed("The posterior covariance of the abundances, in whales squared."))
    log_matrix = Matrix(**needed("The posterior covariance of their logs."))
    correlation = Matrix(**needed("The posterior correlation of the abundances."))


class PosteriorSummarySchema(Schema):
    """One quantity's posterior."""

    estimate = Number(**needed("Its median."))
    se = Number(**needed("Its standard deviation."))
    lower = Number(**needed("The lower end of its central interval."))
    upper = Number(**needed("The upper end."))


def _summary(description: str) -> fields.Nested:
    return fields.Nested(PosteriorSummarySchema, **needed(description))


class NMixtureObserverSchema(PosteriorSummarySchema):
    """What an observer adds to the logit of detection."""

    observer = Text(**needed("Who it is."))
    watches = WholeNumber(**needed("The shifts of theirs that were counted, at either station."))


class NMixtureDetectionSchema(Schema):
    """The chance that one station counts a passing whale."""

    average = _summary("The chance at the mean logit of the primary station's shifts.")
    intercept = _summary("The logit at Beaufort 0 and visibility 0.")
    beaufort = _summary("The change in the logit for each step of Beaufort.")
    visibility = _summary("The change in the logit for each step of visibility.")
    observer_sd = _summary("The standard deviation of the observers' effects.")
    observers = records(NMixtureObserverSchema, required=True)


class PairedShiftsSchema(Schema):
    """Whether the two stations agree as well as the model has them."""

    pairs = WholeNumber(**needed("The shifts with two counts."))
    statistic = Number(**needed("D: the sum of (n1 - n2)^2 over the sum of n1 + n2."))
    predicted = _summary("D in counts that are simulated from the fit.")
    p_value = Number(**needed("The share of those that are at least `statistic`."))


class SamplingSchema(Schema):
    """How the sampler did."""

    converged = Flag(
        **needed(
            "Whether each season has an R-hat of at most 1.01 and 400 effective draws, and"
            " `max_r_hat` is at most 1.05. If not, the warning `not_converged` says why."
        )
    )
    chains = WholeNumber(**needed("The independent runs."))
    draws = WholeNumber(**needed("Over all chains, in each of the two fits."))
    divergences = WholeNumber(**needed("The moves that failed, in both fits. Few or none."))
    max_r_hat = Number(**needed("The worst of the totals, the terms of detection and the SDs."))
    min_effective_size = Number(**needed("The fewest effective draws among those."))


class NMixtureCurvesSchema(Schema):
    """A value for each day of a season. Rates are whales in 24 hours, before the night factor."""

    season = season_field()
    first_day = fields.Date(**needed("The date of day 1."))
    common = Vector(**needed("The rate on the common curve, at its mean coefficients."))
    specific = Vector(**needed("The same on the specific curve."))
    specific_share = Vector(**needed("The share of draws in which the day took the specific."))
    whales = Vector(**needed("Counted in the primary station's usable shifts."))
    effort_hours = Vector(**needed("The length of those shifts."))
    seen_hours = Vector(**needed("The same, with each times its chance of detection."))


class NMixtureSchema(Schema):
    """Every season's abundance, and their covariance."""

    seasons = records(NMixtureSeasonSchema, required=True)
    covariance = fields.Nested(NMixtureCovarianceSchema, required=True)
    detection = fields.Nested(NMixtureDetectionSchema, **needed("In the specific fit."))
    common_detection = fields.Nested(NMixtureDetectionSchema, **needed("In the common fit."))
    paired_counts = fields.Nested(PairedShiftsSchema, **nullable("Null with no paired shift."))
    sampling = fields.Nested(SamplingSchema, required=True)
    curves = records(NMixtureCurvesSchema, required=True)
    warnings = warnings_field(required=True)
    options = fields.Nested(NMixtureOptionsSchema, **needed("Every option, as resolved."))
    provenance = provenance_field()
