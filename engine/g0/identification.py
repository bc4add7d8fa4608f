"""What a fit does and does not determine, so that a weak fit is not read as a precise one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from engine.core.problems import Notice
from engine.g0.covariates import RATES
from engine.g0.g0 import WEAK_RATE_CV, Differentiated, ObserverG0
from engine.g0.surfacing import Estimate
from engine.numerics.delta import standard_error
from engine.numerics.optimiser import Minimum

# A search towards an infinite parameter stops with the probability this near to 0 or 1, or nearer.
_EDGE = 1e-5
_WIDE_LIMITS = 3.0


@dataclass(frozen=True)
class ObserverFit(ObserverG0):
    """With the profile likelihood limits of g(0)."""

    lower: Annotated[float | None, "The lower profile likelihood limit of g(0)."]
    upper: Annotated[float | None, "The upper profile likelihood limit of g(0)."]


def probability(quantity: Differentiated, fit: Minimum) -> Estimate:
    """At 0 or 1 it has no standard error. If it varies along a flat ridge it has no value."""
    value, gradient = quantity
    if min(value, 1 - value) < _EDGE:
        return Estimate(float(round(value)), None)
    if np.linalg.norm(gradient @ fit.flat) > 1e-3 * value * (1 - value):
        return Estimate(None, None)
    return Estimate(float(value), standard_error(gradient, fit.covariance))


def weaknesses(
    parameters: Mapping[str, float | None],
    errors: Mapping[str, float | None],
    observers: Sequence[ObserverFit],
) -> list[Notice]:
    """One warning with every sign of weak identification, or none."""
    signs = []
    if free := [f"`{name}`" for name, value in parameters.items() if value is None]:
        signs.append(f"the likelihood has no single finite maximum in {', '.join(free)}")
    for name in RATES:
        rate, se = parameters[name], errors[name]
        if rate and se and se > WEAK_RATE_CV * rate:
            signs.append(f"`{name}` has a coefficient of variation of {se / rate:.2g}")
    for each in observers:
        who = f"{each.observer} observers"
        if each.perception.estimate in (0, 1):
            signs.append(f"perception by {who} is at its bound of {each.perception.estimate:g}")
        if each.lower is None or each.upper is None:
            signs.append(f"a limit of g(0) for {who} could not be found")
        elif each.upper > _WIDE_LIMITS * each.lower:
            signs.append(f"g(0) for {who} may lie from {each.lower:.3f} to {each.upper:.3f}")
    message = (
        f"The trials identify the model only weakly: {'; '.join(signs)}. Quote the profile "
        "likelihood limits of g(0) rather than its standard error, and do not rely on its split "
        "into availability and perception."
    )
    return [Notice("weak_identification", message)] if signs else []
