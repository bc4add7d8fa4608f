"""The choices that an analysis makes. Every default reproduces Laake et al. (2009)."""

from dataclasses import dataclass, field, replace
from typing import Annotated, Literal, Self

from engine.core.declared import DISTINCT, INCREASING, Bounds, Confidence, Length
from engine.core.estimates import NightFactor
from engine.numerics.smoothers import Smoother
from engine.survey.severity import Use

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

POD_SIZES = Bounds(5, 100)
"""The range of `max_pod_size`."""

DistanceBreaks = Annotated[
    tuple[Annotated[float, Bounds(0, 1000, above=True)], ...], Length(most=20), INCREASING
]
_Weight = Annotated[float, Bounds(0, 1000, above=True)]


@dataclass(frozen=True)
class MatchingOptions:
    """How pods are linked and matched. All but `method` belong to the score of the Appendix."""

    time_weight: Annotated[_Weight, "Score a minute apart."] = 0.18
    distance_weight: Annotated[
        _Weight, "Score a unit of difference in distance over `distance_scale`."
    ] = 3.95
    size_weight: Annotated[_Weight, "Score a whale of difference in size. For matching only."] = (
        0.05
    )
    link_cutoff: Annotated[
        float, "One station's sightings are linked below this score. 0 links none.", Bounds(0, 100)
    ] = 0.2
    match_cutoff: Annotated[
        float, "The two stations' pods may match up to this score.", Bounds(0, 100, above=True)
    ] = 1.0
    shape: Annotated[
        Shape, "The time and distance terms combine as a hypotenuse, a sum or the larger."
    ] = "ellipse"
    distance_scale: Annotated[
        DistanceScale,
        "`day`: the day's largest distance, as in ERAnalysis. `pair`: the larger of the two, as"
        " in the memorandum.",
    ] = "day"
    linking: Annotated[
        Linking,
        "`clique`: fully joined groups, as in ERAnalysis. `sequential`: the closest pair first,"
        " as in the memorandum.",
    ] = "clique"
    method: Annotated[
        MatchingMethod | None,
        "`score` (the default of `published`): the memorandum's weights and cutoffs."
        " `probability` (of `revised`): learnt from the data, with the stations' offsets.",
    ] = None


@dataclass(frozen=True)
class NightOptions(NightFactor):
    """The ratio of the whole day's passage to what the daytime rate implies (eq. 29)."""

    factor: float = 1.0817
    se: float = 0.0338


@dataclass(frozen=True)
class CalibrationOptions:
    """The model of recorded pod size (eqs. 6-11)."""

    family: Annotated[Family, "The distribution of recorded size."] = "gamma"
    random_effect: Annotated[
        RandomEffect, "What shares a random effect. `_by_size` splits it by size class."
    ] = "pod"
    sizes: Annotated[
        CalibrationSizes | None,
        "`free` (the default of `published` and `revised`): sizes 1, 2 and 3 have parameters of"
        " their own. `smooth` (of `pooled`): one curve for all sizes, which 50 pods can fix.",
    ] = None


@dataclass(frozen=True)
class DetectionOptions:
    """The terms that every detection model has, and the candidates for its one condition term."""

    covariates: Annotated[tuple[Covariate, ...], "The terms of every candidate.", DISTINCT] = (
        "pod_size",
        "distance",
        "observer",
    )
    conditions: Annotated[
        tuple[Condition, ...],
        "The candidates for the one condition term, which AIC chooses among.",
        Length(least=1),
        DISTINCT,
    ] = ("none", "beaufort", "visibility", "visibility_above_3")


@dataclass(frozen=True)
class Options:
    """An option that is None follows `method`. The `resolved` properties say what that gives."""

    method: Annotated[
        Method,
        "Sets `size_model`, `covariance`, `matching.method`, `curve_variance`, `curves` and"
        " `calibration.sizes` unless they are given.",
    ] = "published"
    size_model: Annotated[
        SizeModel | None,
        "`printed` (the default of `published`): eqs. 13 and 17-19. `conditional` (of"
        " `revised`): allows for large pods being likelier to be seen.",
    ] = None
    covariance: Annotated[
        CovarianceForm | None,
        "`printed` (the default of `published`): eqs. 25-31. `archive`: as ERAnalysis computes"
        " it. `joint` (of `revised`): one delta method over all sources.",
    ] = None
    smoother: Annotated[Smoother, "The spline of the migration curve."] = "thin_plate"
    max_visibility: Annotated[
        float, "The worst visibility code of a usable watch.", Bounds(1, 6)
    ] = 4.0
    max_beaufort: Annotated[float, "The highest sea state of a usable watch.", Bounds(0, 12)] = 4.0
    max_pod_size: Annotated[int, "The largest pod of the size models, in whales.", POD_SIZES] = 20
    distance_breaks_km: Annotated[
        DistanceBreaks, "The upper ends of the distance classes, increasing."
    ] = (1.0, 2.0, 3.0, 4.0)
    matching: MatchingOptions = field(default_factory=MatchingOptions)
    night: NightOptions = field(default_factory=NightOptions)
    calibration: CalibrationOptions = field(default_factory=CalibrationOptions)
    detection: DetectionOptions = field(default_factory=DetectionOptions)
    confidence: Confidence = 0.95
    bias_correction: Annotated[
        bool,
        "Whether the `conditional` size model's second-order bias is taken off. `printed` is"
        " never corrected.",
    ] = True
    curve_variance: Annotated[
        CurveVariance | None,
        "`periods` (the default of `published`): periods err independently. `days` (of"
        " `revised`): the periods of a day, and nearby days, rise and fall together.",
    ] = None
    pod_sizes: Annotated[
        PodSizes, "`as_recorded` takes recorded sizes as true, and needs no calibration."
    ] = "calibrated"
    curves: Annotated[
        Curves | None,
        "`separate` (the default of `published` and `revised`): each season's migration curve"
        " is fitted alone. `pooled` (of `pooled`): it borrows its shape from the other seasons.",
    ] = None
    ratio_scatter: Annotated[
        float | None,
        "The SD between seasons of the log ratio of corrected to naive, for a survey with too"
        " few paired seasons of its own. It needs the `joint` covariance.",
        Bounds(0, 1),
    ] = None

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
    def asks_for_pooling(self) -> bool:
        """Whether the method is pooled, or the curves are."""
        return "pooled" in (self.method, self.curves)

    @property
    def resolved_curves(self) -> Curves:
        return self.curves or ("pooled" if self.method == "pooled" else "separate")

    @property
    def resolved_calibration(self) -> CalibrationOptions:
        sizes = self.calibration.sizes or ("smooth" if self.method == "pooled" else "free")
        return replace(self.calibration, sizes=sizes)

    @property
    def uses(self) -> frozenset[Use]:
        """What the estimate rests on, which sets the severity of a flaw in the survey."""
        uses: set[Use] = {"second_station", "matching", "distances"}
        if self.resolved_matching == "score":
            uses.add("score_matching")
        if self.pod_sizes == "calibrated":
            uses.add("calibration")
        return frozenset(uses)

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
