"""Potential biological removal, as the US Marine Mammal Protection Act defines it."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from engine.assessment.scales import log_scale_notices
from engine.core.problems import Notice

# The normal's 20th percentile, to the three decimals with which stock assessment reports work.
_Z = 0.842


@dataclass(frozen=True)
class Removal:
    """Potential biological removal."""

    n_min: Annotated[float, "The 20th percentile of the log-normal estimate, in animals."]
    pbr: Annotated[float, "n_min * r_max / 2 * recovery_factor, in animals a year."]
    warnings: tuple[Notice, ...] = ()


def potential_biological_removal(
    abundance: float, cv: float, r_max: float, recovery_factor: float
) -> Removal:
    """N_min times half the greatest rate of growth, times the recovery factor."""
    n_min = abundance / math.exp(_Z * math.sqrt(math.log1p(cv**2)))
    doubts = log_scale_notices(np.array([abundance]), np.zeros(1), "Give the abundance itself.")
    return Removal(n_min, n_min * r_max / 2 * recovery_factor, tuple(doubts))
