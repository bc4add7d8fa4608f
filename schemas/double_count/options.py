"""The options of the main estimator. The engine's dataclasses fill in the defaults."""

from collections.abc import Mapping
from typing import Any

from marshmallow import post_load

from engine.abundance.double_count import options as engine
from schemas.base.derived import validator
from schemas.base.options import OptionChanges
from schemas.base.options import confidence_field as confidence_field  # a name of release 1.0
from schemas.base.records import laid_over

POD_SIZE_RANGE = validator(engine.POD_SIZES)

_DEFAULT = engine.Options()

# Those of release 1.0 that were never null, since R may drop a null.
_FIRST_OPTIONS = {
    *("smoother", "max_visibility", "max_beaufort", "max_pod_size", "distance_breaks_km"),
    *("night", "calibration", "detection", "confidence", "bias_correction"),
}
_FIRST_MATCHING = {
    *("time_weight", "distance_weight", "size_weight", "link_cutoff", "match_cutoff"),
    *("shape", "distance_scale", "linking"),
}


class MatchingOptionsSchema(OptionChanges, of=engine.MatchingOptions, order="method"):
    """How two sightings are judged to be one pod. All but `method` belong to the score."""


class NightOptionsSchema(OptionChanges, of=engine.NightOptions):
    """The night factor (eq. 29)."""


class CalibrationOptionsSchema(OptionChanges, of=engine.CalibrationOptions):
    """The model that is fitted to the calibration table (eqs. 6-11)."""


class DetectionOptionsSchema(OptionChanges, of=engine.DetectionOptions):
    """The terms of the detection model, by name. No formula is ever read."""


class OptionChangesSchema(
    OptionChanges,
    of=engine.Options,
    order="method size_model bias_correction covariance curve_variance curves ratio_scatter"
    " pod_sizes",
):
    """Options to change. Those left out stay as they are."""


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
