"""The settings of a simulated survey, and the survey with its truth."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from marshmallow import ValidationError, fields, post_load
from marshmallow.validate import Range

from engine.simulation import SimulationSettings
from engine.simulation.settings import Scenario
from schemas.base import limits
from schemas.base.common import Flag, Number, Schema, Section, WholeNumber, about, warnings_field
from schemas.base.fields import TablesField
from schemas.base.options import choice_option, number_option, option
from schemas.base.records import FIRST_SEASON, LAST_SEASON, laid_over, needed, records, season_field
from schemas.double_count.options import NightOptionsSchema
from schemas.survey.tables import SURVEY

_DEFAULT = SimulationSettings()
# Above this, a peak day nears the default limit on pods a day.
_FEWEST_WHALES, _MOST_WHALES = 100, 200_000
# Below 10/24, the daylight's share of the day, the rate of passage by night would be negative.
_LEAST_NIGHT_FACTOR = 0.5
_NIGHT_DEVIATIONS = 6


class SimulationSettingsSchema(Schema):
    """The defaults make `demo`, which is of the real survey's size."""

    seed = WholeNumber(
        validate=Range(0), metadata=option("The same seed gives the same survey.", _DEFAULT.seed)
    )
    seasons = WholeNumber(
        validate=Range(1), metadata=option("How many, in a run of years.", _DEFAULT.seasons)
    )
    paired_seasons = WholeNumber(
        validate=Range(0),
        metadata=about(
            "How many of the last seasons have a second station. By default"
            f" {_DEFAULT.paired_seasons}, or all if there are fewer."
        ),
    )
    first_season = WholeNumber(
        validate=Range(FIRST_SEASON, LAST_SEASON),
        metadata=option("The year in which the first starts.", _DEFAULT.first_season),
    )
    abundance = Number(
        validate=Range(_FEWEST_WHALES, _MOST_WHALES),
        metadata=option("Whales in the first season.", _DEFAULT.abundance),
    )
    growth_rate = Number(
        validate=Range(-1, 1),
        metadata=option("The change in log abundance a year.", _DEFAULT.growth_rate),
    )
    calibration_pods = WholeNumber(
        validate=Range(1, 100_000),
        metadata=option("Pods in the calibration experiments.", _DEFAULT.calibration_pods),
    )
    periods_a_watch = Number(
        validate=Range(1, 20),
        metadata=option(
            "The mean number of periods in a watch of a paired season.", _DEFAULT.periods_a_watch
        ),
    )
    position_errors = Flag(
        metadata=option(
            "Whether times and distances have errors. Without them no pod is split or joined.",
            _DEFAULT.position_errors,
        )
    )
    night = Section(
        NightOptionsSchema,
        metadata=about("The normal distribution from which the true night factor is drawn."),
    )
    scenario = choice_option(
        Scenario,
        "`realistic` has the real survey's position errors and daily pulses, pods that follow one"
        " another, and pods that one station splits or joins.",
    )
    position_error_scale = number_option(
        "What the position errors are multiplied by.", _DEFAULT.position_error_scale, 0.1, 4
    )

    @post_load
    def _build(self, data: Mapping[str, Any], **_: Any) -> SimulationSettings:
        settings = laid_over(_DEFAULT, data)
        limits.current().enforce("simulated_seasons", settings.seasons, "seasons to simulate")
        if "paired_seasons" not in data:
            paired = min(settings.paired_seasons, settings.seasons)
            settings = replace(settings, paired_seasons=paired)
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
        "growth_rate": not math.log(_FEWEST_WHALES) <= log_last <= math.log(_MOST_WHALES)
        and f"Must leave every season between {_FEWEST_WHALES} and {_MOST_WHALES:,} whales.",
        "night": night.factor - _NIGHT_DEVIATIONS * night.se < _LEAST_NIGHT_FACTOR
        and f"factor less {_NIGHT_DEVIATIONS} times se must be at least {_LEAST_NIGHT_FACTOR},"
        " or the passage by night could be negative.",
    }
    return {name: [cause] for name, cause in causes.items() if cause}


class SeasonTruthSchema(Schema):
    """What passed in a simulated season."""

    season = season_field()
    paired = Flag(**needed("Whether it has a second station."))
    abundance = WholeNumber(**needed("Every whale that passed."))
    daytime = Number(**needed("That over the night factor."))
    pods = WholeNumber(**needed("Every pod that passed."))
    mean_pod_size = Number(**needed("Their mean true size, in whales."))


class TruthSchema(Schema):
    """What an estimate from the simulated tables should find."""

    seasons = records(SeasonTruthSchema, required=True)
    night_factor = Number(**needed("The one that was drawn."))
    growth_rate = Number(**needed("The change in log abundance a year."))


class SimulatedSurveySchema(Schema):
    """A simulated survey. Its `tables` are those of a request to `/v1/series`."""

    tables = TablesField(SURVEY, required=True)
    truth = fields.Nested(TruthSchema, required=True)
    settings = fields.Nested(SimulationSettingsSchema, required=True)
    warnings = warnings_field(required=True)
