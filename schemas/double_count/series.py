"""The request for a series, and its answer."""

from typing import get_args

from marshmallow import fields

from engine.abundance.double_count.migration.ratio import Basis, Ratio
from schemas.base.common import (
    Choice,
    Number,
    Schema,
    Section,
    Text,
    WholeNumber,
    about,
    warnings_field,
)
from schemas.base.provenance import provenance_field
from schemas.base.records import (
    Record,
    amount,
    needed,
    nullable,
    records,
    season_field,
    seasons_field,
)
from schemas.double_count.calibration_fit import CalibrationFitSchema
from schemas.double_count.covariance import CovarianceSchema
from schemas.double_count.matching_fit import MatchingFitSchema
from schemas.double_count.options import OptionsSchema
from schemas.survey.request import SurveyRequest


def basis_field() -> Choice:
    description = (
        "`detection`: corrected by its own paired data. `ratio`: its naive total times the ratio."
        " `naive`: neither is possible, so it has no abundance."
    )
    return Choice(get_args(Basis), **needed(description))


class SeriesRequest(SurveyRequest):
    """A survey, and the choices of its analysis."""

    calibration_fit = fields.Nested(
        CalibrationFitSchema, metadata=about("A fit to use in place of the calibration table.")
    )
    options = Section(OptionsSchema)


class RatioSchema(Record):
    """Corrected over naive whales, pooled over the seasons with paired data (eq. 23)."""

    makes = Ratio

    estimate = amount(**needed("The ratio."))
    se = amount(**needed("Its standard error."))
    seasons = seasons_field("The seasons that it rests on.")


class PairedCountsSchema(Schema):
    """The pods that passed while both stations were on usable effort (Table 6).

    Under matching by probability they are expected numbers, and a split pod counts one and a half.
    """

    primary = WholeNumber(**needed("Pods that the primary station saw."))
    secondary = WholeNumber(**needed("Pods that the secondary station saw."))
    both = WholeNumber(**needed("Pods that both saw."))


class SeasonMatchingSchema(PairedCountsSchema):
    """A season's paired pods (Table 6), and its linked primary pods (Table 8)."""

    linked_pods = WholeNumber(**needed("The usable primary sightings, once linked."))


class SeasonEstimateSchema(Schema):
    """A season of the series. With the basis `naive`, `daytime` to `upper` are null."""

    season = season_field()
    label = Text(**needed("Such as `1987/88`."))
    basis = basis_field()
    pods = WholeNumber(**needed("Pods recorded in usable primary watches."))
    whales = WholeNumber(**needed("The sum of their recorded sizes."))
    effort_hours = Number(**needed("The length of those watches."))
    naive = Number(**needed("Whales under the curve of recorded whales, with no correction."))
    naive_se = Number(**needed("Its standard error."))
    daytime = Number(**nullable("Whales, corrected for detection and pod size but not for night."))
    abundance = Number(**nullable("Whales, with every correction."))
    se = Number(**nullable("Its standard error, in whales."))
    cv = Number(**nullable("Its coefficient of variation."))
    lower = Number(**nullable("The lower end of its log-normal interval, in whales."))
    upper = Number(**nullable("The upper end."))
    matching = fields.Nested(SeasonMatchingSchema, **nullable("Null with no paired data."))


class SeriesSchema(Schema):
    """Every season's abundance, and their covariance."""

    seasons = records(SeasonEstimateSchema, required=True)
    ratio = fields.Nested(RatioSchema, **nullable("Null with under two seasons of paired data."))
    covariance = fields.Nested(CovarianceSchema, required=True)
    matching_fits = records(
        MatchingFitSchema, **needed("For each paired season, if it was matched by probability.")
    )
    warnings = warnings_field(required=True)
    options = fields.Nested(OptionsSchema, **needed("Every option, as resolved."))
    provenance = provenance_field()
