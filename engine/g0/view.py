"""How long a patch of sea is in view from the aircraft."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from engine.core.declared import Bounds
from engine.numerics import Floats

FURTHEST_M = 100_000
NearStrip = Annotated[
    float,
    "The outer edge of the strip that is watched through the belly window.",
    Bounds(1, FURTHEST_M),
]


@dataclass(frozen=True)
class View:
    """The half circle of sea in view ahead of the aircraft (eq. 3), by default the paper's."""

    radius_m: Annotated[float, "Its radius, r.", Bounds(1, FURTHEST_M)] = 250.0
    speed_m_per_s: Annotated[float, "The ground speed, v.", Bounds(0.1, 1000)] = 51.0

    def seconds(self, distance_m: Floats) -> Floats:
        """w(x) = sqrt(r^2 - x^2) / v, for x <= r: Laake et al. (1997), eq. 3."""
        return np.sqrt((self.radius_m - distance_m) * (self.radius_m + distance_m)) / (
            self.speed_m_per_s
        )

    @property
    def seconds_on_line(self) -> float:
        """w(0)."""
        return self.radius_m / self.speed_m_per_s
