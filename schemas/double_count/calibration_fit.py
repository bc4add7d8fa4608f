"""The pod size calibration as JSON: one fit, and the models side by side."""

from typing import get_args

from marshmallow import fields
from marshmallow.validate import Range

from engine.abundance.double_count.calibration.model import CalibrationFit
from engine.abundance.double_count.options import CalibrationSizes, Family, RandomEffect
from schemas.base.common import Choice, Flag, List, Number, Schema, Text, Vector, WholeNumber, about
from schemas.base.records import (
    ConvergenceSchema,
    Record,
    matrix_field,
    needed,
    nullable,
    records,
    standard_errors,
)
from schemas.double_count.options import POD_SIZE_RANGE


def parameters(description: str) -> Vector:
    """Estimates on a log or a logit scale."""
    return Vector(Number(validate=Range(-1000, 1000)), **needed(description))


class CalibrationFitSchema(Record):
    """A fitted model of recorded pod size. One made elsewhere needs only the required fields."""

    makes = CalibrationFit

    family = Choice(get_args(Family), **needed("The distribution of recorded size."))
    random_effect = Choice(get_args(RandomEffect), **needed("What shares a random effect."))
    max_pod_size = WholeNumber(validate=POD_SIZE_RANGE, **needed("The largest size of the fit."))
    names = List(
        Text(),
        **needed(
            "In order: `log_sigma` (with a random effect), `log_rate_1`, `log_rate_2`,"
            " `log_rate_3`, `log_rate_4plus`, `rate_slope`, and for the gamma `log_shape_1`,"
            " `log_shape_2`, `log_shape_3`, `log_shape_4plus`. With smooth sizes: `log_sigma`"
            " (with a random effect), `log_mean`, `mean_slope`, and for the gamma `log_shape`."
        ),
    )
    estimates = parameters("One for each name.")
    covariance = matrix_field(**needed("Of the estimates."))
    se = standard_errors()
    negative_log_likelihood = Number(**nullable("At the estimates."))
    pods = WholeNumber(validate=Range(0), **nullable("The pods that it was fitted to."))
    dataset = Text(**nullable("The experiment, where it was fitted to one alone."))
    convergence = fields.Nested(ConvergenceSchema, allow_none=True)
    sizes = Choice(
        get_args(CalibrationSizes),
        metadata=about("How the parameters depend on true size. `free` if it is left out."),
    )
    bias = Vector(
        Number(validate=Range(-1000, 1000)),
        **nullable(
            "The expected error of each estimate, for `bias_correction`. It is worked out for"
            " smooth sizes with no random effect."
        ),
    )


class CalibrationModelSchema(Schema):
    """A row of the AICc table (Table 4)."""

    family = Choice(get_args(Family), **needed("The distribution of recorded size."))
    random_effect = Choice(get_args(RandomEffect), **needed("What shares a random effect."))
    by_dataset = Flag(**needed("Whether each experiment has its own parameters."))
    parameters = WholeNumber(**needed("How many there are."))
    negative_log_likelihood = Number(**nullable("Null where the model has no fit."))
    aicc = Number(**nullable("With the number of pods as the sample size."))
    fits = records(CalibrationFitSchema, **needed("One fit, or one for each dataset."))
    sizes = Choice(get_args(CalibrationSizes), **needed("How the parameters depend on true size."))


class AdditiveCorrectionSchema(Schema):
    """Reilly's correction at one recorded size."""

    recorded_size = WholeNumber(**needed("In whales."))
    records = WholeNumber(**needed("The calibration's records of that size."))
    correction = Number(**needed("The mean of true less recorded size, in whales."))
    se = Number(**nullable("Its standard error. Null for a single record."))
