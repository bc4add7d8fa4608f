"""The choices that a census makes. Every default is that of Reilly et al. (1983)."""

from dataclasses import dataclass, field
from typing import Annotated, Literal

from engine.core.declared import Bounds, Length
from engine.survey.severity import Use

Method = Literal["published", "revised"]

_MOST_CLASSES = 20
_ByClass = Annotated[tuple[Annotated[int, Bounds(0, 10**9)], ...], Length(2, _MOST_CLASSES)]


@dataclass(frozen=True)
class PodSizeOptions:
    """Additive corrections of recorded pod size (eq. 1), and their variances (Appendix 2)."""

    bias: Annotated[
        tuple[Annotated[float, Bounds(-100, 100)], ...],
        "Whales added to a recorded size of 1, 2 and so on (eq. 1). The last value serves for all"
        " larger pods.",
        Length(1, 100),
    ] = (0.35, 0.0, 0.0, 0.333)
    variance: Annotated[
        tuple[Annotated[float, Bounds(0, 10_000)], ...],
        "The variance of one pod's corrected size, laid out as `bias` is.",
        Length(1, 100),
    ] = (0.464, 0.0, 0.0, 0.612)


@dataclass(frozen=True)
class OffshoreOptions:
    """The experiments behind the offshore correction. Distance classes are closed on the right.

    Table 5 is pooled. Table 6 prints its rows' proportions, and variances that give their totals.
    """

    breaks_km: Annotated[
        tuple[Annotated[float, Bounds(0.001, 1000)], ...],
        "The outer edges of all distance classes but the last. Every pod within the last break is"
        " taken to be seen. The defaults are 0.75 and 1.5 statute miles.",
        Length(1, _MOST_CLASSES - 1),
    ] = (1.207008, 2.414016)  # 0.75 and 1.5 miles
    aerial_counts: Annotated[_ByClass, "Whales seen from the air in each class (Table 5)."] = (
        177,
        477,
        206,
    )
    distance_trials: Annotated[
        tuple[_ByClass, ...],
        "Counts of trials, a row an estimated class and a column a true class (Table 6).",
        Length(2, _MOST_CLASSES),
    ] = ((115, 58, 0), (71, 227, 2), (2, 60, 9))


@dataclass(frozen=True)
class SubsampleOptions:
    """The consecutive blocks of each day from which the second variance comes."""

    first_hour: Annotated[float, "The hour at which the first block opens.", Bounds(0, 23)] = 7.0
    hours: Annotated[float, "The length of a block.", Bounds(0.25, 12)] = 2.0
    count: Annotated[int, "How many blocks.", Bounds(2, 12)] = 5


@dataclass(frozen=True)
class Options:
    """The defaults are the paper's."""

    method: Annotated[
        Method,
        "`published` follows the paper. `revised` fits the timing allowing for the days not"
        " watched, and has counting noise in its standard error.",
    ] = "published"
    max_visibility: Annotated[
        float,
        "A day with a worse mean visibility is filled in from the timing model (eq. 8).",
        Bounds(1, 6),
    ] = 4.0
    pod_size: PodSizeOptions = field(default_factory=PodSizeOptions)
    offshore: OffshoreOptions = field(default_factory=OffshoreOptions)
    subsamples: SubsampleOptions = field(default_factory=SubsampleOptions)
    confidence: Annotated[
        float, "The level of intervals and of contrasts.", Bounds(0.5, 0.9999)
    ] = 0.95

    @property
    def uses(self) -> frozenset[Use]:
        return frozenset({"distances"})
