"""The variance among estimates from parts of the day: Reilly et al. (1983), eq. 12."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from scipy.special import chdtr, chdtrc

from engine.abundance.census.daily import daily_totals
from engine.abundance.census.options import Options
from engine.abundance.census.passage import estimate_passage
from engine.abundance.census.records import Records
from engine.core.problems import NotEstimable
from engine.numerics import Floats


@dataclass(frozen=True)
class Subsamples:
    """Estimates from blocks of the day, and the test of their variance, S_R^2 (eq. 12)."""

    estimates: Annotated[Floats, "The abundance from each block alone."]
    mean: Annotated[float, "Their mean."]
    variance: Annotated[float, "Their variance: that of one block's estimate, not of the mean."]
    chi_square: Annotated[float, "Eq. 12."]
    degrees_of_freedom: Annotated[int, "One less than the blocks."]
    p_value: Annotated[float, "Two-sided, for the equality of `variance` and the square of `se`."]


def subsample(
    records: Records, offshore_factor: float, derived_variance: float, options: Options
) -> Subsamples:
    """Estimate the season from each block of hours alone, with its timing fitted anew."""
    blocks = options.subsamples
    estimates = []
    for opens in blocks.first_hour + blocks.hours * np.arange(blocks.count):
        closes = opens + blocks.hours
        days = daily_totals(records, options.max_visibility, opens, closes)
        try:
            passage = estimate_passage(days, options.method, records.migration_start)
        except NotEstimable as refusal:
            raise NotEstimable(f"Hours {opens:g} to {closes:g}: {refusal}") from refusal
        estimates.append(passage.whales * offshore_factor)
    return compare_variances(np.array(estimates), derived_variance)


def compare_variances(estimates: Floats, derived_variance: float) -> Subsamples:
    """Eq. 12: (n - 1) S_R^2 / S_0^2, against chi-square."""
    if not derived_variance > 0:
        raise NotEstimable("The derived variance is zero, so there is nothing to compare.")
    degrees = len(estimates) - 1
    variance = float(estimates.var(ddof=1))
    chi_square = degrees * variance / derived_variance
    p_value = 2 * float(min(chdtr(degrees, chi_square), chdtrc(degrees, chi_square)))
    return Subsamples(estimates, float(estimates.mean()), variance, chi_square, degrees, p_value)
