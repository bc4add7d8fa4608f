"""Several surveys in one fit. Each has its own calibration, detection and ratio, and they share the
parameters of the migration curves and the scatter of the ratio between seasons."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import numpy as np

from engine.abundance.double_count.covariance.daytime import Sampling, Totals
from engine.abundance.double_count.covariance.joint import RatioScatter
from engine.abundance.double_count.migration.curve import (
    pooled_curves,
    refuse_unpoolable,
    season_counts,
)
from engine.abundance.double_count.migration.pooled.curves import FEWEST_SEASONS, Pool, pool_seasons
from engine.abundance.double_count.migration.ratio import (
    FEW_SEASONS,
    few_seasons_notice,
    scatter_in_force,
)
from engine.abundance.double_count.migration.results import SeasonCounts
from engine.abundance.double_count.series import Series, complete_series
from engine.abundance.double_count.steps import Analysis, corrections_of, run_step, with_options
from engine.numerics import Floats

Done = TypeVar("Done")


def estimate_together(
    analyses: Sequence[Analysis],
    within: Callable[[int], AbstractContextManager[Any]] = nullcontext,
) -> list[tuple[Series, Floats]]:
    """Each survey's series, with how far its log abundances move with each error that it shares.

    The work on a survey alone is done `within(its place)`, which can label its seasons and name it
    in a refusal. A survey that is given a `ratio_scatter` keeps it.
    """

    def each(work: Callable[..., Done], *columns: Sequence[Any]) -> list[Done]:
        done = []
        for place, row in enumerate(zip(*columns, strict=True)):
            with within(place):
                done.append(work(*row))
        return done

    surveys = each(_to_passage, analyses)
    counts = each(_counts_to_pool, surveys)
    if sum(map(len, counts)) >= FEWEST_SEASONS:
        pool = pool_seasons([season for survey in counts for season in survey])
        surveys = each(partial(_with_curves, pool), surveys, counts)
    surveys = each(partial(run_step, "ratio"), surveys)
    scatter = RatioScatter(*map(sum, zip(*each(_ratio_scatter, surveys), strict=True)))
    series = each(lambda survey: _complete(survey, scatter), surveys)
    return [(one, _shared_errors(one)) for one in series]


def _to_passage(survey: Analysis) -> Analysis:
    survey = with_options(survey, survey.options, "migration")
    return survey if "passage" in survey.tables else run_step("passage", survey)


def _counts_to_pool(survey: Analysis) -> list[SeasonCounts]:
    if survey.options.resolved_curves != "pooled":
        return []
    counts = season_counts(survey.tables["passage"], survey.tables.get("seasons"))
    refuse_unpoolable(counts)
    return counts


def _with_curves(pool: Pool, survey: Analysis, counts: list[SeasonCounts]) -> Analysis:
    if not counts:
        return survey
    fitted = pooled_curves(counts, pool, survey.options)
    warnings = {**survey.warnings, "migration": fitted.warnings}
    return replace(survey, curves=fitted.curves, shared_curve=fitted.shared, warnings=warnings)


def _ratio_scatter(survey: Analysis) -> RatioScatter:
    corrections = corrections_of(survey)
    if corrections is None:
        return RatioScatter()
    return Sampling(Totals(survey.curves or (), None), corrections).ratio_scatter()


def _complete(survey: Analysis, scatter: RatioScatter) -> Series:
    """The scatter is set as the survey's option, so that its series says what was used."""
    options, bases = survey.options, {total.basis for total in survey.totals or ()}
    is_wanted = options.ratio_scatter is None and options.resolved_covariance == "joint"
    if not (is_wanted and scatter.freedom and "detection" in bases and len(bases) > 1):
        return complete_series(survey)
    survey = run_step("ratio", replace(survey, options=replace(options, ratio_scatter=scatter.sd)))
    if (seasons := scatter.freedom + 1) < FEW_SEASONS:
        notices = (*survey.warnings["ratio"], few_seasons_notice(seasons))
        survey = replace(survey, warnings={**survey.warnings, "ratio": notices})
    return complete_series(survey)


def _shared_errors(series: Series) -> Floats:
    totals = Totals(series.analysis.curves or (), scatter_in_force(series.options))
    return totals.shared_errors() if totals.seasons else np.zeros((0, 0))
