"""What a caller may choose of a simulated survey. The defaults are of the real survey's size."""

import math
from dataclasses import dataclass, field
from typing import Literal

from engine.abundance.double_count.options import NightOptions

Scenario = Literal["plain", "realistic"]


@dataclass(frozen=True)
class SimulationSettings:
    """The last `paired_seasons` have a second station. `growth_rate` is on the log scale.

    The true night factor is drawn once a survey from `night`. `periods_a_watch` is the mean number
    into which changes of weather cut a watch of a paired season. The `realistic` scenario has the
    real survey's position errors, daily pulses, followers, and pods split or joined.
    `position_error_scale` multiplies the errors of either scenario.
    """

    seed: int = 1
    seasons: int = 23
    paired_seasons: int = 8
    first_season: int = 2001
    abundance: float = 15000.0
    growth_rate: float = 0.015
    calibration_pods: int = 196
    periods_a_watch: float = 3.5
    position_errors: bool = True
    night: NightOptions = field(default_factory=NightOptions)
    scenario: Scenario = "plain"
    position_error_scale: float = 1.0

    @property
    def abundances(self) -> list[int]:
        """The whales that pass in each season."""
        return [round(self.abundance * math.exp(self.growth_rate * t)) for t in range(self.seasons)]
