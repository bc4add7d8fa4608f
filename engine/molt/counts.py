"""The input of the molt estimators: beach surveys, and what is known of the timing of the molt."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from engine.core.problems import Fault, InvalidInput
from engine.numerics import Floats, Integers

LAST_DAY = 730


@dataclass(frozen=True)
class MoltCounts:
    """Checked tables, each indexed by its row number.

    `surveys` has `day` and `molting`, and may have `pre_molt`, `total`, `haul_out`, `haul_out_se`
    and `weight`. `onset` has `first_day`, `probability` and perhaps `last_day`. `duration` has
    `days` and `probability`.
    """

    surveys: pd.DataFrame
    onset: pd.DataFrame | None = None
    duration: pd.DataFrame | None = None


def is_given(surveys: pd.DataFrame, column: str) -> bool:
    """Whether an optional column has a value in any of these surveys."""
    return column in surveys and bool(surveys[column].notna().any())


def needed(surveys: pd.DataFrame, column: str, why: str) -> Floats:
    """An optional column that must be filled in for all of these surveys."""
    values = surveys[column].to_numpy(float) if column in surveys else np.array([np.nan])
    missing = np.isnan(values)
    if missing.all():
        raise InvalidInput([Fault(f"`{column}` is needed {why}.", "surveys", column=column)])
    if missing.any():
        message = f"`{column}` is missing. It is needed {why}."
        rows = surveys.index[missing]
        raise InvalidInput(Fault(message, "surveys", int(row), column) for row in rows)
    return values


def name_days(days: Integers) -> str:
    """Survey days, for a message."""
    shown = ", ".join(str(day) for day in days[:10])
    rest = f" and {len(days) - 10} more" if len(days) > 10 else ""
    return f"day{'s' if len(days) > 1 else ''} {shown}{rest}"
