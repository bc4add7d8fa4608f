"""A simulated survey as the service hands it out: checked, and called simulated."""

from typing import Any

from engine.simulation import SimulationSettings, simulate_survey
from engine.simulation.shifts.settings import ShiftSettings
from engine.simulation.shifts.survey import simulate_shifts
from schemas.readers import read_tables
from schemas.survey.tables import SURVEY
from service.jobs.datasets import called_simulated


def simulated_survey(settings: SimulationSettings | ShiftSettings) -> dict[str, Any]:
    """What `SimulationSchema` dumps. Tables that the service would not read are refused."""
    survey: Any = (
        simulate_shifts(settings)
        if isinstance(settings, ShiftSettings)
        else simulate_survey(settings)
    )
    warnings = called_simulated(read_tables(survey.tables, SURVEY)).warnings
    return vars(survey) | {"warnings": warnings}
