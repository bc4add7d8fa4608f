"""The chance that a group is at the surface while in view: Laake et al. (1997), eqs. 3-7."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from engine.core.problems import Fault, InvalidInput, Notice
from engine.g0.surfacing import Estimate, Surfacing, group_covariance, ratio_estimate
from engine.g0.view import View
from engine.numerics import Floats
from engine.numerics.delta import central_differences, standard_error


@dataclass(frozen=True)
class Diving:
    """The mean surface and dive intervals, E(s) and E(d), and their covariance if it is known."""

    mean_surface_s: float
    mean_dive_s: float
    covariance: Floats | None = None

    @classmethod
    def from_rates(cls, dive_rate: float, surface_rate: float) -> "Diving":
        """From the paper's lambda = 1 / E(d) and mu = 1 / E(s)."""
        return cls(1 / surface_rate, 1 / dive_rate)

    @classmethod
    def from_share(
        cls, surface_share: float, mean_cycle_s: float, surface_share_se: float | None = None
    ) -> "Diving":
        """From the share of time at the surface. The mean cycle is taken as known."""
        surface = surface_share * mean_cycle_s
        if surface_share_se is None:
            return cls(surface, mean_cycle_s - surface)
        error = surface_share_se * mean_cycle_s * np.array([1.0, -1.0])
        return cls(surface, mean_cycle_s - surface, np.outer(error, error))


@dataclass(frozen=True)
class AvailabilityAt:
    """Availability at one distance from the line, by each equation."""

    distance_m: Annotated[float, "From the transect line."]
    time_in_view_s: Annotated[float, "Eq. 3."]
    markov: Annotated[Estimate, "Eq. 4, exact for exponential dives."]
    first_order: Annotated[Estimate, "Eq. 5, exact where every dive outlasts the time in view."]
    second_order: Annotated[Estimate, "Eq. 7, with the h(0) of exponential dives."]
    renewal: Annotated[Estimate | None, "Eq. 6, on the observed dives. Null without `tables`."]


@dataclass(frozen=True)
class Availability:
    """Availability at each distance, and the diving behaviour behind it."""

    mean_surface_s: Annotated[float, "E(s)."]
    mean_dive_s: Annotated[float, "E(d)."]
    surface_share: Annotated[float, "E(s) / (E(s) + E(d))."]
    distances: tuple[AvailabilityAt, ...]
    warnings: tuple[Notice, ...]


def markov(surface: float, dive: float, in_view: float) -> float:
    """Eq. 4: exact for exponential dives."""
    return (surface - dive * math.expm1(-in_view / dive)) / (surface + dive)


def first_order(surface: float, dive: float, in_view: float) -> float:
    """Eq. 5, McLaren's: exact where every dive outlasts the time in view."""
    return (surface + in_view) / (surface + dive)


def second_order(surface: float, dive: float, in_view: float) -> float:
    """Eq. 7 with h(0) = 1 / E(d), that of exponential dives. With h(0) = 0 it is eq. 5."""
    return (surface + in_view - in_view**2 / (2 * dive)) / (surface + dive)


def availability(
    source: Diving | Surfacing, view: View, distances_m: Sequence[float] = (0.0,)
) -> Availability:
    """Availability from mean intervals, or from observed cycles, which also give eq. 6."""
    message = f"`distances_m` must lie within the radius of the view, {view.radius_m:g} m."
    beyond = [Fault(message, value=f"{x:g}") for x in distances_m if x > view.radius_m]
    if beyond:
        raise InvalidInput(beyond)
    diving = source if isinstance(source, Diving) else _observed_diving(source)
    notices = [] if isinstance(source, Diving) else list(source.warnings)
    times = view.seconds(np.array(distances_m, float)).tolist()
    rows = []
    for distance, in_view in zip(distances_m, times, strict=True):
        series_holds = in_view <= diving.mean_dive_s
        approximations = [
            _evaluate(equation, diving, in_view) if series_holds else Estimate(None, None)
            for equation in (first_order, second_order)
        ]
        rows.append(
            AvailabilityAt(
                distance,
                in_view,
                _evaluate(markov, diving, in_view),
                approximations[0],
                approximations[1],
                None if isinstance(source, Diving) else _renewal(source, in_view),
            )
        )
    if any(row.first_order.estimate is None for row in rows):
        message = (
            "Where the time in view exceeds the mean dive, eq. 5 exceeds 1 and eq. 7 falls as "
            "the view lengthens, so `first_order` and `second_order` are not given."
        )
        notices.append(Notice("view_outlasts_dive", message))
    surface, dive = diving.mean_surface_s, diving.mean_dive_s
    return Availability(surface, dive, surface / (surface + dive), tuple(rows), tuple(notices))


def _observed_diving(surfacing: Surfacing) -> Diving:
    cycles = surfacing.cycles
    surface, dive = cycles["surface_s"].to_numpy(float), cycles["dive_s"].to_numpy(float)
    covariance = group_covariance(cycles["group"], surface, dive)
    return Diving(float(surface.mean()), float(dive.mean()), covariance)


def _evaluate(
    equation: Callable[[float, float, float], float], diving: Diving, in_view: float
) -> Estimate:
    means = np.array([diving.mean_surface_s, diving.mean_dive_s])
    value = equation(diving.mean_surface_s, diving.mean_dive_s, in_view)
    if diving.covariance is None:
        return Estimate(value, None)
    gradient = central_differences(lambda at: equation(at[0], at[1], in_view), means, step=1e-7)
    return Estimate(value, standard_error(gradient, diving.covariance))


def _renewal(surfacing: Surfacing, in_view: float) -> Estimate:
    """Eq. 6. For the observed dives, the integral of 1 - H(y) up to w is the mean of min(d, w)."""
    cycles = surfacing.cycles
    surface, dive = cycles["surface_s"].to_numpy(float), cycles["dive_s"].to_numpy(float)
    return ratio_estimate(cycles["group"], surface + np.minimum(dive, in_view), surface + dive)
