"""The two models of the log of the whales that pass in a day (Durban et al. 2015).

Each is linear in its coefficients, and has a row for every day of every season, in order.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from engine.numerics import Floats, Integers
from engine.numerics.hierarchy import Tier

KNOTS = np.array(
    [-1.46, -1.26, -1.02, -0.78, -0.58, -0.34, -0.10, 0.10, 0.34, 0.57, 0.78, 1.02, 1.26, 1.46]
)
_LARGEST_SD = 10.0


@dataclass(frozen=True)
class Curve:
    """`levels` are the coefficients that together raise every day alike. `free` are all those,
    levels included, that are not random effects."""

    design: sparse.csr_array
    tiers: tuple[Tier, ...]
    levels: Integers
    free: Integers


def common_curve(lengths: Integers) -> Curve:
    """A quadratic. Each power has a mean over the seasons, and then each season's departure."""
    seasons = len(lengths)
    x = np.concatenate([_standard_days(days) for days in lengths])
    own = sparse.eye_array(seasons, format="csr")[np.repeat(np.arange(seasons), lengths)]
    level = sparse.hstack([np.ones((len(x), 1)), own])
    design = sparse.hstack([sparse.diags_array(x**power) @ level for power in range(3)])
    means = np.arange(3) * (seasons + 1)
    return Curve(
        sparse.csr_array(design), (Tier(1, 1, seasons, _LARGEST_SD),) * 3, means[:1], means
    )


def specific_curve(lengths: Integers) -> Curve:
    """For each season a line, which bends at each knot by a random effect."""
    blocks = [
        sparse.csr_array(np.column_stack([np.ones(len(x)), x, np.maximum(x[:, None] - KNOTS, 0)]))
        for x in map(_standard_days, lengths)
    ]
    levels = np.arange(len(lengths)) * (2 + len(KNOTS))
    tier = Tier(len(lengths), 2, len(KNOTS), _LARGEST_SD)
    return Curve(sparse.block_diag(blocks, "csr"), (tier,), levels, np.union1d(levels, levels + 1))


def _standard_days(length: int) -> Floats:
    days = np.arange(1, length + 1)
    return (days - days.mean()) / days.std(ddof=1)
