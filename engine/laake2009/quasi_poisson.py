"""A penalised quasi-Poisson log-linear regression, smoothed by generalised cross-validation."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq
from scipy.special import xlogy

from engine.laake2009.smoothers import UNPENALISED
from engine.numerics import Floats
from engine.problems import NotEstimable

_GRID_STEP = 1.0
_MAX_ITERATIONS = 100


@dataclass(frozen=True)
class SmoothFit:
    """The fit at one smoothing parameter. `unscaled` is inv(X'WX + penalty).

    `slope` is the derivative of log GCV, and `drift` that of the coefficients, by `log_penalty`.
    """

    log_penalty: float
    coefficients: Floats
    fitted: Floats
    unscaled: Floats
    edf: float
    gcv: float
    slope: float
    drift: Floats
    iterations: int
    max_gradient: float
    at_boundary: bool = False


class QuasiPoisson:
    """Counts with their exposures, in a basis whose penalty is the identity past the line."""

    def __init__(self, design: Floats, counts: Floats, exposure: Floats) -> None:
        self._design, self._counts, self._offset = design, counts, np.log(exposure)
        self._penalised = (np.arange(design.shape[1]) >= UNPENALISED).astype(float)
        self._saturated = float((xlogy(counts, counts) - counts).sum())

    def gcv_minima(self, least_penalty: float) -> list[SmoothFit]:
        """Every local minimum of n * deviance / (n - edf)^2, lowest first.

        One may lie at a boundary of the range: a straight line, or no smoothing at all.
        """
        grid = self._descend(least_penalty)
        minima = [
            self._refine(low, high) for high, low in pairwise(grid) if low.slope < 0 <= high.slope
        ]
        ends = [grid[0]] * (grid[0].slope < 0) + [grid[-1]] * (grid[-1].slope >= 0)
        minima += [
            replace(self.fit(end.log_penalty, end.coefficients), at_boundary=True) for end in ends
        ]
        return sorted(minima, key=lambda fit: fit.gcv)

    def fit(self, log_penalty: float, start: Floats, tolerance: float = 1e-13) -> SmoothFit:
        """Newton's method, which here is penalised iteratively reweighted least squares."""
        design, counts = self._design, self._counts
        penalty = np.exp(log_penalty) * self._penalised
        coefficients = start
        fitted, deviance, objective = self._evaluate(coefficients, penalty)
        for iteration in range(_MAX_ITERATIONS):  # noqa: B007
            unscaled = np.linalg.inv(design.T * fitted @ design + np.diag(penalty))
            gradient = (counts - fitted) @ design - penalty * coefficients
            step = unscaled @ gradient
            if abs(step @ gradient) < tolerance:
                break
            for _ in range(30):
                trial = self._evaluate(coefficients + step, penalty)
                if trial[2] <= objective + 1e-12 * (1 + abs(self._saturated)):
                    break
                step = step / 2
            coefficients = coefficients + step
            fitted, deviance, objective = trial
        else:
            raise NotEstimable("the migration curve did not converge.")

        edf = len(penalty) - float(np.diag(unscaled) @ penalty)
        spare = len(counts) - edf
        # A larger penalty moves the coefficients, and with them the weights and the deviance.
        drift = -unscaled @ (penalty * coefficients)
        change = design.T * (fitted * (design @ drift)) @ design + np.diag(penalty)
        edf_slope = np.vdot(unscaled * penalty @ unscaled, change) - (len(penalty) - edf)
        deviance_slope = -2 * (counts - fitted) @ design @ drift
        return SmoothFit(
            log_penalty=log_penalty,
            coefficients=coefficients,
            fitted=fitted,
            unscaled=unscaled,
            edf=edf,
            gcv=len(counts) * deviance / spare**2,
            slope=float(deviance_slope / deviance + 2 * edf_slope / spare),
            drift=drift,
            iterations=iteration,
            max_gradient=float(np.abs(gradient).max()),
        )

    def scale(self, fit: SmoothFit) -> float:
        """Fletcher's (2012) estimate of the overdispersion, as mgcv makes it."""
        residual = self._counts - fit.fitted
        relative = residual / fit.fitted
        pearson = residual @ relative / (len(residual) - fit.edf)
        return float(pearson / (1 + max(relative.mean(), -0.9)))

    def _evaluate(self, coefficients: Floats, penalty: Floats) -> tuple[Floats, float, float]:
        """The fitted counts, the deviance, and the deviance with the penalty."""
        predictor = self._design @ coefficients + self._offset
        fitted = np.exp(np.clip(predictor, -200, 200))
        deviance = max(2 * (self._saturated - self._counts @ predictor + fitted.sum()), 1e-12)
        return fitted, deviance, deviance + float(penalty @ coefficients**2)

    def _descend(self, least_penalty: float) -> list[SmoothFit]:
        """Fits from a straight line down to no smoothing, each starting where the last points."""
        weight = self._counts + 0.1
        information = self._design.T * weight @ self._design
        top = float(np.log(1e3 * np.trace(information[UNPENALISED:, UNPENALISED:])))
        start = np.zeros(len(information))
        start[0] = np.log(self._counts.sum() / np.exp(self._offset).sum())
        grid = [self.fit(top, start, 1e-6)]
        bottom = max(top - 32, np.log(least_penalty))
        while grid[-1].edf < len(start) - 0.01 and grid[-1].log_penalty > bottom:
            last = grid[-1]
            start = last.coefficients - _GRID_STEP * last.drift
            grid.append(self.fit(last.log_penalty - _GRID_STEP, start, 1e-6))
        return grid

    def _refine(self, low: SmoothFit, high: SmoothFit) -> SmoothFit:
        """The root of the slope between two grid points."""
        tried = {low.log_penalty: low, high.log_penalty: high}

        def slope(log_penalty: float) -> float:
            if log_penalty not in tried:
                near = min(tried.values(), key=lambda fit: abs(fit.log_penalty - log_penalty))
                start = near.coefficients + (log_penalty - near.log_penalty) * near.drift
                tried[log_penalty] = self.fit(log_penalty, start)
            return tried[log_penalty].slope

        root = tried[brentq(slope, low.log_penalty, high.log_penalty, xtol=1e-7)]
        return self.fit(root.log_penalty, root.coefficients)
