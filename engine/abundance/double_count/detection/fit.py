"""Fit detection and true pod size together (Laake et al. 2009, eqs. 12-16)."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from engine.abundance.double_count.calibration.model import (
    CalibrationFit,
    CalibrationMatrix,
    parameters_of,
)
from engine.abundance.double_count.calibration.size_distributions import true_size_distribution
from engine.abundance.double_count.detection.bias import relative_bias
from engine.abundance.double_count.detection.likelihood import joint_likelihood
from engine.abundance.double_count.detection.model import SIZE_PARAMETERS, DetectionFit, Records
from engine.abundance.double_count.detection.observers import (
    average_observer_notices,
    averages_observers,
    with_every_observer,
)
from engine.abundance.double_count.detection.passage import expand_pods
from engine.abundance.double_count.detection.selection import select_model
from engine.abundance.double_count.options import Options
from engine.abundance.double_count.pairing.matching import in_pairs, pod_values
from engine.core.problems import NotEstimable, Notice
from engine.core.seasons import for_each_season, season_notice
from engine.numerics import Booleans, Floats, Integers
from engine.numerics.delta import standard_error
from engine.numerics.optimiser import Minimum, minimise
from engine.survey.periods import season_rows

_OVERSIZED_SHARE = 0.05
_LARGEST_BIAS = 0.2


@dataclass(frozen=True)
class Detection:
    fits: tuple[DetectionFit, ...]
    warnings: tuple[Notice, ...]


def fit_detection(
    matches: pd.DataFrame,
    linked_pods: pd.DataFrame,
    calibration: CalibrationFit | None,
    matrix: CalibrationMatrix,
    options: Options,
) -> Detection:
    """Fit each season that has matched records. Its solo pods add to the sizes, by eq. 16.

    Each paired pod counts by its probability, if it has one. `calibration` is None where sizes are
    taken as recorded.
    """
    matches = in_pairs(matches)
    if calibration is None:
        matches = _at_each_recorded_size(matches)
    probability, doubt = pod_values(matches, "probability", 1.0), pod_values(matches, "doubt", 0.0)
    paired, pods = Records.of(matches), Records.of(linked_pods)
    seen, solo = matches["seen"].to_numpy(bool), linked_pods["solo"].to_numpy(bool)
    paired_rows, pod_seasons = season_rows(matches), linked_pods["season"].to_numpy()
    warnings: list[Notice] = []

    def fit_season(season: int) -> DetectionFit:
        records, history = paired[paired_rows[season]], seen[paired_rows[season]].reshape(-1, 2)
        counted, own = pods[pod_seasons == season], paired_rows[season][::2] // 2
        weight = probability[own]
        recorded = records.pod_size * (history * weight[:, None]).ravel()
        warnings.extend(
            _oversized_notices(
                season, counted.pod_size, records.pod_size, recorded, matrix.max_size
            )
        )
        records, counted = records.capped(matrix.max_size), counted.capped(matrix.max_size)
        selection = select_model(season, records, history, options, weight)
        model, size_model = selection.model, options.resolved_size_model
        alone = counted[solo[pod_seasons == season]]
        form = size_model
        if calibration is None:
            # With sizes known, this form frees detection from the fit of their distribution.
            form, alone = "printed", alone[:0]
        likelihood = joint_likelihood(model, records, history, alone, matrix, form, weight)
        # An exponential distribution of about the recorded mean.
        start = [0.0, -np.log(records.pod_size.mean()), *np.clip(selection.coefficients, -5, 5)]
        minimum = minimise(likelihood, np.array(start), "the detection and pod size fit")

        true_size = true_size_distribution(minimum.estimates, matrix.max_size)
        whales = np.arange(1, matrix.max_size + 1) * np.exp(true_size.value)
        # The implicit function theorem: the gradient stays at zero as the calibration moves.
        response = -minimum.covariance @ likelihood.by_calibration(minimum.estimates)[0]
        by_matching = None
        if doubt[own].any():
            moved = joint_likelihood(model, records, history, alone[:0], matrix, form, doubt[own])
            by_matching = -minimum.covariance @ moved.gradient(minimum.estimates)
        fit = DetectionFit(
            season=season,
            model=model,
            size_model=size_model,
            max_pod_size=matrix.max_size,
            names=(*SIZE_PARAMETERS, *model.names),
            estimates=minimum.estimates,
            covariance=minimum.covariance,
            calibration_estimates=parameters_of(calibration),
            calibration_response=response,
            se=minimum.standard_errors,
            negative_log_likelihood=minimum.value,
            mean_pod_size=float(whales.sum()),
            mean_pod_size_se=standard_error(true_size.first @ whales, minimum.covariance[:2, :2]),
            pod_size_distribution=np.exp(true_size.value),
            candidates=selection.candidates,
            convergence=minimum.convergence,
            matching_response=by_matching,
        )
        warnings.extend(selection.warnings)
        counted = counted if len(counted) else records
        if minimum.convergence.at_boundary:
            _refuse_undetermined(fit, minimum, counted, matrix)
            warnings.append(_boundary_notice(fit, minimum, records, history))
        if options.corrects_bias:
            fit, notices = _with_bias(fit, relative_bias(fit, likelihood, counted, matrix))
            warnings.extend(notices)
        if averages_observers(options):
            # This comes after the bias, which is that of the estimated terms alone.
            fit = with_every_observer(fit, records, counted)
            warnings.extend(average_observer_notices(fit, counted))
        return fit

    return Detection(tuple(for_each_season(paired_rows, fit_season)), tuple(warnings))


def _with_bias(fit: DetectionFit, bias: float) -> tuple[DetectionFit, list[Notice]]:
    if abs(bias) <= _LARGEST_BIAS:
        return replace(fit, bias=bias), []
    message = (
        f"the count's bias is put at {bias:.0%}, too much for the expansion to hold, so it is not "
        "corrected. The calibration or the detection fit rests on too few pods."
    )
    return replace(fit, bias=0.0), [season_notice("large_bias", fit.season, message)]


def _at_each_recorded_size(matches: pd.DataFrame) -> pd.DataFrame:
    """Each pod as two halves, one at each station's size, since two sizes cannot both be true."""
    seen, size = (matches[name].to_numpy().reshape(-1, 2) for name in ("seen", "pod_size"))
    size = np.where(seen, size, size[:, ::-1])
    halves = {
        name: np.repeat(pod_values(matches, name, default), 2) / 2
        for name, default in (("probability", 1.0), ("doubt", 0.0))
    }
    return pd.concat([matches.assign(pod_size=np.repeat(each, 2), **halves) for each in size.T])


