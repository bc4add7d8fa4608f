"""A season's detection and true pod size fit as JSON (Table 7)."""

from typing import get_args

from marshmallow import fields
from marshmallow.validate import Length, Range

from engine.abundance.double_count.detection.model import Candidate, DetectionFit, DetectionModel
from engine.abundance.double_count.options import Condition, SizeModel
from schemas.base.common import Choice, Flag, List, Number, Text, WholeNumber, about
from schemas.base.records import (
    ConvergenceSchema,
    Record,
    amount,
    distance_breaks,
    distinct,
    matrix_field,
    needed,
    nullable,
    records,
    season_field,
    standard_errors,
    vector_field,
)
from schemas.double_count.calibration_fit import parameters
from schemas.double_count.options import POD_SIZE_RANGE


class DetectionModelSchema(Record):
    """Logit of detection = intercept + true size + distance class + observer + one condition."""

    makes = DetectionModel

    pod_size = Flag(**needed("Whether true size is a term."))
    distance_breaks_km = distance_breaks(
        **needed("The upper ends of the distance classes. The nearest is the baseline.")
    )
    observers = List(
        Text(validate=Length(min=1)),
        validate=distinct,
        **needed("The first is the baseline. Empty if observer is no term."),
    )
    condition = Choice(get_args(Condition), **needed("The condition term."))


class CandidateSchema(Record):
    """A row of the AIC table."""

    makes = Candidate

    condition = Choice(get_args(Condition), **needed("The condition term that was tried."))
    parameters = WholeNumber(**needed("The model's coefficients."))
    aic = Number(load_default=None, **nullable("Null where it could not be fitted."))
    coefficient = Number(load_default=None, **nullable("Of the condition, on the logit scale."))
    dropped = Text(load_default=None, **nullable("Why it could not be chosen, if so."))


class DetectionFitSchema(Record):
    """A season's column of Table 7. One made elsewhere needs only the required fields."""

    makes = DetectionFit

    season = season_field()
    model = fields.Nested(DetectionModelSchema, required=True)
    size_model = Choice(get_args(SizeModel), **needed("The option that it was fitted under."))
    max_pod_size = WholeNumber(validate=POD_SIZE_RANGE, **needed("Likewise."))
    names = List(
        Text(), **needed("`log_shape` and `log_rate` of true size, then the terms of detection.")
    )
    estimates = parameters("One for each name.")
    se = standard_errors()
    covariance = matrix_field(**needed("Of the estimates, with the calibration held still."))
    calibration_estimates = parameters(
        "Those of the calibration fit that it was made with, if any."
    )
    calibration_response = matrix_field(
        **needed("The derivative of each estimate (row) by each calibration parameter (column).")
    )
    matching_response = vector_field(
        **nullable("How far each estimate moves when the matching errs by one standard error.")
    )
    bias = Number(
        validate=Range(-1, 1),
        **nullable("What `bias_correction` takes off the log of the whales. Null without it."),
    )
    negative_log_likelihood = Number(**nullable("At the estimates."))
    mean_pod_size = amount(**nullable("E(S), the mean true size, in whales."))
    mean_pod_size_se = amount(**nullable("Its standard error."))
    pod_size_distribution = vector_field(**nullable("f(S), from a true size of 1."))
    candidates = records(CandidateSchema, metadata=about("The models that selection tried."))
    convergence = fields.Nested(ConvergenceSchema, allow_none=True)
    averaged_observers = List(
        Text(), metadata=about("Those with too few paired pods, who get the average detection.")
    )
