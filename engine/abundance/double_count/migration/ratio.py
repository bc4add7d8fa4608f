"""The ratio that carries the correction to seasons without paired data (eqs. 23, 24)."""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from engine.abundance.double_count.migration.results import Counts, MigrationCurve
from engine.abundance.double_count.options import Options
from engine.core.declared import DISTINCT, Amount, SeasonYear, Year
from engine.core.problems import Fault, InvalidInput, Notice
from engine.core.seasons import season_label, season_notice

Basis = Literal["detection", "ratio", "naive"]
SeasonBasis = Annotated[
    Basis,
    "`detection`: corrected by its own paired data. `ratio`: its naive total times the ratio."
    " `naive`: neither is possible, so it has no abundance.",
]

FEW_SEASONS = 5
"""With fewer paired seasons, the scatter of their ratios is hardly known."""


@dataclass(frozen=True)
class Ratio:
    """Corrected over naive whales, pooled over `seasons`, with Cochran's (1977) standard error."""

    estimate: Annotated[Amount, "The ratio."]
    se: Annotated[Amount, "Its standard error."]
    seasons: Annotated[tuple[Year, ...], "The seasons that it rests on.", DISTINCT]


@dataclass(frozen=True)
class Total:
    """A season's whales before the night factor. `naive` as its basis means that it has none."""

    season: SeasonYear
    basis: SeasonBasis
    naive: Annotated[Amount, "The naive curve's total."]
    daytime: Annotated[Amount | None, "The corrected total, if there is one."]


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


def apply_ratio(curves: tuple[MigrationCurve, ...], scatter: float | None = None) -> Scaling:
    """Give each season its own corrected total, or else its naive total times the ratio.

    Where the `scatter` of the log ratio between seasons is known, one paired season is enough.
    """
    naive, corrected = curves_by_season(curves, "naive"), curves_by_season(curves, "corrected")
    if lacking := sorted(corrected.keys() - naive.keys()):
        cause = "a corrected curve needs the season's naive curve beside it."
        raise InvalidInput(
            Fault(f"{season_label(each)}: {cause}", table="curves", season=each) for each in lacking
        )
    ratio = _ratio(naive, corrected, scatter)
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
            ) + " One is enough if the option ratio_scatter is given." * (len(corrected) == 1)
            warnings.append(season_notice("naive_only", season, message))
    if ratio is not None and scatter is None and len(corrected) < min(len(naive), FEW_SEASONS):
        warnings.append(few_seasons_notice(len(corrected)))
    return Scaling(ratio, tuple(totals), tuple(warnings))


def scatter_in_force(options: Options) -> float | None:
    """Only the joint covariance has a place for the ratio's scatter."""
    return options.ratio_scatter if options.resolved_covariance == "joint" else None


def unused_scatter_notices(options: Options, totals: tuple[Total, ...]) -> list[Notice]:
    if options.ratio_scatter is None:
        return []
    if scatter_in_force(options) is None:
        cause = f"the {options.resolved_covariance} covariance has no place for it. Use joint"
    elif all(each.basis != "ratio" for each in totals):
        cause = "no season is corrected by the ratio"
    else:
        return []
    return [Notice("ratio_scatter_unused", f"ratio_scatter had no effect, because {cause}.")]


def few_seasons_notice(paired: int) -> Notice:
    message = (
        f"The ratio's variance rests on only {paired} seasons, so the intervals of the seasons "
        "without paired data may be far too narrow or too wide. Give the option ratio_scatter, or "
        "estimate the survey in a pooled record with one that has more paired seasons."
    )
    return Notice("few_ratio_seasons", message)


def _ratio(
    naive: dict[int, MigrationCurve], corrected: dict[int, MigrationCurve], scatter: float | None
) -> Ratio | None:
    if len(corrected) < (2 if scatter is None else 1):
        return None
    above = np.array([curve.total for curve in corrected.values()])
    below = np.array([naive[season].total for season in corrected])
    estimate = above.sum() / below.sum()
    if len(corrected) == 1:
        se = estimate * scatter
    else:
        se = np.std(above - estimate * below, ddof=1) / np.sqrt(len(below)) / below.mean()
    return Ratio(float(estimate), float(se), tuple(corrected))
