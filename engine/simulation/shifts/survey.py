"""A simulated survey in shifts: its tables, and the truth behind them.

By default the whales follow neither of the N-mixture model's curves, so a study tests those too.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.random import Generator, default_rng
from scipy.special import expit, logit, ndtr

from engine.numerics import Floats, Integers
from engine.simulation.shifts.settings import ShiftSettings
from engine.simulation.survey import SeasonTruth, Truth
from engine.simulation.watches import season_origin
from engine.simulation.whales import FIRST_LIGHT, LAST_LIGHT, MIGRATION_DAYS
from engine.survey.periods import DAY, HOUR, MINUTE, period_at

_SHIFT = 90 * MINUTE
_STARTS = 7 * HOUR + 30 * MINUTE + _SHIFT * np.arange(6)
_PAIRED_DAYS = 41, 66
_OBSERVERS, _OBSERVERS_A_SEASON = 30, 12
# On the logit scale, near what the model finds in the real counts.
_OBSERVER_SD, _BEAUFORT_EFFECT, _VISIBILITY_EFFECT = 0.4, 0.1, -0.27


@dataclass(frozen=True)
class ShiftSurvey:
    tables: dict[str, pd.DataFrame]
    truth: Truth
    settings: ShiftSettings


def demo_shift_survey() -> ShiftSurvey:
    """The simulated survey that every service offers as `demo-shifts`."""
    return simulate_shifts(ShiftSettings(seasons=3))


def simulate_shifts(settings: ShiftSettings, replicate: int = 0) -> ShiftSurvey:
    """Draw a survey. Each replicate of a seed is independent of the others."""
    shared, *streams = default_rng([settings.seed, replicate]).spawn(settings.seasons + 1)
    night_factor = float(shared.normal(settings.night.factor, settings.night.se))
    skill = logit(settings.detection) + shared.normal(0, _OBSERVER_SD, _OBSERVERS)
    efforts, sightings, truths = [], [], []
    for index, (random, whales) in enumerate(zip(streams, settings.abundances, strict=True)):
        season = settings.first_season + index
        paired = index >= settings.seasons - settings.paired_seasons
        effort, observer = shift_effort(random, season, paired)
        chance = expit(
            skill[observer]
            + _BEAUFORT_EFFECT * (effort["beaufort"].to_numpy() - 3)
            + _VISIBILITY_EFFECT * (effort["visibility"].to_numpy() - 3)
        )
        sizes = _pod_sizes(random, whales, settings.mean_pod_size)
        times = season_origin(season) + _passing_times(random, len(sizes), night_factor, settings)
        efforts.append(effort)
        sightings += _sightings(random, effort, chance, times, sizes)
        daytime, pods = whales / night_factor, len(sizes)
        truths.append(SeasonTruth(season, paired, whales, daytime, pods, whales / pods))
    tables = {"effort": pd.concat(efforts), "sightings": pd.concat(sightings)}
    return ShiftSurvey(
        {name: table.set_axis(pd.RangeIndex(1, len(table) + 1)) for name, table in tables.items()},
        Truth(tuple(truths), night_factor, settings.growth_rate),
        settings,
    )


def shift_effort(random: Generator, season: int, paired: bool) -> tuple[pd.DataFrame, Integers]:
    """Six shifts on five days of each week, from about New Year to mid-February, and who stood
    each. A second station joins in around the peak."""
    days = np.arange(random.integers(27, 34), random.integers(74, 82))
    days = days[(days + season) % 7 < 5]
    start = (days[:, None] * DAY + _STARTS).ravel()
    # Weather holds for a day, and changes a little between its shifts.
    weather = random.normal(2.9, 0.9, (2, len(days))).repeat(len(_STARTS), axis=1)
    weather = np.rint(weather + random.normal(0, 0.5, weather.shape)).clip(1, 6)
    shift = np.arange(len(start))
    doubled = shift[paired & (start >= _PAIRED_DAYS[0] * DAY) & (start < _PAIRED_DAYS[1] * DAY)]
    turn = random.integers(_OBSERVERS_A_SEASON, size=len(shift))
    partner = turn[doubled] + random.integers(1, _OBSERVERS_A_SEASON, len(doubled))
    team = random.choice(_OBSERVERS, _OBSERVERS_A_SEASON, replace=False)
    observer = team[np.append(turn, partner) % _OBSERVERS_A_SEASON]
    rows = np.append(shift, doubled)
    second = np.arange(len(rows)) >= len(shift)
    names = np.strings.add(np.where(second, "S", "P"), (rows + 1).astype(str))
    opens = season_origin(season) + start[rows]
    columns = {
        "season": season,
        "station": np.where(second, "secondary", "primary"),
        "period": names,
        "watch": names,
        "start": opens.view("datetime64[us]"),
        "end": (opens + _SHIFT).view("datetime64[us]"),
        "observer": np.strings.add("O", (observer + 1).astype(str)),
        "visibility": weather[0, rows],
        "beaufort": weather[1, rows],
    }
    return pd.DataFrame(columns), observer


def _pod_sizes(random: Generator, whales: int, mean: float) -> Integers:
    """Geometric sizes that add up to exactly `whales`."""
    ends = np.flatnonzero(random.random(whales - 1) < 1 / mean) + 1
    return np.diff(ends, prepend=0, append=whales)


def _passing_times(
    random: Generator, pods: int, night_factor: float, settings: ShiftSettings
) -> Integers:
    """Microseconds from 1 December, under a bell that peaks in the middle of January or after."""
    hour = np.arange(24 * MIGRATION_DAYS)
    z = (hour / 24 - random.normal(44, 3)) / (settings.width * random.uniform(12.5, 15))
    is_light = (hour % 24 >= FIRST_LIGHT) & (hour % 24 < LAST_LIGHT)
    by_night = (night_factor - is_light.mean()) / (1 - is_light.mean())
    rate = (
        np.exp(-z * z / 2)
        * ndtr(settings.skew * random.uniform(0.5, 1.5) * z)
        * np.where(is_light, 1, by_night)
    )
    hours = random.choice(hour, pods, p=rate / rate.sum())
    return np.sort(hours * HOUR + random.integers(3600, size=pods) * (HOUR // 3600))


def _sightings(
    random: Generator, effort: pd.DataFrame, chance: Floats, times: Integers, sizes: Integers
) -> list[pd.DataFrame]:
    """Each station sees a pod or misses it whole, whatever its size, and records it rightly."""
    season = effort["season"].iloc[0]
    distance = random.gamma(6.5, 2.15 / 6.5, len(times)).round(3)
    tables = []
    for station in effort["station"].unique():
        shift = period_at(effort, station, np.full(len(times), season), times)
        seen = (shift >= 0) & (random.random(len(times)) < chance[shift])
        columns = {
            "season": season,
            "station": station,
            "period": effort["period"].to_numpy()[shift[seen]],
            "time": times[seen].view("datetime64[us]"),
            "distance_km": distance[seen],
            "pod_size": sizes[seen],
        }
        tables.append(pd.DataFrame(columns))
    return tables
