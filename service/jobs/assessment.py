"""From a loaded request to a trend or a limit on removals, with its provenance."""

import hashlib
from collections.abc import Mapping
from typing import Any

import orjson

from engine.assessment.pbr import potential_biological_removal
from engine.assessment.trend import fit_trend
from engine.core.provenance import made_from


def answer_trend(request: Mapping[str, Any]) -> dict[str, Any]:
    """What `TrendSchema` dumps for a loaded `TrendRequest`."""
    seasons, estimates, matrix = (request[name] for name in ("seasons", "estimates", "matrix"))
    result = fit_trend(seasons, estimates, matrix, request["options"], request["scale"])
    sent = orjson.dumps([seasons.tolist(), estimates.tolist(), matrix.tolist(), request["scale"]])
    return vars(result) | {
        "warnings": [*request.get("warnings", ()), *result.warnings],
        "options": request["options"],
        "provenance": made_from(hashlib.sha256(sent).hexdigest()),
    }


def answer_removal(request: Mapping[str, Any]) -> dict[str, Any]:
    """What `RemovalSchema` dumps for a loaded `RemovalRequest`."""
    return vars(potential_biological_removal(**request)) | {"provenance": made_from()}
