"""Requests to the molt count estimators, and their answers."""

from engine.molt.abundance import Abundance
from engine.molt.change_in_ratio import ChangeInRatio, Interval, RatioOptions, VarianceComponents
from engine.molt.least_squares import Fit, LeastSquares, LeastSquaresOptions, SurveyEstimate
from schemas.base.common import Schema, Section
from schemas.base.derived import Derived
from schemas.base.fields import MappingField, TablesField
from schemas.base.options import OptionSet
from schemas.base.table_answers import TableAnswer
from schemas.molt.tables import CHANGE_IN_RATIO, LEAST_SQUARES


class MoltRatioOptionsSchema(OptionSet, of=RatioOptions): ...


class MoltLeastSquaresOptionsSchema(OptionSet, of=LeastSquaresOptions): ...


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


class MoltAbundanceSchema(Derived, of=Abundance, order="... lower upper"): ...


class MoltVarianceSchema(Derived, of=VarianceComponents): ...


class MoltIntervalSchema(Derived, of=Interval): ...


class MoltRatioSchema(TableAnswer, of=ChangeInRatio): ...


class MoltFitSchema(MoltAbundanceSchema, of=Fit): ...


class MoltSurveyEstimateSchema(Derived, of=SurveyEstimate): ...


class MoltLeastSquaresSchema(TableAnswer, of=LeastSquares): ...
