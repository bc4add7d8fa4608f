"""Choose a season's detection model from its paired pods alone."""

from dataclasses import dataclass, replace

import numpy as np

from engine.abundance.double_count.detection.model import (
    LIKELY,
    Candidate,
    DetectionModel,
    Records,
    class_names,
    distinct_rows,
)
from engine.abundance.double_count.detection.observers import (
    averages_observers,
    with_average_observer,
)
from engine.abundance.double_count.options import Options
from engine.core.problems import NotEstimable, Notice
from engine.core.seasons import season_notice
from engine.numerics import Booleans, Floats
from engine.numerics.optimiser import minimise


@dataclass(frozen=True)
class Selection:
    """`coefficients` are on recorded size, and serve only to start the joint fit."""

    model: DetectionModel
    coefficients: Floats
    candidates: tuple[Candidate, ...]
    warnings: tuple[Notice, ...]


def select_model(
    season: int, records: Records, seen: Booleans, options: Options, weight: Floats | None = None
) -> Selection:
    """The lowest AIC among the candidates in which worse conditions do not help detection.

    `records` alternate between the stations, and `seen` has a row a pod and a column a station.
    `weight` is each pod's probability.
    """
    weight = np.ones(len(seen)) if weight is None else weight
    base, warnings = _supported_model(season, records, seen, weight, options)
    base_design = base.design(records) + np.outer(records.pod_size, base.size_term)
    rank = np.linalg.matrix_rank(base_design.T @ base_design, hermitian=True)
    start = np.zeros(len(base.names))
    fits, candidates = {}, []
    for condition in dict.fromkeys(options.detection.conditions):
        design = base_design
        candidate = Candidate(condition, len(start) + (condition != "none"), None, None, None)
        if condition != "none":
            design = np.column_stack([design, records.condition(condition)])
            if cause := _why_unusable(design, rank):
                candidates.append(replace(candidate, dropped=cause))
                message = f"{condition} is not tried as a term of detection: {cause}."
                warnings.append(season_notice("condition_not_tried", season, message))
                continue
        padded = np.append(start, [0.0] * (condition != "none"))
        estimates, aic = _fit(design, seen, weight, padded)
        candidate = replace(candidate, aic=aic)
        if condition == "none":
            start = np.clip(estimates, -3, 3)
        else:
            helps = "detection rises as conditions worsen" if estimates[-1] > 0 else None
            candidate = replace(candidate, coefficient=float(estimates[-1]), dropped=helps)
        candidates.append(candidate)
        if candidate.dropped is None:
            fits[condition] = aic, estimates
    if not fits:
        raise NotEstimable('every candidate detection model was dropped. Add the condition "none".')
    # Two terms can be the same but for their units. Rounding keeps the first of such a tie.
    best = min(fits, key=lambda condition: round(fits[condition][0], 6))
    return Selection(
        replace(base, condition=best), fits[best][1], tuple(candidates), tuple(warnings)
    )


def _supported_model(
    season: int, records: Records, seen: Booleans, weight: Floats, options: Options
) -> tuple[DetectionModel, list[Notice]]:
    """The model without a condition term. Each of its levels needs a pod that both stations saw,
    or detection there would be estimated as zero."""
    by_both = np.repeat(weight * seen.all(axis=1), 2)
    if by_both[::2].sum() < LIKELY:
        primary, secondary = map(round, weight @ seen)
        raise NotEstimable(
            f"no pod was seen by both stations (the primary saw {primary} and the secondary "
            f"{secondary}), so detection cannot be estimated. Check that the secondary's sightings "
            "are there, and that the clocks and the distances of the two stations agree."
        )
    covariates = options.detection.covariates
    names, who = np.unique(records.observer, return_inverse=True)
    observers = tuple(names.tolist()) if "observer" in covariates else ()
    model = DetectionModel("pod_size" in covariates, (), observers, "none")
    if averages_observers(options):
        model = with_average_observer(model, records, seen, weight)
    confirmed = names[np.bincount(who, by_both) >= LIKELY]
    if blind := sorted(set(model.observers) - set(confirmed.tolist()) - {""}):
        raise NotEstimable(
            f"observer {', '.join(blind)} saw none of the pods that the other station saw, so "
            "their detection has no estimate above zero. Remove their effort, or fit without the "
            "observer covariate."
        )
    needs = {"seen by both stations": by_both}
    if options.resolved_curves == "pooled":
        # A class with no miss would put the fit at a boundary, where its error is too small.
        needs["missed by a station"] = np.repeat(weight, 2) - by_both
    breaks = options.distance_breaks_km if "distance" in covariates else ()
    warnings = []
    for event, pods in needs.items():
        breaks, notices = _supported_breaks(season, breaks, records.distance_km, pods, event)
        warnings += notices
    return replace(model, distance_breaks_km=breaks), warnings


