"""Simulated trials. Each group dives and surfaces in turn, so eq. 8 is tested and not assumed."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.special import expit

from engine.g0.view import View
from engine.numerics import Booleans, Floats

TABLE_2 = {
    "dive_rate": 0.0078,
    "surface_rate": 0.0172,
    "intercept": -1.184,
    "observer": 3.037,
    # The table's 1.054 is this plus `observer`: only experienced observers watched the far strip.
    "distance": -1.983,
}
"""The parameters of Laake et al. (1997), Table 2."""

# Table 1's trials: experienced near the line, inexperienced near the line, experienced beyond.
_STRATA = np.array([58, 34, 72]) / 164


def simulate_trials(
    rng: np.random.Generator, trials: int, parameters: Mapping[str, float] = TABLE_2
) -> pd.DataFrame:
    """A `trials` table with the paper's strata and view.

    The paper does not list its lags. Here they lie within 240 s either way, and are commoner
    near 0: with these, about as many groups are seen as the paper's 50 in 164.
    """
    stratum = np.searchsorted(np.cumsum(_STRATA), (np.arange(trials) + 0.5) / trials)
    distance = np.round(rng.uniform(1, 99, trials) + 100 * (stratum == 2))
    lag = np.round(240 * rng.random(trials) ** 2 * rng.choice([-1, 1], trials))
    conditions = {
        "group_size": 1 + rng.poisson(1.5, trials),
        "beaufort": rng.integers(0, 3, trials),
        "cloud_cover": 10 * rng.integers(0, 7, trials),
    }
    terms = {
        "intercept": np.ones(trials),
        "observer": stratum != 1,
        "distance": stratum == 2,
        "distance_m": distance,
        **conditions,
    }
    predictor = sum(parameters.get(name, 0.0) * term for name, term in terms.items())
    available = _surfaces_between(rng, lag - View().seconds(distance), lag, parameters)
    seen = available & (rng.random(trials) < expit(predictor))
    return pd.DataFrame(
        {"seen": seen, "lag_s": lag, "distance_m": distance, "experienced": stratum != 1}
        | conditions,
        index=pd.RangeIndex(1, trials + 1),
    )


def _surfaces_between(
    rng: np.random.Generator, start: Floats, end: Floats, parameters: Mapping[str, float]
) -> Booleans:
    """Whether a group at the surface at time 0 is there at any moment from `start` to `end`."""
    # Exponential intervals look the same backwards, so a view in the past is mirrored.
    start, end = np.where(end < 0, -end, start), np.where(end < 0, -start, end)
    surfaces = np.zeros(len(start))
    available = np.zeros(len(start), bool)
    while (surfaces <= end).any():
        dives = surfaces + rng.exponential(1 / parameters["surface_rate"], len(start))
        available |= (surfaces <= end) & (dives >= start)
        surfaces = dives + rng.exponential(1 / parameters["dive_rate"], len(start))
    return available
