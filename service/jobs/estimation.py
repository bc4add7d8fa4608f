"""From a loaded request, or a folder, to the series with its warnings and provenance."""

import hashlib
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import orjson

from engine.abundance.double_count.calibration.model import CalibrationFit, calibration_matrix
from engine.abundance.double_count.options import CalibrationOptions
from engine.abundance.double_count.series import Series, complete_series
from engine.abundance.double_count.steps import Analysis
from engine.core.problems import Notice
from engine.core.provenance import Provenance, made_from
from schemas.double_count.series import SeriesRequest
from schemas.tables import CheckedTables
from service.jobs import datasets
from service.runtime.settings import DEMO

_FIT_USED = Notice(
    "calibration_table_unused",
    "There is both a calibration table and a calibration_fit. The fit is used, and the table is"
    " not.",
)


Estimate = Series
"""A series from this module, whose warnings start with those of its input."""


def estimate(request: Mapping[str, Any]) -> Estimate:
    """The series that a loaded `SeriesRequest` asks for."""
    analysis, provenance = prepare(request)
    return replace(complete_series(analysis), provenance=provenance)


def folder_request(
    folder: Path | None, options: Any = None, calibration_fit: Any = None
) -> dict[str, Any]:
    """The loaded request for a folder, a workbook or the demo. The other two are parsed JSON."""
    # The dataset's name only satisfies the schema, so that it checks the rest before the files.
    given = {"dataset": DEMO, "options": options, "calibration_fit": calibration_fit}
    return SeriesRequest().load(given) | {"dataset": None, "tables": datasets.read_survey(folder)}


def prepare(request: Mapping[str, Any]) -> tuple[Analysis, Provenance]:
    """The analysis with no step run, holding the warnings of its input."""
    tables, fit = datasets.resolve(request), request.get("calibration_fit")
    analysis = Analysis(tables.frames, request["options"], fit, warnings={"input": tables.warnings})
    if fit is not None:
        # A survey with no paired data never uses the fit, but a faulty one is still refused.
        calibration_matrix(fit, analysis.options.max_pod_size)
        unused = [_FIT_USED] * ("calibration" in tables.frames)
        unused += _model_unused(analysis.options.calibration, fit)
        analysis = replace(analysis, warnings={"input": (*tables.warnings, *unused)})
    return analysis, made_from(_digest(tables, fit))


def _model_unused(asked: CalibrationOptions, fit: CalibrationFit) -> list[Notice]:
    usual, own = vars(CalibrationOptions()), vars(fit.options)
    others = [name for name, value in vars(asked).items() if value not in (usual[name], own[name])]
    message = (
        f"The calibration_fit has a model of its own, so calibration.{', '.join(others)} had no"
        " effect. Send the calibration table in its place to fit another model."
    )
    return [Notice(_FIT_USED.code, message)] if others else []


def _digest(tables: CheckedTables, fit: CalibrationFit | None) -> str:
    if fit is None:
        return tables.sha256
    model = [fit.family, fit.random_effect, fit.max_pod_size, fit.names]
    content = [tables.sha256, model, fit.estimates.tolist(), fit.covariance.tolist()]
    content += [] if fit.bias is None else [fit.bias.tolist()]
    return hashlib.sha256(orjson.dumps(content)).hexdigest()
