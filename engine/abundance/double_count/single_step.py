"""One step on a caller's own analysis, with the reports that go with that step."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from engine.abundance.double_count.calibration.comparison import compare_calibrations
from engine.abundance.double_count.calibration.model import calibration_matrix
from engine.abundance.double_count.migration.ratio import (
    Ratio,
    Total,
    apply_ratio,
    scatter_in_force,
)
from engine.abundance.double_count.pairing.matching import count_matches
from engine.abundance.double_count.steps import Analysis, run_step
from engine.core.problems import Fault, InvalidInput, Notice

INPUT = "input"
"""What the warnings from the checking of the tables are kept under."""

Recheck = Callable[[Mapping[str, pd.DataFrame]], tuple[pd.DataFrame, tuple[Notice, ...]]]
"""Checks new sightings against the other tables, and gives them back with all the warnings."""


def take_step(step: str, analysis: Analysis, recheck: Recheck) -> tuple[Analysis, dict[str, Any]]:
    """The analysis once `step` has run, and the reports, which no later step reads."""
    reports: dict[str, Any] = {}
    if step == "positions":
        analysis = _positions(analysis, recheck)
    elif "fixes" in analysis.tables and "sightings" not in analysis.tables:
        # What the caller has made from these fixes still holds.
        placed = _positions(analysis, recheck)
        analysis = replace(
            analysis,
            tables={**analysis.tables, "sightings": placed.tables["sightings"]},
            warnings={**analysis.warnings, "positions": placed.warnings["positions"]},
            site=placed.site,
        )
    if step == "calibration":
        analysis, reports = _calibration(analysis)
    elif step != "positions":
        given, analysis = analysis, run_step(step, analysis)
        if analysis.daytime is not None and analysis.daytime is not given.daytime:
            _refuse_foreign_ratio(given, analysis)
    if "matches" in analysis.tables:
        reports["match_counts"] = count_matches(analysis.tables["matches"])
    return analysis, reports


def _positions(analysis: Analysis, recheck: Recheck) -> Analysis:
    """The new sightings are checked against the effort as any others are, with the same rows."""
    if "fixes" not in analysis.tables:
        raise InvalidInput([Fault("The fixes table is needed and missing.", table="fixes")])
    placed = run_step("positions", analysis)
    sightings, notices = recheck(placed.tables)
    fresh = [notice for notice in notices if notice not in placed.warnings.get(INPUT, ())]
    return replace(
        placed,
        tables={**placed.tables, "sightings": sightings},
        warnings={**placed.warnings, "positions": (*placed.warnings["positions"], *fresh)},
    )


def _calibration(analysis: Analysis) -> tuple[Analysis, dict[str, Any]]:
    """With a fit and no table to refit, the step only gives the fit's matrix."""
    table, max_size = analysis.tables.get("calibration"), analysis.options.max_pod_size
    reports: dict[str, Any] = {}
    if table is not None or analysis.calibration_fit is None:
        analysis = run_step("calibration", analysis)
        comparison = compare_calibrations(table, max_size)
        notices = (*analysis.warnings["calibration"], *comparison.warnings)
        analysis = replace(analysis, warnings={**analysis.warnings, "calibration": notices})
        reports["calibration_models"] = comparison.models
        reports["additive_corrections"] = comparison.additive_corrections
    assert analysis.calibration_fit is not None
    reports["calibration_matrix"] = calibration_matrix(
        analysis.calibration_fit, max_size
    ).probability
    return analysis, reports


def _refuse_foreign_ratio(given: Analysis, done: Analysis) -> None:
    """The covariance derives the ratio from the curves, so another would be silently unused."""
    own = apply_ratio(done.curves or (), scatter_in_force(done.options))
    if (given.ratio is not None and not _agree(_ratio(given.ratio), _ratio(own.ratio))) or (
        given.totals is not None and not _agree(_totals(given.totals), _totals(own.totals))
    ):
        message = (
            "ratio and totals are not those that these curves give, and the covariance is made"
            " from the curves. Run the ratio step again, or give your own totals and matrix to the"
            " night step as daytime."
        )
        raise InvalidInput([Fault(message, column="totals")])


def _ratio(ratio: Ratio | None) -> list[float]:
    return [] if ratio is None else [ratio.estimate, ratio.se]


def _totals(totals: tuple[Total, ...]) -> list[float]:
    rows = sorted((t.season, t.basis == "detection", t.naive, t.daytime or 0.0) for t in totals)
    return [value for row in rows for value in row]


def _agree(ours: list[float], theirs: list[float]) -> bool:
    return len(ours) == len(theirs) and np.allclose(ours, theirs, rtol=1e-6, atol=1e-9)
