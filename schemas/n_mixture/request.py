"""The request for an N-mixture fit."""

from marshmallow import ValidationError

from engine.abundance.n_mixture.options import DetectionPrior, Night, Options
from schemas.base import limits
from schemas.base.common import Section
from schemas.base.options import OptionSet
from schemas.survey.request import SurveyRequest

_NIGHT_DEVIATIONS = 5


class NMixtureNightSchema(OptionSet, of=Night):
    def _check(self, night: Night) -> None:
        if _NIGHT_DEVIATIONS * night.se > night.factor:
            message = "Must be at most a fifth of factor, or the factor could be negative."
            raise ValidationError(message, "se")


class DetectionPriorSchema(OptionSet, of=DetectionPrior):
    def _check(self, prior: DetectionPrior) -> None:
        seen, missed = prior.shapes
        # Abundance goes as 1 / p, whose variance is finite only if the first shape is above 2.
        if seen <= 2 or missed < 1:
            message = "Is too large for that mean: the prior would pile up near 0 or 1."
            raise ValidationError(message, "se")


class NMixtureOptionsSchema(OptionSet, of=Options):
    def _check(self, options: Options) -> None:
        if options.max_watch_minutes <= options.min_watch_minutes:
            message = f"Must be above min_watch_minutes, which is {options.min_watch_minutes:g}."
            raise ValidationError(message, "max_watch_minutes")
        limits.current().enforce("draws", options.draws, "draws")


class NMixtureRequest(SurveyRequest):
    """A survey whose watches are shifts. The model reads `effort`, `sightings` and `seasons`."""

    options = Section(NMixtureOptionsSchema)
