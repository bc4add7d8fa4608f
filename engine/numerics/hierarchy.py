"""Draws from a model with random effects whose standard deviations are unknown.

Such a posterior is a funnel: the effects are held tight where their SD is small, and loose where it
is large, so no one step suits a sampler. Here each coefficient is written as its mean plus its SD
times a new variable, both taken from a normal approximation *at the current SD of the effects*. The
new variables are then near standard normal throughout. It is only a change of variables, so the
draws are from the exact posterior however poor the approximation.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np
from numpy.random import Generator
from scipy.linalg import LinAlgError, cho_factor, cho_solve
from scipy.special import expit, log_expit, softmax

from engine.core.problems import NotEstimable
from engine.numerics import Floats
from engine.numerics.sampler import Density, sample

_MOST_ROUNDS = 30
_TOLERANCE = 0.1
_DIFFERENCE = 1e-6
_COLUMNS_AT_ONCE = 32
_LEAST_PRECISION = 1e-8
_LOGIT_GRID = np.linspace(-12, 6, 145)


@dataclass(frozen=True)
class Tier:
    """A run of coefficients: `blocks` of them, each `fixed` free ones and then `random` effects.

    A block's effects are normal about 0, with an SD of its own that is uniform up to `largest_sd`.
    Sampling is fastest if the blocks are independent, given the earlier tiers.
    """

    blocks: int
    fixed: int
    random: int
    largest_sd: float

    @property
    def size(self) -> int:
        return self.blocks * (self.fixed + self.random)


@dataclass(frozen=True)
class Posterior:
    """The draws of the coefficients, and of each block's SD, as [parameter, chain, draw]."""

    coefficients: Floats
    sds: Floats
    divergences: int


def sample_hierarchy(
    density: Density,
    tiers: Sequence[Tier],
    guess: Floats,
    shape: tuple[int, int],
    random: Generator,
    progress: Callable[[float], None] = lambda _: None,
) -> Posterior:
    """`density` has all but the random effects' priors. `shape` is (chains, draws in each)."""
    with np.errstate(all="ignore"):
        standard = standardise(density, tiers, guess)
    start = random.uniform(-1, 1, (len(guess) + len(standard.largest), shape[0]))
    chains = sample(standard.density, start, shape[1], random, progress)
    for draws in chains.draws.transpose(1, 0, 2):
        draws[:] = standard.original(draws)
    return Posterior(chains.draws[: len(guess)], chains.draws[len(guess) :], chains.divergences)


@dataclass(frozen=True)
class _Axes:
    """A tier's normal approximation, on axes along which it is independent whatever the SD.

    It is in information form. Along each axis, the precision is `data_precision + prior_weight /
    SD²`, and the mean is the information over the precision. Given the earlier coefficients, the
    information is `information - coupling @ those`. Arrays are [block, axis, 1].
    """

    tier: Tier
    rows: slice
    blocks: slice
    basis: Floats
    data_precision: Floats
    prior_weight: Floats
    information: Floats
    coupling: Floats

    def information_given(self, coefficients: Floats) -> Floats:
        earlier = self.coupling @ coefficients[: self.rows.start]
        return self.information - earlier.reshape(*self.information.shape[:2], -1)

    def logit_moments(self, coefficients: Floats) -> tuple[Floats, Floats]:
        """The approximate posterior mean and SD of each block's logit(SD / largest)."""
        sd = self.tier.largest_sd * expit(_LOGIT_GRID)
        precision = self.data_precision + self.prior_weight / sd**2
        information = self.information_given(coefficients[:, None])
        fit = (information**2 / precision - np.log(precision)) / 2
        prior = (1 - self.tier.random) * np.log(sd) + log_expit(-_LOGIT_GRID)
        weight = softmax(fit.sum(axis=1) + prior, axis=1)
        mean = weight @ _LOGIT_GRID
        return mean, np.sqrt((weight * (_LOGIT_GRID - mean[:, None]) ** 2).sum(axis=1) + 0.01)


