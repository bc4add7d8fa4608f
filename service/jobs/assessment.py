"""From a loaded request to a trend or a limit on removals, with its provenance."""

import hashlib
from collections.abc import Mapping
from typing import Any

import numpy as np
import orjson

from engine.assessment.change import chosen_row
from engine.assessment.pbr import potential_biological_removal
from engine.assessment.scales import log_scale_notices
from engine.assessment.trend import estimates_faults, fit_trend
from engine.core.problems import InvalidInput, Notice
from engine.core.provenance import made_from
from schemas.assessment.estimates import estimated_rows
from schemas.assessment.trend import TrendRequest
from schemas.base.common import as_notice


def answer_trend(request: Mapping[str, Any]) -> dict[str, Any]:
    """What `TrendSchema` dumps for a loaded `TrendRequest`."""
    seasons, estimates, matrix = (request[name] for name in ("seasons", "estimates", "matrix"))
    result = fit_trend(
        seasons, estimates, matrix, request["options"], request["scale"], request.get("series")
    )
    return vars(result) | {
        "warnings": (*sent_warnings(request), *result.warnings),
        "options": request["options"],
        "provenance": made_from(digest_of(request)),
    }


def answer_removal(request: Mapping[str, Any]) -> dict[str, Any]:
    """What `RemovalSchema` dumps for a loaded `RemovalRequest`."""
    return vars(potential_biological_removal(**request)) | {"provenance": made_from()}


def saved_estimates(saved: Any, options: Mapping[str, Any]) -> dict[str, Any]:
    """The loaded `TrendRequest` of any saved result, with these options added."""
    if not isinstance(saved, Mapping):
        raise InvalidInput("The file must hold a result of shorecount, or estimates and a matrix.")
    if estimated_rows(saved) is not None and "series" not in saved:
        saved = {name: each for name, each in saved.items() if name != "options"}  # an estimator's
    return TrendRequest().load({**saved, **{f"options.{k}": each for k, each in options.items()}})


def saved_season(saved: Any, season: str | None) -> tuple[str, dict[str, float], list[Notice]]:
    """The latest season of a saved result, or the one named: its label, its `abundance` and `cv`,
    and the result's warnings."""
    request = saved_estimates(saved, {})
    years, sizes, matrix = (request[name] for name in ("seasons", "estimates", "matrix"))
    names = request.get("series")
    if faults := estimates_faults(years, sizes, matrix, request["scale"], names):
        raise InvalidInput(faults)
    row = chosen_row(years.tolist(), names, season)
    size, variance, warnings = sizes[[row]], matrix[[row], [row]], sent_warnings(request)
    if request["scale"] == "log":
        size, cv = np.exp(size), np.sqrt(np.expm1(np.minimum(variance, 100)))
    else:
        cv = np.sqrt(variance) / size
        warnings += log_scale_notices(size, variance, "For logs, set scale to log.")
    rows = estimated_rows(saved)
    label = (rows and rows[row].get("label")) or f"the season that starts in {years[row]}"
    figures = {"abundance": size.item(), "cv": cv.item()}
    return f"{label}, from {names[row]}" if names else label, figures, warnings


def digest_of(request: Mapping[str, Any]) -> str:
    """The digest of estimates that were sent with their matrix."""
    numbers = [np.asarray(request[name]).tolist() for name in ("seasons", "estimates", "matrix")]
    return hashlib.sha256(orjson.dumps([*numbers, request["scale"]])).hexdigest()


def sent_warnings(request: Mapping[str, Any]) -> list[Notice]:
    """The warnings that came with the estimates, to be passed on."""
    return [as_notice(each) for each in request.get("warnings", ())]
