"""Runs one step on a loaded `AnalysisSchema` document, and gives the document that follows."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from engine.abundance.double_count.single_step import INPUT, take_step
from engine.abundance.double_count.steps import Analysis
from engine.core.problems import Notice
from engine.core.seasons import migration_windows
from schemas.double_count.tables import ANALYSIS
from schemas.readers import read_tables
from schemas.survey.tables import SURVEY
from service.jobs import datasets

_PRODUCTS = ("calibration_fit", "detection_fits", "curves", "ratio", "totals", "daytime")


def answer_step(step: str, request: Mapping[str, Any]) -> dict[str, Any]:
    """What `AnalysisSchema` dumps once `step` has run."""
    analysis, reports = take_step(step, _analysis(request), _recheck)
    tables = dict(analysis.tables)
    if "dataset" in request:
        tables = {name: frame for name, frame in tables.items() if name not in SURVEY.tables}
    warnings = [
        vars(notice) | {"step": name} for name, each in analysis.warnings.items() for notice in each
    ]
    carried = {"dataset": request.get("dataset")}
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
    return Analysis(
        tables, request["options"], warnings=by_step, site=request.get("site"), **products
    )


def _recheck(tables: Mapping[str, pd.DataFrame]) -> tuple[pd.DataFrame, tuple[Notice, ...]]:
    checked = read_tables({n: each for n, each in tables.items() if n in SURVEY.tables}, ANALYSIS)
    return checked.frames["sightings"], checked.warnings
