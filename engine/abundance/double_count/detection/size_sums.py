"""Logs of sums over a pod's unknown true size S, with their exact derivatives.

A pod's likelihood, and the whales that it stands for, are each a ratio of two sums. Every term is

    f(S) * (chance of the recorded sizes) * (a function of the two stations' logits),

so one routine differentiates them all.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np

from engine.abundance.double_count.calibration.model import CalibrationMatrix
from engine.abundance.double_count.calibration.size_distributions import (
    LogProbability,
    true_size_distribution,
)
from engine.abundance.double_count.detection.model import DetectionModel, distinct_rows
from engine.numerics import Booleans, Floats, Integers

Event = Literal["history", "history_given_seen", "either", "primary", "size"]
"""The last factor of a term: the chance of some pattern of sightings, or else S itself."""

# Far beyond the logit at which detection is certain to rounding, and short of where odds overflow.
_CERTAIN = 150.0


@dataclass(frozen=True)
class Sums:
    """Pods alike in all that one of the sums depends on, each kind once.

    `design` is [pod, station, coefficient]. `recorded` is each station's recorded size, or 0 where
    the sum has none. `weight` is negative for a denominator.
    """

    event: Event
    design: Floats
    recorded: Integers
    weight: Floats

    @classmethod
    def of(cls, event: Event, design: Floats, recorded: Integers, weight: Floats) -> Self:
        rows, summed = distinct_rows(weight, design.reshape(len(design), -1), recorded)
        return cls(event, design[rows], recorded[rows], summed)


@dataclass(frozen=True)
class _LogChance:
    """An event's log chance as [pod, size], and its derivatives by the two stations' logits."""

    value: Floats
    first: tuple[Floats, Floats]
    second: tuple[Floats, Floats]
    cross: Floats


_Terms = tuple[Floats, Floats, Floats, _LogChance]


@dataclass
class _Point:
    """The terms at one value of the parameters, and what has been worked out from them so far."""

    parameters: Floats
    true_size: LogProbability
    terms: list[_Terms]
    derivatives: tuple[float, Floats, Floats] | None = None
    by_calibration: tuple[Floats, float] | None = None


class SizeSums:
    """Minus the weighted sum of the logs, by (log shape, log rate, detection coefficients)."""

    def __init__(self, model: DetectionModel, matrix: CalibrationMatrix, sums: list[Sums]) -> None:
        self._sums, self._calibration_covariance = sums, matrix.covariance
        self._size_term = model.size_term
        self._chains = [self._chain(each) for each in sums]
        self._sizes = np.arange(1.0, matrix.max_size + 1)
        # Indexed by recorded size, with 0 for a station that recorded none.
        self._log_recorded = np.pad(np.log(matrix.probability.T), ((1, 0), (0, 0)))
        self._log_recorded_derivative = np.pad(
            matrix.log_derivative.transpose(1, 0, 2), ((1, 0), (0, 0), (0, 0))
        )
        self._log_recorded_curvature = np.pad(matrix.log_curvature.T, ((1, 0), (0, 0)))
        # A fit asks for several things at its estimates, so the latest point's results are kept.
        self._latest: _Point | None = None

    def __call__(self, parameters: Floats) -> tuple[float, Floats, Floats]:
        point = self._at(parameters)
        point.derivatives = point.derivatives or self._derivatives(point)
        return point.derivatives

    def by_calibration(self, parameters: Floats) -> tuple[Floats, float]:
        """The derivative of the gradient by each parameter of the calibration, and the trace of
        the Hessian in those parameters times their covariance."""
        point = self._at(parameters)
        point.by_calibration = point.by_calibration or self._by_calibration(point)
        return point.by_calibration

    def gradient(self, parameters: Floats) -> Floats:
        """Without the cost of the Hessian."""
        gradient = np.zeros(len(parameters))
        for sums, chain, (_, posterior, scores, _) in self._parts(self._at(parameters)):
            mean = (scores @ posterior[:, :, None])[..., 0] * sums.weight[:, None]
            gradient -= np.tensordot(mean, chain)
        return gradient

    def _at(self, parameters: Floats) -> _Point:
        if self._latest is None or not np.array_equal(self._latest.parameters, parameters):
            true_size = true_size_distribution(parameters, len(self._sizes))
            terms = [self._terms(sums, parameters, true_size) for sums in self._sums]
            self._latest = _Point(parameters.copy(), true_size, terms)
        return self._latest

    def _parts(self, point: _Point) -> Iterator[tuple[Sums, Floats, _Terms]]:
        return zip(self._sums, self._chains, point.terms, strict=True)

    def _derivatives(self, point: _Point) -> tuple[float, Floats, Floats]:
        parameters, true_size = point.parameters, point.true_size
        value, gradient, hessian = 0.0, np.zeros(len(parameters)), np.zeros((len(parameters),) * 2)
        for sums, chain, (log_sum, posterior, scores, chance) in self._parts(point):
            mean = (scores @ posterior[:, :, None])[..., 0]
            local = (scores * posterior[:, None]) @ scores.transpose(0, 2, 1)
            local -= mean[:, :, None] * mean[:, None, :]
            local += self._mean_curvature(posterior, chance, true_size)
            weighted = (chain * sums.weight[:, None, None]).reshape(-1, len(parameters))
            value -= float(sums.weight @ log_sum)
            gradient -= mean.ravel() @ weighted
            hessian -= weighted.T @ (local @ chain).reshape(weighted.shape)
        return value, gradient, hessian

    def _by_calibration(self, point: _Point) -> tuple[Floats, float]:
        cross, trace = np.zeros((len(point.parameters), len(self._calibration_covariance))), 0.0
        for sums, chain, (_, posterior, scores, _) in self._parts(point):
            if not sums.recorded.any():
                continue
            moved = np.add(*self._log_recorded_derivative[sums.recorded.T])
            moved -= posterior[:, None] @ moved
            weighted = moved * (posterior * sums.weight[:, None])[..., None]
            cross -= np.tensordot(chain, scores @ weighted, ([0, 1], [0, 1]))
            spread = np.tensordot(weighted, moved, ([0, 1], [0, 1]))
            own = (posterior * np.add(*self._log_recorded_curvature[sums.recorded.T])).sum(axis=1)
            trace -= float(np.vdot(spread, self._calibration_covariance) + sums.weight @ own)
        return cross, trace

    def _terms(self, sums: Sums, parameters: Floats, true_size: LogProbability) -> _Terms:
        """Each sum's log, each size's share of it, and the terms' scores as [pod, 5, size].

        The five are the log shape, the log rate, each station's logit, and the size coefficient.
        """
        coefficients = parameters[2:]
        growth = np.exp(np.minimum(coefficients @ self._size_term * self._sizes, _CERTAIN))
        odds = np.exp(np.minimum(sums.design @ coefficients, _CERTAIN)).T[:, :, None] * growth
        chance = _log_chance(sums.event, odds, sums.recorded.T[:, :, None] > 0)
        terms = chance.value + true_size.value
        for size in sums.recorded.T:
            terms += self._log_recorded[size]
        largest = terms.max(axis=1, keepdims=True)
        posterior = np.exp(terms - largest)
        total = posterior.sum(axis=1, keepdims=True)
        scores = np.empty((len(terms), 5, len(self._sizes)))
        scores[:, :2] = true_size.first
        scores[:, 2], scores[:, 3] = chance.first
        scores[:, 4] = self._sizes * (chance.first[0] + chance.first[1])
        return (largest + np.log(total))[:, 0], posterior / total, scores, chance

    def _mean_curvature(
        self, posterior: Floats, chance: _LogChance, true_size: LogProbability
    ) -> Floats:
        """The terms' own second derivatives, averaged over the true size, as [pod, 5, 5]."""
        powers = self._sizes[:, None] ** np.arange(3)
        one, two, both = ((posterior * each) @ powers for each in (*chance.second, chance.cross))
        result = np.zeros((len(posterior), 5, 5))
        result[:, :2, :2] = (posterior @ true_size.second.reshape(4, -1).T).reshape(-1, 2, 2)
        result[:, 2, 2], result[:, 3, 3] = one[:, 0], two[:, 0]
        result[:, 2, 3] = result[:, 3, 2] = both[:, 0]
        result[:, 2, 4] = result[:, 4, 2] = one[:, 1] + both[:, 1]
        result[:, 3, 4] = result[:, 4, 3] = two[:, 1] + both[:, 1]
        result[:, 4, 4] = one[:, 2] + two[:, 2] + 2 * both[:, 2]
        return result

    def _chain(self, sums: Sums) -> Floats:
        """The derivative of the five by the parameters, as [pod, 5, parameter]."""
        chain = np.zeros((len(sums.design), 5, 2 + len(self._size_term)))
        chain[:, :2, :2] = np.eye(2)
        chain[:, 2:4, 2:] = sums.design
        chain[:, 4, 2:] = self._size_term
        return chain


