"""The trend of a series, from its own abundances and covariance."""

import numpy as np

from engine.abundance.double_count.series import Series
from engine.assessment.trend import Trend, TrendOptions, fit_trend


def trend_of(series: Series, additional_variance: bool = True) -> Trend:
    """Two seasons are too few for additional variance, and are fitted without it."""
    estimates = [each.abundance for each in series.seasons if each.abundance is not None]
    options = TrendOptions(
        additional_variance=additional_variance and len(estimates) > 2,
        confidence=series.options.confidence,
    )
    seasons = np.array(series.covariance.seasons, dtype=int)
    return fit_trend(seasons, np.array(estimates), series.covariance.matrix, options)
