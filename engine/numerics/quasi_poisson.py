"""A penalised quasi-Poisson log-linear regression, smoothed by generalised cross-validation."""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import compress, pairwise, starmap

import numpy as np
from scipy.optimize import brentq
from scipy.special import xlogy

from engine.core.problems import NotEstimable
from engine.numerics import Floats
from engine.numerics.smoothers import UNPENALISED

_GRID_STEP = 1.0
_MAX_ITERATIONS = 100
_HALVINGS = 30

# Newton decrements. The grid needs only the sign of the criterion's slope.
_ROUGH, _EXACT = 1e-5, 1e-13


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
    max_gradient: float
    iterations: int
    at_boundary: bool = False


class QuasiPoisson:
    """Counts with their exposures, in a basis whose penalty is the identity past the line.

    The fits are small, so many smoothing parameters are fitted at once: arrays lead with that axis.
    """

    def __init__(self, design: Floats, counts: Floats, exposure: Floats) -> None:
        self._design, self._counts, self._offset = design, counts, np.log(exposure)
        self._products = (design[:, :, None] * design[:, None, :]).reshape(len(design), -1)
        self._identity = np.eye(design.shape[1])
        self._penalised = (np.arange(design.shape[1]) >= UNPENALISED).astype(float)
        self._saturated = float((xlogy(counts, counts) - counts).sum())

    def gcv_minima(self, least_penalty: float) -> list[SmoothFit]:
        """Every local minimum of n * deviance / (n - edf)^2, lowest first.

        One may lie at a boundary of the range: a straight line, or no smoothing at all.
        """
        grid = self._grid(least_penalty)
        minima = [
            self._refine(low, high) for low, high in pairwise(grid) if low.slope < 0 <= high.slope
        ]
        for end in [grid[0]] * (grid[0].slope >= 0) + [grid[-1]] * (grid[-1].slope < 0):
            minima.append(replace(self.fit_near(end, end.log_penalty), at_boundary=True))
        return sorted(minima, key=lambda fit: fit.gcv)

    def fit_near(self, near: SmoothFit, log_penalty: float) -> SmoothFit:
        """The exact fit at one smoothing parameter, starting from where a neighbour points."""
        start = near.coefficients + (log_penalty - near.log_penalty) * near.drift
        fits = []
        # With little smoothing it can point far astray, and its own coefficients then serve.
        with suppress(NotEstimable):
            fits = self._fit(np.array([log_penalty]), start[None], _EXACT)
        fits = fits or self._fit(np.array([log_penalty]), near.coefficients[None], _EXACT)
        if not fits:
            raise NotEstimable("the migration curve did not converge.")
        return fits[0]

    def scale(self, fit: SmoothFit) -> float:
        """Fletcher's (2012) estimate of the overdispersion, as mgcv makes it."""
        residual = self._counts - fit.fitted
        relative = residual / fit.fitted
        pearson = residual @ relative / (len(residual) - fit.edf)
        return float(pearson / (1 + max(relative.mean(), -0.9)))

    def _grid(self, least_penalty: float) -> list[SmoothFit]:
        """Fits from no smoothing up to a straight line."""
        weight = self._counts + 0.1
        information = self._information(weight[None], np.zeros((1, len(self._penalised))))[0]
        # A wiggle is smoothed away about where the penalty passes its information.
        line, wiggles = slice(UNPENALISED), slice(UNPENALISED, None)
        explained = np.linalg.lstsq(information[line, line], information[line, wiggles])[0]
        strengths = np.linalg.eigvalsh(
            information[wiggles, wiggles] - information[wiggles, line] @ explained
        )
        top = 1e2 * max(strengths[-1], 1e2 * least_penalty)
        bottom = max(1e-4 * strengths[0], 1e-14 * top, least_penalty)
        log_penalties = np.arange(np.log(bottom), np.log(top), _GRID_STEP)
        penalty = np.exp(log_penalties)[:, None] * self._penalised
        # One weighted regression on the logs of the counts is the usual start.
        target = (weight * (np.log(weight) - self._offset) - 0.1) @ self._design
        starts = self._invert(information + penalty[:, None] * self._identity) @ target
        grid = self._fit(log_penalties, starts, _ROUGH)
        if not grid:
            raise NotEstimable("the migration curve did not converge.")
        return grid

    def _refine(self, low: SmoothFit, high: SmoothFit) -> SmoothFit:
        """The root of the slope between two grid points."""
        tried = {low.log_penalty: low, high.log_penalty: high}

        def slope(log_penalty: float) -> float:
            if log_penalty not in tried:
                near = min(tried.values(), key=lambda fit: abs(fit.log_penalty - log_penalty))
                tried[log_penalty] = self.fit_near(near, log_penalty)
            # A slope this small leaves the total within about 1e-8 of its value at the root.
            return tried[log_penalty].slope * (abs(tried[log_penalty].slope) > 1e-9)

        root = tried[brentq(slope, low.log_penalty, high.log_penalty, xtol=1e-6)]
        return self.fit_near(root, root.log_penalty) if root is low or root is high else root

    def _fit(self, log_penalties: Floats, starts: Floats, tolerance: float) -> list[SmoothFit]:
        """Newton's method, which is penalised IRLS. Only the fits that converge are given."""
        design, counts = self._design, self._counts
        penalty = np.exp(log_penalties)[:, None] * self._penalised
        rounding = 1e-12 * (1 + abs(self._saturated))
        coefficients = starts
        fitted, objective = self._evaluate(coefficients, penalty)
        for iterations in range(_MAX_ITERATIONS):
            unscaled = self._invert(self._information(fitted, penalty))
            gradient = (counts - fitted) @ design - penalty * coefficients
            step = np.matvec(unscaled, gradient)
            converged = np.abs(np.vecdot(step, gradient)) < tolerance
            if converged.all() or iterations == _MAX_ITERATIONS - 1:
                break
            step[converged] = 0
            for _ in range(_HALVINGS):
                trial = coefficients + step
                fitted, reached = self._evaluate(trial, penalty)
                improved = reached <= objective + rounding
                if improved.all():
                    break
                step[~improved] /= 2
            coefficients, objective = trial, reached

        deviance = np.maximum(objective - np.vecdot(penalty, coefficients**2), 1e-12)
        shrunk = unscaled * penalty[:, None]
        lost = np.trace(shrunk, axis1=1, axis2=2)
        edf = design.shape[1] - lost
        spare = len(counts) - edf
        # A larger penalty moves the coefficients, and with them the weights and the deviance.
        drift = -np.matvec(shrunk, coefficients)
        change = self._information(fitted * (drift @ design.T), penalty)
        edf_slope = (shrunk @ unscaled * change).sum(axis=(1, 2)) - lost
        deviance_slope = -2 * np.vecdot((counts - fitted) @ design, drift)
        columns = (
            log_penalties.tolist(),
            coefficients,
            fitted,
            unscaled,
            edf.tolist(),
            (len(counts) * deviance / spare**2).tolist(),
            (deviance_slope / deviance + 2 * edf_slope / spare).tolist(),
            drift,
            np.abs(gradient).max(axis=1).tolist(),
            [iterations] * len(starts),
        )
        return list(compress(starmap(SmoothFit, zip(*columns, strict=True)), converged))

    def _evaluate(self, coefficients: Floats, penalty: Floats) -> tuple[Floats, Floats]:
        """The fitted counts, and the deviance with the penalty."""
        predictor = coefficients @ self._design.T + self._offset
        fitted = np.exp(np.minimum(np.maximum(predictor, -200), 200))
        deviance = 2 * (self._saturated - predictor @ self._counts + fitted.sum(axis=1))
        return fitted, deviance + np.vecdot(penalty, coefficients**2)

    def _information(self, weight: Floats, penalty: Floats) -> Floats:
        """X'WX + penalty."""
        product = (weight @ self._products).reshape(-1, *self._identity.shape)
        return product + penalty[:, None] * self._identity

    @staticmethod
    def _invert(information: Floats) -> Floats:
        try:
            return np.linalg.inv(information)
        except np.linalg.LinAlgError:
            raise NotEstimable("the Hessian of the migration curve is singular.") from None
