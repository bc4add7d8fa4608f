"""The covariance of a series as JSON, before and after the night factor."""

from engine.abundance.double_count.covariance.daytime import Components, Daytime
from engine.abundance.double_count.covariance.night import Covariance, VarianceShares
from engine.abundance.double_count.migration.results import WHALES
from schemas.base.derived import Answer, validator
from schemas.base.records import Record, needed, vector_field

TOTAL_RANGE = validator(WHALES)


class ComponentsSchema(Record, of=Components):
    """Matrices in whales squared, which sum to the covariance before the night factor."""


class DaytimeSchema(Record, of=Daytime):
    """The totals before the night factor. Totals from elsewhere need only the required fields."""


class VarianceSharesSchema(Answer, of=VarianceShares):
    """Each source's share of each season's variance. They sum to 1."""

    matching = vector_field(**needed("The doubt about partners. Zero under the score."))


class CovarianceSchema(Answer, of=Covariance):
    """The covariance of the abundances."""
