"""Learn from a season's own sightings what one pod looks like from two stations, by EM."""

from dataclasses import dataclass, replace

import numpy as np

from engine.abundance.double_count.pairing.probability.candidates import (
    REACH_MINUTES,
    Candidates,
    Splits,
    Station,
    close_neighbours,
    pairs_within,
    splits_among,
)
from engine.abundance.double_count.pairing.probability.differences import ErrorModel
from engine.abundance.double_count.pairing.probability.odds import Evidence, Parameters, Season
from engine.abundance.double_count.pairing.probability.partners import Beliefs, propagate_beliefs
from engine.core.problems import NotEstimable
from engine.numerics import Floats
from engine.numerics.fixed_point import settle

_ROUGH_STEPS, _SWEEPS = 3, 3
_LEAST_ODDS = 2e-3
_TOLERANCE = 2e-3
_TILT = 0.2
# Beliefs can oscillate for ever around a loop of sightings. Damping stops that, but slows the rest.
_UNDAMPED_STEPS, _DAMPING = 20, 0.5


@dataclass(frozen=True)
class Posterior:
    """`probability` is every possible pod's, in the order of `Beliefs.flat`. `doubt` is its change
    when the matching errs by one standard error, in the way that most lowers the estimate."""

    candidates: Candidates
    probability: Floats
    doubt: Floats
    law: ErrorModel
    median_km: float
    iterations: int


Learnt = Posterior
"""Its name in release 1.1."""


class _EM:
    """EM over one set of candidates. Each step's beliefs start from the last one's."""

    beliefs: Beliefs

    def __init__(self, evidence: Evidence, free: list[Floats]) -> None:
        self.evidence, self.free = evidence, free
        self.tilt: Floats | None = None
        self._steps = 0

    def step(self, state: Floats, sweeps: int = _SWEEPS) -> Floats:
        evidence, parameters = self.evidence, Parameters.of(state)
        odds = evidence.odds(parameters)
        odds = odds if self.tilt is None else odds.times(self.tilt)
        self._steps += 1
        counts, damping = evidence.season.counts, _DAMPING * (self._steps > _UNDAMPED_STEPS)
        self.beliefs = propagate_beliefs(
            evidence.candidates, odds, counts, self.free, sweeps, damping
        )
        self.free = self.beliefs.free
        return evidence.refit(parameters, self.beliefs).vector

    def settle(self, state: Floats) -> tuple[Floats, int]:
        if (found := settle(self.step, state, _TOLERANCE)) is None:
            raise NotEstimable("the matching by probability did not converge.")
        return found


def learn_partners(stations: list[Station]) -> Posterior:
    """The chance of every pairing. The stations must already be roughly on one clock."""
    season = Season(stations)
    em, state = _gate(season, stations)
    state, steps = em.settle(state)
    parameters, beliefs = Parameters.of(state), em.beliefs

    # The linear response equation: when the log odds rise by a small multiple of the leverage c,
    # and all is fitted again, the probabilities move by that multiple of Sc, where S is the
    # covariance of the pairings. One standard error of the matching is then Sc / sqrt(c'Sc).
    leverage = em.evidence.leverage(parameters)
    em.tilt = np.exp(_TILT * leverage)
    em.settle(state)
    covariance = (em.beliefs.flat - beliefs.flat) / _TILT
    variance = covariance[sum(season.counts) :] @ leverage
    response = covariance / np.sqrt(variance) if variance > 1e-6 else 0 * covariance
    median = float(np.exp(season.centre))
    return Posterior(em.evidence.candidates, beliefs.flat, response, parameters.law, median, steps)


def _gate(season: Season, stations: list[Station]) -> tuple[_EM, Floats]:
    """A few rough steps on every pair within reach show which candidates are worth keeping."""
    ends = pairs_within(stations[0].minutes, stations[1].minutes, REACH_MINUTES)
    none = Splits(ends[0][:0], ends[0][:0])
    rough = _EM(Evidence(season, Candidates(ends, (none, none))), [np.ones(len(ends[0]))] * 2)
    state = season.start.vector
    for _ in range(_ROUGH_STEPS):
        state = rough.step(state, sweeps=2)
    parameters = replace(Parameters.of(state), split_rate=season.start.split_rate)

    kept = rough.evidence.odds(parameters).pairs > _LEAST_ODDS
    ends = ends[0][kept], ends[1][kept]
    one, two = (splits_among(ends[k], ends[1 - k], close_neighbours(stations[k])) for k in (0, 1))
    odds = Evidence(season, Candidates(ends, (one, two))).odds(parameters).splits
    likely = Candidates(ends, (one[odds[0] > _LEAST_ODDS], two[odds[1] > _LEAST_ODDS]))
    free = [each[kept] for each in rough.free]
    return _EM(Evidence(season, likely), free), parameters.vector
