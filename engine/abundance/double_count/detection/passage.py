"""The pods and whales that passed in each period (Laake et al. 2009, eqs. 17-19)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.abundance.double_count.calibration.model import (
    CalibrationFit,
    CalibrationMatrix,
    parameters_of,
)
from engine.abundance.double_count.calibration.size_distributions import true_size_distribution
from engine.abundance.double_count.detection.model import SIZE_PARAMETERS, DetectionFit, Records
from engine.abundance.double_count.options import Options
from engine.core.problems import Fault, InvalidInput, NotEstimable, Notice
from engine.core.seasons import for_each_season, season_label, season_notice
from engine.core.words import counted
from engine.numerics import Floats, Integers
from engine.numerics.delta import covariance_fault
from engine.survey.periods import is_primary, microseconds, period_named, season_rows

_LOW_DETECTION = 0.1


@dataclass(frozen=True)
class ExpandedPods:
    """What each recorded pod stands for, and the derivative of its whales by each parameter.

    `by_calibration` holds the detection parameters still.
    """

    pods: Floats
    whales: Floats
    by_detection: Floats
    by_calibration: Floats


@dataclass(frozen=True)
class Passage:
    """A row a usable primary period. `pods` and `whales` are missing without a detection fit."""

    table: pd.DataFrame
    warnings: tuple[Notice, ...]


def count_passage(
    effort: pd.DataFrame,
    sightings: pd.DataFrame,
    linked_pods: pd.DataFrame,
    fits: tuple[DetectionFit, ...],
    matrix: CalibrationMatrix | None,
) -> Passage:
    """Sum the recorded sightings of each period, and its corrected linked pods."""
    periods = effort.loc[is_primary(effort), ["season", "period", "start", "end"]]
    periods = periods.iloc[np.lexsort((microseconds(periods["start"]), periods["season"]))]
    count = len(periods)
    recorded_in = periods_of(periods, sightings, "usable_sightings")
    linked_in = periods_of(periods, linked_pods, "linked_pods")
    records, rows = Records.of(linked_pods), season_rows(linked_pods)
    by_season = {fit.season: fit for fit in fits}
    pods, whales = np.zeros((2, len(linked_pods)))
    warnings = []

    def expand(season: int) -> None:
        if season not in rows or matrix is None:
            raise NotEstimable("there is a detection fit, but no linked primary pod.")
        expanded = expand_pods(records[rows[season]], by_season[season], matrix)
        pods[rows[season]], whales[rows[season]] = expanded.pods, expanded.whales
        if (rare := expanded.pods > 1 / _LOW_DETECTION).any():
            message = (
                f"{counted(rare.sum(), 'pod')} had a chance of detection below {_LOW_DETECTION}, "
                f"and stood for {expanded.whales[rare].sum() / expanded.whales.sum():.1%} of the "
                "whales. Corrections so large are unstable."
            )
            warnings.append(season_notice("low_detection", season, message))

    for_each_season(by_season, expand)
    corrected = periods["season"].isin(by_season).to_numpy()
    table = periods.assign(
        recorded_pods=np.bincount(recorded_in, minlength=count),
        recorded_whales=np.bincount(recorded_in, sightings["pod_size"], count).astype(int),
        pods=np.where(corrected, np.bincount(linked_in, pods, count), np.nan),
        whales=np.where(corrected, np.bincount(linked_in, whales, count), np.nan),
    )
    return Passage(table.set_axis(pd.RangeIndex(1, count + 1)), tuple(warnings))


def expand_pods(records: Records, fit: DetectionFit, matrix: CalibrationMatrix) -> ExpandedPods:
    """A pod's whales are a ratio of sums over its true size S, with weights f(S) g(s|S).

    `printed` is eq. 19, the mean of S / gamma(S). `conditional` is the mean of S over the mean of
    gamma(S), which allows for large pods being likelier to be among those seen.

    g(s|S) ends at the maximum size. A larger pod is corrected as one of that size and scaled back
    up, so that no whale is lost.
    """
    factor = np.maximum(records.pod_size / matrix.max_size, 1.0) * np.exp(-(fit.bias or 0.0))
    records = records.capped(matrix.max_size)
    sizes = np.arange(1.0, matrix.max_size + 1)
    design, size_term = fit.model.design(records), fit.model.size_term
    coefficients = fit.estimates[len(SIZE_PARAMETERS) :]
    with np.errstate(all="ignore"):
        true_size = true_size_distribution(fit.estimates, matrix.max_size)
        weight = np.exp(true_size.value) * matrix.probability.T[records.pod_size - 1]
        odds_against = np.exp(-(design @ coefficients)[:, None] - coefficients @ size_term * sizes)
        detection = 1 / (1 + odds_against)
        printed = fit.size_model == "printed"
        above, below = (weight / detection, weight) if printed else (weight, weight * detection)
        total = below.sum(axis=1, keepdims=True)
        above, below = above / total, below / total
        whales = above @ sizes
        by_log_weight = above * sizes - whales[:, None] * below
        by_logit = (detection - 1) * (above * sizes if printed else whales[:, None] * below)
    if not (np.isfinite(by_logit).all() and np.isfinite(true_size.first).all() and whales.all()):
        raise NotEstimable("the detection fit gives some pods no chance of being seen.")
    by_coefficient = by_logit.sum(axis=1)[:, None] * design + np.outer(by_logit @ sizes, size_term)
    by_calibration = np.empty((len(records), matrix.log_derivative.shape[-1]))
    for size in np.unique(records.pod_size):
        alike = records.pod_size == size
        by_calibration[alike] = by_log_weight[alike] @ matrix.log_derivative[:, size - 1]
    by_detection = np.hstack([by_log_weight @ true_size.first.T, by_coefficient])
    scaled = (factor[:, None] * each for each in (by_detection, by_calibration))
    return ExpandedPods(above.sum(axis=1), factor * whales, *scaled)


def periods_of(periods: pd.DataFrame, table: pd.DataFrame, name: str) -> Integers:
    """The position of each row's period, which must exist."""
    found = period_named(periods, table)
    if (found < 0).any():
        message = "The season has no usable primary period of this name."
        lost = table.loc[found < 0, "period"].items()
        raise InvalidInput(Fault(message, name, row, "period", period) for row, period in lost)
    return found


