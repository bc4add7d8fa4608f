"""What a caller may choose of a simulated survey in shifts."""

import math
from dataclasses import dataclass, field

from engine.abundance.n_mixture.options import Night


@dataclass(frozen=True)
class ShiftSettings:
    """The defaults are of the size of the seven public seasons, with whales seen one by one.

    `detection` is the chance that a typical observer counts a pod at Beaufort 3 and visibility 3.
    With a `skew` of 0 the migration is a symmetric bell, as the model's common curve is. `width`
    stretches it in time. The rest are as in `SimulationSettings`.
    """

    protocol: str = "shifts"
    seed: int = 1
    seasons: int = 7
    paired_seasons: int = 2
    first_season: int = 2001
    abundance: float = 20000.0
    growth_rate: float = 0.015
    mean_pod_size: float = 1.0
    detection: float = 0.6
    skew: float = 1.0
    width: float = 1.0
    night: Night = field(default_factory=Night)

    @property
    def abundances(self) -> list[int]:
        """The whales that pass in each season."""
        growth = (math.exp(self.growth_rate * year) for year in range(self.seasons))
        return [round(self.abundance * each) for each in growth]
