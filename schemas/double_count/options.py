"""The options of the main estimator. The engine's dataclasses fill in the defaults."""

from collections.abc import Mapping
from typing import Any, get_args

from marshmallow import post_load
from marshmallow.validate import Length, Range

from engine.abundance.double_count import options as engine
from schemas.base.common import Choice, Flag, List, Number, Schema, Section, WholeNumber, about
from schemas.base.options import choice_option, confidence_field, option
from schemas.base.records import distance_breaks, distinct, laid_over

POD_SIZE_RANGE = Range(5, 100)

_DEFAULT = engine.Options()
_WEIGHT = Range(0, 1000, min_inclusive=False)

# Those of release 1.0 that were never null, since R may drop a null.
_FIRST_OPTIONS = {
    *("smoother", "max_visibility", "max_beaufort", "max_pod_size", "distance_breaks_km"),
    *("night", "calibration", "detection", "confidence", "bias_correction"),
}
_FIRST_MATCHING = {
    *("time_weight", "distance_weight", "size_weight", "link_cutoff", "match_cutoff"),
    *("shape", "distance_scale", "linking"),
}


class MatchingOptionsSchema(Schema):
    """How two sightings are judged to be one pod. All but `method` belong to the score."""

    method = Choice(
        get_args(engine.MatchingMethod),
        allow_none=True,
        metadata=about(
            "`score` (the default of `published`): the memorandum's weights and cutoffs."
            " `probability` (of `revised`): learnt from the data, with the stations' offsets."
        ),
    )
    time_weight = Number(
        validate=_WEIGHT, metadata=option("Score a minute apart.", _DEFAULT.matching.time_weight)
    )
    distance_weight = Number(
        validate=_WEIGHT,
        metadata=option(
            "Score a unit of difference in distance over `distance_scale`.",
            _DEFAULT.matching.distance_weight,
        ),
    )
    size_weight = Number(
        validate=_WEIGHT,
        metadata=option(
            "Score a whale of difference in size. For matching only.", _DEFAULT.matching.size_weight
        ),
    )
    link_cutoff = Number(
        validate=Range(0, 100),
        metadata=option(
            "One station's sightings are linked below this score. 0 links none.",
            _DEFAULT.matching.link_cutoff,
        ),
    )
    match_cutoff = Number(
        validate=Range(0, 100, min_inclusive=False),
        metadata=option(
            "The two stations' pods may match up to this score.", _DEFAULT.matching.match_cutoff
        ),
    )
    shape = choice_option(
        engine.Shape, "The time and distance terms combine as a hypotenuse, a sum or the larger."
    )
    distance_scale = choice_option(
        engine.DistanceScale,
        "`day`: the day's largest distance, as in ERAnalysis. `pair`: the larger of the two, as"
        " in the memorandum.",
    )
    linking = choice_option(
        engine.Linking,
        "`clique`: fully joined groups, as in ERAnalysis. `sequential`: the closest pair first,"
        " as in the memorandum.",
    )


class NightOptionsSchema(Schema):
    """The night factor (eq. 29)."""

    factor = Number(
        validate=Range(0.1, 10),
        metadata=option(
            "The whole day's passage over what the daytime rate implies.", _DEFAULT.night.factor
        ),
    )
    se = Number(validate=Range(0, 10), metadata=option("Its standard error.", _DEFAULT.night.se))


class CalibrationOptionsSchema(Schema):
    """The model that is fitted to the calibration table (eqs. 6-11)."""

    family = choice_option(engine.Family, "The distribution of recorded size.")
    random_effect = choice_option(
        engine.RandomEffect, "What shares a random effect. `_by_size` splits it by size class."
    )
    sizes = Choice(
        get_args(engine.CalibrationSizes),
        allow_none=True,
        metadata=about(
            "`free` (the default of `published` and `revised`): sizes 1, 2 and 3 have parameters of"
            " their own. `smooth` (of `pooled`): one curve for all sizes, which 50 pods can fix."
        ),
    )


