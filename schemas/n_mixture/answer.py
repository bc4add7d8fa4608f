"""The answer of an N-mixture fit."""

from engine.abundance.n_mixture.result import (
    Detection,
    NMixture,
    ObserverEffect,
    PairedCounts,
    Sampling,
    SeasonCurves,
    SeasonEstimate,
    Summary,
)
from engine.core.covariance import Covariance
from schemas.base.common import warnings_field
from schemas.base.derived import Answer
from schemas.base.provenance import provenance_field
from schemas.n_mixture.request import NMixtureOptionsSchema


class NMixtureSeasonSchema(Answer, of=SeasonEstimate): ...


class NMixtureCovarianceSchema(Answer, of=Covariance): ...


class PosteriorSummarySchema(Answer, of=Summary): ...


class NMixtureObserverSchema(PosteriorSummarySchema, of=ObserverEffect): ...


class NMixtureDetectionSchema(Answer, of=Detection): ...


class PairedShiftsSchema(Answer, of=PairedCounts): ...


class SamplingSchema(Answer, of=Sampling): ...


class NMixtureCurvesSchema(Answer, of=SeasonCurves): ...


class NMixtureSchema(
    Answer, of=NMixture, order="... options provenance", parts=[NMixtureOptionsSchema]
):
    warnings = warnings_field(required=True)
    provenance = provenance_field()