def _supported_breaks(
    season: int, breaks: tuple[float, ...], distance_km: Floats, pods: Floats, event: str
) -> tuple[tuple[float, ...], list[Notice]]:
    """Join each distance class that holds none of `pods` to its neighbour."""
    warnings = []
    while breaks:
        classes = np.searchsorted(breaks, distance_km)
        empty = np.flatnonzero(np.bincount(classes, pods, len(breaks) + 1) < LIKELY)
        if not len(empty):
            break
        edge = max(int(empty[-1]) - 1, 0)
        message = (
            f"no pod at {class_names(breaks)[empty[-1]]} km was {event}, so that distance class "
            f"shares its neighbour's detection: the break at {breaks[edge]:g} km is dropped."
        )
        warnings.append(season_notice("empty_distance_class", season, message))
        breaks = breaks[:edge] + breaks[edge + 1 :]
    return breaks, warnings


def _why_unusable(design: Floats, rank_without: int) -> str | None:
    values = design[:, -1]
    if np.isnan(values).any():
        return "some paired records lack it"
    if np.ptp(values) == 0:
        return "it never varies among the paired records"
    if np.linalg.matrix_rank(design.T @ design, hermitian=True) == rank_without:
        return "it cannot be told apart from the other terms"
    return None


def _fit(design: Floats, seen: Booleans, weight: Floats, start: Floats) -> tuple[Floats, float]:
    """Maximum likelihood given that a station saw the pod, and the archive's AIC.

    That AIC treats the two records as independent trials, each of chance p_station / p_either.
    """
    pairs = design.reshape(len(seen), 2, -1)
    rows, repeats = distinct_rows(weight, pairs.reshape(len(seen), -1), seen)
    first, second = pairs[rows, 0], pairs[rows, 1]
    history = seen[rows].T

    def odds(coefficients: Floats) -> tuple[Floats, Floats]:
        """Each station's logit, and the log of the three histories' summed odds."""
        logits = np.array([first @ coefficients, second @ coefficients])
        return logits, np.logaddexp(np.logaddexp(*logits), logits.sum(axis=0))

    def objective(coefficients: Floats) -> tuple[float, Floats, Floats]:
        logits, total = odds(coefficients)
        missed = np.exp(logits[::-1] - total)
        residual = repeats * (1 - missed - history)
        variance = repeats * missed * (1 - missed)
        shared = first.T * (repeats * missed[0] * missed[1]) @ second
        hessian = first.T * variance[0] @ first + second.T * variance[1] @ second
        value = repeats @ (total - (history * logits).sum(axis=0))
        return float(value), residual[0] @ first + residual[1] @ second, hessian - shared - shared.T

    estimates = minimise(objective, start, "a candidate detection model").estimates
    logits, total = odds(estimates)
    log_missed = logits[::-1] - total
    log_seen = logits + np.logaddexp(0, logits[::-1]) - total
    deviance = -2 * repeats @ np.where(history, log_seen, log_missed).sum(axis=0)
    return estimates, float(deviance + 2 * len(estimates))
