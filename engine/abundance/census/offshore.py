"""The correction for whales that pass too far out: Reilly et al. (1983), eqs. 2-3."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from engine.abundance.census.daily import DailyTotals
from engine.abundance.census.options import OffshoreOptions
from engine.abundance.census.records import Records
from engine.core.problems import NotEstimable, Notice
from engine.core.seasons import season_notice
from engine.numerics import Floats


@dataclass(frozen=True)
class OffshoreCorrection:
    """`factor` is h = C_s / C_p, the share of whales inshore as seen from shore and from the air.

    `errors` has the response of h to one standard error of the aerial share, and then of each
    estimated class's chance of being truly inshore. These are independent, and all seasons
    share them.
    """

    season: int
    pods: Annotated[int, "Pods with a distance, on usable days in the middle third of the census."]
    recorded_shares: Annotated[Floats, "Their whales' shares, by estimated class."]
    reclassified_shares: Annotated[Floats, "The shares by true class (eq. 2)."]
    shore_share: Annotated[float, "The share within the last break, from shore."]
    aerial_share: Annotated[float, "The share within the last break, from the air."]
    factor: Annotated[float, "h, the ratio of the two (eq. 3)."]
    errors: Floats
    warnings: tuple[Notice, ...]

    @property
    def se(self) -> Annotated[float, "The standard error of h."]:
        return float(np.linalg.norm(self.errors))


def correct_offshore(
    records: Records, days: DailyTotals, options: OffshoreOptions
) -> OffshoreCorrection:
    """The factor from the usable days in the middle third of the census, as the aircraft flew."""
    day = days.day_of(records.time)
    in_middle = np.abs((day + 0.5) / len(days.hours) - 0.5) <= 1 / 6
    wanted = in_middle & days.usable[day]
    placed = wanted & np.isfinite(records.distance_km)
    if not placed.any():
        raise NotEstimable(
            "The offshore correction needs sightings with a distance_km, on usable days in the "
            "middle third of the census. There are none."
        )
    trials, aerial = (
        np.array(options.distance_trials, float),
        np.array(options.aerial_counts, float),
    )
    classes = np.searchsorted(options.breaks_km, records.distance_km[placed], side="left")
    recorded = np.bincount(classes, records.expected_size[placed], len(aerial))
    recorded = recorded / recorded.sum()
    rho = trials / trials.sum(axis=1, keepdims=True)
    reclassified = recorded @ rho
    shore_share, aerial_share = reclassified[:-1].sum(), aerial[:-1].sum() / aerial.sum()
    if shore_share <= 0:
        raise NotEstimable("No whale passed within the last of the offshore breaks_km.")
    factor = shore_share / aerial_share

    # Appendix 2 prints rho (1 + rho) / n and sums it over a row. A row is multinomial, so the
    # variance of its inshore part is that of the one class left over.
    beyond = rho[:, -1]
    from_trials = recorded * np.sqrt(beyond * (1 - beyond) / trials.sum(axis=1)) / aerial_share
    from_aerial = -factor * np.sqrt((1 - aerial_share) / aerial_share / aerial.sum())
    return OffshoreCorrection(
        season=records.season,
        pods=int(placed.sum()),
        recorded_shares=recorded,
        reclassified_shares=reclassified,
        shore_share=float(shore_share),
        aerial_share=float(aerial_share),
        factor=float(factor),
        errors=np.append(from_aerial, from_trials),
        warnings=_warnings(records.season, int((wanted & ~placed).sum()), float(factor)),
    )


def _warnings(season: int, unplaced: int, factor: float) -> tuple[Notice, ...]:
    notices = []
    if unplaced:
        message = f"pods with no distance, counted but left out of the offshore shares: {unplaced}."
        notices.append(season_notice("no_distance", season, message))
    if factor < 1:
        message = (
            f"the offshore factor is {factor:.3f}, which lowers the count: more whales were "
            "placed offshore from land than from the air."
        )
        notices.append(season_notice("offshore_factor_below_one", season, message))
    return tuple(notices)