def _oversized_notices(
    season: int, counted: Integers, paired: Integers, paired_whales: Floats, max_size: int
) -> list[Notice]:
    """A few pods above the maximum size can be scaled. Many mean that the maximum is wrong.

    `paired_whales` is each paired record's size times its probability, or 0 for a miss.
    """
    largest = max(counted.max(initial=0), paired[paired_whales > paired / 4].max(initial=0))
    if largest <= max_size:
        return []
    share = max(
        whales[sizes > max_size].sum() / max(whales.sum(), 1)
        for sizes, whales in ((counted, counted), (paired, paired_whales))
    )
    found = (
        f"linked pods above max_pod_size, which is {max_size}, hold {share:.1%} of the recorded "
        f"whales; the largest has {largest}."
    )
    if share > _OVERSIZED_SHARE:
        raise NotEstimable(f"{found} Check the sizes, or raise that option.")
    message = f"{found} Each is corrected as a pod of {max_size}, and scaled up to its own size."
    return [season_notice("pod_above_max_size", season, message)]


def _refuse_undetermined(
    fit: DetectionFit, minimum: Minimum, pods: Records, matrix: CalibrationMatrix
) -> None:
    """A flat direction is harmless only if the number of whales stays still along it."""
    expanded = expand_pods(pods, fit, matrix)
    drift = (expanded.by_detection @ minimum.flat) / expanded.whales[:, None]
    if not np.abs(drift).max() < 1e-4:
        names = ", ".join(np.array(fit.names)[minimum.undetermined])
        raise NotEstimable(
            f"the Hessian of the detection fit is singular: the pods do not determine {names}, "
            "and the count depends on that. Fit fewer covariates or fewer distance classes."
        )


def _boundary_notice(
    fit: DetectionFit, minimum: Minimum, records: Records, seen: Booleans
) -> Notice:
    names = ", ".join(np.array(fit.names)[minimum.undetermined])
    message = (
        f"the detection fit lies at a boundary in {names}. The count is the limit there, but its "
        "stated error leaves out any doubt about those terms, and so is too small."
    )
    if perfect := sorted(set(fit.model.observers) - set(records.observer[~seen.ravel()].tolist())):
        message += f" Observer {', '.join(perfect)} missed nothing, and is taken to see every pod."
    return season_notice("detection_at_boundary", fit.season, message)
