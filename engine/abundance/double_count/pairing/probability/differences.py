"""The law of the differences between two stations' fixes of one pod.

The differences in time and in log distance follow a bivariate t. Its centre is a line in the
distance, which takes up a steady error of clock, compass and range. The log of each scale is a
quadratic in the log of the distance.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.numerics import Floats

_LINE, _CURVE = slice(2), slice(2, 5)
_LOG_RANGE = 1.2

# Observers round their readings, so many fixes agree exactly, of one pod or not. In the fit no
# difference counts as less than this, which is about a tenth of a reticle at 2 km for the distance.
_ROUNDING = np.array([[0.1], [0.05]])


@dataclass(frozen=True)
class Law:
    """`terms` has a row for time and one for log distance: the centre's two terms, and then the
    log scale's three. The first of each is its value at the season's median distance."""

    terms: Floats
    degrees: float


START = Law(np.array([[0, 0, np.log(1.5), 0.5, 0], [0, 0, np.log(0.12), 0.5, 0]]), 4.0)
# Normal priors about the start. They matter only in a season of a few dozen pods, but for that on
# the log of the degrees of freedom, which takes some hundreds to outweigh.
_PRIOR_SD = np.array([[5, 2, 1, 0.5, 0.3], [0.3, 0.1, 1, 0.5, 0.3]])
_DEGREES_SD = 0.4


def farther(log_distance: Floats) -> Floats:
    """The distance over the median, less 1. It is capped, so that no stray fix rules a fit."""
    return np.expm1(np.minimum(log_distance, _LOG_RANGE))


@dataclass(frozen=True)
class Differences:
    """`apart` is [time or log distance, pair], and `design` [term, pair]."""

    apart: Floats
    design: Floats

    @classmethod
    def of(cls, minutes: Floats, log_ratio: Floats, log_distance: Floats) -> Self:
        """`log_distance` is the pair's, less the log of the season's median."""
        one, near = np.ones(len(minutes)), np.clip(log_distance, -_LOG_RANGE, _LOG_RANGE)
        design = [one, farther(log_distance), one, near, near**2]
        return cls(np.array([minutes, log_ratio]), np.array(design))

    def density(self, law: Law, centred: bool = False) -> Floats:
        """A minute and a unit of log distance. `centred` differences have no steady offset."""
        precision = np.exp(-law.terms[:, _CURVE] @ self.design[_CURVE])
        time, distance = ((self.apart if centred else self._residual(law)) * precision) ** 2
        kernel = (1 + (time + distance) / law.degrees) ** -(law.degrees / 2 + 1)
        return kernel * precision[0] * precision[1] / (2 * np.pi)

    def refit(self, law: Law, weight: Floats) -> Law:
        """One step of Fisher scoring, with each pair weighted by its chance of being one pod."""
        line, curve, degrees = self.design[_LINE], self.design[_CURVE], law.degrees
        precision, residual = np.exp(-2 * law.terms[:, _CURVE] @ curve), self._residual(law)
        squares = np.maximum(residual**2, _ROUNDING**2) * precision
        total = squares[0] + squares[1]
        trust = (degrees + 2) / (degrees + total)
        pull = weight * trust * precision

        score = np.hstack([pull * residual @ line.T, weight * (trust * squares - 1) @ curve.T])
        score -= (law.terms - START.terms) / _PRIOR_SD**2
        information = np.eye(len(self.design)) / _PRIOR_SD[:, None] ** 2
        information[:, _LINE, _LINE] += pull[:, None] * line @ line.T
        information[:, _CURVE, _CURVE] += (
            2 * (degrees + 1) / (degrees + 4) * weight * curve @ curve.T
        )
        move = np.linalg.solve(information, score[..., None])[..., 0]

        by_degrees = (trust * total - degrees * np.log1p(total / degrees)) / 2
        slope = weight @ by_degrees - np.log(degrees / START.degrees) / _DEGREES_SD**2
        growth = slope / (weight @ by_degrees**2 + _DEGREES_SD**-2)
        return Law(law.terms + np.clip(move, -1, 1), degrees * np.exp(np.clip(growth, -1, 1)))

    def _residual(self, law: Law) -> Floats:
        return self.apart - law.terms[:, _LINE] @ self.design[_LINE]
