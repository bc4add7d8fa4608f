"""The calibration models side by side (Table 4), and Reilly's additive corrections."""

from dataclasses import dataclass, replace
from typing import get_args

import pandas as pd

from engine.abundance.double_count.calibration.fit import fit_calibration
from engine.abundance.double_count.calibration.model import CalibrationFit, CalibrationModel
from engine.abundance.double_count.options import CalibrationOptions, Family, RandomEffect
from engine.core.problems import NotEstimable, Notice


@dataclass(frozen=True)
class ComparedModel:
    """A row of the AICc table. A model fitted by dataset has a fit for each; a failed one, none."""

    family: Family
    random_effect: RandomEffect
    by_dataset: bool
    parameters: int
    negative_log_likelihood: float | None
    aicc: float | None
    fits: tuple[CalibrationFit, ...]


@dataclass(frozen=True)
class AdditiveCorrection:
    """The mean of true less recorded size at one recorded size: c(s) of the Appendix."""

    recorded_size: int
    records: int
    correction: float
    se: float | None


@dataclass(frozen=True)
class CalibrationComparison:
    models: tuple[ComparedModel, ...]
    additive_corrections: tuple[AdditiveCorrection, ...]
    warnings: tuple[Notice, ...]


def compare_calibrations(table: pd.DataFrame, max_size: int) -> CalibrationComparison:
    """Fit both families in every structure. AICc counts pods, not records."""
    structures: list[tuple[RandomEffect, bool]] = [
        ("none", True),
        *((effect, False) for effect in get_args(RandomEffect)),
    ]
    models, warnings = [], []
    for family in get_args(Family):
        for effect, by_dataset in structures:
            model, problem = _compare(
                table, CalibrationOptions(family, effect), by_dataset, max_size
            )
            models.append(model)
            if problem:
                structure = "by dataset" if by_dataset else f"with random effect {effect}"
                message = f"In the AICc table, the {family} model {structure} {problem}"
                warnings.append(Notice("compared_calibration", message))
    models.sort(key=lambda model: (model.aicc is None, model.aicc))
    return CalibrationComparison(tuple(models), additive_corrections(table), tuple(warnings))


def additive_corrections(table: pd.DataFrame) -> tuple[AdditiveCorrection, ...]:
    """Reilly's corrections. They hold only if calibration pods are sized like the survey's."""
    error = (table["true_size"] - table["recorded_size"]).groupby(table["recorded_size"])
    return tuple(
        AdditiveCorrection(int(size), len(each), each.mean(), each.sem() if len(each) > 1 else None)
        for size, each in error
    )


def _compare(
    table: pd.DataFrame, options: CalibrationOptions, by_dataset: bool, max_size: int
) -> tuple[ComparedModel, str | None]:
    parts = list(table.groupby("dataset")) if by_dataset else [(None, table)]
    names = CalibrationModel(options.family, options.random_effect != "none", max_size).names
    count = len(parts) * len(names)
    row = ComparedModel(options.family, options.random_effect, by_dataset, count, None, None, ())
    try:
        results = [(name, *fit_calibration(part, options, max_size)) for name, part in parts]
    except NotEstimable as refusal:
        return row, f"has no fit. {refusal}"
    value = sum(minimum.value for _, _, minimum in results)
    fits = tuple(replace(fit, dataset=name) for name, fit, _ in results)
    row = replace(row, negative_log_likelihood=value, fits=fits)
    spare = sum(fit.pods or 0 for fit in fits) - count - 1
    if spare <= 0:
        return row, "has too many parameters for AICc."
    row = replace(row, aicc=2 * value + 2 * count + 2 * count * (count + 1) / spare)
    at_boundary = any(minimum.convergence.at_boundary for _, _, minimum in results)
    return (
        row,
        "lies at a boundary, where some parameters are undetermined." if at_boundary else None,
    )
