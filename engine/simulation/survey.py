"""A whole simulated survey: its tables, and the truth behind them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Annotated

import numpy as np
import pandas as pd
from numpy.random import Generator, default_rng
from scipy.special import expit

from engine.core.declared import SeasonYear
from engine.numerics import Floats, Integers
from engine.simulation import realistic
from engine.simulation.errors import (
    POD_EFFECT_SD,
    FixErrors,
    courses,
    recorded_positions,
    recorded_sizes,
)
from engine.simulation.settings import SimulationSettings
from engine.simulation.watches import season_origin, simulate_effort
from engine.simulation.whales import MIGRATION_DAYS, POD_GAMMA, Pods, passing_pods
from engine.survey.periods import DAY, period_at

# Near the means of Laake et al. (2009), Table 7, on the logit scale.
_DISTANCE_BREAKS_KM = (1, 2, 3, 4)
_DISTANCE_EFFECT = (0.0, 0.25, -0.25, -0.75, -1.5)
_POOR_VISIBILITY_EFFECT = -0.3
_OBSERVER_SD = 0.4

# Their Table 2: each experiment's pods and observers a pod. Then the pods of each true size.
_EXPERIMENTS = ((25, 12), (21, 4), (39, 4), (111, 2))
_CALIBRATION_SIZES = {1: 69, 2: 56, 3: 28, 4: 26, 5: 8, 6: 6, 8: 2, 10: 1}


@dataclass(frozen=True)
class SeasonTruth:
    """What passed in a simulated season."""

    season: SeasonYear
    paired: Annotated[bool, "Whether it has a second station."]
    abundance: Annotated[int, "Every whale that passed."]
    daytime: Annotated[float, "That over the night factor."]
    pods: Annotated[int, "Every pod that passed."]
    mean_pod_size: Annotated[float, "Their mean true size, in whales."]


@dataclass(frozen=True)
class Truth:
    seasons: tuple[SeasonTruth, ...]
    night_factor: Annotated[float, "The one that was drawn."]
    growth_rate: Annotated[float, "The change in log abundance a year."]


@dataclass(frozen=True)
class SimulatedSurvey:
    """`pod_of_sighting` numbers, within its season, the pod behind each row of `sightings`."""

    tables: dict[str, pd.DataFrame]
    truth: Truth
    settings: SimulationSettings
    pod_of_sighting: Integers


@dataclass(frozen=True)
class Protocol:
    """A way of counting. The defaults are those of the surveys up to 2006/07.

    `effort` takes a season, and its place among the paired ones from 1, or 0 if it is not paired.
    The paired seasons are a survey's last, unless it `pairs_first`.
    """

    effort: Callable[[Generator, int, int, SimulationSettings], pd.DataFrame]
    calibration: Callable[[Generator, int], pd.DataFrame]
    pairs_first: bool = False
    pod_gamma: tuple[float, float] = POD_GAMMA
    recorded_sizes: Callable[[Generator, Integers, Floats], Integers] = recorded_sizes
    pod_effect_sd: float = POD_EFFECT_SD
    distance_effect: tuple[float, ...] = _DISTANCE_EFFECT
    stations_errors: Callable[[Generator], list[FixErrors]] = realistic.stations_errors

    def pairing(self, settings: SimulationSettings) -> list[int]:
        """Each season's place among the paired ones."""
        paired = list(range(1, settings.paired_seasons + 1))
        alone = [0] * (settings.seasons - settings.paired_seasons)
        return paired + alone if self.pairs_first else alone + paired


def demo_survey() -> SimulatedSurvey:
    """The simulated survey that every service offers as `demo`."""
    return simulate_survey(SimulationSettings())


def simulate_survey(settings: SimulationSettings, replicate: int = 0) -> SimulatedSurvey:
    """Draw a survey. Each replicate of a seed is independent of the others."""
    return draw_survey(default_rng([settings.seed, replicate]), settings, OLDER)


def draw_survey(
    random: Generator,
    settings: SimulationSettings,
    protocol: Protocol,
    night_factor: float | None = None,
    curves: Sequence[Floats] | None = None,
) -> SimulatedSurvey:
    """A survey of any protocol. It draws its own night factor and curves, unless they are given."""
    shared, *streams = random.spawn(settings.seasons + 1)
    night_factor = night_factor or float(shared.normal(settings.night.factor, settings.night.se))
    efforts, sightings, truths = [], [], []
    seasons = zip(streams, settings.abundances, protocol.pairing(settings), strict=True)
    for index, (own, whales, pairing) in enumerate(seasons):
        season, curve = settings.first_season + index, curves[index] if curves else None
        effort = protocol.effort(own, season, pairing, settings)
        draw = partial(
            passing_pods, own, whales, night_factor, curve=curve, pod_gamma=protocol.pod_gamma
        )
        if settings.scenario == "realistic":
            pulses = realistic.daily_pulses(own, 24 * MIGRATION_DAYS)
            pods = realistic.with_followers(own, draw(pulses, realistic.HOURLY_CV))
        else:
            pods = draw()
        efforts.append(effort)
        sightings += _sightings(own, season, effort, pods, settings, protocol)
        daytime, count = whales / night_factor, len(pods)
        truths.append(SeasonTruth(season, pairing > 0, whales, daytime, count, whales / count))
    seen = pd.concat(sightings)
    years = [truth.season for truth in truths]
    starts = np.array([season_origin(year) for year in years]).view("datetime64[us]")
    tables = {
        "effort": pd.concat(efforts),
        "sightings": seen.drop(columns="pod"),
        "calibration": protocol.calibration(shared, settings.calibration_pods),
        "seasons": pd.DataFrame(
            {"season": years, "migration_start": starts, "migration_days": MIGRATION_DAYS}
        ),
    }
    return SimulatedSurvey(
        {name: table.set_axis(pd.RangeIndex(1, len(table) + 1)) for name, table in tables.items()},
        Truth(tuple(truths), night_factor, settings.growth_rate),
        settings,
        seen["pod"].to_numpy(),
    )


