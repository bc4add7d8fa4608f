"""The later protocol as the double count meets it: shifts, a late start, and a drone calibration.

Its constants are those of the nine public seasons from 2009/10, and of the 51 pods whose size a
drone settled.
"""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.random import Generator

from engine.numerics import Floats, Integers
from engine.simulation import realistic
from engine.simulation.errors import FixErrors
from engine.simulation.settings import SimulationSettings
from engine.simulation.shifts.survey import shift_effort
from engine.simulation.survey import Protocol
from engine.simulation.whales import MAX_POD_SIZE, size_distribution

_POD_GAMMA = 0.11, 1.9

# A recorded size is a gamma, rounded up, whose mean is a power of the true size. A pod's effect on
# that mean is set so that two stations' sizes agree as often as they really do.
_MEAN, _POWER, _SHAPE, _POD_EFFECT_SD = 0.47, 0.97, 13.0, 0.38

_DISTANCE_EFFECT = 0.75, 0.15, -0.35, -0.85, -1.35

# The real stations' times differ by 2.1 minutes for each km offshore, as a compass this far out
# would make them. A pod's last fix may be far from the line abeam.
_COMPASS_DEGREES, _NORTH_SD_RATIO = 12.0, 1.8

_VISITORS = 5


def _effort(random: Generator, season: int, pairing: int, _: SimulationSettings) -> pd.DataFrame:
    """Some of the team are away on every day that has a second station, and others stand in."""
    effort = shift_effort(random, season, pairing > 0)[0]
    if pairing:
        doubled = effort.loc[effort["station"] == "secondary", "start"]
        alone = ~effort["start"].between(doubled.min(), doubled.max())
        leaving = random.choice(np.unique(effort["observer"]), _VISITORS, replace=False)
        visiting = alone & effort["observer"].isin(leaving)
        effort.loc[visiting, "observer"] = effort["observer"].str.replace("O", "V")
    return effort


def _recorded_sizes(random: Generator, true_size: Integers, pod_effect: Floats) -> Integers:
    mean = _MEAN * true_size**_POWER * np.exp(pod_effect)
    return np.clip(np.ceil(random.gamma(_SHAPE, mean / _SHAPE)), 1, MAX_POD_SIZE).astype(int)


def _stations_errors(random: Generator) -> list[FixErrors]:
    return [
        replace(own, north_sd_km=own.north_sd_km * _NORTH_SD_RATIO, compass=own.compass + turn)
        for own, turn in zip(realistic.stations_errors(random), (0, _COMPASS_DEGREES), strict=True)
    ]


def _calibration(random: Generator, pods: int) -> pd.DataFrame:
    """One estimate of each pod. A pod is chosen in proportion to its true size."""
    sizes = np.arange(1, MAX_POD_SIZE + 1)
    chance = sizes * size_distribution(np.exp(_POD_GAMMA[0]), _POD_GAMMA[1])
    true_size = random.choice(sizes, pods, p=chance / chance.sum())
    effect = random.normal(0, _POD_EFFECT_SD, pods)
    columns = {
        "dataset": "simulated-drones",
        "pod": np.arange(1, pods + 1).astype(str),
        "observer": "O1",
        "true_size": true_size,
        "recorded_size": _recorded_sizes(random, true_size, effect),
    }
    return pd.DataFrame(columns)


LATER = Protocol(
    effort=_effort,
    calibration=_calibration,
    pairs_first=True,
    pod_gamma=_POD_GAMMA,
    recorded_sizes=_recorded_sizes,
    pod_effect_sd=_POD_EFFECT_SD,
    distance_effect=_DISTANCE_EFFECT,
    stations_errors=_stations_errors,
)