class Standardised:
    """The posterior in the new variables: one for each coefficient, then one for each SD."""

    def __init__(self, model: Density, axes: list[_Axes], mode: Floats) -> None:
        self._model, self._axes, self._size = model, axes, len(mode)
        moments = np.hstack([each.logit_moments(mode) for each in axes])
        self._logit_mean, self._logit_sd = moments[:, :, None]
        blocks = [each.tier for each in axes for _ in range(each.tier.blocks)]
        self.largest = np.array([[tier.largest_sd] for tier in blocks], dtype=float)
        self._power = np.array([[1.0 - tier.random] for tier in blocks])

    @property
    def typical_sds(self) -> Floats:
        return (self.largest * expit(self._logit_mean))[:, 0]

    def original(self, position: Floats) -> Floats:
        """The coefficients, and then the SDs."""
        sd = self.largest * expit(self._logit_mean + self._logit_sd * position[self._size :])
        return np.vstack([self._coefficients(position, sd**-2)[0], sd])

    def density(self, position: Floats) -> tuple[Floats, Floats]:
        """The log density with its Jacobian, and the gradient by the chain rule, tier by tier."""
        logit = self._logit_mean + self._logit_sd * position[self._size :]
        share = expit(logit)
        effect_precision = (self.largest * share) ** -2
        coefficients, parts = self._coefficients(position, effect_precision)
        value, slope = self._model(coefficients)
        # This adds the effects' normalising constants, and the Jacobian of each SD's logit.
        value = value + (self._power * np.log(share) + log_expit(-logit)).sum(axis=0)
        gradient, by_precision = np.empty_like(position), np.empty_like(effect_precision)
        # The chain rule runs backwards, since each tier's mean depends on the earlier tiers.
        for axes, (rotated, mean, sd) in zip(self._axes[::-1], parts[::-1], strict=True):
            shrinkage = effect_precision[axes.blocks, None] * axes.prior_weight * rotated
            value += (np.log(sd) - shrinkage * rotated / 2).sum(axis=(0, 1))
            by_rotated = axes.basis.mT @ slope[axes.rows].reshape(rotated.shape) - shrinkage
            gradient[axes.rows] = (by_rotated * sd).reshape(axes.tier.size, -1)
            by_information = by_rotated * sd * sd
            slope[: axes.rows.start] -= axes.coupling.T @ by_information.reshape(axes.tier.size, -1)
            twice_slope = rotated * rotated + sd * sd + by_information * (rotated + mean)
            by_precision[axes.blocks] = (axes.prior_weight.mT @ twice_slope)[:, 0]
        by_logit = (self._power + effect_precision * by_precision) * (1 - share) - share
        gradient[self._size :] = self._logit_sd * by_logit
        return value, gradient

    def _coefficients(
        self, position: Floats, effect_precision: Floats
    ) -> tuple[Floats, list[tuple[Floats, Floats, Floats]]]:
        """With each tier's place along its axes, and the mean and SD there."""
        coefficients = np.empty((self._size, position.shape[1]))
        parts: list[tuple[Floats, Floats, Floats]] = []
        for axes in self._axes:
            prior_precision = axes.prior_weight * effect_precision[axes.blocks, None]
            variance = 1 / (axes.data_precision + prior_precision)
            mean, sd = axes.information_given(coefficients) * variance, np.sqrt(variance)
            rotated = mean + sd * position[axes.rows].reshape(mean.shape)
            coefficients[axes.rows] = (axes.basis @ rotated).reshape(axes.tier.size, -1)
            parts.append((rotated, mean, sd))
        return coefficients, parts


