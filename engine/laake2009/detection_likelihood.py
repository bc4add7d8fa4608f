"""The joint likelihood of detection and true pod size (eqs. 13-16), with its exact derivatives.

A pod's likelihood is a ratio of two sums over its unknown true size S. Every term of either sum is

    f(S) * (chance of the recorded sizes) * (a function of the two stations' logits),

so one routine differentiates them all.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.laake2009.calibration_model import CalibrationMatrix
from engine.laake2009.detection_model import DetectionModel, Records, distinct_rows
from engine.laake2009.options import SizeModel
from engine.laake2009.size_distributions import LogProbability, true_size_distribution
from engine.numerics import Booleans, Floats, Integers

Event = Literal["history", "history_given_seen", "either", "primary"]


@dataclass(frozen=True)
class _Sums:
    """Pods alike in all that one of the sums depends on, each kind once.

    `design` is [pod, station, coefficient]. `recorded` is each station's recorded size, or 0 where
    the sum has none. `weight` counts the pods, and is negative for a denominator.
    """

    event: Event
    design: Floats
    recorded: Integers
    weight: Integers


@dataclass(frozen=True)
class _LogChance:
    """An event's log chance as [pod, size], and its derivatives by the two stations' logits."""

    value: Floats
    first: tuple[Floats, Floats]
    second: tuple[Floats, Floats]
    cross: Floats


class JointLikelihood:
    """The negative log-likelihood of (log shape, log rate, detection coefficients)."""

    def __init__(
        self,
        model: DetectionModel,
        paired: Records,
        seen: Booleans,
        solo: Records,
        matrix: CalibrationMatrix,
        size_model: SizeModel,
    ) -> None:
        self._size_term = model.size_term
        self._sizes = np.arange(1.0, matrix.max_size + 1)
        # Indexed by recorded size, with 0 for a station that recorded none.
        self._log_recorded = np.pad(np.log(matrix.probability.T), ((1, 0), (0, 0)))
        self._log_recorded_derivative = np.pad(
            matrix.log_derivative.transpose(1, 0, 2), ((1, 0), (0, 0), (0, 0))
        )
        design = model.design(paired).reshape(len(seen), 2, -1)
        recorded = paired.pod_size.reshape(-1, 2) * seen
        if size_model == "printed":
            self._sums = [_collapse("history_given_seen", design, recorded, 1)]
        else:
            self._sums = [
                _collapse("history", design, recorded, 1),
                _collapse("either", design, 0 * recorded, -1),
            ]
        if len(solo):
            design = np.repeat(model.design(solo)[:, None], 2, axis=1)
            recorded = np.outer(solo.pod_size, [1, 0])
            self._sums += [
                _collapse("primary", design, recorded, 1),
                _collapse("primary", design, 0 * recorded, -1),
            ]

    def __call__(self, parameters: Floats) -> tuple[float, Floats, Floats]:
        true_size = true_size_distribution(parameters, len(self._sizes))
        value, gradient, hessian = 0.0, np.zeros(len(parameters)), np.zeros((len(parameters),) * 2)
        for sums in self._sums:
            log_sum, posterior, scores, chance = self._terms(sums, parameters, true_size)
            mean = (scores @ posterior[:, :, None])[..., 0]
            local = (scores * posterior[:, None]) @ scores.transpose(0, 2, 1)
            local -= mean[:, :, None] * mean[:, None, :]
            local += self._mean_curvature(posterior, chance, true_size)
            chain = self._chain(sums)
            weighted = (chain * sums.weight[:, None, None]).reshape(-1, len(parameters))
            value -= float(sums.weight @ log_sum)
            gradient -= mean.ravel() @ weighted
            hessian -= weighted.T @ (local @ chain).reshape(weighted.shape)
        return value, gradient, hessian

    def calibration_cross_derivative(self, parameters: Floats) -> Floats:
        """The derivative of the gradient by each parameter of the calibration."""
        true_size = true_size_distribution(parameters, len(self._sizes))
        result = np.zeros((len(parameters), self._log_recorded_derivative.shape[-1]))
        for sums in self._sums:
            if not sums.recorded.any():
                continue
            _, posterior, scores, _ = self._terms(sums, parameters, true_size)
            centred = (scores - scores @ posterior[:, :, None]) * posterior[:, None]
            local = sum(centred @ self._log_recorded_derivative[size] for size in sums.recorded.T)
            weighted = self._chain(sums) * sums.weight[:, None, None]
            result -= np.tensordot(weighted, local, ([0, 1], [0, 1]))
        return result

    def _terms(
        self, sums: _Sums, parameters: Floats, true_size: LogProbability
    ) -> tuple[Floats, Floats, Floats, _LogChance]:
        """Each sum's log, each size's share of it, and the terms' scores as [pod, 5, size].

        The five are the log shape, the log rate, each station's logit, and the size coefficient.
        """
        coefficients = parameters[2:]
        growth = np.exp(coefficients @ self._size_term * self._sizes)
        odds = np.exp(sums.design @ coefficients).T[:, :, None] * growth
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

    def _chain(self, sums: _Sums) -> Floats:
        """The derivative of the five by the parameters, as [pod, 5, parameter]."""
        chain = np.zeros((len(sums.design), 5, 2 + len(self._size_term)))
        chain[:, :2, :2] = np.eye(2)
        chain[:, 2:4, 2:] = sums.design
        chain[:, 4, 2:] = self._size_term
        return chain


def _collapse(event: Event, design: Floats, recorded: Integers, sign: int) -> _Sums:
    rows, repeats = distinct_rows(design.reshape(len(design), -1), recorded)
    return _Sums(event, design[rows], recorded[rows], sign * repeats)


def _log_chance(event: Event, odds: Floats, seen: Booleans) -> _LogChance:
    """`odds` is [station, pod, size]. Each history's chance is its odds over the sum of all."""
    # Beyond this, detection is certain to rounding, and a product of odds could overflow.
    one, two = odds = np.minimum(odds, 1e100)
    zero = np.zeros_like(one)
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
