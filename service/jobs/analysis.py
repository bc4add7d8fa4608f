"""Runs one step on a loaded `AnalysisSchema` document, and gives the document that follows."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from engine.abundance.double_count.calibration.comparison import compare_calibrations
from engine.abundance.double_count.calibration.model import calibration_matrix
from engine.abundance.double_count.migration.ratio import Ratio, Total, apply_ratio
from engine.abundance.double_count.pairing.matching import count_matches
from engine.abundance.double_count.steps import Analysis, run_step, with_options
from engine.core.problems import Fault, InvalidInput, Notice
from engine.core.seasons import migration_windows
from engine.survey.sightings_from_fixes import Site, place_fixes
from schemas.double_count.analysis import INPUT, POSITIONS
from schemas.double_count.tables import ANALYSIS
from schemas.readers import read_tables
from schemas.survey.tables import SURVEY
from service.jobs import datasets

_PRODUCTS = ("calibration_fit", "detection_fits", "curves", "ratio", "totals", "daytime")


def answer_step(step: str, request: Mapping[str, Any]) -> dict[str, Any]:
    """What `AnalysisSchema` dumps once `step` has run."""
    analysis = _analysis(request)
    reports: dict[str, Any] = {}
    site = request.get("site")
    if step == POSITIONS or ("fixes" in analysis.tables and "sightings" not in analysis.tables):
        site = site or Site()
        analysis = _positions(analysis, site, afresh=step == POSITIONS)
    if step == "calibration":
        analysis, reports = _calibration(analysis)
    elif step != POSITIONS:
        given, analysis = analysis, run_step(step, analysis)
        if analysis.daytime is not None and analysis.daytime is not given.daytime:
            _refuse_foreign_ratio(given, analysis)

    tables = dict(analysis.tables)
    if "matches" in tables:
        reports["match_counts"] = count_matches(tables["matches"])
    if "dataset" in request:
        tables = {name: frame for name, frame in tables.items() if name not in SURVEY.tables}
    warnings = [
        vars(notice) | {"step": name} for name, each in analysis.warnings.items() for notice in each
    ]
    carried = {"dataset": request.get("dataset"), "site": site}
    return vars(analysis) | carried | reports | {"tables": tables or None, "warnings": warnings}


def _analysis(request: Mapping[str, Any]) -> Analysis:
    sources = [datasets.resolve(request)] if "dataset" in request else []
    sources += [request["tables"]] if "tables" in request else []
    tables = {name: frame for source in sources for name, frame in source.frames.items()}
    if "dataset" in request:
        # Screening settles the seasons' spans, and no table beside a dataset carries them on.
        tables["seasons"] = migration_windows(tables["effort"], tables.get("seasons"))

    warnings: dict[str, dict[Notice, None]] = {INPUT: {}}
    for each in request.get("warnings", ()):
        # The AICc table is not carried on, so neither are the warnings about it.
        if each["code"] != "compared_calibration":
            notice = Notice(each["code"], each["message"], each.get("season"))
            warnings.setdefault(each["step"], {})[notice] = None
    warnings[INPUT] |= dict.fromkeys(notice for source in sources for notice in source.warnings)

    products: dict[str, Any] = {
        name: tuple(each) if isinstance(each, list) else each
        for name, each in request.items()
        if name in _PRODUCTS
    }
    by_step = {step: tuple(notices) for step, notices in warnings.items()}
    return Analysis(tables, request["options"], warnings=by_step, **products)


def _positions(analysis: Analysis, site: Site, afresh: bool) -> Analysis:
    """The new sightings are checked against the effort as any others are, with the same rows."""
    if "fixes" not in analysis.tables:
        raise InvalidInput([Fault("The fixes table is needed and missing.", table="fixes")])
    placed = place_fixes(analysis.tables["fixes"], site)
    if afresh:
        analysis = with_options(analysis, analysis.options, redo="screening")
    survey = {name: frame for name, frame in analysis.tables.items() if name in SURVEY.tables}
    checked = read_tables(survey | {"sightings": placed.sightings}, ANALYSIS)
    fresh = [notice for notice in checked.warnings if notice not in analysis.warnings[INPUT]]
    return replace(
        analysis,
        tables={**analysis.tables, "sightings": checked.frames["sightings"]},
        warnings={**analysis.warnings, POSITIONS: (*placed.warnings, *fresh)},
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
    own = apply_ratio(done.curves or ())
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