def standardise(density: Density, tiers: Sequence[Tier], guess: Floats) -> Standardised:
    """Alternate a Newton step for the coefficients with a new guess at the SDs, until both settle.

    If they do not, a poor approximation slows the sampler, whose own diagnostics then say so.
    """
    mode = guess
    sds = np.concatenate([np.full(tier.blocks, tier.largest_sd / 10) for tier in tiers])
    for _ in range(_MOST_ROUNDS):
        prior = _prior_precisions(tiers, sds)
        gradient = density(mode[:, None])[1][:, 0] - prior * mode
        precision, step = _newton(_curvature(density, mode) + np.diag(prior), gradient)
        axes = _axes_of(tiers, precision, precision @ (mode + step), sds)
        # A line search takes the best of several lengths, since a whole step can overshoot.
        tried = mode[:, None] + step[:, None] * 0.5 ** np.arange(12)
        log_densities = density(tried)[0] - prior @ tried**2 / 2
        mode = tried[:, np.argmax(np.nan_to_num(log_densities, nan=-np.inf))]
        standard = Standardised(density, axes, mode)
        change = np.abs(np.log(standard.typical_sds / sds)).max()
        sds = standard.typical_sds
        if max(gradient @ step, change) < _TOLERANCE:
            break
    return standard


def _spans(sizes: Sequence[int]) -> list[slice]:
    return [slice(*ends) for ends in pairwise(accumulate(sizes, initial=0))]


def _is_random(tier: Tier) -> Floats:
    return np.repeat([0.0, 1.0], [tier.fixed, tier.random])


def _prior_precisions(tiers: Sequence[Tier], sds: Floats) -> Floats:
    blocks = [_is_random(tier) for tier in tiers for _ in range(tier.blocks)]
    return np.concatenate([block / sd**2 for block, sd in zip(blocks, sds, strict=True)])


def _curvature(density: Density, point: Floats) -> Floats:
    """Minus the Hessian, from differences of the gradient."""
    size = len(point)
    slopes = [
        density(point[:, None] + _DIFFERENCE * np.eye(size, width, -first))[1]
        for first in range(0, size, _COLUMNS_AT_ONCE)
        for width in [min(_COLUMNS_AT_ONCE, size - first)]
    ]
    change = density(point[:, None])[1] - np.hstack(slopes)
    return (change + change.T) / (2 * _DIFFERENCE)


def _newton(precision: Floats, gradient: Floats) -> tuple[Floats, Floats]:
    """The precision, with as little added as makes it positive definite, and Newton's step."""
    for ridge in (0, *np.logspace(-3, 15, 19)):
        precision[np.diag_indices_from(precision)] += ridge
        try:
            return precision, cho_solve(cho_factor(precision), gradient)
        except (LinAlgError, ValueError):  # A curvature that is not finite raises the second.
            continue
    raise NotEstimable(
        "The data do not determine the model: its posterior has no peak to start at."
    )


def _axes_of(
    tiers: Sequence[Tier], precision: Floats, information: Floats, sds: Floats
) -> list[_Axes]:
    """From the last tier to the first: each given the earlier ones, with the later summed out."""
    spans = _spans([tier.size for tier in tiers]), _spans([tier.blocks for tier in tiers])
    found = []
    for tier, rows, blocks in reversed(list(zip(tiers, *spans, strict=True))):
        shape, each = (tier.blocks, tier.fixed + tier.random), np.arange(tier.blocks)
        own = precision[rows, rows].reshape(*shape, *shape)[each, :, each]
        whitening = np.linalg.inv(np.linalg.cholesky(own))
        prior_weight, rotation = np.linalg.eigh(whitening * _is_random(tier) @ whitening.mT)
        prior_weight[:, : tier.fixed] = 0
        prior_weight = prior_weight.clip(0)[:, :, None]
        data_precision = (1 - prior_weight / sds[blocks, None, None] ** 2).clip(_LEAST_PRECISION)
        basis = whitening.mT @ rotation
        own_information = basis.mT @ information[rows].reshape(*shape, 1)
        earlier = slice(rows.start)
        coupling = basis.mT @ precision[rows, earlier].reshape(*shape, rows.start)
        coupling = coupling.reshape(tier.size, rows.start)
        # The Schur complement is the precision of the earlier tiers, with this one summed out.
        precision = precision[earlier, earlier] - coupling.T @ coupling
        information = information[earlier] - coupling.T @ own_information.ravel()
        normal = data_precision, prior_weight, own_information, coupling
        found.append(_Axes(tier, rows, blocks, basis, *normal))
    return found[::-1]
