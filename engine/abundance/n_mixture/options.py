"""The choices of an N-mixture fit. The defaults are those of the official estimates."""

from dataclasses import dataclass, field
from typing import Annotated

from engine.core.declared import Bounds, Confidence
from engine.core.estimates import NightFactor
from engine.survey.severity import Use


@dataclass(frozen=True)
class Night(NightFactor):
    """The night factor of Durban et al. (2015), which is drawn, and so must stay above 0."""

    factor: float = 1.0875
    se: Annotated[float, "Its standard error. At most a fifth of `factor`.", Bounds(0, 2)] = 0.03625


@dataclass(frozen=True)
class DetectionPrior:
    """A beta distribution for the share of whales that a station counts in an average shift."""

    mean: Annotated[
        float, "Such as `detection.average.estimate` of another fit.", Bounds(0.01, 0.99)
    ]
    se: Annotated[float, "Its standard deviation.", Bounds(0.001, 0.3)]

    @property
    def shapes(self) -> tuple[float, float]:
        weight = self.mean * (1 - self.mean) / self.se**2 - 1
        return self.mean * weight, (1 - self.mean) * weight


@dataclass(frozen=True)
class Options:
    """The defaults are those of the official estimates."""

    min_watch_minutes: Annotated[
        float, "A usable shift lasts longer than this.", Bounds(0, 1440)
    ] = 60.0
    max_watch_minutes: Annotated[
        float,
        "A usable shift is shorter than this.",
        Bounds(1, 1440),
    ] = 95.0
    max_visibility: Annotated[float, "The worst visibility of a usable shift.", Bounds(1, 6)] = 4.0
    max_beaufort: Annotated[float, "The worst sea state of a usable shift.", Bounds(0, 12)] = 4.0
    night: Night = field(default_factory=Night)
    confidence: Confidence = 0.95
    draws: Annotated[
        int,
        "Posterior draws over all 8 chains, rounded up to a multiple of 8. The limit `draws`"
        " bounds it.",
        Bounds(400),
    ] = 3000
    seed: Annotated[int, "The same seed gives the same answer.", Bounds(0)] = 1
    detection_prior: Annotated[
        DetectionPrior | None,
        "Replaces the uniform prior. Needed where no shift has a second count.",
    ] = None

    @property
    def uses(self) -> frozenset[Use]:
        """The model takes both stations' counts, shift by shift, and matches no pods."""
        return frozenset({"second_station", "shift_counts"})
