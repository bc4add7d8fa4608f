"""How long a patch of sea is in view from the aircraft."""

from dataclasses import dataclass

import numpy as np

from engine.numerics import Floats


@dataclass(frozen=True)
class View:
    """A half circle ahead of the observer. The defaults are the paper's."""

    radius_m: float = 250.0
    speed_m_per_s: float = 51.0

    def seconds(self, distance_m: Floats) -> Floats:
        """w(x) = sqrt(r^2 - x^2) / v, for x <= r: Laake et al. (1997), eq. 3."""
        return np.sqrt((self.radius_m - distance_m) * (self.radius_m + distance_m)) / (
            self.speed_m_per_s
        )

    @property
    def seconds_on_line(self) -> float:
        """w(0)."""
        return self.radius_m / self.speed_m_per_s
