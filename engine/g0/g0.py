"""g(0) = perception * availability on the line: Laake et al. (1997), eqs. 1, 2 and 4."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from scipy.special import expit

from engine.core.declared import Choices
from engine.core.problems import Fault, InvalidInput, Notice
from engine.g0.availability import markov
from engine.g0.covariates import CONDITIONS, RATES, in_order
from engine.g0.surfacing import Estimate
from engine.g0.view import View
from engine.numerics import Floats
from engine.numerics.delta import covariance_fault, standard_error

# A rate with a larger coefficient of variation is known only to within a factor of about 2, and
# the delta method, which takes g(0) to be linear in it, is then a rough guide at best.
WEAK_RATE_CV = 0.35

Differentiated = tuple[float, Floats]
"""A probability, and its gradient by log(lambda), log(mu) and the coefficients."""


@dataclass(frozen=True)
class ObserverG0:
    """g(0) for one class of observer."""

    observer: Annotated[
        str,
        "`all` where `observer` is not in the model.",
        Choices(("experienced", "inexperienced", "all")),
    ]
    perception: Annotated[
        Estimate, "The chance of seeing a group that is available on the line (eq. 2)."
    ]
    g0: Annotated[Estimate, "Perception times availability, with its delta-method standard error."]


@dataclass(frozen=True)
class G0:
    """g(0) from given parameters."""

    availability: Annotated[Estimate, "On the line (eq. 4)."]
    observers: tuple[ObserverG0, ...]
    warnings: tuple[Notice, ...]


def on_the_line(
    parameters: Floats, row: Floats, view: View
) -> tuple[Differentiated, Differentiated, Differentiated]:
    """Availability, perception and g(0), where `row` is the design's row for a group at x = 0."""
    dive, surface = np.exp(-parameters[:2])
    in_view = view.seconds_on_line
    available = markov(surface, dive, in_view)
    share = surface / (surface + dive)
    hidden = dive / (surface + dive) * math.exp(-in_view / dive)
    by_rates = np.append(hidden * np.array([share + in_view / dive, -share]), np.zeros(len(row)))
    predictor = row @ parameters[2:]
    noticed = float(expit(predictor))
    by_coefficients = np.append([0.0, 0.0], noticed * expit(-predictor) * row)
    return (
        (available, by_rates),
        (noticed, by_coefficients),
        (available * noticed, noticed * by_rates + available * by_coefficients),
    )


def observer_rows(covariates: tuple[str, ...], at: Mapping[str, float]) -> dict[str, Floats]:
    """For each class of observer, eq. 2's terms on the line under the conditions `at`."""
    faults = [
        Fault(f"`at` gives `{name}`, which is not in the model.")
        for name in at
        if name not in covariates
    ] + [
        Fault(f"`at` must give the `{name}` at which g(0) is wanted.")
        for name in covariates
        if name in CONDITIONS and name not in at
    ]
    if faults:
        raise InvalidInput(faults)
    classes = {"experienced": 1, "inexperienced": 0} if "observer" in covariates else {"all": 0}
    return {
        label: np.array([1.0, *({**at, "observer": value}.get(name, 0.0) for name in covariates)])
        for label, value in classes.items()
    }


def g0_from_parameters(
    parameters: Mapping[str, float],
    covariance: Floats | None,
    view: View,
    at: Mapping[str, float],
) -> G0:
    """g(0) from a published or earlier fit. `covariance` is of the rates, not their logarithms."""
    covariates = in_order(parameters)
    names = (*RATES, "intercept", *covariates)
    rates = np.array([parameters[name] for name in RATES])
    point = np.append(np.log(rates), [parameters[name] for name in names[2:]])
    notices = []
    if covariance is None:
        message = (
            "Standard errors need `covariance`. The parameters are strongly correlated, so their "
            "own standard errors are not enough."
        )
        notices.append(Notice("no_covariance", message))
    else:
        if fault := covariance_fault(covariance, len(point)):
            raise InvalidInput(fault)
        if tuple(parameters) != names:
            message = f"`covariance` is read in this order, not that given: {', '.join(names)}."
            notices.append(Notice("covariance_order", message))
        scale = np.append(1 / rates, np.ones(len(point) - 2))
        covariance = covariance * np.outer(scale, scale)
        if np.diag(covariance)[:2].max() > WEAK_RATE_CV**2:
            message = (
                f"A rate has a coefficient of variation above {WEAK_RATE_CV}, so the delta-method "
                "standard errors are only a rough guide."
            )
            notices.append(Notice("weak_identification", message))

    def estimate(value: float, gradient: Floats) -> Estimate:
        return Estimate(value, None if covariance is None else standard_error(gradient, covariance))

    observers = []
    for label, row in observer_rows(covariates, at).items():
        available, noticed, detected = on_the_line(point, row, view)
        observers.append(ObserverG0(label, estimate(*noticed), estimate(*detected)))
    return G0(estimate(*available), tuple(observers), tuple(notices))
