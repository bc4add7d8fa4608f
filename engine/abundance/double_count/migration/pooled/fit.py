"""What the seasons share, fitted by restricted maximum likelihood (REML) on their mixed models.

The shared coefficients are the bell's four parameters, and then those of the peak's drift over the
years. Time is in units of the migration's spread, so that no prior depends on the species.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.abundance.double_count.migration.pooled.season import (
    DailyCounts,
    Departure,
    LinearSeason,
    Variation,
    first_departure,
)
from engine.core.problems import NotEstimable
from engine.numerics import Floats
from engine.numerics.optimiser import Convergence

# The drift is a random walk over the years, kept to the first terms of its cosine series.
_DRIFT_TERMS = 6
_DRIFT = slice(4, None)

# Weak priors, as centres and SDs. They keep a few seasons from driving a parameter to infinity.
_BELL, _BELL_SD = np.array([0.0, 0.0, np.log(0.3), 0.0]), np.array([2.0, 1.0, 1.0, 0.25])
_LOG_VARIATION = np.log(Variation(0.3, 0.15, 0.25, 0.5, 0.1, 1.0, 0.3))

_TOLERANCE = 1e-6
_MAX_ITERATIONS = 300
_LONGEST_STEP, _LONGEST_VARIATION_STEP = 1.0, 0.5


@dataclass(frozen=True)
class Posterior:
    """A season's log daily rates. Their covariance is `own_covariance` plus `shared shared'`.

    `shared` has a column for each independent error of the shared parameters. `smoother` is the
    derivative of each day's log rate by each watched day's count. `log_rate` is the mode, and has
    the `bias`.
    """

    log_rate: Floats
    own_covariance: Floats
    shared: Floats
    smoother: Floats
    dispersion: float
    bias: Floats


@dataclass(frozen=True)
class PooledFit:
    coefficients: Floats
    variation: Variation
    seasons: tuple[Posterior, ...]
    convergence: Convergence


def variation_prior_sd(freedom: float) -> Floats:
    """Of the logs. The dispersion is known from the periods within days, on `freedom` degrees."""
    return np.array(Variation(1.0, 1.0, 1.0, 0.7, 1.0, np.sqrt(2 / (freedom + 2)), 1.0))


def bell_design(progress: float) -> Floats:
    """The `design` of a season that lies this share of the way from the first year to the last."""
    terms = np.arange(1, _DRIFT_TERMS + 1)
    return np.hstack([np.eye(4), np.outer([1, 0, 0, 0], np.cos(np.pi * progress * terms) / terms)])


class _SharedStep:
    """A step of Fisher scoring in the coefficients, and of average-information REML in the logs of
    `Variation` (Gilmour et al. 1995). The two covariances are the inverses of those informations.
    """

    def __init__(
        self, seasons: Sequence[LinearSeason], coefficients: Floats, logs: Floats, prior_sd: Floats
    ) -> None:
        drift_variance = np.exp(2 * logs[-1])
        prior = 1 / np.append(_BELL_SD**2, np.full(_DRIFT_TERMS, drift_variance))
        designs = [each.design[each.counts.watched] for each in seasons]
        pairs = list(zip(designs, seasons, strict=True))
        self.covariance = np.linalg.inv(
            sum(design.T @ each.weighted_design for design, each in pairs) + np.diag(prior)
        )
        pull = prior * (coefficients - np.pad(_BELL, (0, _DRIFT_TERMS)))
        self.coefficients = self.covariance @ (sum(s.weights @ x for x, s in pairs) - pull)

        drift = (coefficients + self.coefficients)[_DRIFT]
        terms = [self._terms(each, 2 * design[:, _DRIFT] @ drift) for design, each in pairs]
        score, information, by_design = (np.sum(each, axis=0) for each in zip(*terms, strict=True))
        unsure = np.trace(self.covariance[_DRIFT, _DRIFT])
        score = np.append(score, (drift @ drift + unsure) / drift_variance - _DRIFT_TERMS)
        self.score = score - (logs - _LOG_VARIATION) / prior_sd**2
        self.response = -self.covariance @ by_design
        self.response[:, -1] += np.pad(2 * drift, (4, 0))
        information = (information - by_design.T @ self.covariance @ by_design) / 2
        self.variation_covariance = np.linalg.inv(information + np.diag(prior_sd**-2))
        step = self.variation_covariance @ self.score
        self.logs = step / max(1.0, np.abs(step).max() / _LONGEST_VARIATION_STEP)

    def _terms(self, season: LinearSeason, by_drift: Floats) -> tuple[Floats, Floats, Floats]:
        """A season's part of the score, and of the two products that make the information."""
        slopes, design = season.variance_slopes(), season.weighted_design
        weights = season.weights - design @ self.coefficients
        projection = season.precision - design @ self.covariance @ design.T
        moved = slopes @ weights
        score = (moved @ weights - np.tensordot(slopes, projection)) / 2
        moved = np.vstack([moved, by_drift])
        return score, moved @ season.precision @ moved.T, (moved @ design).T

    def posterior(self, season: LinearSeason) -> Posterior:
        """The errors of the shared parameters reach the log rates by the delta method."""
        smoother = season.smoother()
        by_coefficients = season.design - smoother @ season.design[season.counts.watched]
        by_logs = by_coefficients @ self.response
        by_logs[:, :4] += (season.prior_slopes(slice(None)) @ season.weights).T
        by_logs[:, :-1] -= smoother @ (season.variance_slopes() @ season.weights).T
        parts = (by_coefficients, self.covariance), (by_logs, self.variation_covariance)
        shared = np.hstack([slope @ np.linalg.cholesky(covariance) for slope, covariance in parts])
        own, by_count = season.own_covariance(), smoother / season.fitted
        return Posterior(season.log_rate, own, shared, by_count, season.dispersion, season.bias())


def fit_pooled(
    seasons: Sequence[DailyCounts], others: Sequence[DailyCounts], freedom: float
) -> PooledFit:
    """`others` are fitted with the shared parameters too, but have no say in them.

    `freedom` is that of the dispersions which the seasons bring.
    """
    try:
        with np.errstate(over="raise", divide="raise", invalid="raise"):
            return _iterate([*seasons, *others], len(seasons), variation_prior_sd(freedom))
    except (FloatingPointError, np.linalg.LinAlgError):
        raise _not_converged() from None


def _iterate(counts: Sequence[DailyCounts], informative: int, prior_sd: Floats) -> PooledFit:
    coefficients, logs = np.pad(_BELL, (0, _DRIFT_TERMS)), _LOG_VARIATION
    own = [first_departure(each, coefficients) for each in counts]
    caution, before = 1.0, np.zeros(len(logs) + 2 * len(counts))
    for iteration in range(_MAX_ITERATIONS):
        variation = Variation(*np.exp(logs).tolist())
        seasons = [
            LinearSeason(*each, coefficients, variation) for each in zip(counts, own, strict=True)
        ]
        shared = _SharedStep(seasons[:informative], coefficients, logs, prior_sd)
        steps, changes = zip(*(each.step(shared.coefficients) for each in seasons), strict=True)
        if max(*changes, *np.abs(shared.logs)) < _TOLERANCE:
            ended = Convergence(True, iteration, float(np.abs(shared.score).max()), False)
            return PooledFit(coefficients, variation, tuple(map(shared.posterior, seasons)), ended)
        # Where a step undoes most of the one before, shorter ones follow.
        direction = np.concatenate([shared.logs, *(each.bell for each in steps)])
        overshot = direction @ before < -0.5 * before @ before
        caution, before = (caution / 2 if overshot else min(1.0, 1.2 * caution)), direction
        length = caution / max(1.0, max(changes) / _LONGEST_STEP)
        coefficients = coefficients + length * shared.coefficients
        logs = logs + length * shared.logs
        own = [
            Departure(now.bell + length * step.bell, now.days + length * step.days)
            for now, step in zip(own, steps, strict=True)
        ]
    raise _not_converged()


def _not_converged() -> NotEstimable:
    return NotEstimable(
        "The pooled migration curves did not converge. The seasons' counts may not rise and fall"
        " as one migration does. Check each season with the option curves set to separate."
    )
