"""Answers of the census estimator. Equation numbers are those of Reilly et al. (1983)."""

from typing import Any

from marshmallow import fields, post_dump

from engine.abundance.census.census import Census, SeasonCensus
from engine.abundance.census.offshore import OffshoreCorrection
from engine.abundance.census.steps import Day, OffshoreCorrections, SeasonTiming, Timings
from engine.abundance.census.subsamples import Subsamples
from engine.abundance.census.timing import EqualityTest, TimingFit
from engine.abundance.census.variance import Components
from engine.abundance.census.visibility import Contrast, VisibilityClass, VisibilityTest
from engine.core.covariance import Covariance
from engine.core.seasons import season_label
from schemas.base.common import WholeNumber, about, warnings_field
from schemas.base.derived import Answer, Derived
from schemas.base.provenance import provenance_field
from schemas.census.requests import CensusOptionsSchema


class _Season(Derived):
    season = WholeNumber(metadata=about("The year in which the season starts."))
    label = fields.Function(
        lambda result: getattr(result, "label", None) or season_label(result.season),
        metadata=about("Its name.", "1979/80") | {"type": "string"},
    )


class _Answer(Derived):
    warnings = warnings_field()
    options = fields.Nested(CensusOptionsSchema)
    provenance = provenance_field()

    @post_dump
    def _results_first(self, answer: dict[str, Any], **_: Any) -> dict[str, Any]:
        last = {name: answer.pop(name) for name in ("warnings", "options", "provenance")}
        return answer | last


class CensusGammaSchema(Derived, of=TimingFit, order="... sd_days days_fitted"): ...


class CensusOffshoreSchema(Derived, of=OffshoreCorrection): ...


class CensusComponentsSchema(Derived, of=Components): ...


class CensusSubsamplesSchema(Derived, of=Subsamples): ...


class CensusSeasonSchema(
    _Season,
    of=SeasonCensus,
    order="season label pods whales effort_hours census_days usable_days abundance se cv lower"
    " upper passage covered",
): ...


class CensusCovarianceSchema(Answer, of=Covariance): ...


class CensusEstimateSchema(_Answer, of=Census): ...


class CensusDaySchema(Derived, of=Day): ...


class CensusSeasonTimingSchema(_Season, of=SeasonTiming): ...


class CensusEqualitySchema(Derived, of=EqualityTest): ...


class CensusTimingSchema(_Answer, of=Timings): ...


class CensusVisibilityClassSchema(Derived, of=VisibilityClass): ...


class CensusContrastSchema(Derived, of=Contrast): ...


class CensusVisibilitySchema(_Answer, of=VisibilityTest): ...


class CensusSeasonOffshoreSchema(CensusOffshoreSchema, _Season, of=OffshoreCorrection): ...


class CensusOffshoreCorrectionsSchema(_Answer, of=OffshoreCorrections): ...
