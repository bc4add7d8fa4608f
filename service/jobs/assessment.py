"""From a loaded request to a trend or a limit on removals, with its provenance."""

import hashlib
from collections.abc import Mapping
from typing import Any

import numpy as np
import orjson

from engine.assessment.pbr import potential_biological_removal
from engine.assessment.trend import fit_trend
from engine.core.problems import Notice
from engine.core.provenance import made_from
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


def digest_of(request: Mapping[str, Any]) -> str:
    """The digest of estimates that were sent with their matrix."""
    numbers = [np.asarray(request[name]).tolist() for name in ("seasons", "estimates", "matrix")]
    return hashlib.sha256(orjson.dumps([*numbers, request["scale"]])).hexdigest()


def sent_warnings(request: Mapping[str, Any]) -> list[Notice]:
    """The warnings that came with the estimates, to be passed on."""
    return [as_notice(each) for each in request.get("warnings", ())]
