"""Requests to the g(0) estimators of Laake et al. (1997)."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, fields, post_load, validates_schema
from marshmallow.validate import Length, Range

from engine.g0.availability import Diving
from engine.g0.covariates import COLUMNS
from engine.g0.fit import FitOptions
from engine.g0.matching import LONGEST_LAG_S, Criterion, MatchingOptions
from engine.g0.surfacing import SHORTEST_DIVE_S
from engine.g0.view import FURTHEST_M, View
from schemas.base.common import List, Matrix, Number, Schema, Section, about
from schemas.base.fields import MappingField, TablesField
from schemas.base.options import OptionSet
from schemas.base.records import Record
from schemas.g0.tables import CONDITION_RANGES, DIVES, FIT, LONGEST_INTERVAL_S, MATCHING

_MOST_DISTANCES = 50
_MOST_LAGS = 1000
_LARGEST_COVARIANCE = 1e12


def _number(description: str, least: float, most: float, **kwargs: Any) -> Number:
    return Number(validate=Range(least, most), metadata=about(description), **kwargs)


def _seconds(description: str, **kwargs: Any) -> Number:
    return _number(description, 0.1, LONGEST_INTERVAL_S, **kwargs)


def _rate(description: str, **kwargs: Any) -> Number:
    return _number(description, 1e-9, 1000, **kwargs)


def _coefficient(description: str, **kwargs: Any) -> Number:
    return _number(description, -1000, 1000, **kwargs)


class G0ViewSchema(OptionSet, of=View): ...


class G0MeanIntervalsSchema(Record, of=Diving):
    mean_surface_s = _seconds("E(s).", required=True)
    mean_dive_s = _seconds("E(d).", required=True)


class G0DivingSchema(Schema):
    """Diving behaviour, as one of three pairs of numbers."""

    mean_surface_s = _seconds("E(s), with `mean_dive_s`.")
    mean_dive_s = _seconds("E(d), with `mean_surface_s`.")
    dive_rate = _rate("Lambda = 1 / E(d), a second, with `surface_rate`.")
    surface_rate = _rate("Mu = 1 / E(s), a second, with `dive_rate`.")
    surface_share = _number("The share of time at the surface, with `mean_cycle_s`.", 0, 0.999)
    mean_cycle_s = _seconds("E(s) + E(d), with `surface_share`.")
    surface_share_se = _number("The standard error of `surface_share`, if known.", 0, 0.5)

    @post_load
    def _build(self, data: Mapping[str, Any], **_: Any) -> Diving:
        if data.keys() == {"mean_surface_s", "mean_dive_s"}:
            return Diving(**data)
        if data.keys() == {"dive_rate", "surface_rate"}:
            return Diving.from_rates(**data)
        if data.keys() - {"surface_share_se"} == {"surface_share", "mean_cycle_s"}:
            return Diving.from_share(**data)
        raise ValidationError(
            "Give one pair: `mean_surface_s` and `mean_dive_s`, `dive_rate` and `surface_rate`, "
            "or `surface_share` and `mean_cycle_s`. `surface_share_se` goes with the last."
        )


class G0SurfacingOptionsSchema(Schema):
    """How `surfacings` become dives."""

    shortest_dive_s = _seconds(
        "Surfacings closer together than this belong to one surface interval.",
        load_default=SHORTEST_DIVE_S,
    )


class G0SurfacingRequest(Schema):
    """Watched groups, as `surfacings` or as `cycles`."""

    tables = TablesField(DIVES, required=True)
    mapping = MappingField()
    options = Section(G0SurfacingOptionsSchema)


class G0AvailabilityOptionsSchema(G0SurfacingOptionsSchema):
    """Where availability is wanted."""

    view = Section(G0ViewSchema)
    distances_m = List(
        Number(validate=Range(0, FURTHEST_M)),
        validate=Length(1, _MOST_DISTANCES),
        load_default=[0.0],
        metadata=about("Distances from the transect line, within the view."),
    )


class G0AvailabilityRequest(Schema):
    """`tables` of watched groups, or a summary of their `diving`."""

    tables = TablesField(DIVES)
    mapping = MappingField()
    diving = fields.Nested(G0DivingSchema)
    options = Section(G0AvailabilityOptionsSchema)

    @validates_schema
    def _has_one_source(self, data: Mapping[str, Any], **_: Any) -> None:
        if ("tables" in data) == ("diving" in data):
            raise ValidationError("Give one of `tables` and `diving`.")


class G0CriterionSchema(OptionSet, of=Criterion): ...


class G0MatchingDistanceOptionsSchema(Schema):
    """Options of the matching distance."""

    criterion = Section(G0CriterionSchema)


class G0MatchingDistanceRequest(Schema):
    """The lags at which the matching distance is wanted."""

    lags_s = List(
        Number(validate=Range(-LONGEST_LAG_S, LONGEST_LAG_S)),
        required=True,
        validate=Length(1, _MOST_LAGS),
        metadata=about("Seconds between a land and an aerial sighting. The sign has no effect."),
    )
    options = Section(G0MatchingDistanceOptionsSchema)


class G0MatchingOptionsSchema(OptionSet, of=MatchingOptions): ...


class G0MatchingRequest(Schema):
    """Sightings from land and from the air, and the transects flown."""

    tables = TablesField(MATCHING, required=True)
    mapping = MappingField()
    options = Section(G0MatchingOptionsSchema)


class G0ConditionsSchema(Schema):
    """Where g(0) is wanted, for those of these covariates that are in the model."""

    group_size = _number("Animals in the group.", *CONDITION_RANGES["group_size"])
    beaufort = _number("Sea state.", *CONDITION_RANGES["beaufort"])
    cloud_cover = _number("In percent.", *CONDITION_RANGES["cloud_cover"])


class G0EstimateOptionsSchema(Schema):
    """The view and the conditions for which g(0) is wanted."""

    view = Section(G0ViewSchema)
    at = Section(G0ConditionsSchema)


class G0FitOptionsSchema(G0EstimateOptionsSchema, OptionSet, of=FitOptions): ...


class G0FitRequest(Schema):
    """Trials, as `/v1/g0/matching` gives them."""

    tables = TablesField(FIT, required=True)
    mapping = MappingField()
    options = Section(G0FitOptionsSchema)


class G0ParametersSchema(Schema):
    """The two rates, and the coefficients of the logit of perception (eq. 2)."""

    dive_rate = _rate("Lambda = 1 / E(d), a second.", required=True)
    surface_rate = _rate("Mu = 1 / E(s), a second.", required=True)
    intercept = _coefficient("Beta 0.", required=True)
    observer = _coefficient("Added for an experienced observer.")
    distance = _coefficient("Added beyond the near strip. It has no effect on the line.")
    distance_m = _coefficient("For each metre. It has no effect on the line.")
    group_size = _coefficient("For each animal.")
    beaufort = _coefficient("For each step of the scale.")
    cloud_cover = _coefficient("For each percent.")

    @post_load(pass_original=True)
    def _keep_order(self, data: Mapping[str, Any], original: Any, **_: Any) -> dict[str, float]:
        # So that the engine can warn where the covariance may be in another order than its own.
        return {name: data[name] for name in original if name in data}


def _is_moderate(matrix: Any) -> None:
    if matrix.size and abs(matrix).max() > _LARGEST_COVARIANCE:
        raise ValidationError(f"No term may exceed {_LARGEST_COVARIANCE:g} in size.")


class G0EstimateRequest(Schema):
    """The parameters of a published fit, or of `/v1/g0/fit`."""

    parameters = fields.Nested(G0ParametersSchema, required=True)
    covariance = Matrix(
        validate=_is_moderate,
        metadata=about(
            "Of the parameters given, in this order: dive_rate, surface_rate, intercept, "
            f"{', '.join(COLUMNS)}. Without it there are no standard errors."
        ),
    )
    options = Section(G0EstimateOptionsSchema)
