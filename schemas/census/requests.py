"""Requests to the census estimator of Reilly et al. (1983)."""

from itertools import pairwise

from marshmallow import ValidationError

from engine.abundance.census.options import (
    OffshoreOptions,
    Options,
    PodSizeOptions,
    SubsampleOptions,
)
from schemas.base.common import Section
from schemas.base.options import OptionSet
from schemas.survey.request import SurveyRequest

_SMALLEST_POD = 0.1


class CensusPodSizeOptionsSchema(OptionSet, of=PodSizeOptions):
    def _check(self, options: PodSizeOptions) -> None:
        if any(size + bias < _SMALLEST_POD for size, bias in enumerate(options.bias, 1)):
            raise ValidationError(f"Must leave every pod at least {_SMALLEST_POD} whales.", "bias")


class CensusOffshoreOptionsSchema(OptionSet, of=OffshoreOptions):
    def _check(self, options: OffshoreOptions) -> None:
        classes, trials = len(options.breaks_km) + 1, options.distance_trials
        faults = {}
        if any(near >= far for near, far in pairwise(options.breaks_km)):
            faults["breaks_km"] = ["Must increase."]
        if len(options.aerial_counts) != classes:
            faults["aerial_counts"] = [f"Must have {classes} counts, one a distance class."]
        elif not any(options.aerial_counts[:-1]):
            faults["aerial_counts"] = ["Must have a whale within the last break."]
        if {len(trials), *map(len, trials)} != {classes}:
            faults["distance_trials"] = [f"Must have {classes} rows of {classes} counts."]
        elif not all(map(any, trials)):
            faults["distance_trials"] = ["Must have a trial in every row."]
        if faults:
            raise ValidationError(faults)


class CensusSubsampleOptionsSchema(OptionSet, of=SubsampleOptions):
    def _check(self, options: SubsampleOptions) -> None:
        if options.first_hour + options.hours * options.count > 24:
            raise ValidationError("The last block must end by midnight.")


class CensusOptionsSchema(OptionSet, of=Options): ...


class CensusRequest(SurveyRequest):
    """A survey, of which the census reads `effort`, `sightings` and `seasons`."""

    options = Section(CensusOptionsSchema)
