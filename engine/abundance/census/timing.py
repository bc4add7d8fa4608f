"""The gamma model of migration timing: Reilly et al. (1983), eqs. 5-7."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from scipy.special import chdtrc, digamma, gammainc, gammaincinv, gammaln, polygamma, softmax

from engine.abundance.census.daily import DailyTotals
from engine.abundance.census.options import Method
from engine.core.declared import Example, Matrix
from engine.core.estimates import Timing
from engine.core.problems import NotEstimable
from engine.numerics import Booleans, Floats
from engine.numerics.delta import central_differences, propagate
from engine.numerics.optimiser import minimise
from engine.survey.periods import DAY
from engine.survey.timing import Watched, timing_of_curve

_FEWEST_DAYS = 7
_FEWEST_DAYS_WITH_WHALES = 4
_LEAST_SHARE_USED = 0.05
_LATEST_MEAN_DAY = 366
_NEARLY_ALL = 1 - 1e-6
_WHAT = "the gamma model of timing"


@dataclass(frozen=True)
class Sampling:
    """How noisy each day's total is, and how the log scale and log shape (rows) answer to it."""

    variance: Floats
    influence: Floats


@dataclass(frozen=True)
class TimingFit:
    """A gamma distribution of the time of passage, in days since `origin`.

    `noon` is the middle of each census day on that axis. `log_covariance` is that of the logs of
    the scale (alpha) and the shape (beta). Only the revised method has `sampling`.
    """

    origin: Annotated[
        np.datetime64, "The local time at which days are 0.", Example("1979-12-09T12:00:00")
    ]
    noon: Floats
    log_parameters: Floats
    log_covariance: Floats
    days_fitted: Annotated[int, "The usable days, to which the model is fitted."]
    sampling: Sampling | None

    @property
    def scale(self) -> Annotated[float, "Alpha, in days."]:
        return float(np.exp(self.log_parameters[0]))

    @property
    def shape(self) -> Annotated[float, "Beta."]:
        return float(np.exp(self.log_parameters[1]))

    @property
    def covariance(self) -> Annotated[Matrix, "The covariance of scale and shape."]:
        return propagate(np.diag(np.exp(self.log_parameters)), self.log_covariance)

    @property
    def mean_day(self) -> Annotated[float, "Scale times shape."]:
        return self.scale * self.shape

    @property
    def sd_days(self) -> Annotated[float, "The standard deviation of the time of passage."]:
        return self.scale * self.shape**0.5

    @property
    def mean_date(
        self,
    ) -> Annotated[np.datetime64, "The date on which the mean falls.", Example("1980-01-13")]:
        return (self.origin + np.timedelta64(int(self.mean_day * 86400), "s")).astype("M8[D]")

    @property
    def shares(self) -> Floats:
        return daily_shares(self.noon, self.log_parameters)


@dataclass(frozen=True)
class EqualityTest:
    """Eq. 7: a parameter's variance among seasons, over its mean variance within them."""

    f: Annotated[float, "The variance among seasons, over the mean variance within them."]
    degrees_of_freedom: Annotated[int, "The numerator's. The denominator's are infinite."]
    p_value: Annotated[float, "The chance of so large an F."]


def daily_shares(noon: Floats, log_parameters: Floats) -> Floats:
    """The share of the whole migration that passes on each of these consecutive days."""
    scale, shape = np.exp(log_parameters)
    midnights = np.append(noon - 0.5, noon[-1] + 0.5)
    return np.diff(gammainc(shape, np.maximum(midnights, 0) / scale))


def median_timing(fit: TimingFit, watched: Watched, confidence: float) -> Timing:
    """The median date and the unwatched share, from the whole gamma curve with its far tail."""
    offset = (np.datetime64(watched.origin) - fit.origin) / np.timedelta64(1, "D")
    length = np.ceil(fit.scale * gammaincinv(fit.shape, _NEARLY_ALL) - offset)
    noon = offset + 0.5 + np.arange(length)
    shares = daily_shares(noon, fit.log_parameters)
    slopes = central_differences(lambda at: daily_shares(noon, at), fit.log_parameters)
    design = slopes / np.where(shares > 0, shares, np.inf)[:, None]
    return timing_of_curve(watched, shares, fit.log_covariance, confidence, design)


