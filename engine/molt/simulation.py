"""Simulated beach surveys of a closed population, in which every seal has its own molt."""

import numpy as np
import pandas as pd

from engine.molt.timing import Timing
from engine.numerics import Integers


def simulate_surveys(
    rng: np.random.Generator,
    seals: int,
    days: Integers,
    timing: Timing,
    haul_out: float,
    other_haul_out: float,
) -> pd.DataFrame:
    """A `surveys` table. Molting seals are ashore with chance `haul_out`, the rest with the other.

    Where the onset probabilities sum to less than 1, the remaining seals molt after the surveys.
    """
    begins = np.searchsorted(np.cumsum(timing.onset), rng.random(seals)).astype(float)
    begins[begins == len(timing.onset)] = np.inf
    ends = begins + 1 + rng.choice(len(timing.duration), seals, p=timing.duration)
    waiting = (begins >= days[:, None]).sum(axis=1)
    finished = (ends <= days[:, None]).sum(axis=1)
    molting = rng.binomial(seals - waiting - finished, haul_out)
    pre_molt = rng.binomial(waiting, other_haul_out)
    total = molting + pre_molt + rng.binomial(finished, other_haul_out)
    return pd.DataFrame(
        {
            "day": days,
            "molting": molting,
            "pre_molt": pre_molt,
            "total": total,
            "haul_out": haul_out,
        },
        index=pd.RangeIndex(1, len(days) + 1),
    )
