"""The average observer, who stands in for those with too few paired pods to be judged alone."""

from dataclasses import dataclass, replace

import numpy as np

from engine.abundance.double_count.detection.model import (
    LIKELY,
    SIZE_PARAMETERS,
    DetectionFit,
    DetectionModel,
    Records,
)
from engine.abundance.double_count.options import Options
from engine.core.problems import Notice
from engine.core.seasons import season_notice
from engine.numerics import Booleans, Floats
from engine.numerics.delta import propagate

FEWEST_TRIALS = 30
"""A trial is a pod that the other station saw. With fewer, an observer's logit has a standard error
above 0.4, which is about how much observers differ, so the average is the better estimate."""


@dataclass(frozen=True)
class _AveragingModel(DetectionModel):
    """Anyone who is not among `observers` has the mean of their logits, weighted by `shares`."""

    shares: tuple[float, ...] = ()

    def observer_design(self, records: Records) -> Floats:
        who = records.observer[:, None] == np.array(self.observers)
        return np.where(who.any(axis=1, keepdims=True), who, self.shares)


def averages_observers(options: Options) -> bool:
    """Pooled curves use every watch, where the memorandum drops an untested observer's."""
    return options.resolved_curves == "pooled" and "observer" in options.detection.covariates


def with_average_observer(
    model: DetectionModel, records: Records, seen: Booleans, weight: Floats
) -> DetectionModel:
    """The model to fit, in which only observers with enough trials have a term of their own."""
    names, who = np.unique(records.observer, return_inverse=True)
    trial = (seen[:, ::-1] * weight[:, None]).ravel()
    trials, misses = (np.bincount(who, each) for each in (trial, trial * ~seen.ravel()))
    own = trials >= FEWEST_TRIALS
    # An observer who missed nothing has an infinite logit, which cannot be averaged.
    shares = (trials * (misses >= LIKELY))[own]
    if np.count_nonzero(shares) < 2:
        return replace(model, observers=())
    terms = model.pod_size, model.distance_breaks_km, tuple(names[own].tolist()), model.condition
    return _AveragingModel(*terms, shares=tuple(shares / shares.sum()))


def with_every_observer(fit: DetectionFit, *pods: Records) -> DetectionFit:
    """The same fit, with a term for each observer of `pods` who was taken as the average one.

    The term is a weighted mean of the others, and so shares their error. Its variance also has the
    variance between observers, since nobody is exactly average, and that of the mean of so few.
    """
    fitted = fit.model
    if not isinstance(fitted, _AveragingModel):
        return fit
    everyone = np.concatenate([each.observer for each in pods])
    averaged = tuple(np.setdiff1d(everyone, fitted.observers).tolist())
    observers = fitted.observers + averaged
    model = DetectionModel(fitted.pod_size, fitted.distance_breaks_km, observers, fitted.condition)
    names = (*SIZE_PARAMETERS, *model.names)
    # Each row picks out one term of the fit. A row for the baseline or a new term is empty.
    effects = _picking([f"observer:{name}" for name in fitted.observers], fit.names)
    jacobian, shares = _picking(names, fit.names), np.array(fitted.shares)
    added = ~jacobian.any(axis=1)
    jacobian[added] = shares @ effects
    between = _between_observer_variance(fit, effects - shares @ effects, shares)
    departures = np.diag(added) + shares @ shares * np.outer(added, added)
    covariance = propagate(jacobian, fit.covariance) + between * departures
    undetermined = jacobian @ np.array([se is None for se in fit.se or ()]) > 0
    errors = np.sqrt(np.diag(covariance)).tolist()
    return replace(
        fit,
        model=model,
        names=names,
        estimates=jacobian @ fit.estimates,
        covariance=covariance,
        se=tuple(None if no else se for se, no in zip(errors, undetermined, strict=True)),
        calibration_response=jacobian @ fit.calibration_response,
        matching_response=None if (moved := fit.matching_response) is None else jacobian @ moved,
        averaged_observers=averaged,
    )


def average_observer_notices(fit: DetectionFit, pods: Records) -> list[Notice]:
    """Say who was taken as the average observer, and how much of the count rests on that."""
    enough = f"{FEWEST_TRIALS} pods that the other station saw"
    if not fit.model.observers:
        message = (
            f"fewer than two observers can be judged alone, which takes {enough}. All keep their "
            "effort, and share one detection."
        )
    elif fit.averaged_observers:
        share = pods.pod_size @ np.isin(pods.observer, fit.averaged_observers) / pods.pod_size.sum()
        message = (
            f"observer {', '.join(fit.averaged_observers)} had fewer than {enough}. They keep "
            f"their effort, with {share:.1%} of the recorded whales, and get the average "
            "observer's detection. The variance allows for how much observers differ."
        )
    else:
        return []
    return [season_notice("average_observer", fit.season, message)]


def _picking(wanted: list[str] | tuple[str, ...], names: tuple[str, ...]) -> Floats:
    return (np.array(wanted)[:, None] == np.array(names)).astype(float)


def _between_observer_variance(fit: DetectionFit, departures: Floats, shares: Floats) -> float:
    """The moment estimate: the weighted variance of the logits, less its sampling error.

    `departures` turns the estimates into each observer's logit less the average.
    """
    excess = (departures @ fit.estimates) ** 2 - np.diag(propagate(departures, fit.covariance))
    return max(float(shares @ excess / (1 - shares @ shares)), 0.0)
