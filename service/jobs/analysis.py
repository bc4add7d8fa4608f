"""Runs one step on a loaded `AnalysisSchema` document, and gives the document that follows."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from engine.abundance.double_count.single_step import INPUT, take_step
from engine.abundance.double_count.steps import STEPS, Analysis
from engine.core.problems import Notice
from engine.core.seasons import migration_windows
from schemas.base.common import as_notice
from schemas.double_count.table_checks import enforce_candidate_pairs
from schemas.double_count.tables import ANALYSIS
from schemas.readers import read_tables
from schemas.survey.tables import SURVEY
from schemas.tables import CheckedTables
from service.jobs import datasets
from service.jobs.subject import survey_settings

_PRODUCTS = (
    "calibration_fit",
    "matching_fits",
    "detection_fits",
    "curves",
    "shared_curve",
    "ratio",
    "totals",
    "daytime",
)


def answer_step(step: str, request: Mapping[str, Any]) -> dict[str, Any]:
    """What `AnalysisSchema` dumps once `step` has run."""
    with survey_settings(request, _tables(request)) as (settled, _):
        analysis = _analysis(settled)
        if _will_match(step, analysis):
            enforce_candidate_pairs(analysis.tables, analysis.options)
        analysis, reports = take_step(step, analysis, _recheck)
    tables = dict(analysis.tables)
    if "dataset" in request:
        tables = {name: frame for name, frame in tables.items() if name not in SURVEY.tables}
    warnings = [
        vars(notice) | {"step": name} for name, each in analysis.warnings.items() for notice in each
    ]
    carried = {"dataset": request.get("dataset")}
    return vars(analysis) | carried | reports | {"tables": tables or None, "warnings": warnings}


def _tables(request: Mapping[str, Any]) -> CheckedTables:
    """The dataset's tables and the document's own, as one set."""
    sources = [datasets.resolve(request)] if "dataset" in request else []
    sources += [request["tables"]] if "tables" in request else []
    tables = {name: frame for source in sources for name, frame in source.frames.items()}
    if "dataset" in request:
        # Screening settles the seasons' spans, and no table beside a dataset carries them on.
        tables["seasons"] = migration_windows(tables["effort"], tables.get("seasons"))
    warnings = tuple(notice for each in sources for notice in each.warnings)
    return CheckedTables(tables, warnings, sha256="")


def _will_match(step: str, analysis: Analysis) -> bool:
    order = list(STEPS)
    is_later = order.index(step) > order.index("matching")
    return step == "matching" or (is_later and "matches" not in analysis.tables)


def _analysis(request: Mapping[str, Any]) -> Analysis:
    warnings: dict[str, dict[Notice, None]] = {INPUT: {}}
    for each in request.get("warnings", ()):
        # The AICc table is not carried on, so neither are the warnings about it.
        if each["code"] != "compared_calibration":
            warnings.setdefault(each["step"], {})[as_notice(each)] = None
    warnings[INPUT] |= dict.fromkeys(request["tables"].warnings)

    products: dict[str, Any] = {
        name: tuple(each) if isinstance(each, list) else each
        for name, each in request.items()
        if name in _PRODUCTS
    }
    by_step = {step: tuple(notices) for step, notices in warnings.items()}
    return Analysis(
        request["tables"].frames,
        request["options"],
        warnings=by_step,
        site=request.get("site"),
        **products,
    )


def _recheck(tables: Mapping[str, pd.DataFrame]) -> tuple[pd.DataFrame, tuple[Notice, ...]]:
    checked = read_tables({n: each for n, each in tables.items() if n in SURVEY.tables}, ANALYSIS)
    return checked.frames["sightings"], checked.warnings
