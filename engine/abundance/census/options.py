"""The choices that a census makes. Every default is that of Reilly et al. (1983)."""

from dataclasses import dataclass, field
from typing import Literal

Method = Literal["published", "revised"]


@dataclass(frozen=True)
class PodSizeOptions:
    """What is added to a recorded size of 1, 2, ... (eq. 1), and its variance (Appendix 2).

    The last value of each serves for all larger pods.
    """

    bias: tuple[float, ...] = (0.35, 0.0, 0.0, 0.333)
    variance: tuple[float, ...] = (0.464, 0.0, 0.0, 0.612)


@dataclass(frozen=True)
class OffshoreOptions:
    """Distance classes, closed on the right. Every pod within the last break is taken to be seen.

    `aerial_counts` is Table 5, pooled. `distance_trials` has a row an estimated class and a column
    a true class. Table 6 prints its rows' proportions, and variances that give the rows' totals.
    """

    breaks_km: tuple[float, ...] = (1.207008, 2.414016)  # 0.75 and 1.5 miles
    aerial_counts: tuple[int, ...] = (177, 477, 206)
    distance_trials: tuple[tuple[int, ...], ...] = ((115, 58, 0), (71, 227, 2), (2, 60, 9))


@dataclass(frozen=True)
class SubsampleOptions:
    """`count` consecutive blocks of each day, each `hours` long, from `first_hour` o'clock."""

    first_hour: float = 7.0
    hours: float = 2.0
    count: int = 5


@dataclass(frozen=True)
class Options:
    """`revised` allows for the days not watched in the fit, and for counting noise in the error."""

    method: Method = "published"
    max_visibility: float = 4.0
    pod_size: PodSizeOptions = field(default_factory=PodSizeOptions)
    offshore: OffshoreOptions = field(default_factory=OffshoreOptions)
    subsamples: SubsampleOptions = field(default_factory=SubsampleOptions)
    confidence: float = 0.95
