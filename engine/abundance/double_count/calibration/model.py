"""The model of recorded pod size given true size, and its matrix g(s|S) (eqs. 6, 7 and 11)."""

from dataclasses import dataclass
from functools import cache
from typing import Annotated, Self

import numpy as np
from scipy.special import roots_hermitenorm, softmax

from engine.abundance.double_count.calibration.size_distributions import (
    LogProbability,
    log_size_probability,
)
from engine.abundance.double_count.options import (
    POD_SIZES,
    CalibrationOptions,
    CalibrationSizes,
    Family,
    RandomEffect,
)
from engine.core.declared import MODERATE, Bounds, Each, Matrix
from engine.core.problems import Fault, InvalidInput, NotEstimable
from engine.numerics import Floats, Integers
from engine.numerics.delta import covariance_fault
from engine.numerics.optimiser import Convergence

LARGE = 4
"""With free sizes, pods of this true size and above share a shape, and a line for the log rate."""

QUADRATURE_ORDER = 100

_NEVER = 1e-100
_CLASSES = ("1", "2", "3", "4plus")

SizeFamily = Annotated[Family, "The distribution of recorded size."]
SharedEffect = Annotated[RandomEffect, "What shares a random effect."]
Coefficients = Annotated[Floats, Each(Bounds(-1000, 1000))]
"""Estimates on a log or a logit scale."""


@dataclass(frozen=True)
class CalibrationFit:
    """A fitted calibration. A fit made elsewhere needs only the first six fields, and `sizes`."""

    family: SizeFamily
    random_effect: SharedEffect
    max_pod_size: Annotated[int, "The largest size of the fit.", POD_SIZES]
    names: Annotated[
        tuple[str, ...],
        "In order: `log_sigma` (with a random effect), `log_rate_1`, `log_rate_2`,"
        " `log_rate_3`, `log_rate_4plus`, `rate_slope`, and for the gamma `log_shape_1`,"
        " `log_shape_2`, `log_shape_3`, `log_shape_4plus`. With smooth sizes: `log_sigma`"
        " (with a random effect), `log_mean`, `mean_slope`, and for the gamma `log_shape`.",
    ]
    estimates: Annotated[Coefficients, "One for each name."]
    covariance: Annotated[Matrix, "Of the estimates.", MODERATE]
    se: tuple[float | None, ...] | None = None
    negative_log_likelihood: Annotated[float | None, "At the estimates."] = None
    pods: Annotated[int | None, "The pods that it was fitted to.", Bounds(0)] = None
    dataset: Annotated[str | None, "The experiment, where it was fitted to one alone."] = None
    convergence: Convergence | None = None
    sizes: Annotated[
        CalibrationSizes, "How the parameters depend on true size. `free` if it is left out."
    ] = "free"
    bias: Annotated[
        Coefficients | None,
        "The expected error of each estimate, for `bias_correction`. It is worked out for"
        " smooth sizes with no random effect.",
    ] = None

    @property
    def options(self) -> CalibrationOptions:
        """The options that name this fit's model."""
        return CalibrationOptions(self.family, self.random_effect, self.sizes)


def parameters_of(fit: CalibrationFit | None) -> Floats:
    """A calibration's estimates. There is no fit, and so none, where sizes are taken as true."""
    return np.zeros(0) if fit is None else fit.estimates


@dataclass(frozen=True)
class CalibrationMatrix:
    """g(s|S) as [true size - 1, recorded size - 1], and its log's derivative by each parameter.

    `log_curvature` is the trace of the log's Hessian times the parameters' `covariance`. `bias`
    is the fit's.
    """

    probability: Floats
    log_derivative: Floats
    log_curvature: Floats
    covariance: Floats
    bias: Floats | None = None

    @property
    def max_size(self) -> int:
        return len(self.probability)


@dataclass(frozen=True)
class CalibrationModel:
    """A family with or without a normal random effect on its log rate.

    With `free` sizes, each small true size has its own parameters, as in eqs. 6 and 7. With
    `smooth` ones, the log mean is a line in log((S + 1) / 2), and all sizes share a shape. The mean
    is that of the gamma before it is rounded up, or of the Poisson's whales beyond the first. A
    line in log S is too steep for small pods and too flat for large ones, in both real experiments.
    """

    family: Family
    random: bool
    max_size: int
    sizes: CalibrationSizes = "free"

    @classmethod
    def of(cls, options: CalibrationOptions, max_size: int) -> Self:
        return cls(
            options.family, options.random_effect != "none", max_size, options.sizes or "free"
        )

    @property
    def names(self) -> tuple[str, ...]:
        sigma = ["log_sigma"] if self.random else []
        if self.sizes == "smooth":
            return (*sigma, "log_mean", "mean_slope", *["log_shape"] * (self.family == "gamma"))
        shapes = [f"log_shape_{each}" for each in _CLASSES] if self.family == "gamma" else []
        return (*sigma, *(f"log_rate_{each}" for each in _CLASSES), "rate_slope", *shapes)

    def design(self, true_size: Integers) -> Floats:
        """What turns the parameters into each size's log shape and log rate: [2, size, name]."""
        design = np.zeros((2, len(true_size), len(self.names)))
        rates = int(self.random)
        if self.sizes == "smooth":
            design[1, :, rates], design[1, :, rates + 1] = 1, np.log((true_size + 1) / 2)
            if self.family == "gamma":
                # A gamma's log rate is its log shape less its log mean.
                design[1] *= -1
                design[:, :, -1] = 1
            return design
        size_class = np.minimum(true_size, LARGE)[:, None] == np.arange(1, LARGE + 1)
        design[1, :, rates : rates + LARGE] = size_class
        design[1, :, rates + LARGE] = true_size * size_class[:, -1]
        if self.family == "gamma":
            design[0, :, -LARGE:] = size_class
        return design

    def nodes(self, order: int) -> tuple[Floats, Floats]:
        """Standard normal values of the random effect, and their log weights."""
        return _gauss_hermite(order) if self.random else (np.zeros(1), np.zeros(1))

    def cells(
        self, parameters: Floats, true_size: Integers, recorded_size: Integers, nodes: Floats
    ) -> tuple[LogProbability, Floats]:
        """log P(recorded | true, effect) as [cell, node], and the Jacobian of the log shape and
        the log rate as [2, cell, node, parameter]."""
        design = self.design(true_size)
        log_shape, log_rate = (design @ parameters)[:, :, None]
        jacobian = np.repeat(design[:, :, None, :], len(nodes), axis=2)
        if self.random:
            effect = np.exp(parameters[0]) * nodes
            log_rate = log_rate + effect
            jacobian[1, :, :, 0] = effect
        cells = log_size_probability(
            self.family, recorded_size[:, None], log_shape, log_rate, self.max_size
        )
        return cells, jacobian


