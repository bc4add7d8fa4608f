"""The odds that sightings are one pod, and the refitting of the parameters behind them.

The odds equation sets sightings i and j being one pod against each being missed by one station:

    w = f(differences) * A(sizes) * m * g_i * g_j,    g = sqrt(r * a / D) / (1 - r).

f is the density of one pod's differences, and A how much commoner the two sizes are in one pod than
in two. r is the chance of recapture by the other station, a how much commoner the size is among
recaptures, and D the density of other pods. m allows for the pod's lying between its two fixes.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import expit

from engine.abundance.double_count.pairing.probability.candidates import Candidates, Station
from engine.abundance.double_count.pairing.probability.crowding import Offshore, crowding
from engine.abundance.double_count.pairing.probability.differences import (
    START,
    Differences,
    ErrorModel,
    farther,
)
from engine.abundance.double_count.pairing.probability.partners import Beliefs, Pairings
from engine.numerics import Booleans, Floats, Integers

_SIZE_CLASSES, _LARGE_POD = 5, 10

# These priors are weak, and matter only in a season of a few dozen pods.
_PRIOR_PAIRS = 10.0
_PRIOR_SPLITS, _PRIOR_SPLIT_RATE = 1.0, 0.05
_PRIOR_SD, _OBSERVER_SD = 2.0, 0.7

# The split rate and the degrees of freedom move the odds less than the other parameters do, so the
# test of convergence divides their logs by this.
_LOG_SCALE = 5.0


@dataclass(frozen=True)
class Parameters:
    """`sizes` is the share of pairs with each two classes of size. `recapture` is the logistic
    regression of whether the other station saw a sighting's pod."""

    law: ErrorModel
    split_rate: float
    sizes: Floats
    recapture: Floats

    @property
    def vector(self) -> Floats:
        """The parameters on unbounded scales, where a small change means about the same in each."""
        logs = np.log([self.split_rate, self.law.degrees]) / _LOG_SCALE
        root = np.sqrt(self.sizes / self.sizes.sum())
        return np.concatenate([self.law.terms.ravel(), logs, root.ravel(), self.recapture])

    @classmethod
    def of(cls, vector: Floats) -> Self:
        edges = np.cumsum([START.terms.size, 2, _SIZE_CLASSES**2])
        terms, logs, root, recapture = np.split(vector, edges)
        sizes = root.reshape(_SIZE_CLASSES, -1) ** 2 + 1e-12
        split_rate, degrees = np.exp(_LOG_SCALE * logs)
        return cls(
            ErrorModel(terms.reshape(2, -1), degrees), split_rate, sizes / sizes.sum(), recapture
        )


class Season:
    """What is known of the sightings, whichever are paired. The primary's come first."""

    def __init__(self, stations: list[Station]) -> None:
        self.counts = [len(each) for each in stations]
        self.minutes, self.log_distance, self.size, self.watched, other_observer = (
            np.concatenate([getattr(each, name) for each in stations])
            for name in ("minutes", "log_distance", "size", "watched", "rival")
        )
        self.centre = float(np.median(self.log_distance))
        self.offshore = Offshore(self.log_distance)
        self.crowding = np.concatenate(crowding(stations, self.offshore))

        self.size_class = _size_class(self.size)
        shares = np.bincount(self.size_class, self.watched, _SIZE_CLASSES) + 0.5
        self.size_shares = shares / shares.sum()
        classes = np.arange(_SIZE_CLASSES)
        alike = np.exp(-np.abs(classes[:, None] - classes)) * np.outer(shares, shares)
        self.prior_sizes = _PRIOR_PAIRS * alike / alike.sum()

        relative_distance = farther(self.log_distance - self.centre)
        station, size = np.repeat([-0.5, 0.5], self.counts), np.minimum(self.size, _LARGE_POD)
        terms = [np.ones(len(size)), station, np.log(size), relative_distance, relative_distance**2]
        observers = np.unique(other_observer[self.watched])
        self.design = np.vstack([terms, (other_observer == observers[:, None]) & self.watched])
        self._prior = np.repeat([_PRIOR_SD, _OBSERVER_SD], [len(terms), len(observers)]) ** -2.0
        recapture = np.eye(len(self._prior))[0]
        self.start = Parameters(START, _PRIOR_SPLIT_RATE, self.prior_sizes, recapture)

    def refit_recapture(self, recapture: Floats, alone: Floats) -> Floats:
        """One Newton step of the logistic regression of r, with `alone` the chance of a miss."""
        fitted = expit(recapture @ self.design)
        score = self.design @ (self.watched * (1 - alone - fitted)) - self._prior * recapture
        information = self.design * (self.watched * fitted * (1 - fitted)) @ self.design.T
        step = np.linalg.solve(information + np.diag(self._prior), score)
        return recapture + step / max(1, np.abs(step).max())


