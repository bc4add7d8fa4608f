"""The trend of any estimator's result, from its own abundances and covariance."""

import numpy as np

from engine.assessment.trend import Trend, TrendOptions, fit_trend
from engine.core.estimates import Estimates
from engine.core.problems import Notice, Refusal


def trend_of(series: Estimates, additional_variance: bool = True) -> Trend:
    """Two seasons are too few for additional variance, and are fitted without it."""
    seasons = np.array(series.covariance.seasons, dtype=int)
    options = TrendOptions(
        additional_variance=additional_variance and len(seasons) > 2, confidence=series.confidence
    )
    return fit_trend(
        seasons, series.abundances, series.covariance.matrix, options, series=series.series_names
    )


def series_trend(series: Estimates) -> tuple[Trend | None, tuple[Notice, ...]]:
    """The trend of the abundances, with additional variance if there are three or more."""
    if len(series.covariance.seasons) < 2:
        return None, ()
    try:
        trend = trend_of(series)
    except Refusal as refusal:
        return None, (Notice("trend_not_fitted", f"No trend is fitted. {refusal}"),)
    return trend, trend.warnings
