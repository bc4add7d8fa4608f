"""A season's detection and true pod size fit as JSON (Table 7)."""

from marshmallow import fields

from engine.abundance.double_count.detection.model import Candidate, DetectionFit, DetectionModel
from schemas.base.records import ConvergenceSchema, Record, standard_errors


class DetectionModelSchema(Record, of=DetectionModel):
    """Logit of detection = intercept + true size + distance class + observer + one condition."""


class CandidateSchema(Record, of=Candidate):
    """A row of the AIC table."""


class DetectionFitSchema(
    Record,
    of=DetectionFit,
    order="season model size_model max_pod_size names estimates se covariance"
    " calibration_estimates calibration_response matching_response",
):
    """A season's column of Table 7. One made elsewhere needs only the required fields."""

    se = standard_errors()
    convergence = fields.Nested(ConvergenceSchema, allow_none=True)
