"""An estimate of the population, with its limits and a check against the seals counted."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd

from engine.core.problems import Notice
from engine.numerics.intervals import critical_value


@dataclass(frozen=True)
class Abundance:
    """A number of seals."""

    estimate: Annotated[float, "Seals in the population."]
    se: Annotated[float, "Its standard error."]
    lower: Annotated[float, "The lower limit. It is not cut off at 0, or at the seals counted."]
    upper: Annotated[float, "The upper limit."]

    @property
    def variance(self) -> Annotated[float, "The square of `se`."]:
        return self.se**2

    @property
    def cv(self) -> Annotated[float, "`se` over `estimate`."]:
        return self.se / self.estimate


def standard_errors_to_limit(
    confidence: float | None, degrees_of_freedom: int | None = None
) -> float:
    """Without a confidence level, 2: the report's approximate 95% limits."""
    return 2.0 if confidence is None else critical_value(confidence, degrees_of_freedom)


def compare_with_counts(abundance: Abundance, name: str, surveys: pd.DataFrame) -> list[Notice]:
    """Warn where an estimate or its lower limit is fewer seals than one survey counted."""
    counted = np.nanmax(
        [surveys[name].to_numpy() for name in ("molting", "total") if name in surveys]
    )
    if abundance.lower >= counted:
        return []
    code, what, value = (
        ("estimate_below_count", "estimate", abundance.estimate)
        if abundance.estimate < counted
        else ("limit_below_count", "lower limit", abundance.lower)
    )
    message = f"The {name} {what}, {value:.1f}, is below the {counted:.0f} seals of one survey."
    return [Notice(code, message)]
