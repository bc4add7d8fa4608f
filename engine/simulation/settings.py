"""What a caller may choose of a simulated survey. The defaults are of the real survey's size."""

import math
from dataclasses import dataclass, field
from typing import Annotated, Literal

from engine.abundance.double_count.options import NightOptions
from engine.core.declared import Bounds, Year

Scenario = Literal["plain", "realistic"]

# Above the most, a peak day nears the default limit on pods a day.
FEWEST_WHALES, MOST_WHALES = 100, 200_000


@dataclass(frozen=True)
class SimulationSettings:
    """The settings of a survey for the double count. The true night factor is drawn once."""

    seed: Annotated[int, "The same seed gives the same survey.", Bounds(0)] = 1
    seasons: Annotated[int, "How many, in a run of years.", Bounds(1)] = 23
    paired_seasons: Annotated[
        int,
        "How many of the last seasons have a second station. By default 8, or all if there are"
        " fewer.",
        Bounds(0),
    ] = 8
    first_season: Annotated[Year, "The year in which the first starts."] = 2001
    abundance: Annotated[
        float, "Whales in the first season.", Bounds(FEWEST_WHALES, MOST_WHALES)
    ] = 15000.0
    growth_rate: Annotated[float, "The change in log abundance a year.", Bounds(-1, 1)] = 0.015
    calibration_pods: Annotated[int, "Pods in the calibration experiments.", Bounds(1, 100_000)] = (
        196
    )
    periods_a_watch: Annotated[
        float, "The mean number of periods in a watch of a paired season.", Bounds(1, 20)
    ] = 3.5
    position_errors: Annotated[
        bool, "Whether times and distances have errors. Without them no pod is split or joined."
    ] = True
    night: Annotated[
        NightOptions, "The normal distribution from which the true night factor is drawn."
    ] = field(default_factory=NightOptions)
    scenario: Annotated[
        Scenario,
        "`realistic` has the real survey's position errors and daily pulses, pods that follow one"
        " another, and pods that one station splits or joins.",
    ] = "plain"
    position_error_scale: Annotated[
        float, "What the position errors are multiplied by.", Bounds(0.1, 4)
    ] = 1.0

    @property
    def abundances(self) -> list[int]:
        """The whales that pass in each season."""
        return [round(self.abundance * math.exp(self.growth_rate * t)) for t in range(self.seasons)]
