"""The covariance of a series as JSON, before and after the night factor."""

from typing import get_args

from marshmallow import fields
from marshmallow.validate import Range

from engine.abundance.double_count.covariance.daytime import Components, Daytime
from engine.abundance.double_count.options import CovarianceForm
from schemas.base.common import Choice, Matrix, Number, Schema, Vector
from schemas.base.records import Record, matrix_field, needed, nullable, seasons_field, vector_field

TOTAL_RANGE = Range(1e-6, 1e12)


class ComponentsSchema(Record):
    """Matrices in whales squared, which sum to the covariance before the night factor."""

    makes = Components

    detection = matrix_field(**needed("From the detection and true pod size fits."))
    calibration = matrix_field(**needed("From the pod size calibration."))
    migration = matrix_field(**needed("From the migration curves and the ratio."))
    matching = matrix_field(**nullable("From the doubt about partners. Zero under the score."))


class DaytimeSchema(Record):
    """The totals before the night factor. Totals from elsewhere need only the required fields."""

    makes = Daytime

    seasons = seasons_field("The seasons that have a total.")
    estimates = Vector(Number(validate=TOTAL_RANGE), **needed("In whales, one for each season."))
    matrix = matrix_field(**needed("Their covariance, in whales squared."))
    form = Choice(get_args(CovarianceForm), **nullable("The `covariance` option that made it."))
    components = fields.Nested(ComponentsSchema, allow_none=True)
    ratio_variance = vector_field(
        **nullable("The ratio's part of each season's migration variance.")
    )


class VarianceSharesSchema(Schema):
    """Each source's share of each season's variance. They sum to 1."""

    calibration = vector_field(**needed("The pod size calibration."))
    detection = vector_field(**needed("The detection and true pod size fits."))
    counts = vector_field(**needed("The scatter of the counts about the migration curves."))
    ratio = vector_field(**needed("The ratio of corrected to naive totals."))
    night = vector_field(**needed("The night factor."))
    matching = vector_field(**needed("The doubt about partners. Zero under the score."))


class CovarianceSchema(Schema):
    """The covariance of the abundances."""

    seasons = seasons_field("The seasons that have an abundance, in the order of the rows.")
    matrix = Matrix(**needed("In whales squared."))
    log_matrix = Matrix(**needed("Of the log abundances: log(1 + V_ij / (N_i N_j))."))
    correlation = Matrix(**needed("Of the abundances."))
    min_eigenvalue = Number(**nullable("Of `matrix`, which is positive definite if this is > 0."))
    components = fields.Nested(ComponentsSchema, allow_none=True)
    shares = fields.Nested(VarianceSharesSchema, allow_none=True)