def calibration_matrix(fit: CalibrationFit, max_size: int) -> CalibrationMatrix:
    """Eq. 11: the chance of each recorded size, with the random effect integrated out."""
    model = CalibrationModel.of(fit.options, max_size)
    _check_supplied(fit, model)
    nodes, log_weights = model.nodes(QUADRATURE_ORDER)
    true_size, recorded_size = np.indices((max_size, max_size)).reshape(2, -1) + 1
    with np.errstate(all="ignore"):
        cells, jacobian = model.cells(fit.estimates, true_size, recorded_size, nodes)
        terms = cells.value + log_weights
        probability = np.exp(terms).sum(axis=1).reshape(max_size, max_size)
        posterior = softmax(terms, axis=1)
        scores = (cells.first[..., None] * jacobian).sum(axis=0)
        derivative = (posterior[:, None] @ scores)[:, 0]
        spread = np.einsum("acqk,bcqk->abcq", jacobian @ fit.covariance, jacobian)
        outer = cells.first[:, None] * cells.first
        by_node = ((cells.second + outer) * spread).sum(axis=(0, 1))
        if model.random:
            # The effect is exp(log_sigma) * node, which is its own second derivative.
            by_node += fit.covariance[0, 0] * scores[..., 0]
        curvature = (posterior * by_node).sum(axis=1)
        curvature -= (derivative @ fit.covariance * derivative).sum(axis=1)
    if not (np.allclose(probability.sum(axis=1), 1) and np.isfinite(curvature).all()):
        raise NotEstimable(
            f"The calibration's estimates give no distribution of recorded size on 1 to {max_size}."
            + remedy_for(fit)
        )
    return CalibrationMatrix(
        np.maximum(probability, _NEVER),
        derivative.reshape(max_size, max_size, -1),
        curvature.reshape(max_size, max_size),
        fit.covariance,
        fit.bias,
    )


def remedy_for(fit: CalibrationFit) -> str:
    """What to add to the refusal of a smooth gamma, whose shape has no limit if nobody errs."""
    if (fit.sizes, fit.family) != ("smooth", "gamma"):
        return ""
    return (
        " This happens where pods of one true size were nearly all recorded alike. Calibrate more"
        " pods, set calibration.family to poisson, or if they were recorded rightly set pod_sizes"
        " to as_recorded."
    )


def exact_sizes(max_size: int) -> CalibrationMatrix:
    """The matrix of observers who never misjudge a size. It has no parameters."""
    square = (max_size, max_size)
    probability = np.maximum(np.eye(max_size), _NEVER)
    return CalibrationMatrix(
        probability, np.zeros((*square, 0)), np.zeros(square), np.zeros((0, 0))
    )


def _check_supplied(fit: CalibrationFit, model: CalibrationModel) -> None:
    def refuse(column: str, message: str) -> None:
        raise InvalidInput([Fault(message, table="calibration_fit", column=column)])

    count = len(model.names)
    if tuple(fit.names) != model.names:
        refuse("names", f"This model's parameters are, in order: {', '.join(model.names)}.")
    if fit.estimates.shape != (count,):
        refuse("estimates", f"There must be {count} estimates, one for each name.")
    if fit.bias is not None and fit.bias.shape != (count,):
        refuse("bias", f"There must be {count} numbers, one for each name.")
    if fault := covariance_fault(fit.covariance, count):
        refuse("covariance", fault)
    if fit.convergence is not None and not fit.convergence.converged:
        refuse("convergence", "The fit did not converge, so it cannot be used.")


@cache
def _gauss_hermite(order: int) -> tuple[Floats, Floats]:
    nodes, weights = roots_hermitenorm(order)
    # The rest carry under 1e-9 of the weight, and most of the cost.
    central = np.abs(nodes) < 6.2
    return nodes[central], np.log(weights[central] / weights[central].sum())
