"""Dive cycles of groups watched from land, and the share of time that they spend at the surface."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd

from engine.core.problems import Fault, InvalidInput, NotEstimable, Notice
from engine.numerics import Floats
from engine.numerics.delta import standard_error

SHORTEST_DIVE_S = 30.0
# Even among exponential dives, only one in a million is this many times the median.
_SUSPECT_DIVE = 20


@dataclass(frozen=True)
class Estimate:
    """A quantity and its standard error."""

    estimate: Annotated[float | None, "Null where it does not exist, with a warning."]
    se: Annotated[float | None, "Null where the input gives none, or the estimate is at a bound."]


@dataclass(frozen=True)
class Surfacing:
    """`cycles` has a row for each dive and the surface interval that followed it."""

    surface_share: Annotated[Estimate, "The share of time at the surface."]
    mean_surface_s: Annotated[Estimate, "The mean surface interval."]
    mean_dive_s: Annotated[Estimate, "The mean dive."]
    mean_cycle_s: Annotated[Estimate, "Their sum."]
    groups: Annotated[int, "Groups with a complete dive."]
    cycles: pd.DataFrame
    warnings: tuple[Notice, ...]


def summarise_surfacing(
    cycles: pd.DataFrame | None = None,
    surfacings: pd.DataFrame | None = None,
    shortest_dive_s: float = SHORTEST_DIVE_S,
) -> Surfacing:
    """Ratio estimates with each group as one sample, from either of the two tables."""
    notices: list[Notice] = []
    if cycles is None and surfacings is not None:
        cycles, notices = cycles_from_surfacings(surfacings, shortest_dive_s)
    elif cycles is None or surfacings is not None:
        raise InvalidInput("Give one of the tables `cycles` and `surfacings`.")
    if cycles.empty:
        raise NotEstimable([Fault("No dive was observed from start to end.", "cycles")])
    groups = cycles["group"].nunique()
    if groups < 2:
        message = "Groups are the samples, so one group gives no standard error."
        notices.append(Notice("one_group", message))
    surface, dive = cycles["surface_s"].to_numpy(float), cycles["dive_s"].to_numpy(float)
    if dive.max() > _SUSPECT_DIVE * np.median(dive):
        message = (
            f"Group {cycles['group'].iloc[dive.argmax()]} has a dive of {dive.max():g} s, over "
            f"{_SUSPECT_DIVE} times the median. It is counted. If the group was lost for that "
            "time, give each spell of watching its own `group`."
        )
        notices.append(Notice("long_dive", message))
    one = np.ones(len(cycles))
    return Surfacing(
        ratio_estimate(cycles["group"], surface, surface + dive),
        ratio_estimate(cycles["group"], surface, one),
        ratio_estimate(cycles["group"], dive, one),
        ratio_estimate(cycles["group"], surface + dive, one),
        groups,
        cycles,
        tuple(notices),
    )


def cycles_from_surfacings(
    surfacings: pd.DataFrame, shortest_dive_s: float
) -> tuple[pd.DataFrame, list[Notice]]:
    """Join surfacings less than `shortest_dive_s` apart into surface intervals.

    As in the paper, a group's first surface interval is left out: its start was probably missed.
    """
    ordered = surfacings.sort_values(["group", "time"])
    gap = ordered.groupby("group")["time"].diff().dt.total_seconds()
    dived = gap >= shortest_dive_s
    interval = (dived | gap.isna()).cumsum()
    surface = gap.where(~dived, 0.0).groupby(interval).transform("sum")
    cycles = pd.DataFrame({"group": ordered["group"], "dive_s": gap, "surface_s": surface})[dived]
    cycles.index = pd.RangeIndex(1, len(cycles) + 1)
    lost = ordered["group"].nunique() - cycles["group"].nunique()
    message = f"Groups left out because they made no dive of {shortest_dive_s:g} s or more: {lost}."
    return cycles, [Notice("groups_without_dives", message)] if lost else []


def group_covariance(group: pd.Series, *values: Floats) -> Floats | None:
    """The covariance of the means per cycle of `values`, with groups as the samples.

    Each mean is a ratio of group totals, so this is Cochran's variance of a ratio estimator.
    """
    codes, names = pd.factorize(group)
    if len(names) < 2:
        return None
    residuals = np.array([np.bincount(codes, value - value.mean()) for value in values])
    return residuals @ residuals.T * len(names) / (len(names) - 1) / len(group) ** 2


def ratio_estimate(group: pd.Series, numerator: Floats, denominator: Floats) -> Estimate:
    """sum(numerator) / sum(denominator) over the cycles, with its standard error among groups."""
    ratio = float(numerator.sum() / denominator.sum())
    covariance = group_covariance(group, numerator - ratio * denominator)
    if covariance is None:
        return Estimate(ratio, None)
    return Estimate(ratio, standard_error(np.array([1 / denominator.mean()]), covariance))
