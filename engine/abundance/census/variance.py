"""The variance of a season's abundance by the delta method: Reilly et al. (1983), Appendix 2."""

from dataclasses import dataclass
from typing import Annotated

from engine.abundance.census.offshore import OffshoreCorrection
from engine.abundance.census.passage import Passage, daily_gradient, fill_days, total_run
from engine.abundance.census.timing import daily_shares
from engine.numerics import Floats
from engine.numerics.delta import central_differences, standard_error


@dataclass(frozen=True)
class Components:
    """The variance of the abundance, by source."""

    counts: Annotated[float, "Errors of pod size. With `revised`, all scatter of the daily totals."]
    filled_days: Annotated[float | None, "Filled days. With `revised` null, and in `counts`."]
    tails: Annotated[float | None, "The tails. With `revised` null, and in `counts`."]
    offshore: Annotated[float, "The offshore correction."]

    @property
    def total(self) -> float:
        return self.counts + (self.filled_days or 0.0) + (self.tails or 0.0) + self.offshore


def variance_components(passage: Passage, offshore: OffshoreCorrection) -> Components:
    """The terms of var(N) for N = passage * h (eq. 11)."""
    days, timing = passage.days, passage.timing
    to_counts = offshore.factor * daily_gradient(passage)
    from_offshore = (passage.whales * offshore.se) ** 2

    def abundance(log_parameters: Floats, tail_shares: Floats | None = None) -> float:
        shares = daily_shares(timing.noon, log_parameters)
        filled = fill_days(days, passage.basis, shares)
        return offshore.factor * total_run(filled, shares if tail_shares is None else tail_shares)

    if timing.sampling is not None:
        to_timing = central_differences(abundance, timing.log_parameters)
        response = to_counts + to_timing @ timing.sampling.influence
        return Components(float(response**2 @ timing.sampling.variance), None, None, from_offshore)

    # The filled days rest on the same two parameters, so their errors add before squaring.
    shares = timing.shares
    to_fill = central_differences(lambda at: abundance(at, shares), timing.log_parameters)
    theta = passage.covered
    theta_variance = theta * max(1 - theta, 0.0) / len(days.hours)
    return Components(
        counts=float(to_counts**2 @ days.size_variance),
        filled_days=standard_error(to_fill, timing.log_covariance) ** 2,
        tails=(passage.whales * offshore.factor / theta) ** 2 * theta_variance,
        offshore=from_offshore,
    )
