"""Fit the pod size calibration by maximum likelihood (Laake et al. 2009, eqs. 8-10)."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from engine.abundance.double_count.calibration.model import (
    LARGE,
    QUADRATURE_ORDER,
    CalibrationFit,
    CalibrationMatrix,
    CalibrationModel,
    calibration_matrix,
)
from engine.abundance.double_count.options import CalibrationOptions, RandomEffect
from engine.core.problems import Fault, NotEstimable, Notice
from engine.numerics import Floats, Integers
from engine.numerics.optimiser import Minimum, minimise

_GROUPS: dict[RandomEffect, list[str]] = {
    "none": ["size_class"],
    "pod": ["dataset", "pod"],
    "observer": ["observer"],
    "dataset": ["dataset"],
    "observer_by_size": ["observer", "size_class"],
    "dataset_by_size": ["dataset", "size_class"],
}
_QUADRATURE_ERROR = 1e-3
_FINEST_ORDER = 64 * QUADRATURE_ORDER


@dataclass(frozen=True)
class Calibration:
    """A fit that is sound enough to use, with its matrix."""

    fit: CalibrationFit
    matrix: CalibrationMatrix
    warnings: tuple[Notice, ...]


@dataclass(frozen=True)
class _Likelihood:
    """Eq. 10 over the cells (true size, recorded size) that occur.

    `counts` has a row for each distinct pattern of a group's records, and `repeats` says how many
    groups show it.
    """

    model: CalibrationModel
    true_size: Integers
    recorded_size: Integers
    counts: Floats
    repeats: Integers
    order: int = QUADRATURE_ORDER

    def __call__(self, parameters: Floats) -> tuple[float, Floats, Floats]:
        nodes, log_weights = self.model.nodes(self.order)
        cells, jacobian = self.model.cells(parameters, self.true_size, self.recorded_size, nodes)
        terms = self.counts @ cells.value + log_weights
        log_likelihood = np.logaddexp.reduce(terms, axis=1)
        posterior = np.exp(terms - log_likelihood[:, None])

        node_score = np.tensordot(self.counts, (cells.first[..., None] * jacobian).sum(axis=0), 1)
        score = np.einsum("gq,gqk->gk", posterior, node_score)
        weight = posterior * self.repeats[:, None]
        spread = (node_score - score[:, None]) * np.sqrt(weight)[..., None]
        cell_weight = self.counts.T @ weight
        curved = np.einsum("abcq,bcqk->acqk", cells.second * cell_weight, jacobian)
        hessian = np.tensordot(spread, spread, ([0, 1], [0, 1]))
        hessian += np.tensordot(jacobian, curved, ([0, 1, 2], [0, 1, 2]))
        gradient = self.repeats @ score
        if self.model.random:
            # The effect is exp(log_sigma) * node, which is its own second derivative.
            hessian[0, 0] += gradient[0]
        return -float(self.repeats @ log_likelihood), -gradient, -hessian


def calibrate(table: pd.DataFrame, options: CalibrationOptions, max_size: int) -> Calibration:
    """Fit the calibration, and refuse one that leaves g(s|S) undetermined."""
    refuse_unfit_sizes(table, max_size)
    fit, minimum = fit_calibration(table, options, max_size)
    matrix = calibration_matrix(fit, max_size)
    warnings = _slope_notices(fit)
    if not minimum.convergence.at_boundary:
        return Calibration(fit, matrix, warnings)
    names = ", ".join(np.array(fit.names)[minimum.undetermined])
    drift = matrix.probability[..., None] * (matrix.log_derivative @ minimum.flat)
    if np.abs(drift).max() > 1e-5:
        message = f"The calibration's Hessian is singular: its pods do not determine {names}."
        raise NotEstimable([Fault(message, table="calibration")])
    message = (
        f"The calibration fit lies at a boundary in {names}. The matrix g(s|S) is the limit there, "
        "and its stated error leaves out any doubt about those parameters."
    )
    return Calibration(fit, matrix, (*warnings, Notice("calibration_at_boundary", message)))


def fit_calibration(
    table: pd.DataFrame, options: CalibrationOptions, max_size: int
) -> tuple[CalibrationFit, Minimum]:
    """The maximum of eq. 8 or 10, wherever it lies."""
    model = CalibrationModel(options.family, options.random_effect != "none", max_size)
    likelihood = _likelihood(table, model, options.random_effect)
    minimum = minimise(likelihood, _start(table, model), "the calibration fit")
    # A group with many records has a narrow integrand, which needs closer nodes.
    while model.random:
        likelihood = replace(likelihood, order=4 * likelihood.order)
        if abs(likelihood(minimum.estimates)[0] - minimum.value) < _QUADRATURE_ERROR:
            break
        if likelihood.order > _FINEST_ORDER:
            raise NotEstimable("The calibration's random effect cannot be integrated accurately.")
        minimum = minimise(likelihood, minimum.estimates, "the calibration fit")
    fit = CalibrationFit(
        family=options.family,
        random_effect=options.random_effect,
        max_pod_size=max_size,
        names=model.names,
        estimates=minimum.estimates,
        covariance=minimum.covariance,
        se=minimum.standard_errors,
        negative_log_likelihood=minimum.value,
        pods=len(table.drop_duplicates(_GROUPS["pod"])),
        convergence=minimum.convergence,
    )
    return fit, minimum


def refuse_unfit_sizes(table: pd.DataFrame, max_size: int) -> None:
    """The model needs pods of each small size, two large sizes, and none above the maximum."""
    sizes = set(table["true_size"].tolist())
    causes = [f"no pod of true size {size}" for size in range(1, LARGE) if size not in sizes]
    if sum(size >= LARGE for size in sizes) < 2:
        causes.append(f"no large pods, or only one size of them: it needs two of {LARGE} or more")
    faults = [
        Fault(f"The calibration has {cause}.", table="calibration", column="true_size")
        for cause in causes
    ]
    for column in ("true_size", "recorded_size"):
        too_large = table.loc[table[column] > max_size, column]
        message = f"The size is above max_pod_size, which is {max_size}. Raise that option."
        faults += [
            Fault(message, "calibration", row, column, str(size)) for row, size in too_large.items()
        ]
    if faults:
        raise NotEstimable(faults)


def _slope_notices(fit: CalibrationFit) -> tuple[Notice, ...]:
    """If recorded size hardly rises with true size, a modest pod may hide any number of whales."""
    slope = fit.names.index("rate_slope")
    rise = fit.estimates[slope] * (-1 if fit.family == "gamma" else 1)
    if rise > 2 * np.sqrt(fit.covariance[slope, slope]):
        return ()
    message = (
        f"Among pods of {LARGE} or more, the calibration does not clearly show recorded size "
        "rising with true size. The abundances may be far too high. Calibrate more large pods."
    )
    return (Notice("weak_calibration", message),)


def _likelihood(table: pd.DataFrame, model: CalibrationModel, effect: RandomEffect) -> _Likelihood:
    table = table.assign(size_class=np.minimum(table["true_size"], LARGE))
    group = table.groupby(_GROUPS[effect], sort=False, dropna=False).ngroup().to_numpy()
    sizes = table[["true_size", "recorded_size"]].to_numpy()
    cells, cell = np.unique(sizes, axis=0, return_inverse=True)
    counts = np.zeros((group.max() + 1, len(cells)))
    np.add.at(counts, (group, cell), 1)
    patterns, repeats = np.unique(counts, axis=0, return_counts=True)
    return _Likelihood(model, cells[:, 0], cells[:, 1], patterns, repeats)


def _start(table: pd.DataFrame, model: CalibrationModel) -> Floats:
    """Parameters that give roughly the mean recorded size at each true size."""
    by_size = table.groupby("true_size")["recorded_size"].mean()
    mean = by_size.to_numpy()
    shape = np.minimum(2 * mean, 5.0)
    rate = shape / (mean - 0.5) if model.family == "gamma" else mean - 0.95
    design = np.vstack(list(model.design(by_size.index.to_numpy())))
    start = np.linalg.lstsq(design, np.log(np.concatenate([shape, rate])))[0]
    if model.random:
        start[0] = -1.0
    return start
