"""The request for an N-mixture fit."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, fields, post_load
from marshmallow.validate import Range

from engine.abundance.n_mixture.options import DetectionPrior, Night, Options
from schemas.base import limits
from schemas.base.common import Number, Schema, Section, WholeNumber
from schemas.base.options import confidence_field, number_option, option
from schemas.base.records import laid_over, needed, nullable
from schemas.survey.request import SurveyRequest

_DEFAULT = Options()
_FEWEST_DRAWS = 400
_NIGHT_DEVIATIONS = 5


class NMixtureNightSchema(Schema):
    """The normal distribution of the night factor, which all seasons share."""

    factor = number_option(
        "The whole day's passage over what the daytime rate implies.",
        _DEFAULT.night.factor,
        0.1,
        10,
    )
    se = number_option("Its standard error. At most a fifth of `factor`.", _DEFAULT.night.se, 0, 2)

    @post_load
    def _build(self, data: Mapping[str, Any], **_: Any) -> Night:
        night = laid_over(_DEFAULT.night, data)
        if _NIGHT_DEVIATIONS * night.se > night.factor:
            message = "Must be at most a fifth of factor, or the factor could be negative."
            raise ValidationError(message, "se")
        return night


class DetectionPriorSchema(Schema):
    """A beta distribution for the share of whales that one station counts in an average shift."""

    mean = Number(
        validate=Range(0.01, 0.99), **needed("Such as `detection.average.estimate` of another fit.")
    )
    se = Number(validate=Range(0.001, 0.3), **needed("Its standard deviation."))

    @post_load
    def _build(self, data: Mapping[str, Any], **_: Any) -> DetectionPrior:
        prior = DetectionPrior(**data)
        seen, missed = prior.shapes
        # Abundance goes as 1 / p, whose variance is finite only if the first shape is above 2.
        if seen <= 2 or missed < 1:
            message = "Is too large for that mean: the prior would pile up near 0 or 1."
            raise ValidationError(message, "se")
        return prior


class NMixtureOptionsSchema(Schema):
    """The defaults are those of the official estimates."""

    min_watch_minutes = number_option(
        "A usable shift lasts longer than this.", _DEFAULT.min_watch_minutes, 0, 1440
    )
    max_watch_minutes = number_option(
        "A usable shift is shorter than this.", _DEFAULT.max_watch_minutes, 1, 1440
    )
    max_visibility = number_option(
        "The worst visibility of a usable shift.", _DEFAULT.max_visibility, 1, 6
    )
    max_beaufort = number_option(
        "The worst sea state of a usable shift.", _DEFAULT.max_beaufort, 0, 12
    )
    night = Section(NMixtureNightSchema)
    confidence = confidence_field()
    draws = WholeNumber(
        validate=Range(_FEWEST_DRAWS),
        metadata=option(
            "Posterior draws over all 8 chains, rounded up to a multiple of 8. The limit `draws`"
            " bounds it.",
            _DEFAULT.draws,
        ),
    )
    seed = WholeNumber(
        validate=Range(0), metadata=option("The same seed gives the same answer.", _DEFAULT.seed)
    )
    detection_prior = fields.Nested(
        DetectionPriorSchema,
        **nullable("Replaces the uniform prior. Needed where no shift has a second count."),
    )

    @post_load
    def _build(self, data: Mapping[str, Any], **_: Any) -> Options:
        options = laid_over(_DEFAULT, data)
        if options.max_watch_minutes <= options.min_watch_minutes:
            message = f"Must be above min_watch_minutes, which is {options.min_watch_minutes:g}."
            raise ValidationError(message, "max_watch_minutes")
        limits.current().enforce("draws", options.draws, "draws")
        return options


class NMixtureRequest(SurveyRequest):
    """A survey whose watches are shifts. The model reads `effort`, `sightings` and `seasons`."""

    options = Section(NMixtureOptionsSchema)
