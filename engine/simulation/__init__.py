"""Simulated shore counts with a known truth, and studies of the estimator on them.

A season's migration is a skewed bell with a timing of its own. The rest follows Laake et al.
(2009): effort has the two protocols of Table 1, the calibration is as in Table 2, sizes err as in
Table 5, and positions as in the Appendix. Detection is logistic in true size, distance, observer
and visibility, near Table 7, and differs each season. A pod that looks large does so to both
stations. That is the `plain` scenario, to which `realistic.py` adds.

`shifts` has the later protocol for the N-mixture model, and `records` has both eras.
"""

from engine.simulation.settings import SimulationSettings
from engine.simulation.survey import SimulatedSurvey, demo_survey, simulate_survey

__all__ = ["SimulatedSurvey", "SimulationSettings", "demo_survey", "simulate_survey"]
