"""g(0) for aerial surveys, after Laake et al. (1997)."""

from typing import Any

import numpy as np

from engine.g0.availability import availability
from engine.g0.fit import fit_trials
from engine.g0.g0 import g0_from_parameters
from engine.g0.matching import match_sightings, matching_distances
from engine.g0.simulation import TABLE_2, simulate_trials
from engine.g0.surfacing import Surfacing, summarise_surfacing
from schemas.base.table_answers import answer
from schemas.g0 import requests as g0
from schemas.g0 import results as g0_results
from schemas.g0.tables import MOST_TRIALS
from service.http.api import Blueprint

blueprint = Blueprint(
    "g0", __name__, description="Aerial g(0), after Laake, Calambokidis, Osmek and Rugh (1997)."
)

_SURFACINGS = [
    {"group": group, "time": f"1992-08-05T10:{time}"}
    for group, times in {
        "A": ("00:00", "00:12", "02:20", "02:38", "02:59", "04:41", "05:06", "07:40", "08:05"),
        "B": ("30:00", "31:50", "32:15", "32:41", "35:02", "35:20", "35:44"),
    }.items()
    for time in times
]
_SIGHTINGS = {
    "land": [
        {"time": "1992-08-05T10:00:30", "east_m": 420, "north_m": 950, "group_size": 2},
        {"time": "1992-08-05T10:02:10", "east_m": 1500, "north_m": 1140, "group_size": 3},
    ],
    "transects": [
        {
            "transect": "T1",
            "start": "1992-08-05T10:00:00",
            "end": "1992-08-05T10:01:20",
            "start_east_m": -2000,
            "start_north_m": 1000,
            "end_east_m": 2080,
            "end_north_m": 1000,
            "belly_experienced": False,
            "side_experienced": True,
        }
    ],
    "aerial": [{"transect": "T1", "east_m": 500, "north_m": 930}],
}
_TRIALS = simulate_trials(np.random.default_rng(35), 164).filter(
    ["seen", "lag_s", "distance_m", "experienced"]
)


@blueprint.post("/v1/g0/surfacing")
@blueprint.arguments(g0.G0SurfacingRequest, example={"tables": {"surfacings": _SURFACINGS}})
@blueprint.response(200, g0_results.G0SurfacingSchema)
def surfacing(request: dict[str, Any]) -> dict[str, Any]:
    """Estimate the share of time at the surface

    Joins surfacings into surface intervals and dives, and applies the ratio estimator with each
    group as one sample. The example is invented.
    """
    return answer(_surfacing(request), request)


@blueprint.post("/v1/g0/availability")
@blueprint.arguments(
    g0.G0AvailabilityRequest,
    example={"diving": {"surface_share": 0.231, "surface_share_se": 0.032, "mean_cycle_s": 163}},
)
@blueprint.response(200, g0_results.G0AvailabilitySchema)
def available(request: dict[str, Any]) -> dict[str, Any]:
    """Find the chance that a group is at the surface while in view

    Eqs. 3-7, from a summary of diving or from watched groups. The example is the paper's.
    """
    source, options = request.get("diving") or _surfacing(request), request["options"]
    return answer(availability(source, options["view"], options["distances_m"]), request)


@blueprint.post("/v1/g0/matching-distance")
@blueprint.arguments(g0.G0MatchingDistanceRequest, example={"lags_s": [0, 50, 240]})
@blueprint.response(200, g0_results.G0MatchingDistanceSchema)
def matching_distance(request: dict[str, Any]) -> dict[str, Any]:
    """Find how far apart two sightings of one group may lie

    The Appendix's D*, from errors of position and the group's movement.
    """
    return answer(matching_distances(request["lags_s"], request["options"]["criterion"]), request)


@blueprint.post("/v1/g0/matching")
@blueprint.arguments(g0.G0MatchingRequest, example={"tables": _SIGHTINGS})
@blueprint.response(200, g0_results.G0MatchingSchema)
def matching(request: dict[str, Any]) -> dict[str, Any]:
    """Match land and aerial sightings into trials

    Each land sighting that a transect passed closely and soon enough is a trial, and a success if
    an aerial sighting lies within the matching distance. The example is invented.
    """
    tables = request["tables"].frames
    result = match_sightings(**tables, options=request["options"], max_trials=MOST_TRIALS)
    return answer(result, request)


@blueprint.post("/v1/g0/fit")
@blueprint.arguments(g0.G0FitRequest, example={"tables": {"trials": _TRIALS.to_dict("records")}})
@blueprint.response(200, g0_results.G0FitSchema)
def fit(request: dict[str, Any]) -> dict[str, Any]:
    """Estimate g(0) from trials

    Eqs. 8-10 by maximum likelihood, with likelihood ratio tests, and g(0) with its standard error
    and profile likelihood limits. The example is 164 simulated trials.
    """
    return answer(fit_trials(request["tables"].frames["trials"], request["options"]), request)


@blueprint.post("/v1/g0/estimate")
@blueprint.arguments(g0.G0EstimateRequest, example={"parameters": TABLE_2})
@blueprint.response(200, g0_results.G0EstimateSchema)
def estimate(request: dict[str, Any]) -> dict[str, Any]:
    """Compute g(0) from fitted parameters

    Eqs. 1, 2 and 4 on the line, with delta-method standard errors if the covariance is given. The
    example is the paper's Table 2.
    """
    given = request["parameters"], request.get("covariance")
    return answer(g0_from_parameters(*given, **request["options"]), request)


def _surfacing(request: dict[str, Any]) -> Surfacing:
    shortest = request["options"]["shortest_dive_s"]
    return summarise_surfacing(**request["tables"].frames, shortest_dive_s=shortest)
