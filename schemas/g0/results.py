"""The answers of the g(0) routes."""

from marshmallow import fields

from engine.g0.availability import Availability, AvailabilityAt
from engine.g0.fit import RatioTest, TrialFit
from engine.g0.g0 import G0, ObserverG0
from engine.g0.identification import ObserverFit
from engine.g0.matching import Matching, MatchingDistance, MatchingDistances
from engine.g0.surfacing import Estimate, Surfacing
from schemas.base.common import Flag, Schema, WholeNumber, about
from schemas.base.derived import Derived
from schemas.base.fields import TableField
from schemas.base.table_answers import TableAnswer, figure
from schemas.g0 import requests as g0
from schemas.g0.tables import CYCLES, TRIALS


class G0QuantitySchema(Derived, of=Estimate): ...


class G0SurfacingSchema(TableAnswer, of=Surfacing):
    cycles = TableField(CYCLES)
    options = fields.Nested(g0.G0SurfacingOptionsSchema)


class G0AvailabilityAtSchema(Derived, of=AvailabilityAt): ...


class G0AvailabilitySchema(TableAnswer, of=Availability):
    options = fields.Nested(g0.G0AvailabilityOptionsSchema)


class G0MatchingDistanceAtSchema(Derived, of=MatchingDistance): ...


class G0MatchingDistanceSchema(TableAnswer, of=MatchingDistances):
    options = fields.Nested(g0.G0MatchingDistanceOptionsSchema)


class G0MatchingSchema(TableAnswer, of=Matching, parts=[g0.G0MatchingOptionsSchema]):
    trials = TableField(TRIALS)


class G0ObserverSchema(Derived, of=ObserverG0): ...


class G0EstimateSchema(TableAnswer, of=G0):
    options = fields.Nested(g0.G0EstimateOptionsSchema)


class G0ObserverFitSchema(G0ObserverSchema, of=ObserverFit): ...


class G0TestSchema(Derived, of=RatioTest): ...


class G0ConvergenceSchema(Schema):
    """How the search ended. One that does not converge is refused."""

    converged = Flag(metadata=about("Always true."))
    iterations = WholeNumber(metadata=about("Newton steps."))
    max_gradient = figure("The steepest slope of the log-likelihood that remains.")
    at_boundary = Flag(metadata=about("Whether the likelihood is flat in some direction."))


class G0FitSchema(TableAnswer, of=TrialFit, parts=[g0.G0FitOptionsSchema]):
    convergence = fields.Nested(G0ConvergenceSchema)
