"""The covariates of perception, eq. 2 of Laake et al. (1997), chosen by name."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from engine.core.problems import Fault, InvalidInput, NotEstimable
from engine.numerics import Floats

COLUMNS = {
    "observer": "experienced",
    "distance": "distance_m",
    "distance_m": "distance_m",
    "group_size": "group_size",
    "beaufort": "beaufort",
    "cloud_cover": "cloud_cover",
}
"""Each covariate, in the order of the parameters, and the column of `trials` that it reads."""

CONDITIONS = ("group_size", "beaufort", "cloud_cover")
"""The covariates for which g(0) must be given a value."""

RATES = ("dive_rate", "surface_rate")


def in_order(names: Iterable[str]) -> tuple[str, ...]:
    """The covariates among `names`, each once, in the order of the parameters."""
    chosen = set(names)
    return tuple(name for name in COLUMNS if name in chosen)


def covariate_values(
    trials: pd.DataFrame, names: Iterable[str], near_strip_m: float
) -> dict[str, Floats]:
    """`observer` is 1 for an experienced one, and `distance` is 1 beyond the near strip."""
    values, faults = {}, []
    for name in in_order(names):
        column = COLUMNS[name]
        if column not in trials or trials[column].isna().all():
            message = f"The covariate `{name}` needs this column. Supply it, or choose others."
            faults.append(Fault(message, "trials", column=column))
            continue
        message = f"The covariate `{name}` needs a value in every trial."
        rows = trials.index[trials[column].isna()]
        faults += [Fault(message, "trials", int(row), column) for row in rows]
        value = trials[column].to_numpy(float, na_value=np.nan)
        values[name] = (value > near_strip_m).astype(float) if name == "distance" else value
    if faults:
        raise InvalidInput(faults[:100], len(faults))
    constant = [
        Fault(f"The covariate `{name}` is the same in every trial.", "trials", None, COLUMNS[name])
        for name, value in values.items()
        if np.ptp(value) < 1e-6
    ]
    if constant:
        raise NotEstimable(constant)
    return values


def design_matrix(values: dict[str, Floats], trials: int) -> tuple[Floats, Floats]:
    """The standardised design, and the matrix that turns its coefficients into those of eq. 2.

    Standardising lets one threshold of flatness serve metres, percentages and indicators.
    """
    raw = np.column_stack([np.ones(trials), *values.values()])
    mean, spread = raw.mean(axis=0), raw.std(axis=0)
    spread[0] = 1.0
    to_original = np.diag(1 / spread)
    to_original[0, 1:] = -mean[1:] / spread[1:]
    design = raw @ to_original
    if np.linalg.eigvalsh(design.T @ design / trials)[0] < 1e-8:
        names = ", ".join(f"`{name}`" for name in values)
        raise NotEstimable(f"In these trials one of {names} follows from the others. Drop one.")
    return np.asfortranarray(design), to_original
