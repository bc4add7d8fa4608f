"""The request for a series, and its answer."""

from typing import get_args

from marshmallow import fields

from engine.abundance.double_count.migration.ratio import Basis, Ratio, SeasonBasis
from engine.abundance.double_count.series import SeasonEstimate
from engine.core.declared import Declaration
from schemas.base.common import (
    Choice,
    Number,
    Schema,
    Section,
    WholeNumber,
    about,
    warnings_field,
)
from schemas.base.derived import Answer
from schemas.base.provenance import provenance_field
from schemas.base.records import (
    Record,
    needed,
    nullable,
    records,
)
from schemas.double_count.calibration_fit import CalibrationFitSchema
from schemas.double_count.covariance import CovarianceSchema
from schemas.double_count.curves import SharedCurveSchema
from schemas.double_count.matching_fit import MatchingFitSchema
from schemas.double_count.options import OptionsSchema
from schemas.survey.request import SurveyRequest


def basis_field() -> Choice:
    return Choice(get_args(Basis), **needed(str(Declaration.of(SeasonBasis).meaning)))


class SeriesRequest(SurveyRequest):
    """A survey, and the choices of its analysis."""

    calibration_fit = fields.Nested(
        CalibrationFitSchema, metadata=about("A fit to use in place of the calibration table.")
    )
    options = Section(OptionsSchema)


class RatioSchema(Record, of=Ratio):
    """Corrected over naive whales, pooled over the seasons with paired data (eq. 23)."""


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


_ORDER = "... matching unwatched_share median_date median_date_lower median_date_upper"


class SeasonEstimateSchema(Answer, of=SeasonEstimate, order=_ORDER):
    """A season of the series. With the basis `naive`, `daytime` to `upper` are null."""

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
    ratio_scatter = Number(
        **nullable("The SD between seasons of the log ratio, where the joint covariance used one.")
    )
    shared_curve = fields.Nested(SharedCurveSchema, **nullable("Null unless curves are pooled."))
