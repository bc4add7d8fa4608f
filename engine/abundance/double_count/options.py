"""The choices that an analysis makes. Every default reproduces Laake et al. (2009)."""

from dataclasses import dataclass, field, replace
from typing import Literal, Self

from engine.numerics.smoothers import Smoother

Method = Literal["published", "revised", "pooled"]
SizeModel = Literal["printed", "conditional"]
CovarianceForm = Literal["printed", "archive", "joint"]
MatchingMethod = Literal["score", "probability"]
CurveVariance = Literal["periods", "days"]
Curves = Literal["separate", "pooled"]
CalibrationSizes = Literal["free", "smooth"]
PodSizes = Literal["calibrated", "as_recorded"]
Shape = Literal["ellipse", "diamond", "box"]
DistanceScale = Literal["day", "pair"]
Linking = Literal["clique", "sequential"]
Family = Literal["gamma", "poisson"]
RandomEffect = Literal["pod", "none", "observer", "dataset", "observer_by_size", "dataset_by_size"]
Covariate = Literal["pod_size", "distance", "observer"]
Condition = Literal["none", "beaufort", "visibility", "visibility_above_3"]


@dataclass(frozen=True)
class MatchingOptions:
    """How pods are linked and matched. All but `method` belong to the score of the Appendix."""

    time_weight: float = 0.18
    distance_weight: float = 3.95
    size_weight: float = 0.05
    link_cutoff: float = 0.2
    match_cutoff: float = 1.0
    shape: Shape = "ellipse"
    distance_scale: DistanceScale = "day"
    linking: Linking = "clique"
    method: MatchingMethod | None = None


@dataclass(frozen=True)
class NightOptions:
    """The ratio of the whole day's passage to what the daytime rate implies (eq. 29)."""

    factor: float = 1.0817
    se: float = 0.0338


@dataclass(frozen=True)
class CalibrationOptions:
    """The model of recorded pod size (eqs. 6-11)."""

    family: Family = "gamma"
    random_effect: RandomEffect = "pod"
    sizes: CalibrationSizes | None = None


@dataclass(frozen=True)
class DetectionOptions:
    """The terms that every detection model has, and the candidates for its one condition term."""

    covariates: tuple[Covariate, ...] = ("pod_size", "distance", "observer")
    conditions: tuple[Condition, ...] = ("none", "beaufort", "visibility", "visibility_above_3")


@dataclass(frozen=True)
class Options:
    """`method` sets `size_model`, `covariance`, `matching.method`, `curve_variance`, `curves` and
    `calibration.sizes`, unless they are given.

    `bias_correction` belongs to the conditional size model. The printed one is never corrected.
    """

    method: Method = "published"
    size_model: SizeModel | None = None
    covariance: CovarianceForm | None = None
    smoother: Smoother = "thin_plate"
    max_visibility: float = 4.0
    max_beaufort: float = 4.0
    max_pod_size: int = 20
    distance_breaks_km: tuple[float, ...] = (1.0, 2.0, 3.0, 4.0)
    matching: MatchingOptions = field(default_factory=MatchingOptions)
    night: NightOptions = field(default_factory=NightOptions)
    calibration: CalibrationOptions = field(default_factory=CalibrationOptions)
    detection: DetectionOptions = field(default_factory=DetectionOptions)
    confidence: float = 0.95
    bias_correction: bool = True
    curve_variance: CurveVariance | None = None
    pod_sizes: PodSizes = "calibrated"
    curves: Curves | None = None
    ratio_scatter: float | None = None

    @property
    def is_revised(self) -> bool:
        """`pooled` is `revised` with pooled curves and smooth sizes."""
        return self.method != "published"

    @property
    def corrects_bias(self) -> bool:
        return self.bias_correction and self.resolved_size_model == "conditional"

    @property
    def resolved_size_model(self) -> SizeModel:
        return self.size_model or ("conditional" if self.is_revised else "printed")

    @property
    def resolved_covariance(self) -> CovarianceForm:
        return self.covariance or ("joint" if self.is_revised else "printed")

    @property
    def resolved_matching(self) -> MatchingMethod:
        return self.matching.method or ("probability" if self.is_revised else "score")

    @property
    def resolved_curve_variance(self) -> CurveVariance:
        return self.curve_variance or ("days" if self.is_revised else "periods")

    @property
    def resolved_curves(self) -> Curves:
        return self.curves or ("pooled" if self.method == "pooled" else "separate")

    @property
    def resolved_calibration(self) -> CalibrationOptions:
        sizes = self.calibration.sizes or ("smooth" if self.method == "pooled" else "free")
        return replace(self.calibration, sizes=sizes)

    def as_first_release(self) -> Self:
        """These options with the matching and the curve variance that release 1.0 always used."""
        matching = replace(self.matching, method="score")
        return replace(self, matching=matching, curve_variance="periods")

    def resolved(self) -> Self:
        """These options with what `method` implies spelt out."""
        return replace(
            self,
            size_model=self.resolved_size_model,
            covariance=self.resolved_covariance,
            matching=replace(self.matching, method=self.resolved_matching),
            curve_variance=self.resolved_curve_variance,
            curves=self.resolved_curves,
            calibration=self.resolved_calibration,
        )