@dataclass(frozen=True)
class _Splits:
    """`between` is from the parts' middle to the whole, and `within` from one part to the other."""

    one: Integers
    other: Integers
    whole: Integers
    between: Differences
    within: Differences
    cell: Integers
    watched: Booleans


class Evidence:
    """What a season's sightings say of one set of candidates."""

    def __init__(self, season: Season, candidates: Candidates) -> None:
        self.season, self.candidates = season, candidates
        first, second = self._rows = candidates.ends[0], candidates.ends[1] + season.counts[0]
        apart = [each[second] - each[first] for each in (season.minutes, season.log_distance)]
        middle = season.log_distance[first] + apart[1] / 2
        self._differences = Differences.of(apart[0], apart[1], middle - season.centre)
        self._cell = season.size_class[first] * _SIZE_CLASSES + season.size_class[second]
        self._watched = season.watched[first]
        # This is m of the odds equation: pods are commoner between two fixes than at a stray one.
        root_density = np.sqrt(season.offshore(season.log_distance))
        self._midway = season.offshore(middle) / (root_density[first] * root_density[second])

        self._splits = []
        for k, each in enumerate(candidates.splits):
            a, b = each.one, each.other
            one, other, whole = self._rows[k][a], self._rows[k][b], self._rows[1 - k][a]
            place = (middle[a] + middle[b]) / 2 - season.centre
            minutes, log_ratio = ((x[a], x[b]) for x in apart)
            between = Differences.of(np.add(*minutes) / 2, np.add(*log_ratio) / 2, place)
            within = Differences.of(np.subtract(*minutes), np.subtract(*log_ratio), place)
            summed = _size_class(season.size[one] + season.size[other])
            cell = summed * _SIZE_CLASSES + season.size_class[whole]
            self._splits.append(_Splits(one, other, whole, between, within, cell, self._watched[a]))

    def odds(self, parameters: Parameters) -> Pairings:
        """w of the odds equation for each pair, and its counterpart for each split pod."""
        season, law = self.season, parameters.law
        margin = parameters.sizes.sum(axis=0)
        agreement = (parameters.sizes / np.outer(margin, margin)).ravel()
        recapture_odds = np.exp(np.clip(parameters.recapture @ season.design, -8, 8))
        size_over_density = (margin / season.size_shares)[season.size_class] / season.crowding
        # `paired` is g of the odds equation, and `unpaired` is sqrt(a / D / (1 - r)). The two
        # parts of a split pod share one g, so each has its root and its own `unpaired`.
        unpaired = np.sqrt((1 + recapture_odds) * size_over_density)
        paired = unpaired * np.sqrt(recapture_odds)
        as_part = unpaired * np.sqrt(paired)
        pairs = self._differences.density(law) * agreement[self._cell] * self._midway
        first, second = (
            parameters.split_rate
            * each.between.density(law)
            * each.within.density(law, centred=True)
            * agreement[each.cell]
            * (paired[each.whole] * as_part[each.one] * as_part[each.other])
            for each in self._splits
        )
        return Pairings(pairs * paired[self._rows[0]] * paired[self._rows[1]], (first, second))

    def refit(self, parameters: Parameters, beliefs: Beliefs) -> Parameters:
        """The M step, over the pods that passed while both stations watched."""
        weight = beliefs.chances.pairs * self._watched
        sizes = np.bincount(self._cell, weight, _SIZE_CLASSES**2).reshape(_SIZE_CLASSES, -1)
        by_station = zip(beliefs.chances.splits, self._splits, strict=True)
        splits = _PRIOR_SPLITS + sum(chance @ each.watched for chance, each in by_station)
        return Parameters(
            self._differences.refit(parameters.law, weight),
            splits / (weight.sum() + _PRIOR_SPLITS / _PRIOR_SPLIT_RATE),
            (sizes + sizes.T) / 2 + self.season.prior_sizes,
            self.season.refit_recapture(parameters.recapture, np.concatenate(beliefs.alone)),
        )

    def leverage(self, parameters: Parameters) -> Floats:
        """Roughly how far each pairing lowers the season's estimate, with a typical one as 1.

        Petersen's estimate falls by a pod's whales over the product of the stations' chances.
        """
        season = self.season
        chance = np.maximum(expit(parameters.recapture @ season.design), 0.3)
        each = np.sqrt(np.minimum(season.size, _LARGE_POD)) / chance * season.watched
        each /= np.sqrt(np.mean(each[season.watched] ** 2))
        pairs = each[self._rows[0]] * each[self._rows[1]]
        # A split counts as a pod and a half.
        splits = (0.75 * (pairs[s.one] + pairs[s.other]) for s in self.candidates.splits)
        return np.concatenate([pairs, *splits])


def _size_class(size: Integers) -> Integers:
    return np.minimum(size, _SIZE_CLASSES) - 1
