"""The figure of where each season's variance comes from."""

from engine.abundance.double_count.covariance.night import Covariance
from service.report.drawing import Plate
from service.report.variance_figure import shares_by_row, shares_plate


def variance_shares(covariance: Covariance) -> Plate | None:
    """A stacked bar for each season."""
    by_source = vars(covariance.shares) if covariance.shares else None
    return shares_plate(covariance.seasons, shares_by_row(by_source))
