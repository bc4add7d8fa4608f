"""The settings of a simulated survey, and the survey with its truth."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from marshmallow import ValidationError, fields, post_load

from engine.core.declared import LAST_SEASON, Declaration
from engine.simulation.records.settings import RecordSettings
from engine.simulation.settings import FEWEST_WHALES, MOST_WHALES, SimulationSettings
from engine.simulation.survey import SeasonTruth, Truth
from schemas.base import limits
from schemas.base.common import Schema, warnings_field
from schemas.base.derived import Answer
from schemas.base.fields import TablesField
from schemas.base.options import OptionChanges
from schemas.base.records import laid_over
from schemas.double_count.options import NightOptionsSchema
from schemas.survey.tables import SURVEY

# Below 10/24, the daylight's share of the day, the rate of passage by night would be negative.
_LEAST_NIGHT_FACTOR = 0.5
_NIGHT_DEVIATIONS = 6


class SimulationSettingsSchema(OptionChanges, of=SimulationSettings, parts=[NightOptionsSchema]):
    """The defaults make `demo`, which is of the real survey's size."""

    @classmethod
    def _arguments(cls, declared: Declaration) -> dict[str, Any]:
        """A default that does not always hold is given in the meaning, and not again."""
        return {} if "default" in (declared.meaning or "") else super()._arguments(declared)

    @post_load
    def _build(self, data: Mapping[str, Any], **_: Any) -> Any:
        return checked_settings(SimulationSettings(), data)


def checked_settings(defaults: Any, given: Mapping[str, Any]) -> Any:
    """Any simulator's settings with some changed, under the rules and limits that all share."""
    settings = laid_over(defaults, given)
    limits.current().enforce("simulated_seasons", settings.seasons, "seasons to simulate")
    if "paired_seasons" not in given:
        settings = replace(settings, paired_seasons=min(settings.paired_seasons, settings.seasons))
    if faults := _faults(settings):
        raise ValidationError(faults)
    limits.current().enforce("simulated_whales", sum(settings.abundances), "whales to simulate")
    return settings


def _faults(settings: SimulationSettings) -> dict[str, list[str]]:
    years, night = settings.seasons - 1, settings.night
    log_last = math.log(settings.abundance) + settings.growth_rate * years
    causes = {
        "paired_seasons": settings.paired_seasons > settings.seasons
        and f"Must be at most seasons, which is {settings.seasons}.",
        "first_season": settings.first_season + years > LAST_SEASON
        and f"The last season must start by {LAST_SEASON}.",
        "growth_rate": not math.log(FEWEST_WHALES) <= log_last <= math.log(MOST_WHALES)
        and f"Must leave every season between {FEWEST_WHALES} and {MOST_WHALES:,} whales.",
        "night": night.factor - _NIGHT_DEVIATIONS * night.se < _LEAST_NIGHT_FACTOR
        and f"factor less {_NIGHT_DEVIATIONS} times se must be at least {_LEAST_NIGHT_FACTOR},"
        " or the passage by night could be negative.",
    }
    return {name: [cause] for name, cause in causes.items() if cause}


class RecordSettingsSchema(SimulationSettingsSchema, of=RecordSettings):
    """The settings of a simulated record. The defaults are of the real record's size."""

    @post_load
    def _build(self, data: Mapping[str, Any], **_: Any) -> Any:
        settings = checked_settings(RecordSettings(), data)
        if settings.older_seasons < 1:
            cause = (
                f"Must be less than seasons, which is {settings.seasons} and counts both surveys'."
            )
            raise ValidationError({"later_seasons": [cause]})
        most = {
            "paired_seasons": settings.older_seasons,
            "later_paired_seasons": settings.later_seasons,
        }
        for name, seasons in most.items():
            if data.get(name, 0) > seasons:
                cause = f"Must be at most the seasons of its survey, which has {seasons}."
                raise ValidationError({name: [cause]})
        return replace(
            settings, **{name: min(getattr(settings, name), most[name]) for name in most}
        )


class SeasonTruthSchema(Answer, of=SeasonTruth):
    """What passed in a simulated season."""


class TruthSchema(Answer, of=Truth):
    """What an estimate from the simulated tables should find."""


class SimulatedSurveySchema(Schema):
    """A simulated survey. Its `tables` are those of a request to `/v1/series`."""

    tables = TablesField(SURVEY, required=True)
    truth = fields.Nested(TruthSchema, required=True)
    settings = fields.Nested(SimulationSettingsSchema, required=True)
    warnings = warnings_field(required=True)
