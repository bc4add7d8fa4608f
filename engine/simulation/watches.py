"""A simulated season's effort: who watched, when, and in what weather."""

import numpy as np
import pandas as pd
from numpy.random import Generator

from engine.numerics import Floats, Integers
from engine.simulation.whales import FIRST_LIGHT, LAST_LIGHT
from engine.survey.periods import DAY, HOUR

_SECOND = 1_000_000
_WEATHER_MEMORY_HOURS = 12


def season_origin(season: int) -> int:
    """1 December, in microseconds."""
    return int(np.datetime64(f"{season:04d}-12-01", "us").astype(int))


def simulate_effort(
    random: Generator, season: int, observers: list[str], paired_days: int, periods_a_watch: float
) -> pd.DataFrame:
    """The two protocols of Laake et al. (2009), Table 1.

    With no `paired_days`, two watches of five hours. Otherwise three of three hours, logged anew
    at each change of weather, with a second station on that many days around the peak.
    """
    if paired_days:
        days = np.arange(random.integers(9, 13), random.integers(72, 85))
        hours, length = np.array([7.5, 10.5, 13.5]), 3.0
    else:
        days = np.arange(random.integers(9, 16), random.integers(65, 73))
        length = (LAST_LIGHT - FIRST_LIGHT) / 2
        hours, periods_a_watch = FIRST_LIGHT + np.array([0, length]), 1
    opens = (days[:, None] * DAY + hours * HOUR).ravel().astype(int)
    seconds = int(length * 3600)
    cuts = random.poisson((periods_a_watch - 1) * len(opens))
    minutes = random.integers(len(opens), size=cuts), random.integers(1, seconds // 60, size=cuts)
    start = np.union1d(opens, opens[minutes[0]] + 60 * _SECOND * minutes[1])
    watch = np.searchsorted(opens, start, side="right") - 1
    end = np.minimum(np.append(start[1:], np.iinfo(np.int64).max), opens[watch] + seconds * _SECOND)

    turn = np.arange(len(opens))
    partner = turn + random.integers(1, len(observers), len(opens))
    period = np.arange(len(start))
    doubled = np.abs(start // DAY - random.integers(40, 50) + 0.25) < paired_days / 2
    rows = np.concatenate([period, period[doubled]])
    second = np.arange(len(rows)) >= len(period)
    who = np.where(second, partner[watch[rows]], turn[watch[rows]]) % len(observers)
    prefix = np.where(second, "S", "P")
    origin = season_origin(season)
    return pd.DataFrame(
        {
            "season": season,
            "station": np.where(second, "secondary", "primary"),
            "period": np.strings.add(prefix, (rows + 1).astype(str)),
            "watch": np.strings.add(prefix, (watch[rows] + 1).astype(str)),
            "start": (origin + start[rows]).view("datetime64[us]"),
            "end": (origin + end[rows]).view("datetime64[us]"),
            "observer": np.array(observers)[who],
            "visibility": _code(3.1 + 1.1 * _weather(random, start), 1, 6)[rows],
            "beaufort": _code(2.6 + 1.3 * _weather(random, start), 0, 7)[rows],
        }
    )


def _weather(random: Generator, times: Integers) -> Floats:
    """A standard normal series that forgets its past over half a day."""
    memory = np.exp(-np.diff(times, prepend=-np.inf) / HOUR / _WEATHER_MEMORY_HOURS)
    values = random.normal(size=len(times)) * np.sqrt(1 - memory**2)
    for index in range(1, len(times)):
        values[index] += memory[index] * values[index - 1]
    return values


def _code(values: Floats, lowest: int, highest: int) -> Floats:
    return np.clip(np.rint(values), lowest, highest) + 0.0