def fit_timing(
    days: DailyTotals, used: Booleans, method: Method, migration_start: int
) -> TimingFit:
    """Fit eq. 6 by maximum likelihood to the proportions (eq. 5) of the `used` days.

    `published` numbers the days from the first of the census, and takes the used days for the
    whole migration, with a sample size of one a day (Greenwood and Durand 1960). `revised` counts
    from `migration_start`, and conditions on a whale's passing on a used day.
    """
    origin = migration_start if method == "revised" else int(days.midnight[0]) - DAY // 2
    noon = (days.midnight + DAY // 2 - origin) / DAY
    if noon[0] <= 0:
        raise NotEstimable("The census begins before its migration_start.")
    total = days.total[used]
    with_whales = np.count_nonzero(total)
    if len(total) < _FEWEST_DAYS or with_whales < _FEWEST_DAYS_WITH_WHALES:
        raise NotEstimable(
            f"The gamma model needs {_FEWEST_DAYS} usable days, {_FEWEST_DAYS_WITH_WHALES} of them "
            f"with whales. There are {len(total)}, and {with_whales} with whales."
        )
    likelihood = _Likelihood(noon[used], total / total.sum(), method == "revised")
    best = minimise(likelihood, likelihood.start, _WHAT)
    if best.flat.size or not _is_a_migration(noon, used, best.estimates):
        raise NotEstimable(
            f"The daily totals do not settle {_WHAT}. They must rise to a peak and fall again, "
            f"on usable days that hold at least {_LEAST_SHARE_USED:.0%} of the migration."
        )
    covariance, sampling = best.covariance, None
    if method == "revised":
        sampling = _sampling(days, used, likelihood, best.estimates, best.covariance)
        covariance = (sampling.influence * sampling.variance) @ sampling.influence.T
    return TimingFit(
        np.datetime64(origin, "us").astype("M8[s]"),
        noon,
        best.estimates,
        covariance,
        len(total),
        sampling,
    )


def equality_test(values: Sequence[float], variances: Sequence[float]) -> EqualityTest | None:
    """Whether seasons share a parameter, by eq. 7. The denominator is taken as known."""
    degrees = len(values) - 1
    if degrees < 1 or not np.mean(variances) > 0:
        return None
    f = float(np.var(values, ddof=1) / np.mean(variances))
    return EqualityTest(f, degrees, float(chdtrc(degrees, degrees * f)))


def _is_a_migration(noon: Floats, used: Booleans, log_parameters: Floats) -> bool:
    """Counts that only rise or only fall are fitted by a curve that lies almost wholly unseen."""
    is_seen = daily_shares(noon, log_parameters)[used].sum() >= _LEAST_SHARE_USED
    return bool(is_seen and log_parameters.sum() <= np.log(_LATEST_MEAN_DAY))


class _Likelihood:
    """The gamma is an exponential family in (t, log t), with parameters (-1 / alpha, beta)."""

    def __init__(self, noon: Floats, proportion: Floats, is_conditional: bool) -> None:
        self.statistics = np.column_stack([noon, np.log(noon)])
        self.observed = proportion @ self.statistics
        self.is_conditional = is_conditional
        mean = self.observed[0]
        # Totals that crowd into one day would start the search at an endless shape.
        variance = max(proportion @ (noon - mean) ** 2, 1.0)
        self.start = np.log([variance / mean, mean**2 / variance])

    def __call__(self, log_parameters: Floats) -> tuple[float, Floats, Floats]:
        scale, shape = np.exp(log_parameters)
        natural = np.array([-1 / scale, shape])
        if self.is_conditional:
            log_density = self._log_density(log_parameters)
            share = softmax(log_density)
            log_total = np.logaddexp.reduce(log_density)
            expected = share @ self.statistics
            centred = self.statistics - expected
            spread = centred.T * share @ centred
        else:
            log_total = gammaln(shape) + shape * np.log(scale)
            expected = np.array([scale * shape, digamma(shape) + np.log(scale)])
            spread = np.array([[scale**2 * shape, scale], [scale, polygamma(1, shape)]])
        slope = np.abs(natural)
        miss = expected - self.observed
        hessian = spread * np.outer(slope, slope) + np.diag(miss * natural)
        size = len(self.statistics)
        return size * (log_total - natural @ self.observed), size * miss * slope, size * hessian

    def shares_and_scores(self, log_parameters: Floats) -> tuple[Floats, Floats]:
        """Each day's share of the used days, and the gradient of its log (a row a day)."""
        share = softmax(self._log_density(log_parameters))
        centred = self.statistics - share @ self.statistics
        return share, centred * np.exp(log_parameters * [-1, 1])

    def _log_density(self, log_parameters: Floats) -> Floats:
        scale, shape = np.exp(log_parameters)
        return self.statistics @ [-1 / scale, shape - 1]


def _sampling(
    days: DailyTotals, used: Booleans, likelihood: _Likelihood, at: Floats, inverse_hessian: Floats
) -> Sampling:
    """Each day's variance is its squared residual, enlarged for its leverage.

    That assumes no law for the scatter, which in real counts is well above Poisson's.
    """
    total = days.total[used]
    share, score = likelihood.shares_and_scores(at)
    response = len(total) * inverse_hessian @ score.T
    leverage = share * (1 + np.sum(score.T * response, axis=0))
    if leverage.max() > 0.99:
        raise NotEstimable(f"A single day decides {_WHAT}, so its error cannot be measured.")
    variance, influence = np.zeros(len(used)), np.zeros((2, len(used)))
    variance[used] = (total - total.sum() * share) ** 2 / (1 - leverage)
    influence[:, used] = response / total.sum()
    return Sampling(variance, influence)
