"""What a caller may choose of a simulated survey in shifts."""

import math
from dataclasses import dataclass, field
from typing import Annotated

from engine.abundance.n_mixture.options import Night
from engine.core.declared import Bounds


@dataclass(frozen=True)
class ShiftSettings:
    """The defaults are of the size of the seven public seasons, with whales seen one by one.

    Those that have no meaning here are as in `SimulationSettings`.
    """

    protocol: str = "shifts"
    seed: int = 1
    seasons: int = 7
    paired_seasons: int = 2
    first_season: int = 2001
    abundance: float = 20000.0
    growth_rate: float = 0.015
    mean_pod_size: Annotated[
        float, "For `shifts` only. At 1, the default, whales are seen one by one.", Bounds(1, 10)
    ] = 1.0
    detection: Annotated[
        float,
        "For `shifts` only: the chance that a typical observer counts a pod, at Beaufort 3 and"
        " visibility 3. By default 0.6.",
        Bounds(0.05, 0.99),
    ] = 0.6
    skew: Annotated[
        float,
        "For `shifts` only: how much slower the migration falls than it rises. At 0 it is a"
        " symmetric bell. By default 1.",
        Bounds(0, 3),
    ] = 1.0
    width: Annotated[
        float,
        "For `shifts` only: stretches the migration in time. At 1, the default, a few whales a day"
        " still pass on day 90, and at 0.7 hardly any do.",
        Bounds(0.3, 2),
    ] = 1.0
    night: Night = field(default_factory=Night)

    @property
    def abundances(self) -> list[int]:
        """The whales that pass in each season."""
        growth = (math.exp(self.growth_rate * year) for year in range(self.seasons))
        return [round(self.abundance * each) for each in growth]
