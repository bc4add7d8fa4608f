"""The answers of the g(0) routes."""

from marshmallow import fields

from schemas.base.common import Choice, Flag, List, Matrix, Number, Schema, Text, WholeNumber, about
from schemas.base.fields import TableField
from schemas.base.table_answers import TableAnswer, figure
from schemas.g0 import requests as g0
from schemas.g0.tables import CYCLES, TRIALS


class G0QuantitySchema(Schema):
    """A quantity and its standard error."""

    estimate = figure("Null where it does not exist, with a warning.", nullable=True)
    se = figure("Null where the input gives none, or the estimate is at a bound.", nullable=True)


def _quantity(description: str, nullable: bool = False) -> fields.Nested:
    return fields.Nested(G0QuantitySchema, allow_none=nullable, metadata=about(description))


def _count(description: str) -> WholeNumber:
    return WholeNumber(metadata=about(description))


def _by_parameter(description: str) -> fields.Dict:
    return fields.Dict(Text(), Number(allow_none=True), metadata=about(description))


class G0SurfacingSchema(TableAnswer):
    """Ratio estimates, with each group as one sample."""

    surface_share = _quantity("The share of time at the surface.")
    mean_surface_s = _quantity("The mean surface interval.")
    mean_dive_s = _quantity("The mean dive.")
    mean_cycle_s = _quantity("Their sum.")
    groups = _count("Groups with a complete dive.")
    cycles = TableField(CYCLES)
    options = fields.Nested(g0.G0SurfacingOptionsSchema)


class G0AvailabilityAtSchema(Schema):
    """The chance that a group at one distance is at the surface while it is in view."""

    distance_m = figure("From the transect line.")
    time_in_view_s = figure("Eq. 3.")
    markov = _quantity("Eq. 4, exact for exponential dives.")
    first_order = _quantity("Eq. 5, exact where every dive outlasts the time in view.")
    second_order = _quantity("Eq. 7, with the h(0) of exponential dives.")
    renewal = _quantity("Eq. 6, on the observed dives. Null without `tables`.", nullable=True)


class G0AvailabilitySchema(TableAnswer):
    """Availability by each of the paper's equations."""

    mean_surface_s = figure("E(s).")
    mean_dive_s = figure("E(d).")
    surface_share = figure("E(s) / (E(s) + E(d)).")
    distances = List(fields.Nested(G0AvailabilityAtSchema))
    options = fields.Nested(g0.G0AvailabilityOptionsSchema)


class G0MatchingDistanceAtSchema(Schema):
    """The furthest apart that two sightings may lie and still match."""

    lag_s = figure("Seconds between them.")
    matching_distance_m = figure("D*.")


class G0MatchingDistanceSchema(TableAnswer):
    """The matching distance at each lag."""

    distances = List(fields.Nested(G0MatchingDistanceAtSchema))
    options = fields.Nested(g0.G0MatchingDistanceOptionsSchema)


class G0MatchingSchema(TableAnswer):
    """Trials, ready for `/v1/g0/fit`."""

    trials = TableField(TRIALS)
    seen = _count("Trials in which the group was seen from the air.")
    options = fields.Nested(g0.G0MatchingOptionsSchema)


class G0ObserverSchema(Schema):
    """g(0) for one class of observer."""

    observer = Choice(
        ("experienced", "inexperienced", "all"),
        metadata=about("`all` where `observer` is not in the model."),
    )
    perception = _quantity("The chance of seeing a group that is available on the line (eq. 2).")
    g0 = _quantity("Perception times availability, with its delta-method standard error.")


class G0EstimateSchema(TableAnswer):
    """g(0) from given parameters."""

    availability = _quantity("On the line (eq. 4).")
    observers = List(fields.Nested(G0ObserverSchema))
    options = fields.Nested(g0.G0EstimateOptionsSchema)


class G0ObserverFitSchema(G0ObserverSchema):
    """Fitted g(0) for one class of observer."""

    lower = figure("The lower profile likelihood limit of g(0).", nullable=True)
    upper = figure("The upper profile likelihood limit of g(0).", nullable=True)


class G0TestSchema(Schema):
    """A likelihood ratio test of one term, given all the others in the model."""

    term = Text(
        metadata=about(
            "A covariate; `diving`, against groups that are always available; or "
            "`reference_diving`, against the rates of that option."
        )
    )
    in_model = Flag(metadata=about("Whether the term is part of the fitted model."))
    deviance = figure("Null if the other model could not be fitted.", nullable=True)
    df = _count("Degrees of freedom.")
    p_value = figure("From chi-squared. For `diving` it is only approximate.", nullable=True)


class G0ConvergenceSchema(Schema):
    """How the search ended. One that does not converge is refused."""

    converged = Flag(metadata=about("Always true."))
    iterations = _count("Newton steps.")
    max_gradient = figure("The steepest slope of the log-likelihood that remains.")
    at_boundary = Flag(metadata=about("Whether the likelihood is flat in some direction."))


class G0FitSchema(TableAnswer):
    """The maximum likelihood fit of eqs. 8-10."""

    identification = Choice(
        ("adequate", "weak"),
        metadata=about("If `weak`, quote `lower` and `upper`. A warning gives the reasons."),
    )
    availability = _quantity("On the line (eq. 4).")
    observers = List(fields.Nested(G0ObserverFitSchema))
    parameters = _by_parameter("As `/v1/g0/estimate` takes them. Null where not determined.")
    standard_errors = _by_parameter("Of the parameters.")
    covariance = Matrix(
        allow_none=True, metadata=about("In the order of `parameters`. Null if one of them is.")
    )
    tests = List(fields.Nested(G0TestSchema))
    trials = _count("Trials fitted.")
    seen = _count("Trials in which the group was seen from the air.")
    deviance = figure("Minus twice the log-likelihood.")
    null_deviance = figure("The same for one constant chance of detection.")
    aic = figure("The deviance, plus twice the number of parameters.")
    convergence = fields.Nested(G0ConvergenceSchema)
    options = fields.Nested(g0.G0FitOptionsSchema)
