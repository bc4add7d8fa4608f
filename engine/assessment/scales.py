"""Estimates that are given on one scale, and look as if they were on the other."""

import numpy as np

from engine.core.problems import Notice
from engine.numerics import Booleans, Floats

# The log of 500 million animals. Hardly any stock that is surveyed is smaller than this.
_LARGEST_LOG = 20
# No survey of animals is this precise.
_SMALLEST_CV = 0.001
# A standard error that is read as a variance gives a CV of sqrt(CV / N). That is below this for
# any stock of a thousand or more, and few surveys are so precise.
_SUSPECT_CV = 0.02
# The CVs that the suspect variances would give as standard errors. The greatest is also where the
# variance reaches that of a Poisson count.
_USUAL_CVS = (0.005, 1.0)

SCALE_CODES = ("looks_like_logs", "se_for_variance")


def log_scale_notices(estimates: Floats, variances: Floats, remedy: str) -> list[Notice]:
    """Doubts about estimates and variances that are said to be in animals."""
    if not len(estimates):
        return []
    if estimates.max() < _LARGEST_LOG:
        found = (
            f"No estimate is above {estimates.max():.3g}, so they look like logs. They are taken"
            f" as numbers of animals; as logs, the largest would be {np.exp(estimates.max()):,.0f}."
        )
    elif (suspects := _like_standard_errors(estimates, variances)).any():
        return [_se_for_variance(estimates[suspects], variances[suspects])]
    elif 0 < np.max(variances / estimates**2) < _SMALLEST_CV**2:
        found = (
            f"No CV is above {_SMALLEST_CV}, so the matrix looks like that of the logs, while the"
            " estimates are in animals. Every interval would then be far too narrow."
        )
    else:
        return []
    return [Notice("looks_like_logs", f"{found} {remedy}")]


def _like_standard_errors(estimates: Floats, variances: Floats) -> Booleans:
    least, most = _USUAL_CVS
    is_too_precise = variances < (_SUSPECT_CV * estimates) ** 2
    return is_too_precise & (least * estimates < variances) & (variances < most * estimates)


def _se_for_variance(estimates: Floats, variances: Floats) -> Notice:
    size, given = estimates[0], variances[0]
    others = f", and likewise {len(estimates) - 1:,} more" * (len(estimates) > 1)
    message = (
        f"The estimate of {size:,.0f} has a variance of {given:,.6g}, so its CV is"
        f" {given**0.5 / size:.2g}{others}. That looks like a standard error where a variance"
        f" belongs, which would give a CV of {given / size:.2g}. The diagonal of the matrix takes"
        " the squares of the standard errors."
    )
    return Notice("se_for_variance", message)
