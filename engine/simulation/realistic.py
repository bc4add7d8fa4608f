"""What the `realistic` scenario adds to the plain one.

Its constants are set so that benchmarks/realism.py gives nearly the real survey's statistics.
"""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from engine.numerics import Floats, Integers
from engine.simulation.errors import FixErrors
from engine.simulation.whales import Pods

_MINUTE = 1 / 1440

HOURLY_CV = 0.2
"""Less than the plain scenario's, since the pulses and the followers add to it."""

DETECTION_SHIFT = -0.2
"""On the logit scale. The plain scenario follows Table 7, which false matches raised."""

_PULSE_CV, _PULSE_HOURS = 0.18, 18.0

# A follower passes near the pod that it follows, by these standard deviations.
_FOLLOWERS, _FOLLOWING_MINUTES, _FOLLOWING_LOG_DISTANCE = 0.25, 12.0, 0.06

_SPLIT_CHANCE = 0.055
_JOIN_CHANCE, _JOIN_MINUTES, _JOIN_LOG_DISTANCE = 0.6, 2.5, 0.15

_FIX = FixErrors(bearing_sd=0.75, reticle_sd=0.125, north_sd_km=0.23, poor_fixes=0.1)
_SEASON_SD = 0.15
_CLOCK_SD_MINUTES, _COMPASS_SD, _RANGE_SD = 0.1, 0.8, 0.017


def daily_pulses(random: Generator, hours: int) -> Floats:
    """A factor for each hour's passage, which rises and falls over about a day."""
    return pulses(random, hours, _PULSE_CV, _PULSE_HOURS)


def pulses(random: Generator, hours: int, log_sd: float, lasting_hours: float) -> Floats:
    """A factor for each hour, whose log is a first-order autoregression."""
    memory = np.exp(-1 / lasting_hours)
    kernel = np.sqrt(1 - memory**2) * memory ** np.arange(int(8 * lasting_hours))
    noise = random.normal(size=hours + len(kernel) - 1)
    return np.exp(log_sd * np.convolve(noise, kernel, "valid"))


def with_followers(random: Generator, pods: Pods) -> Pods:
    """Move some of the pods to follow others, on nearly the same line."""
    follows = random.random(len(pods)) < _FOLLOWERS
    leader = random.choice(np.flatnonzero(~follows), follows.sum())
    day, distance = pods.day.copy(), pods.distance_km.copy()
    day[follows] = day[leader] + random.normal(0, _FOLLOWING_MINUTES * _MINUTE, len(leader))
    distance[follows] = distance[leader] * random.lognormal(0, _FOLLOWING_LOG_DISTANCE, len(leader))
    return Pods(day, distance, pods.size)


def stations_errors(random: Generator) -> list[FixErrors]:
    """A season's errors at each station: the same scatter, and steady errors of their own."""
    shared = _FIX.times(random.lognormal(0, _SEASON_SD))
    return [
        replace(
            shared,
            clock_minutes=random.normal(0, _CLOCK_SD_MINUTES),
            compass=random.normal(0, _COMPASS_SD),
            log_range=random.normal(0, _RANGE_SD),
        )
        for _ in range(2)
    ]


def regroup(random: Generator, pods: Pods, noticed: Integers) -> tuple[Integers, Integers]:
    """The noticed pods, of which a station joins some that are close and splits some others.

    It gives each group's true pod, which is the earlier of two that were joined, and its true size.
    A pod's two parts come one after the other.
    """
    pod = noticed[np.argsort(pods.day[noticed], kind="stable")]
    size = pods.size[pod]
    joins = (
        (np.diff(pods.day[pod]) < _JOIN_MINUTES * _MINUTE)
        & (np.abs(np.diff(np.log(pods.distance_km[pod]))) < _JOIN_LOG_DISTANCE)
        & (random.random(len(pod))[1:] < _JOIN_CHANCE)
    )
    starts = np.flatnonzero(np.append(True, ~joins)[: len(pod)])
    pod, size = pod[starts], np.add.reduceat(size, starts)
    splits = (size > 1) & (random.random(len(pod)) < _SPLIT_CHANCE)
    part = random.integers(1, size[splits])
    size[splits] -= part
    at = np.flatnonzero(splits)
    return np.insert(pod, at, pod[at]), np.insert(size, at, part)
