"""What a caller may choose of a simulated record. The defaults are of the real record's size."""

import math
from dataclasses import dataclass, fields, replace
from typing import Annotated

from engine.core.declared import Bounds
from engine.simulation.settings import Scenario, SimulationSettings


@dataclass(frozen=True)
class RecordSettings(SimulationSettings):
    """`seasons` counts both surveys'. The settings of pairing, periods and calibration that a
    single survey has are the older survey's."""

    seasons: int = 32
    abundance: float = 17000.0
    growth_rate: float = 0.01
    scenario: Scenario = "realistic"
    later_seasons: Annotated[int, "How many of the last seasons are in shifts.", Bounds(1)] = 9
    later_paired_seasons: Annotated[
        int, "How many of the first of those have a second station.", Bounds(0)
    ] = 2
    later_calibration_pods: Annotated[
        int, "Pods in the later survey's calibration.", Bounds(1, 100_000)
    ] = 50
    drift_days: Annotated[
        float, "How much later the last season's migration is than the first's.", Bounds(-30, 30)
    ] = 12.5
    two_humps: Annotated[float, "The chance that a migration has two humps.", Bounds(0, 1)] = 0.25

    @property
    def older_seasons(self) -> int:
        return self.seasons - self.later_seasons

    @property
    def surveys(self) -> dict[str, SimulationSettings]:
        """Each survey's own settings, in order of time. One population grows through both."""
        names = (each.name for each in fields(SimulationSettings))
        whole = SimulationSettings(**{name: getattr(self, name) for name in names})
        later = replace(
            whole,
            seasons=self.later_seasons,
            paired_seasons=self.later_paired_seasons,
            first_season=self.first_season + self.older_seasons,
            abundance=self.abundance * math.exp(self.growth_rate * self.older_seasons),
            calibration_pods=self.later_calibration_pods,
        )
        return {"older": replace(whole, seasons=self.older_seasons), "later": later}
