"""Potential biological removal, as the US Marine Mammal Protection Act defines it."""

import math
from dataclasses import dataclass

import numpy as np

from engine.assessment.scales import log_scale_notices
from engine.core.problems import Notice

# The normal's 20th percentile, to the three decimals with which stock assessment reports work.
_Z = 0.842


@dataclass(frozen=True)
class Removal:
    """`n_min` is the 20th percentile of the log-normal estimate, and `pbr` is in animals a year."""

    n_min: float
    pbr: float
    warnings: tuple[Notice, ...] = ()


def potential_biological_removal(
    abundance: float, cv: float, r_max: float, recovery_factor: float
) -> Removal:
    """N_min times half the greatest rate of growth, times the recovery factor."""
    n_min = abundance / math.exp(_Z * math.sqrt(math.log1p(cv**2)))
    doubts = log_scale_notices(np.array([abundance]), np.zeros(1), "Give the abundance itself.")
    return Removal(n_min, n_min * r_max / 2 * recovery_factor, tuple(doubts))