def check_fits(
    fits: tuple[DetectionFit, ...], calibration: CalibrationFit | None, options: Options
) -> None:
    """Refuse detection fits that do not belong with this calibration and these options."""
    faults, calibrated = [], parameters_of(calibration)
    for row, fit in enumerate(fits, start=1):
        names = (*SIZE_PARAMETERS, *fit.model.names)
        response = (len(names), len(calibrated))
        again = "Run the detection step again."
        causes = {
            "season": sum(other.season == fit.season for other in fits) > 1 and "has two fits.",
            "names": tuple(fit.names) != names and f"the model's names are {', '.join(names)}.",
            "estimates": fit.estimates.shape != (len(names),) and "each name needs one estimate.",
            "covariance": covariance_fault(fit.covariance, len(names)),
            "calibration_response": fit.calibration_response.shape != response
            and "it needs a row a name, and a column a calibration parameter.",
            "calibration_estimates": not _same(fit.calibration_estimates, calibrated)
            and f"the fit was made with another calibration or pod_sizes. {again}",
            "matching_response": fit.matching_response is not None
            and fit.matching_response.shape != (len(names),)
            and "each name needs one number.",
            "size_model": fit.size_model != options.resolved_size_model
            and f"the fit was made with another size_model. {again}",
            "bias": (fit.bias is not None) != options.corrects_bias
            and f"the fit was made with another bias_correction or size_model. {again}",
            "max_pod_size": fit.max_pod_size != options.max_pod_size
            and f"the fit was made with another max_pod_size. {again}",
            "convergence": fit.convergence is not None
            and not fit.convergence.converged
            and "the fit did not converge.",
        }
        faults += [
            Fault(
                f"{season_label(fit.season)}: {cause}",
                "detection_fits",
                row,
                column,
                None,
                fit.season,
            )
            for column, cause in causes.items()
            if cause
        ]
    if faults:
        raise InvalidInput(faults)


def _same(one: Floats, other: Floats) -> bool:
    return one.shape == other.shape and np.allclose(one, other, rtol=1e-9, atol=1e-9)
