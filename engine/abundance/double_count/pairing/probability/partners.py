"""From the odds of each pairing to its probability, when a sighting can be of only one pod.

This is the belief propagation of Williams and Lau (2014), with pods that one station split.
"""

from dataclasses import dataclass

import numpy as np

from engine.abundance.double_count.pairing.probability.candidates import Candidates
from engine.numerics import Floats


@dataclass(frozen=True)
class Pairings:
    """A number for each candidate pair, and for each split by the station that has the parts."""

    pairs: Floats
    splits: tuple[Floats, Floats]

    @property
    def flat(self) -> Floats:
        return np.concatenate([self.pairs, *self.splits])

    def times(self, factors: Floats) -> "Pairings":
        """`factors` are in the order of `flat`."""
        edges = np.cumsum([len(self.pairs), len(self.splits[0])])
        pairs, first, second = np.split(self.flat * factors, edges)
        return Pairings(pairs, (first, second))


@dataclass(frozen=True)
class Beliefs:
    """`alone` is each station's sightings' chance of having no partner. `free` is, for each pair,
    the chance that the station's sighting would have none if the pair's other did not exist."""

    chances: Pairings
    alone: list[Floats]
    free: list[Floats]

    @property
    def flat(self) -> Floats:
        """The chance of every pod: those of one sighting, then of a pair, then of a split."""
        return np.concatenate([*self.alone, self.chances.flat])


def propagate_beliefs(
    candidates: Candidates,
    odds: Pairings,
    counts: list[int],
    free: list[Floats],
    sweeps: int,
    damping: float = 0.0,
) -> Beliefs:
    """Improve `free`. The result is exact once settled, where the candidates form no loop.

    `odds` are against each of the sightings being a pod that the other station missed. `damping`
    is the share of the old value that each update keeps.
    """
    ends, splits, size = candidates.ends, candidates.splits, len(odds.pairs)
    free = list(free)
    alone: list[Floats] = [np.ones(count) for count in counts]
    whole = [ends[1 - k][splits[k].one] for k in (0, 1)]
    both = [np.concatenate([each.one, each.other]) for each in splits]
    for own, other in [(0, 1), (1, 0)] * sweeps:
        parts, joined = splits[own], splits[other]
        as_part = np.concatenate(
            [
                odds.splits[own] * free[other][parts.one] * free[own][parts.other],
                odds.splits[own] * free[other][parts.other] * free[own][parts.one],
            ]
        )
        as_whole = odds.splits[other] * free[other][joined.one] * free[other][joined.other]
        # The message equation gives a pair its odds, times the chance that its other end is free.
        messages = odds.pairs * free[other] + np.bincount(both[own], as_part, size)
        total = 1 + np.bincount(ends[own], messages, counts[own])
        total = total + np.bincount(whole[other], as_whole, counts[own])
        messages += np.bincount(both[other], np.concatenate([as_whole, as_whole]), size)
        free[own] = damping * free[own] + (1 - damping) / np.maximum(total[ends[own]] - messages, 1)
        alone[own] = 1 / total

    first, second = (
        odds.splits[k] * free[k][splits[k].one] * free[k][splits[k].other] * alone[1 - k][whole[k]]
        for k in (0, 1)
    )
    # Each end gives the pair's chance. They differ only around a loop, where the smaller keeps
    # either sighting's chances from summing to more than 1.
    pairs = odds.pairs * np.minimum(free[0] * alone[1][ends[1]], free[1] * alone[0][ends[0]])
    return Beliefs(Pairings(pairs, (first, second)), alone, free)
