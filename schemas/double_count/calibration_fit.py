"""The pod size calibration as JSON: one fit, and the models side by side."""

from marshmallow import fields
from marshmallow.validate import Range

from engine.abundance.double_count.calibration.comparison import AdditiveCorrection, ComparedModel
from engine.abundance.double_count.calibration.model import CalibrationFit
from schemas.base.common import Number, Vector
from schemas.base.derived import Answer
from schemas.base.records import ConvergenceSchema, Record, needed, standard_errors


def parameters(description: str) -> Vector:
    """Estimates on a log or a logit scale, in a schema that is written by hand."""
    return Vector(Number(validate=Range(-1000, 1000)), **needed(description))


class CalibrationFitSchema(Record, of=CalibrationFit):
    """A fitted model of recorded pod size. One made elsewhere needs only the required fields."""

    se = standard_errors()
    convergence = fields.Nested(ConvergenceSchema, allow_none=True)


class CalibrationModelSchema(Answer, of=ComparedModel):
    """A row of the AICc table (Table 4)."""


class AdditiveCorrectionSchema(Answer, of=AdditiveCorrection):
    """Reilly's correction at one recorded size."""
