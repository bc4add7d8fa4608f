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
    remedy_for,
)
from engine.abundance.double_count.options import CalibrationOptions, CalibrationSizes, RandomEffect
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
# Most of a survey's pods are no larger than this.
_SMALL = 2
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
    refuse_unfit_sizes(table, max_size, options.sizes or "free")
    if options.sizes == "smooth":
        fit, minimum = _fit_supported_effect(table, options, max_size)
        warnings = _effect_notices(fit, options) + _range_notices(table)
    else:
        (fit, minimum), warnings = fit_calibration(table, options, max_size), ()
    matrix = calibration_matrix(fit, max_size)
    warnings += _slope_notices(fit)
    if not minimum.convergence.at_boundary:
        if fit.sizes == "smooth" and fit.random_effect == "none":
            bias = _small_sample_bias(matrix, table["true_size"].to_numpy())
            fit, matrix = replace(fit, bias=bias), replace(matrix, bias=bias)
        return Calibration(fit, matrix, warnings)
    names = ", ".join(np.array(fit.names)[minimum.undetermined])
    drift = matrix.probability[..., None] * (matrix.log_derivative @ minimum.flat)
    if np.abs(drift).max() > 1e-5:
        message = f"The calibration's Hessian is singular: its pods do not determine {names}."
        raise NotEstimable([Fault(message + remedy_for(fit), table="calibration")])
    message = (
        f"The calibration fit lies at a boundary in {names}. The matrix g(s|S) is the limit there, "
        "and its stated error leaves out any doubt about those parameters."
    )
    return Calibration(fit, matrix, (*warnings, Notice("calibration_at_boundary", message)))


def fit_calibration(
    table: pd.DataFrame, options: CalibrationOptions, max_size: int
) -> tuple[CalibrationFit, Minimum]:
    """The maximum of eq. 8 or 10, wherever it lies."""
    model = CalibrationModel.of(options, max_size)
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
        sizes=model.sizes,
    )
    return fit, minimum


def is_identifiable(table: pd.DataFrame, options: CalibrationOptions) -> bool:
    """Whether the table can tell the random effect from the rest of the model.

    That takes two groups. The gamma also needs a group with two records, since its shape already
    sets how far single records scatter.
    """
    if options.random_effect == "none":
        return True
    records = np.bincount(_groups(table, options.random_effect))
    return len(records) > 1 and (options.family == "poisson" or records.max() > 1)


def _fit_supported_effect(
    table: pd.DataFrame, options: CalibrationOptions, max_size: int
) -> tuple[CalibrationFit, Minimum]:
    """The fit with its random effect if that lowers the AIC, and otherwise without.

    An effect that fails this test has a `log_sigma` at or near minus infinity, where the delta
    method does not hold.
    """
    plain = fit_calibration(table, replace(options, random_effect="none"), max_size)
    if options.random_effect == "none" or not is_identifiable(table, options):
        return plain
    mixed = fit_calibration(table, options, max_size)
    return mixed if mixed[1].value + 1 < plain[1].value else plain


def _small_sample_bias(matrix: CalibrationMatrix, true_size: Integers) -> Floats:
    """The first-order bias of maximum likelihood estimates from independent records.

    With V their covariance, and U and H the gradient and the Hessian of a record's log g(s|S), it
    is -V / 2 times the sum over the records of E[U (U'VU + trace(VH))].
    """
    score, covariance = matrix.log_derivative, matrix.covariance
    expected = np.bincount(true_size - 1, minlength=matrix.max_size)[:, None] * matrix.probability
    spread = (score @ covariance * score).sum(axis=-1) + matrix.log_curvature
    return -covariance @ np.tensordot(expected * spread, score) / 2


def refuse_unfit_sizes(
    table: pd.DataFrame, max_size: int, sizes: CalibrationSizes = "free"
) -> None:
    """Refuse true sizes that are too few for the model, and any size above the maximum."""
    faults = [
        Fault(f"The calibration has {cause}.", table="calibration", column="true_size")
        for cause in _sizes_lacking(set(table["true_size"].tolist()), sizes)
    ]
    for column in ("true_size", "recorded_size"):
        too_large = table.loc[table[column] > max_size, column]
        message = f"The size is above max_pod_size, which is {max_size}. Raise that option."
        faults += [
            Fault(message, "calibration", row, column, str(size)) for row, size in too_large.items()
        ]
    if faults:
        raise NotEstimable(faults)


def _sizes_lacking(found: set[int], sizes: CalibrationSizes) -> list[str]:
    """A line needs two true sizes. Free sizes need each small one, and two large ones."""
    if sizes == "smooth":
        return ["pods of fewer than two true sizes"] * (len(found) < 2)
    causes = [f"no pod of true size {size}" for size in range(1, LARGE) if size not in found]
    if sum(size >= LARGE for size in found) < 2:
        causes.append(f"no large pods, or only one size of them: it needs two of {LARGE} or more")
    return causes


def _effect_notices(fit: CalibrationFit, asked: CalibrationOptions) -> tuple[Notice, ...]:
    if fit.random_effect == asked.random_effect:
        return ()
    message = (
        f"The calibration is fitted without the random effect {asked.random_effect}. Its records "
        "cannot tell that effect from their own scatter, as when each pod was judged only once."
    )
    return (Notice("random_effect_dropped", message),)


def _range_notices(table: pd.DataFrame) -> tuple[Notice, ...]:
    """Smooth sizes fit any range of pods, but nothing tests the line far outside that range."""
    smallest, largest = table["true_size"].min(), table["true_size"].max()
    if smallest <= _SMALL and largest >= LARGE:
        return ()
    message = (
        f"The calibration's pods have true sizes of only {smallest} to {largest}, so the error in "
        "other pods' sizes is extrapolated. Calibrate both small and large pods."
    )
    return (Notice("weak_calibration", message),)


def _slope_notices(fit: CalibrationFit) -> tuple[Notice, ...]:
    """If recorded size hardly rises with true size, a modest pod may hide any number of whales."""
    free = fit.sizes == "free"
    slope = fit.names.index("rate_slope" if free else "mean_slope")
    rise = fit.estimates[slope] * (-1 if free and fit.family == "gamma" else 1)
    # At a boundary the covariance leaves out the doubt about an undetermined slope.
    is_undetermined = not free and fit.se is not None and fit.se[slope] is None
    if rise > 2 * np.sqrt(fit.covariance[slope, slope]) and not is_undetermined:
        return ()
    subject = f"Among pods of {LARGE} or more, the" if free else "The"
    message = (
        f"{subject} calibration does not clearly show recorded size rising with true size. The "
        "abundances may be far too high. Calibrate more large pods."
    )
    return (Notice("weak_calibration", message),)


def _groups(table: pd.DataFrame, effect: RandomEffect) -> Integers:
    """Each record's group, within which the random effect is shared."""
    table = table.assign(size_class=np.minimum(table["true_size"], LARGE))
    return table.groupby(_GROUPS[effect], sort=False, dropna=False).ngroup().to_numpy()


def _likelihood(table: pd.DataFrame, model: CalibrationModel, effect: RandomEffect) -> _Likelihood:
    group = _groups(table, effect)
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
