"""The migrations of a simulated record, which belong to no family that an estimator fits.

The constants come from skew-normal curves fitted to each of the 32 real seasons' daily counts.
"""

import numpy as np
from numpy.random import Generator
from scipy.special import ndtr

from engine.numerics import Floats
from engine.simulation.realistic import pulses
from engine.simulation.records.settings import RecordSettings
from engine.simulation.whales import MIGRATION_DAYS

DAYS = (np.arange(24 * MIGRATION_DAYS) + 0.5) / 24

_MIDDLE_DAY, _TIMING_SD = 45.3, 3.2
_WIDTH_DAYS, _LOG_WIDTH_SD = 12.0, 0.12
_SLANT = 0.3, 1.2
# The humps' distance apart in their own standard deviations, and the first one's share.
_HUMPS_APART, _FIRST_HUMP = (2.4, 3.2), (0.35, 0.65)
_SURGE_CV, _SURGE_HOURS = 0.15, 96.0


def migrations(random: Generator, settings: RecordSettings) -> list[Floats]:
    """Each season's rate of passage by the hour, with surges that last some days."""
    drift = settings.drift_days * np.linspace(-0.5, 0.5, settings.seasons)
    curves: list[Floats] = []
    for mean_day in random.normal(_MIDDLE_DAY + drift, _TIMING_SD):
        z = (DAYS - mean_day) / random.lognormal(np.log(_WIDTH_DAYS), _LOG_WIDTH_SD)
        shape = two_humps if random.random() < settings.two_humps else skewed_bell
        curves.append(shape(random, z) * pulses(random, len(z), _SURGE_CV, _SURGE_HOURS))
    return curves


def skewed_bell(random: Generator, z: Floats) -> Floats:
    """A skew-normal curve, of mean 0 and variance 1."""
    slant = random.normal(*_SLANT)
    mean = slant * np.sqrt(2 / np.pi / (1 + slant**2))
    x = mean + z * np.sqrt(1 - mean**2)
    return np.exp(-(x**2) / 2) * ndtr(slant * x)


def two_humps(random: Generator, z: Floats) -> Floats:
    """Two bells, which together have mean 0 and variance 1."""
    apart, first = random.uniform(*_HUMPS_APART), random.uniform(*_FIRST_HUMP)
    x = (1 - first) * apart + z * np.sqrt(1 + first * (1 - first) * apart**2)
    return first * np.exp(-(x**2) / 2) + (1 - first) * np.exp(-((x - apart) ** 2) / 2)
