"""Simulated counts of whole seasons, with a known truth and no pods or observers behind them."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from engine.abundance.double_count.migration.results import SeasonCounts
from engine.survey.timing import Watched

DAYS, WIDTH, PEAK_SD, WIDTH_CV = 90, 11.0, 3.0, 0.12
PULSE_SD, PULSE_DAYS, DAY_SD, POD = 0.3, 6.0, 0.15, 3
_HOURS = np.array([7.5, 10.5, 13.5])


@dataclass(frozen=True)
class Season:
    counts: SeasonCounts
    rate: np.ndarray

    @property
    def median_day(self):
        return np.interp(0.5, np.append(0, self.rate.cumsum()) / self.rate.sum(), range(DAYS + 1))


def draw(random, year, peak=45.0, first=10, last=80, lean=0.0, height=400.0):
    """Three watches a day, on five days in seven. Whales come in pods of three.

    With `lean`, the bell is that share wider after its peak, and narrower before it.
    """
    time = np.arange(DAYS) + 0.5
    widths = (time - random.normal(peak, PEAK_SD)) / (WIDTH * random.lognormal(0, WIDTH_CV))
    widths /= 1 + lean * np.sign(widths)
    lag = np.sqrt(3) * np.abs(time[:, None] - time) / PULSE_DAYS
    pulses = np.linalg.cholesky((1 + lag) * np.exp(-lag)) @ random.normal(0, PULSE_SD, DAYS)
    rate = height * np.exp(-(widths**2) / 2 + pulses)
    days = np.array([day for day in range(first, last) if day % 7 < 5])
    level = rate[days] * random.gamma(DAY_SD**-2, DAY_SD**2, len(days))
    start = (days[:, None] + _HOURS / 24).ravel()
    whales = POD * random.poisson(np.repeat(level, len(_HOURS)) / 8 / POD).astype(float)
    watched = Watched(year, datetime(year, 12, 1), start, start + 1 / 8, whales)
    names = tuple(map(str, range(len(start))))
    return Season(SeasonCounts(watched, names, DAYS, {"naive": whales}), rate)


def draw_seasons(seed, count, **settings):
    random = np.random.default_rng(seed)
    return [draw(random, 1900 + year, **settings) for year in range(count)]
