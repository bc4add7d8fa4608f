"""Requests to the census estimator of Reilly et al. (1983)."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any, get_args

from marshmallow import ValidationError, post_load
from marshmallow.validate import Length, Range

from engine.abundance.census.options import (
    Method,
    OffshoreOptions,
    Options,
    PodSizeOptions,
    SubsampleOptions,
)
from schemas.base.common import Choice, List, Number, Schema, Section, WholeNumber
from schemas.base.options import option
from schemas.base.records import laid_over
from schemas.survey.request import SurveyRequest

_MOST_CLASSES = 20
_SMALLEST_POD = 0.1
_DEFAULT = Options()


def _by_class(**kwargs: Any) -> List:
    return List(WholeNumber(validate=Range(0, 10**9)), validate=Length(2, _MOST_CLASSES), **kwargs)


class CensusPodSizeOptionsSchema(Schema):
    """Additive corrections of recorded pod size."""

    bias = List(
        Number(validate=Range(-100, 100)),
        validate=Length(1, 100),
        metadata=option(
            "Whales added to a recorded size of 1, 2 and so on (eq. 1). The last value serves for"
            " all larger pods.",
            _DEFAULT.pod_size.bias,
        ),
    )
    variance = List(
        Number(validate=Range(0, 10_000)),
        validate=Length(1, 100),
        metadata=option(
            "The variance of one pod's corrected size, laid out as `bias` is.",
            _DEFAULT.pod_size.variance,
        ),
    )

    @post_load
    def _build(self, data: Mapping[str, Any], **_: Any) -> PodSizeOptions:
        options = laid_over(_DEFAULT.pod_size, data)
        if any(size + bias < _SMALLEST_POD for size, bias in enumerate(options.bias, 1)):
            raise ValidationError(f"Must leave every pod at least {_SMALLEST_POD} whales.", "bias")
        return options


class CensusOffshoreOptionsSchema(Schema):
    """The experiments behind the offshore correction."""

    breaks_km = List(
        Number(validate=Range(0.001, 1000)),
        validate=Length(1, _MOST_CLASSES - 1),
        metadata=option(
            "The outer edges of all distance classes but the last. Every pod within the last break"
            " is taken to be seen. The defaults are 0.75 and 1.5 statute miles.",
            _DEFAULT.offshore.breaks_km,
        ),
    )
    aerial_counts = _by_class(
        metadata=option(
            "Whales seen from the air in each class (Table 5).", _DEFAULT.offshore.aerial_counts
        )
    )
    distance_trials = List(
        _by_class(),
        validate=Length(2, _MOST_CLASSES),
        metadata=option(
            "Counts of trials, a row an estimated class and a column a true class (Table 6).",
            _DEFAULT.offshore.distance_trials,
        ),
    )

    @post_load
    def _build(self, data: Mapping[str, Any], **_: Any) -> OffshoreOptions:
        options = laid_over(_DEFAULT.offshore, data)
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
        return options


class CensusSubsampleOptionsSchema(Schema):
    """The blocks of the day from which the second variance comes."""

    first_hour = Number(
        validate=Range(0, 23),
        metadata=option("The hour at which the first block opens.", _DEFAULT.subsamples.first_hour),
    )
    hours = Number(
        validate=Range(0.25, 12),
        metadata=option("The length of a block.", _DEFAULT.subsamples.hours),
    )
    count = WholeNumber(
        validate=Range(2, 12), metadata=option("How many blocks.", _DEFAULT.subsamples.count)
    )

    @post_load
    def _build(self, data: Mapping[str, Any], **_: Any) -> SubsampleOptions:
        options = SubsampleOptions(**data)
        if options.first_hour + options.hours * options.count > 24:
            raise ValidationError("The last block must end by midnight.")
        return options


class CensusOptionsSchema(Schema):
    """Every option may be left out. The defaults are the paper's."""

    method = Choice(
        get_args(Method),
        metadata=option(
            "`published` follows the paper. `revised` fits the timing allowing for the days not"
            " watched, and has counting noise in its standard error.",
            _DEFAULT.method,
        ),
    )
    max_visibility = Number(
        validate=Range(1, 6),
        metadata=option(
            "A day with a worse mean visibility is filled in from the timing model (eq. 8).",
            _DEFAULT.max_visibility,
        ),
    )
    pod_size = Section(CensusPodSizeOptionsSchema)
    offshore = Section(CensusOffshoreOptionsSchema)
    subsamples = Section(CensusSubsampleOptionsSchema)
    confidence = Number(
        validate=Range(0.5, 0.9999),
        metadata=option("The level of intervals and of contrasts.", _DEFAULT.confidence),
    )

    @post_load
    def _build(self, data: Mapping[str, Any], **_: Any) -> Options:
        return Options(**data)


class CensusRequest(SurveyRequest):
    """A survey, of which the census reads `effort`, `sightings` and `seasons`."""

    options = Section(CensusOptionsSchema)