def _log_chance(event: Event, odds: Floats, seen: Booleans) -> _LogChance:
    """`odds` is [station, pod, size]. Each history's chance is its odds over the sum of all."""
    one, two = odds
    zero = np.zeros_like(one)
    if event == "size":
        return _LogChance(
            zero + np.log(np.arange(1, one.shape[1] + 1)), (zero, zero), (zero, zero), zero
        )
    if event == "primary":
        missed = 1 / (1 + one)
        return _LogChance(np.log(one * missed), (missed, zero), (missed * (missed - 1), zero), zero)

    def either() -> _LogChance:
        total = one + two + one * two
        missed = two / total, one / total
        return _LogChance(
            np.log(total),
            (1 - missed[0], 1 - missed[1]),
            (missed[0] * (1 - missed[0]), missed[1] * (1 - missed[1])),
            -missed[0] * missed[1],
        )

    def anything() -> _LogChance:
        missed = 1 / (1 + odds)
        return _LogChance(
            -np.log(missed[0] * missed[1]), tuple(1 - missed), tuple(missed * (1 - missed)), zero
        )

    def history() -> _LogChance:
        return _LogChance(
            np.log(np.where(seen, odds, 1).prod(axis=0)), tuple(seen), (zero, zero), zero
        )

    above = either() if event == "either" else history()
    below = either() if event == "history_given_seen" else anything()
    return _LogChance(
        above.value - below.value,
        (above.first[0] - below.first[0], above.first[1] - below.first[1]),
        (above.second[0] - below.second[0], above.second[1] - below.second[1]),
        above.cross - below.cross,
    )
