"""The calibration models side by side (Table 4), and Reilly's additive corrections."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Annotated, get_args

import pandas as pd

from engine.abundance.double_count.calibration.fit import (
    fit_calibration,
    is_identifiable,
    refuse_unfit_sizes,
)
from engine.abundance.double_count.calibration.model import (
    CalibrationFit,
    CalibrationModel,
    SharedEffect,
    SizeFamily,
)
from engine.abundance.double_count.options import (
    CalibrationOptions,
    CalibrationSizes,
    Family,
    RandomEffect,
)
from engine.core.problems import NotEstimable, Notice


@dataclass(frozen=True)
class ComparedModel:
    """A row of the AICc table. A model fitted by dataset has a fit for each; a failed one, none."""

    family: SizeFamily
    random_effect: SharedEffect
    by_dataset: Annotated[bool, "Whether each experiment has its own parameters."]
    parameters: Annotated[int, "How many there are."]
    negative_log_likelihood: Annotated[float | None, "Null where the model has no fit."]
    aicc: Annotated[float | None, "With the number of pods as the sample size."]
    fits: Annotated[tuple[CalibrationFit, ...], "One fit, or one for each dataset."]
    sizes: Annotated[CalibrationSizes, "How the parameters depend on true size."] = "free"


@dataclass(frozen=True)
class AdditiveCorrection:
    """The mean of true less recorded size at one recorded size: c(s) of the Appendix."""

    recorded_size: Annotated[int, "In whales."]
    records: Annotated[int, "The calibration's records of that size."]
    correction: Annotated[float, "The mean of true less recorded size, in whales."]
    se: Annotated[float | None, "Its standard error. Null for a single record."]


@dataclass(frozen=True)
class CalibrationComparison:
    models: tuple[ComparedModel, ...]
    additive_corrections: tuple[AdditiveCorrection, ...]
    warnings: tuple[Notice, ...]


def compare_calibrations(
    table: pd.DataFrame, max_size: int, sizes: CalibrationSizes | None = "free"
) -> CalibrationComparison:
    """Fit both families in every structure. AICc counts pods, not records.

    With smooth sizes, the best model is also fitted with free ones, to show what smoothing costs.
    """
    rows = [_compare(table, *each, max_size) for each in _structures(table, sizes)]
    if sizes == "smooth":
        best = min((model for model, _ in rows if not model.by_dataset), key=_rank)
        free = CalibrationOptions(best.family, best.random_effect, "free")
        model, problem = _compare(table, free, False, max_size)
        rows.append((model, problem and f"and free sizes {problem}"))
    models = sorted((model for model, _ in rows), key=_rank)
    warnings = (_notice(model, problem) for model, problem in rows if problem)
    return CalibrationComparison(tuple(models), additive_corrections(table), tuple(warnings))


def additive_corrections(table: pd.DataFrame) -> tuple[AdditiveCorrection, ...]:
    """Reilly's corrections. They hold only if calibration pods are sized like the survey's."""
    error = (table["true_size"] - table["recorded_size"]).groupby(table["recorded_size"])
    return tuple(
        AdditiveCorrection(int(size), len(each), each.mean(), each.sem() if len(each) > 1 else None)
        for size, each in error
    )


def _structures(
    table: pd.DataFrame, sizes: CalibrationSizes | None
) -> Iterator[tuple[CalibrationOptions, bool]]:
    """Each model, and whether it is fitted by dataset. Free sizes have every row of Table 4, and
    smooth ones only those that the table can tell apart."""
    every = sizes != "smooth"
    for family in get_args(Family):
        if every or table["dataset"].nunique() > 1:
            yield CalibrationOptions(family, "none", sizes), True
        for effect in get_args(RandomEffect):
            options = CalibrationOptions(family, effect, sizes)
            if every or is_identifiable(table, options):
                yield options, False


def _rank(model: ComparedModel) -> float:
    return math.inf if model.aicc is None else model.aicc


def _notice(model: ComparedModel, problem: str) -> Notice:
    structure = "by dataset" if model.by_dataset else f"with random effect {model.random_effect}"
    message = f"In the AICc table, the {model.family} model {structure} {problem}"
    return Notice("compared_calibration", message)


def _compare(
    table: pd.DataFrame, options: CalibrationOptions, by_dataset: bool, max_size: int
) -> tuple[ComparedModel, str | None]:
    parts = list(table.groupby("dataset")) if by_dataset else [(None, table)]
    model = CalibrationModel.of(options, max_size)
    count = len(parts) * len(model.names)
    row = ComparedModel(
        options.family, options.random_effect, by_dataset, count, None, None, (), model.sizes
    )
    try:
        refuse_unfit_sizes(table, max_size, model.sizes)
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
