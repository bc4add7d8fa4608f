"""A whole simulated record: an older and a later survey of one population."""

from dataclasses import dataclass, replace

from numpy.random import default_rng

from engine.simulation.records.later import LATER
from engine.simulation.records.migration import migrations
from engine.simulation.records.settings import RecordSettings
from engine.simulation.survey import OLDER, SimulatedSurvey, Truth, draw_survey


@dataclass(frozen=True)
class SimulatedRecord:
    """`surveys` are `older` and `later`, and `truth` has the seasons of both."""

    surveys: dict[str, SimulatedSurvey]
    truth: Truth
    settings: RecordSettings


def simulate_record(settings: RecordSettings, replicate: int = 0) -> SimulatedRecord:
    """Draw a record, with one true night factor. Each replicate is independent of the others."""
    shared, first, second = default_rng([settings.seed, replicate]).spawn(3)
    night_factor = float(shared.normal(settings.night.factor, settings.night.se))
    curves, own, change = migrations(shared, settings), settings.surveys, settings.older_seasons
    older = draw_survey(first, own["older"], OLDER, night_factor, curves[:change])
    later = draw_survey(second, own["later"], LATER, night_factor, curves[change:])
    truth = replace(older.truth, seasons=older.truth.seasons + later.truth.seasons)
    return SimulatedRecord({"older": older, "later": later}, truth, settings)