class DetectionOptionsSchema(Schema):
    """The terms of the detection model, by name. No formula is ever read."""

    covariates = List(
        Choice(get_args(engine.Covariate)),
        validate=distinct,
        metadata=option("The terms of every candidate.", list(_DEFAULT.detection.covariates)),
    )
    conditions = List(
        Choice(get_args(engine.Condition)),
        validate=[Length(min=1), distinct],
        metadata=option(
            "The candidates for the one condition term, which AIC chooses among.",
            list(_DEFAULT.detection.conditions),
        ),
    )


class OptionChangesSchema(Schema):
    """Options to change. Those left out stay as they are."""

    method = choice_option(
        engine.Method,
        "Sets `size_model`, `covariance`, `matching.method`, `curve_variance`, `curves` and"
        " `calibration.sizes` unless they are given.",
    )
    size_model = Choice(
        get_args(engine.SizeModel),
        allow_none=True,
        metadata=about(
            "`printed` (the default of `published`): eqs. 13 and 17-19. `conditional` (of"
            " `revised`): allows for large pods being likelier to be seen."
        ),
    )
    bias_correction = Flag(
        metadata=option(
            "Whether the `conditional` size model's second-order bias is taken off. `printed` is"
            " never corrected.",
            _DEFAULT.bias_correction,
        )
    )
    covariance = Choice(
        get_args(engine.CovarianceForm),
        allow_none=True,
        metadata=about(
            "`printed` (the default of `published`): eqs. 25-31. `archive`: as ERAnalysis computes"
            " it. `joint` (of `revised`): one delta method over all sources."
        ),
    )
    curve_variance = Choice(
        get_args(engine.CurveVariance),
        allow_none=True,
        metadata=about(
            "`periods` (the default of `published`): periods err independently. `days` (of"
            " `revised`): the periods of a day, and nearby days, rise and fall together."
        ),
    )
    curves = Choice(
        get_args(engine.Curves),
        allow_none=True,
        metadata=about(
            "`separate` (the default of `published` and `revised`): each season's migration curve"
            " is fitted alone. `pooled` (of `pooled`): it borrows its shape from the other seasons."
        ),
    )
    ratio_scatter = Number(
        validate=Range(0, 1),
        allow_none=True,
        metadata=about(
            "The SD between seasons of the log ratio of corrected to naive, for a survey with too"
            " few paired seasons of its own. It needs the `joint` covariance."
        ),
    )
    pod_sizes = choice_option(
        engine.PodSizes, "`as_recorded` takes recorded sizes as true, and needs no calibration."
    )
    smoother = choice_option(engine.Smoother, "The spline of the migration curve.")
    max_visibility = Number(
        validate=Range(1, 6),
        metadata=option("The worst visibility code of a usable watch.", _DEFAULT.max_visibility),
    )
    max_beaufort = Number(
        validate=Range(0, 12),
        metadata=option("The highest sea state of a usable watch.", _DEFAULT.max_beaufort),
    )
    max_pod_size = WholeNumber(
        validate=POD_SIZE_RANGE,
        metadata=option("The largest pod of the size models, in whales.", _DEFAULT.max_pod_size),
    )
    distance_breaks_km = distance_breaks(
        metadata=option(
            "The upper ends of the distance classes, increasing.",
            list(_DEFAULT.distance_breaks_km),
        )
    )
    matching = Section(MatchingOptionsSchema)
    night = Section(NightOptionsSchema)
    calibration = Section(CalibrationOptionsSchema)
    detection = Section(DetectionOptionsSchema)
    confidence = confidence_field()


class OptionsSchema(OptionChangesSchema):
    """Every default reproduces Laake et al. (2009)."""

    @post_load
    def _build(self, data: Mapping[str, Any], **_: Any) -> engine.Options:
        options = laid_over(_DEFAULT, data)
        is_stored = options.method == "revised" and _is_of_first_release(data)
        return options.as_first_release() if is_stored else options


def _is_of_first_release(data: Mapping[str, Any]) -> bool:
    """Release 1.0 wrote out every option that it had, in results and in step documents. Such a set,
    with none of the later options, still means what it meant then."""
    matching = data.get("matching", {})
    is_whole = data.keys() >= _FIRST_OPTIONS and matching.keys() >= _FIRST_MATCHING
    return (
        is_whole and "method" not in matching and not data.keys() & {"curve_variance", "pod_sizes"}
    )
