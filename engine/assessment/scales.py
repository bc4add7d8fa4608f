"""Estimates that are given on one scale, and look as if they were on the other."""

import numpy as np

from engine.core.problems import Notice
from engine.numerics import Floats

# The log of 500 million animals. Hardly any stock that is surveyed is smaller than this.
_LARGEST_LOG = 20
# No survey of animals is this precise.
_SMALLEST_CV = 0.001


def log_scale_notices(estimates: Floats, variances: Floats, remedy: str) -> list[Notice]:
    """Doubts about estimates and variances that are said to be in animals."""
    if not len(estimates):
        return []
    if estimates.max() < _LARGEST_LOG:
        found = (
            f"No estimate is above {estimates.max():.3g}, so they look like logs. They are taken"
            f" as numbers of animals; as logs, the largest would be {np.exp(estimates.max()):,.0f}."
        )
    elif 0 < np.max(variances / estimates**2) < _SMALLEST_CV**2:
        found = (
            f"No CV is above {_SMALLEST_CV}, so the matrix looks like that of the logs, while the"
            " estimates are in animals. Every interval would then be far too narrow."
        )
    else:
        return []
    return [Notice("looks_like_logs", f"{found} {remedy}")]
