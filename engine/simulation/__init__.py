"""Simulated shore counts with a known truth, and studies of the estimator on them."""

from engine.simulation.settings import SimulationSettings
from engine.simulation.survey import SimulatedSurvey, demo_survey, simulate_survey

__all__ = ["SimulatedSurvey", "SimulationSettings", "demo_survey", "simulate_survey"]