def _long_watches(
    random: Generator, season: int, pairing: int, settings: SimulationSettings
) -> pd.DataFrame:
    # As in the real survey, the second station stands all through its first season.
    paired_days = 2 * MIGRATION_DAYS if pairing == 1 else int(random.integers(9, 24))
    observers = [f"O{number}" for number in range(1, random.integers(7, 11) + 1)]
    return simulate_effort(
        random, season, observers, paired_days * (pairing > 0), settings.periods_a_watch
    )


def _sightings(
    random: Generator,
    season: int,
    effort: pd.DataFrame,
    pods: Pods,
    settings: SimulationSettings,
    protocol: Protocol,
) -> list[pd.DataFrame]:
    """What each station records. Detection rests on the true size and the true distance."""
    # Positions and sizes have their own streams, so that position errors change little else.
    reader, sizer = random.spawn(2)
    pods = pods.near_daylight()
    who, observers = pd.factorize(effort["observer"])
    skill = random.normal(0, _OBSERVER_SD, len(observers))
    by_period = skill[who] + _POOR_VISIBILITY_EFFECT * (effort["visibility"].to_numpy() > 3)
    by_pod = random.normal(0.15, 0.2) + random.normal(0.6, 0.12) * pods.size
    by_pod += np.take(
        protocol.distance_effect, np.searchsorted(_DISTANCE_BREAKS_KM, pods.distance_km)
    )
    by_pod += realistic.DETECTION_SHIFT * (settings.scenario == "realistic")
    pod_effect = random.normal(0, protocol.pod_effect_sd, len(pods))
    speed, drift = courses(reader, len(pods))
    regroups = settings.scenario == "realistic" and settings.position_errors
    errors = protocol.stations_errors(reader) if regroups else [FixErrors()] * 2

    def fix(station: str, own: FixErrors, pod: Integers) -> tuple[Integers, Floats, Integers]:
        """The time, distance and period at which the station would record these pods."""
        day, distance = pods.day[pod], pods.distance_km[pod]
        if settings.position_errors:
            own = own.times(settings.position_error_scale)
            day, distance = recorded_positions(reader, pods[pod], speed[pod], drift[pod], own)
        time = season_origin(season) + np.rint(day * 86400).astype(int) * (DAY // 86400)
        return time, distance, period_at(effort, station, np.full(len(pod), season), time)

    tables = []
    for station, own in zip(effort["station"].unique(), errors, strict=False):
        pod, size = np.arange(len(pods)), pods.size
        time, distance, period = fix(station, own, pod)
        noticed = random.random(len(pods)) < expit(by_pod + by_period[period])
        seen = np.flatnonzero(noticed & (period >= 0))
        if regroups:
            pod, size = realistic.regroup(reader, pods, seen)
            # The second part of a split pod is fixed afresh.
            again = np.append(False, np.diff(pod) == 0)[: len(pod)]
            time, distance, period = time[pod], distance[pod], period[pod]
            time[again], distance[again], period[again] = fix(station, own, pod[again])
            seen = np.flatnonzero(period >= 0)
        seen = seen[np.argsort(time[seen], kind="stable")]
        columns = {
            "season": season,
            "station": station,
            "time": time[seen].view("datetime64[us]"),
            "distance_km": distance[seen].round(3),
            "pod_size": protocol.recorded_sizes(sizer, size[seen], pod_effect[pod[seen]]),
            "pod": pod[seen],
        }
        tables.append(pd.DataFrame(columns))
    return tables


def _calibration(random: Generator, pods: int) -> pd.DataFrame:
    """Four experiments in the real ones' proportions, on pods larger than the survey's."""
    counts, observers = np.array(_EXPERIMENTS).T
    experiment = np.searchsorted(np.cumsum(counts), (np.arange(pods) + 0.5) / pods * counts.sum())
    chance = np.array(list(_CALIBRATION_SIZES.values()))
    true_size = random.choice(list(_CALIBRATION_SIZES), pods, p=chance / chance.sum())
    effect = random.normal(0, POD_EFFECT_SD, pods)
    pod = np.repeat(np.arange(pods), observers[experiment])
    observer = np.arange(len(pod)) - np.searchsorted(pod, pod)
    return pd.DataFrame(
        {
            "dataset": np.strings.add("simulated-", (experiment[pod] + 1).astype(str)),
            "pod": (pod + 1).astype(str),
            "observer": np.strings.add("O", (observer + 1).astype(str)),
            "true_size": true_size[pod],
            "recorded_size": recorded_sizes(random, true_size[pod], effect[pod]),
        }
    )


OLDER = Protocol(_long_watches, _calibration)
