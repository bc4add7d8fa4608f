"""Simulated surveys with a known truth."""

from typing import Any

from engine.simulation import SimulationSettings
from engine.simulation.shifts.settings import ShiftSettings
from schemas.n_mixture.simulation import SimulationRequest, SimulationSchema
from service.http.api import Blueprint
from service.jobs.simulation import simulated_survey

blueprint = Blueprint("simulate", __name__, description="Simulated surveys with a known truth.")


@blueprint.post("/v1/simulate")
@blueprint.arguments(SimulationRequest, example={"seed": 7, "seasons": 3, "paired_seasons": 2})
@blueprint.response(200, SimulationSchema)
def simulate(settings: SimulationSettings | ShiftSettings) -> dict[str, Any]:
    """Simulate a survey

    Gives its tables and the truth behind them. The limits `simulated_seasons` and
    `simulated_whales` bound its size.
    """
    return simulated_survey(settings)
