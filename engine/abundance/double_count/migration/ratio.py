"""The ratio that carries the correction to seasons without paired data (eqs. 23, 24)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.abundance.double_count.migration.curve import Counts, MigrationCurve
from engine.core.problems import Fault, InvalidInput, Notice
from engine.core.seasons import season_label, season_notice

Basis = Literal["detection", "ratio", "naive"]


@dataclass(frozen=True)
class Ratio:
    """Corrected over naive whales, pooled over `seasons`, with Cochran's (1977) standard error."""

    estimate: float
    se: float
    seasons: tuple[int, ...]


@dataclass(frozen=True)
class Total:
    """A season's whales before the night factor. `naive` as its basis means that it has none."""

    season: int
    basis: Basis
    naive: float
    daytime: float | None


@dataclass(frozen=True)
class Scaling:
    ratio: Ratio | None
    totals: tuple[Total, ...]
    warnings: tuple[Notice, ...]


def curves_by_season(
    curves: tuple[MigrationCurve, ...], counts: Counts
) -> dict[int, MigrationCurve]:
    """The curves of one kind, in order of season."""
    chosen = sorted((each for each in curves if each.counts == counts), key=lambda c: c.season)
    by_season = {curve.season: curve for curve in chosen}
    if len(by_season) < len(chosen):
        raise InvalidInput([Fault(f"A season has more than one {counts} curve.", table="curves")])
    return by_season


def apply_ratio(curves: tuple[MigrationCurve, ...]) -> Scaling:
    """Give each season its own corrected total, or else its naive total times the ratio."""
    naive, corrected = curves_by_season(curves, "naive"), curves_by_season(curves, "corrected")
    if lacking := sorted(corrected.keys() - naive.keys()):
        cause = "a corrected curve needs the season's naive curve beside it."
        raise InvalidInput(
            Fault(f"{season_label(each)}: {cause}", table="curves", season=each) for each in lacking
        )
    ratio = None
    if len(corrected) >= 2:
        above = np.array([curve.total for curve in corrected.values()])
        below = np.array([naive[season].total for season in corrected])
        estimate = above.sum() / below.sum()
        se = np.std(above - estimate * below, ddof=1) / np.sqrt(len(below)) / below.mean()
        ratio = Ratio(float(estimate), float(se), tuple(corrected))

    totals, warnings = [], []
    for season, curve in naive.items():
        if season in corrected:
            totals.append(Total(season, "detection", curve.total, corrected[season].total))
        elif ratio is not None:
            totals.append(Total(season, "ratio", curve.total, ratio.estimate * curve.total))
        else:
            totals.append(Total(season, "naive", curve.total, None))
            message = (
                "only the naive count is given, which is no abundance. The season has no paired "
                f"data, and the ratio needs two seasons that have; there are {len(corrected)}."
            )
            warnings.append(season_notice("naive_only", season, message))
    if ratio is not None and len(corrected) < min(len(naive), 5):
        message = (
            f"The ratio's variance rests on only {len(corrected)} seasons, so the intervals of the "
            "seasons without paired data are likely to be too narrow."
        )
        warnings.append(Notice("few_ratio_seasons", message))
    return Scaling(ratio, tuple(totals), tuple(warnings))
