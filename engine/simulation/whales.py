"""The simulated pods that pass in a season, by day and by night."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy.special import gammainc, ndtr

from engine.numerics import Booleans, Floats, Integers

MIGRATION_DAYS = 90
MAX_POD_SIZE = 20
FIRST_LIGHT, LAST_LIGHT = 7, 17

# An hour's passage varies about the curve with this CV. With the clumping of whales into pods, that
# gives a quasi-Poisson scale near the real seasons' 2 to 5.
_HOURLY_CV = 0.35

POD_GAMMA = -0.06, 1.5
"""The log shape and the mean of the gamma behind true sizes, as in Table 7 of Laake et al."""


@dataclass(frozen=True)
class Pods:
    """`day` is when the pod is abeam, in days since the migration's start."""

    day: Floats
    distance_km: Floats
    size: Integers

    def __len__(self) -> int:
        return len(self.size)

    def __getitem__(self, rows: Integers | Booleans) -> "Pods":
        return Pods(self.day[rows], self.distance_km[rows], self.size[rows])

    def near_daylight(self) -> "Pods":
        """The pods that anyone could record, allowing an hour for errors in their time."""
        hour = self.day % 1 * 24
        return self[(hour > FIRST_LIGHT - 1) & (hour < LAST_LIGHT + 1)]


def passing_pods(
    random: Generator,
    whales: int,
    night_factor: float,
    pulses: Floats | float = 1.0,
    hourly_cv: float = _HOURLY_CV,
    curve: Floats | None = None,
    pod_gamma: tuple[float, float] = POD_GAMMA,
) -> Pods:
    """Exactly `whales` whales, in pods of a size distribution and a timing of the season's own.

    `curve` is each hour's rate, if that is not to be drawn here, and `pulses` multiplies it.
    """
    size = _pod_sizes(random, whales, *pod_gamma)
    hours = np.arange(24 * MIGRATION_DAYS)
    rate = _skewed_bell(random, hours) if curve is None else curve.copy()
    dark = (hours % 24 < FIRST_LIGHT) | (hours % 24 >= LAST_LIGHT)
    rate[dark] *= 1 + (night_factor - 1) / dark.mean()
    rate *= pulses * random.gamma(hourly_cv**-2, size=len(hours))
    hour = np.repeat(hours, random.multinomial(len(size), rate / rate.sum()))
    day = (hour + random.random(len(size))) / 24
    return Pods(day, random.gamma(6.5, 2.15 / 6.5, len(size)), size)


def _skewed_bell(random: Generator, hours: Integers) -> Floats:
    """It peaks in mid-January, with four fifths of the whales in about a month."""
    z = ((hours + 0.5) / 24 - random.normal(39, 3)) / random.uniform(12.5, 15)
    return np.exp(-(z**2) / 2) * ndtr(random.uniform(0.5, 1.5) * z)


def size_distribution(shape: float, mean: float) -> Floats:
    """The chance of each true size from 1: a gamma, rounded up (Laake et al. 2009, eq. 12)."""
    chance = np.diff(gammainc(shape, shape / mean * np.arange(MAX_POD_SIZE + 1)))
    return chance / chance.sum()


def _pod_sizes(random: Generator, whales: int, log_shape: float, mean: float) -> Integers:
    """The gamma's parameters vary between seasons as those of Table 7 do."""
    shape = np.exp(random.normal(log_shape, 0.27))
    chance = size_distribution(shape, mean * np.exp(random.normal(0, 0.17)))
    size = random.choice(MAX_POD_SIZE, whales, p=chance) + 1
    passed = np.cumsum(size)
    last = int(np.searchsorted(passed, whales))
    size[last] -= passed[last] - whales
    return size[: last + 1]
