"""The distribution f of the differences between two stations' fixes of one pod.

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
class ErrorModel:
    """The parameters of f. `terms` has a row for time and one for log distance: the centre's two
    terms, and then the log scale's three. The first of each is its value at the median distance."""

    terms: Floats
    degrees: float


Law = ErrorModel
"""Its name in release 1.1."""

START = ErrorModel(np.array([[0, 0, np.log(1.5), 0.5, 0], [0, 0, np.log(0.12), 0.5, 0]]), 4.0)
# The priors are normal about the start. Those of the terms matter only in a season of a few dozen
# pods. That of the log of the degrees of freedom takes some hundreds to outweigh.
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

    def density(self, law: ErrorModel, centred: bool = False) -> Floats:
        """f, per minute and unit of log distance. `centred` differences have no steady offset."""
        precision = np.exp(-law.terms[:, _CURVE] @ self.design[_CURVE])
        time, distance = ((self.apart if centred else self._residual(law)) * precision) ** 2
        kernel = (1 + (time + distance) / law.degrees) ** -(law.degrees / 2 + 1)
        return kernel * precision[0] * precision[1] / (2 * np.pi)

    def refit(self, law: ErrorModel, weight: Floats) -> ErrorModel:
        """One step of Fisher scoring, with each pair weighted by its chance of being one pod."""
        line, curve, degrees = self.design[_LINE], self.design[_CURVE], law.degrees
        precision, residual = np.exp(-2 * law.terms[:, _CURVE] @ curve), self._residual(law)
        squares = np.maximum(residual**2, _ROUNDING**2) * precision
        mahalanobis = squares[0] + squares[1]
        # In the t distribution's EM equations, a pair with a large error has a small weight.
        t_weight = (degrees + 2) / (degrees + mahalanobis)
        working_weight = weight * t_weight * precision

        score = np.hstack(
            [working_weight * residual @ line.T, weight * (t_weight * squares - 1) @ curve.T]
        )
        score -= (law.terms - START.terms) / _PRIOR_SD**2
        information = np.eye(len(self.design)) / _PRIOR_SD[:, None] ** 2
        information[:, _LINE, _LINE] += working_weight[:, None] * line @ line.T
        information[:, _CURVE, _CURVE] += (
            2 * (degrees + 1) / (degrees + 4) * weight * curve @ curve.T
        )
        step = np.linalg.solve(information, score[..., None])[..., 0]

        # This is the score of log f by the log of the degrees of freedom.
        by_degrees = (t_weight * mahalanobis - degrees * np.log1p(mahalanobis / degrees)) / 2
        slope = weight @ by_degrees - np.log(degrees / START.degrees) / _DEGREES_SD**2
        log_step = slope / (weight @ by_degrees**2 + _DEGREES_SD**-2)
        return ErrorModel(
            law.terms + np.clip(step, -1, 1), degrees * np.exp(np.clip(log_step, -1, 1))
        )

    def _residual(self, law: ErrorModel) -> Floats:
        return self.apart - law.terms[:, _LINE] @ self.design[_LINE]
