"""The choices of an N-mixture fit. The defaults are those of the official estimates."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Night:
    """The normal distribution of the whole day's passage over what the daytime rate implies."""

    factor: float = 1.0875
    se: float = 0.03625


@dataclass(frozen=True)
class DetectionPrior:
    """A beta distribution for the share of whales that a station counts in an average shift."""

    mean: float
    se: float

    @property
    def shapes(self) -> tuple[float, float]:
        weight = self.mean * (1 - self.mean) / self.se**2 - 1
        return self.mean * weight, (1 - self.mean) * weight


@dataclass(frozen=True)
class Options:
    """A usable shift lasts strictly between the two lengths. `draws` is over all the chains."""

    min_watch_minutes: float = 60.0
    max_watch_minutes: float = 95.0
    max_visibility: float = 4.0
    max_beaufort: float = 4.0
    night: Night = field(default_factory=Night)
    confidence: float = 0.95
    draws: int = 3000
    seed: int = 1
    detection_prior: DetectionPrior | None = None
