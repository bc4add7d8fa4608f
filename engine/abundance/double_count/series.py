"""The whole job: a survey's tables to the series and its covariance (Tables 3, 6, 8 and 9)."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated

import numpy as np
import pandas as pd

from engine.abundance.double_count.calibration.model import CalibrationFit
from engine.abundance.double_count.covariance.night import Covariance
from engine.abundance.double_count.migration.pooled.curves import SharedCurve
from engine.abundance.double_count.migration.ratio import Ratio, SeasonBasis, curves_by_season
from engine.abundance.double_count.options import Options
from engine.abundance.double_count.pairing.matching import count_matches
from engine.abundance.double_count.pairing.probability.matcher import MatchingFit
from engine.abundance.double_count.steps import Analysis, run_step
from engine.core.declared import SeasonYear
from engine.core.estimates import Estimates, Timing
from engine.core.problems import Notice
from engine.core.provenance import Provenance, made_from
from engine.core.seasons import season_label
from engine.survey.periods import HOUR, microseconds, season_rows


@dataclass(frozen=True)
class Matching:
    """A season's linked primary pods (Table 8), and its paired pods (Table 6)."""

    linked_pods: int
    primary: int
    secondary: int
    both: int


@dataclass(frozen=True)
class SeasonEstimate(Timing):
    """A season of the series. With the basis `naive`, `daytime` to `upper` are None.

    Its timing is that of the naive curve, which every season has.
    """

    season: SeasonYear
    label: Annotated[str, "Such as `1987/88`."]
    basis: SeasonBasis
    pods: Annotated[int, "Pods recorded in usable primary watches."]
    whales: Annotated[int, "The sum of their recorded sizes."]
    effort_hours: Annotated[float, "The length of those watches."]
    naive: Annotated[float, "Whales under the curve of recorded whales, with no correction."]
    naive_se: Annotated[float, "Its standard error."]
    matching: Matching | None
    daytime: Annotated[
        float | None, "Whales, corrected for detection and pod size but not for night."
    ]
    abundance: Annotated[float | None, "Whales, with every correction."] = None
    se: Annotated[float | None, "Its standard error, in whales."] = None
    cv: Annotated[float | None, "Its coefficient of variation."] = None
    lower: Annotated[float | None, "The lower end of its log-normal interval, in whales."] = None
    upper: Annotated[float | None, "The upper end."] = None


@dataclass(frozen=True)
class Series(Estimates):
    """`options` are as resolved, and `analysis` holds every step's products."""

    estimator = "double-count"

    seasons: tuple[SeasonEstimate, ...]
    ratio: Ratio | None
    covariance: Covariance
    warnings: tuple[Notice, ...]
    options: Options
    analysis: Analysis = field(repr=False)
    provenance: Provenance = field(default_factory=made_from)

    @property
    def matching_fits(self) -> tuple[MatchingFit, ...]:
        """What matching by probability learnt in each paired season. Empty under the score."""
        return self.analysis.matching_fits or ()

    @property
    def shared_curve(self) -> SharedCurve | None:
        """What the migration curves share, if they are pooled."""
        return self.analysis.shared_curve

    @property
    def ratio_scatter(self) -> float | None:
        """The SD between seasons of the log ratio, where the joint covariance used one."""
        return None if self.analysis.daytime is None else self.analysis.daytime.ratio_scatter


def estimate_series(
    tables: Mapping[str, pd.DataFrame],
    options: Options | None = None,
    calibration_fit: CalibrationFit | None = None,
) -> Series:
    """Run every step on validated tables. `calibration_fit` stands in for the calibration table."""
    return complete_series(Analysis(tables, options or Options(), calibration_fit))


def complete_series(analysis: Analysis) -> Series:
    """Run the steps that an analysis still lacks, and gather the series."""
    done = run_step("night", analysis)
    assert done.covariance is not None
    passage = done.tables["passage"]
    hours = (microseconds(passage["end"]) - microseconds(passage["start"])) / HOUR
    pods, whales = passage["recorded_pods"].to_numpy(), passage["recorded_whales"].to_numpy()
    rows = season_rows(passage)
    linked = season_rows(done.tables["linked_pods"])
    matching = {
        each.season: Matching(len(linked[each.season]), each.primary, each.secondary, each.both)
        for each in done.match_counts or count_matches(done.tables["matches"])
    }
    naive = curves_by_season(done.curves or (), "naive")
    final = {each.season: vars(each) for each in done.abundances or ()}
    seasons = tuple(
        SeasonEstimate(
            **vars(total) | final.get(total.season, {}),
            **vars(naive[total.season].timing or Timing()),
            label=season_label(total.season),
            pods=int(pods[rows[total.season]].sum()),
            whales=int(whales[rows[total.season]].sum()),
            effort_hours=float(hours[rows[total.season]].sum()),
            naive_se=float(np.sqrt(naive[total.season].variance)),
            matching=matching.get(total.season),
        )
        for total in done.totals or ()
    )
    warnings = tuple(notice for notices in done.warnings.values() for notice in notices)
    return Series(seasons, done.ratio, done.covariance, warnings, _resolved(done), done)


def _resolved(analysis: Analysis) -> Options:
    """The options that were in force. A supplied calibration brings its own model."""
    options, fit = analysis.options.resolved(), analysis.calibration_fit
    if fit is None or options.pod_sizes == "as_recorded":
        return options
    return replace(options, calibration=fit.options)
